/** What the built-ins over sequences share: items as values, their keys, and the order of keys. */
import { cached } from '../../base/memo.js';
import { compareText } from '../compare.js';
import { compareNumbers, type Decimal, parseNumber } from '../decimal.js';
import { Hedge } from '../hedge.js';
import { textHedge } from '../nodes.js';
import { itemsOf, textOf } from '../values.js';
import { has, type Invocation } from './builtin.js';

/** The items of the first argument, each as a value. */
export const itemsIn = (call: Invocation): Hedge[] => itemsOf(call.value(0)).map((item) => Hedge.of([item]));

export const positionOf = (index: number): Hedge => textHedge(String(index + 1));

/** The text of what the function at `index` gives; without one, of the item. */
export function keyOf(call: Invocation, item: Hedge, index = 1): string {
  return textOf(has(call, index) ? call.apply(index, item) : item);
}

/** In order of first appearance. */
export function groupsIn(call: Invocation): Map<string, Hedge[]> {
  const groups = new Map<string, Hedge[]>();
  for (const item of itemsIn(call)) cached(groups, keyOf(call, item), () => []).push(item);
  return groups;
}

/** The part that the second and third arguments name, by its start (from 1) and length, as offsets from 0. */
export function boundsIn(call: Invocation): [number, number] {
  const start = Number(call.text(1)) - 1;
  return [Math.max(0, start), has(call, 2) ? Math.max(0, start + Number(call.text(2))) : Infinity];
}

export interface Key {
  readonly text: string;
  readonly number: Decimal | undefined;
}

export const sortKey = (text: string): Key => ({ text, number: parseNumber(text) });

const rankOf = ({ text, number }: Key): number => (text === '' ? 0 : number ? 1 : 2);

/** A total order: nothing, then numerals by value, then other texts by code point. */
export function compareKeys(a: Key, b: Key): number {
  if (a.number && b.number) return compareNumbers(a.number, b.number);
  return rankOf(a) - rankOf(b) || compareText(a.text, b.text);
}
