/**
 * Whether a type has a value. The terms that a question reaches are Horn clauses ("a sequence has a value if both
 * parts have"), solved from the goal outwards in linear time. A later premise is not looked at until the earlier
 * ones hold, which is what keeps inclusion from building states that cannot matter.
 */
import { sampleString } from '../text/sample.js';
import { nonEmpty } from '../text/text-set.js';
import { sampleAttributes } from './sample-attributes.js';
import { operandsOf } from './traverse.js';
import { type Item, isItem, type Type } from './type.js';

/** The terms that must all have a value for this one to have one (for a union: any), or undefined if it has none. */
export function premisesOf(type: Type): readonly Type[] | undefined {
  switch (type.kind) {
    case 'none':
      return undefined;
    case 'text':
      return sampleString(nonEmpty(type.strings)) && [];
    case 'element':
      return sampleAttributes(type.attributes) && [type.content];
    case 'deferred':
      return type.holdsEmpty?.() ? [] : [type.target];
    case 'repeat':
      return type.min === 0 ? [] : [type.body];
    default:
      return operandsOf(type);
  }
}

/** Unless proved empty, a type counts as inhabited. */
export function isInhabited(type: Type): boolean {
  return holesIn(type) >= 0;
}

/** The number of holes in some value of the type (so in every value of a well-formed one), or -1 if it has none. */
export function holesIn(goal: Type): number {
  return solve(goal, Infinity) as number;
}

/** Whether the type is proved empty by visiting at most so many terms. */
export function isSoonEmpty(type: Type, steps: number): boolean {
  return solve(type, steps) === -1;
}

function solve(goal: Type, steps: number): number | undefined {
  if (goal.holes !== undefined) return goal.holes;
  const waiting = new Map<Type, Type[]>([[goal, []]]);
  const queue: Type[] = [goal];

  const wait = (type: Type, premise: Type): void => {
    const waiters = waiting.get(premise);
    if (waiters) waiters.push(type);
    else {
      waiting.set(premise, [type]);
      queue.push(premise);
    }
  };

  /** The hole count if the type is now proved; otherwise it waits for what it lacks. */
  const attempt = (type: Type): number => {
    const guard = type.kind === 'deferred' ? type.guard : undefined;
    if (guard && guard.holes === undefined) wait(type, guard);
    if (guard && (guard.holes ?? -1) < 0) return -1;
    const premises = premisesOf(type);
    if (!premises) {
      type.holes = -1;
      return -1;
    }
    if (type.kind === 'alt') {
      for (const { holes } of premises) if (holes !== undefined && holes >= 0) return holes;
      for (const premise of premises) if (premise.holes === undefined) wait(type, premise);
      return -1;
    }
    let holes = type.kind === 'hole' ? 1 : 0;
    for (const premise of premises) {
      if (premise.holes === undefined) wait(type, premise);
      if (premise.holes === undefined || premise.holes < 0) return -1;
      holes += premise.holes;
    }
    return type.kind === 'repeat' ? holes * type.min : holes;
  };

  for (const next of queue) {
    if (queue.length > steps) return undefined;
    if (next !== goal && waiting.get(next)?.every((waiter) => waiter.holes !== undefined)) {
      waiting.delete(next);
      continue;
    }
    const ready = [next];
    for (let type = ready.pop(); type; type = ready.pop()) {
      const holes = type.holes ?? attempt(type);
      if (holes < 0) continue;
      type.holes = holes;
      for (const waiter of waiting.get(type) ?? []) if (waiter.holes === undefined) ready.push(waiter);
      waiting.set(type, []);
    }
    if (goal.holes !== undefined) return goal.holes;
  }
  // The least fixed point is reached: what is still waiting has no value.
  for (const type of waiting.keys()) type.holes ??= -1;
  return -1;
}

/** The items that occur at the top level of some value. */
export function liveAlphabetOf(root: Type): Item[] {
  const seen = new Set(isInhabited(root) ? [root] : []);
  for (const type of seen) for (const operand of operandsOf(type)) if (isInhabited(operand)) seen.add(operand);
  return [...seen].filter(isItem);
}
