/**
 * Shortcuts for mixtures: types such as `(Text | a | b)*`, which hold their items in any order. Most content of prose
 * schemas is one, with a hundred items or more, so that going through its transitions is what checking spends most on.
 */
import { cached } from '../base/memo.js';
import { type Expansion, expand } from './expansion.js';
import { operandsOf } from './traverse.js';
import { CircularDefinition, type ElementType, EMPTY, type Item, isItem, TEXT, type Type, unfold } from './type.js';

/** The items of a type such as `(Text | a | b)*`. */
export function loopOf(type: Type): Expansion | undefined {
  const loop = unfold(type);
  if (loop.kind !== 'repeat' || loop.min > 0 || loop.max < Infinity) return undefined;
  const body = expand(loop.body);
  return body.edges.every(({ next }) => next === EMPTY) ? body : undefined;
}

const mixtures = new WeakMap<Expansion, ReadonlySet<Item>>();

/** The same, if any text is among them. */
export function mixtureOf(type: Type): ReadonlySet<Item> | undefined {
  const loop = loopOf(type);
  const items = loop && cached(mixtures, loop, () => new Set(loop.edges.map(({ item }) => item)));
  return items?.has(TEXT) ? items : undefined;
}

function isAmong(item: Item, items: ReadonlySet<Item>): boolean {
  if (item.kind !== 'element') return item.kind === 'text';
  for (let outer: ElementType | undefined = item; outer; outer = outer.within) if (items.has(outer)) return true;
  return false;
}

/** For each mixture, the terms that are known to use only its items. */
const included = new WeakMap<ReadonlySet<Item>, Set<Type>>();

/** Whether `target` is a mixture that has every item of `type`. Terms that are `opaque` are not looked into. */
export function isPlainlyMixedIn(type: Type, target: Type, opaque: (term: Type) => boolean): boolean {
  try {
    const items = mixtureOf(target);
    if (!items) return false;
    const known = cached(included, items, () => new Set());
    const seen = new Set([type]);
    for (const term of seen) {
      if (opaque(term) || (isItem(term) && !isAmong(term, items))) return false;
      for (const operand of operandsOf(term)) if (!known.has(operand)) seen.add(operand);
    }
    for (const term of seen) known.add(term);
    return true;
  } catch (error) {
    if (error instanceof CircularDefinition) return false;
    throw error;
  }
}
