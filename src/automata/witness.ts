/**
 * A smallest value of a type: Knuth's generalisation of Dijkstra's algorithm, run from the goal outwards so that
 * only terms that could be part of a value of that size are built.
 */
import { spend } from '../base/budget.js';
import { Heap } from '../base/heap.js';
import type { Name } from '../base/names.js';
import { sampleString } from '../text/sample.js';
import { nonEmpty } from '../text/text-set.js';
import { isInhabited, premisesOf } from './emptiness.js';
import { sampleName } from './name-set.js';
import { type SampleAttribute, sampleAttributes } from './sample-attributes.js';
import type { ElementType, TextType, Type } from './type.js';

export interface SampleElement {
  readonly kind: 'element';
  readonly type: ElementType;
  readonly name: Name;
  readonly attributes: readonly SampleAttribute[];
  readonly children: readonly Sample[];
}

export interface SampleText {
  readonly kind: 'text';
  readonly type: TextType;
  readonly value: string;
  readonly proved: boolean;
}

export type Sample = SampleElement | SampleText | { readonly kind: 'hole' };

/** Makes any real value win over one that rests on an undecided text. */
const UNPROVED_COST = 1000;

function ownCost(type: Type): number {
  if (type.kind === 'text') return sampleString(nonEmpty(type.strings))?.proved ? 1 : UNPROVED_COST;
  if (type.kind !== 'element') return type.kind === 'hole' ? 1 : 0;
  return (sampleAttributes(type.attributes) ?? []).reduce((cost, { proved }) => cost + (proved ? 1 : UNPROVED_COST), 1);
}

interface Goal {
  readonly waiters: ((size: number) => void)[];
  size?: number;
  premises?: readonly Type[];
}

export function witnessOf(root: Type): Sample[] | undefined {
  if (!isInhabited(root)) return undefined;
  const goals = new Map<Type, Goal>();
  const agenda = new Heap<() => void>();

  /** `outside` is the size of what must surround or precede the value. */
  const demand = (type: Type, outside: number, then: (size: number) => void): void => {
    if (type.holes === -1) return;
    agenda.add(outside, () => {
      const goal = goals.get(type) ?? begin(type, outside);
      if (goal.size === undefined) goal.waiters.push(then);
      else then(goal.size);
    });
  };

  const begin = (type: Type, outside: number): Goal => {
    const goal: Goal = { waiters: [] };
    goals.set(type, goal);
    const conjoin = (premises: readonly Type[], index: number, size: number): void => {
      const times = type.kind === 'repeat' ? type.min : 1;
      if (index < premises.length)
        demand(premises[index], outside + size, (more) => conjoin(premises, index + 1, size + times * more));
      else agenda.add(outside + size, () => solve(goal, premises, size));
    };
    const premises = premisesOf(type);
    if (type.kind === 'alt') for (const member of type.members) conjoin([member], 0, 0);
    else if (premises) conjoin(premises, 0, ownCost(type));
    return goal;
  };

  const top = begin(root, 0);
  while (top.size === undefined) {
    const step = agenda.take();
    if (!step) return undefined;
    step();
  }
  return build(root, goals);
}

function solve(goal: Goal, premises: readonly Type[], size: number): void {
  if (goal.size !== undefined) return;
  goal.size = size;
  goal.premises = premises;
  for (const waiter of goal.waiters) waiter(size);
}

function build(root: Type, goals: ReadonlyMap<Type, Goal>): Sample[] {
  const value: Sample[] = [];
  const pending: [Type, Sample[]][] = [[root, value]];
  for (let top = pending.pop(); top; top = pending.pop()) {
    const [type, siblings] = top;
    const premises = goals.get(type)?.premises ?? [];
    if (type.kind === 'text') appendText(siblings, type);
    else if (type.kind === 'hole') siblings.push({ kind: 'hole' });
    else if (type.kind === 'element') {
      const children: Sample[] = [];
      const attributes = sampleAttributes(type.attributes) ?? [];
      siblings.push({ kind: 'element', type, name: sampleName(type.names), attributes, children });
      pending.push([type.content, children]);
    } else if (type.kind === 'repeat') {
      spend(type.min);
      for (let n = 0; n < type.min; n++) pending.push([type.body, siblings]);
    } else for (const premise of premises.toReversed()) pending.push([premise, siblings]);
  }
  return value;
}

function appendText(siblings: Sample[], type: TextType): void {
  const { text = '', proved = false } = sampleString(nonEmpty(type.strings)) ?? {};
  const last = siblings.at(-1);
  if (last?.kind === 'text')
    siblings[siblings.length - 1] = { ...last, value: last.value + text, proved: last.proved && proved };
  else siblings.push({ kind: 'text', type, value: text, proved });
}

/** Whether the sample is known to be a value, rather than a shape whose text could not be decided. */
export function isProved(samples: readonly Sample[]): boolean {
  const pending = [...samples];
  for (const sample of pending) {
    if (sample.kind === 'text' && !sample.proved) return false;
    if (sample.kind !== 'element') continue;
    if (sample.attributes.some(({ proved }) => !proved)) return false;
    for (const child of sample.children) pending.push(child);
  }
  return true;
}
