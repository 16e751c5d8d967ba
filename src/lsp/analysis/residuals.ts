/**
 * "What may come next?", asked of types. The answers go by names alone and err on the wide side, since the code
 * that they are asked about is unfinished.
 */
import { isInhabited } from '../../automata/emptiness.js';
import { expand } from '../../automata/expansion.js';
import { intersectNames, type NameSet, NO_NAME } from '../../automata/name-set.js';
import { alphabetOf, elementsOf, itemsWithin } from '../../automata/traverse.js';
import { altOf, type ElementType, type Item, NONE, star, type Type } from '../../automata/type.js';
import { cached } from '../../base/memo.js';

/** An interleave or a large count has more states than a keystroke can pay for. */
const MOST_PAIRS = 5000;

/** The items with which a value of the type can begin. */
export function firstItems(type: Type): Item[] {
  return [...new Set(expand(type).edges.map(({ item }) => item))].filter(isInhabited);
}

export function named(items: readonly Item[], names: NameSet): ElementType[] {
  return elementsOf(items).filter((element) => intersectNames(element.names, names) !== NO_NAME);
}

export const contentOf = (elements: readonly ElementType[]): Type => altOf(elements.map(({ content }) => content));

/** The top-level items of the type, in any order. */
export const anywhereIn = (type: Type): Type => star(altOf(alphabetOf(type)));

/** Its items at every depth, in any order. */
export const anywhereWithin = (type: Type): Type => star(altOf(itemsWithin(type)));

/** What is left of `whole` after a value of `prefix`. If no value of `whole` begins so, the place in it is unknown. */
export function after(whole: Type, prefix: Type): Type {
  const pairs: [Type, Type][] = [[prefix, whole]];
  const seen = new Map<Type, Set<Type>>();
  const rests: Type[] = [];
  for (const [ahead, rest] of pairs) {
    if (pairs.length > MOST_PAIRS) return anywhereIn(whole);
    const { nullable, edges } = expand(ahead);
    if (nullable) rests.push(rest);
    for (const { item, next } of edges) {
      const known = cached(seen, next, () => new Set());
      for (const edge of expand(rest).meeting(item)) {
        if (!known.has(edge.next)) pairs.push([next, edge.next]);
        known.add(edge.next);
      }
    }
  }
  const rest = altOf(rests);
  return rest === NONE ? anywhereIn(whole) : rest;
}
