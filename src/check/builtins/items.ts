/** What the typing rules need to know of a sequence: its kinds of item, and how many there can be. */
import { isSubtype } from '../../automata/boolean.js';
import { isInhabited, liveAlphabetOf } from '../../automata/emptiness.js';
import { expand, isNullable } from '../../automata/expansion.js';
import { seal } from '../../automata/seams.js';
import { operandsOf, substitution } from '../../automata/traverse.js';
import { altOf, EMPTY, isItem, NONE, optional, repeat, STRING, type Type } from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import { textType } from '../infer/paths.js';
import { byName } from '../infer/product.js';
import type { BuiltinCall } from './call.js';

export const itemOf = (items: Type): Type => altOf(liveAlphabetOf(items));

/** One `part` for each of some of the items: at least one if there is an item. */
export function forSome(items: Type, part: Type): Type {
  if (!isInhabited(items)) return NONE;
  const { nullable, edges } = expand(items);
  const single = edges.every(({ next }) => next === EMPTY);
  return seal(repeat(part, nullable ? 0 : 1, single ? 1 : Infinity));
}

/** Any of the items, in any order, and not none unless there are none. */
export const rearranged = (items: Type): Type => forSome(items, itemOf(items));

/** Any of the items or none, in their order. */
export function thinned(items: Type): Type {
  const kinds = itemOf(items);
  return kinds === NONE ? items : seal(substitution((item) => (isInhabited(item) ? optional(item) : NONE))(items));
}

export function firstOf(items: Type): Type {
  const { nullable, edges } = expand(items);
  return altOf([nullable ? EMPTY : NONE, ...edges.filter(({ next }) => isInhabited(next)).map(({ item }) => item)]);
}

export function lastOf(items: Type): Type {
  const ends = new Set([items]);
  for (const type of ends) {
    const operands = type.kind === 'seq' && !isNullable(type.rest) ? [type.rest] : operandsOf(type);
    for (const operand of operands) if (isInhabited(operand)) ends.add(operand);
  }
  return altOf([isNullable(items) ? EMPTY : NONE, ...[...ends].filter(isItem)]);
}

/** Each item replaced by the result of `body`. In the checker's second attempt, `body` sees one kind at a time. */
export function mapped(call: BuiltinCall, items: Type, body: (item: Type) => Type): Type {
  const kinds = liveAlphabetOf(items);
  const whole = call.typing.mode.split && kinds.length > 0 ? undefined : body(altOf(kinds));
  const results = new Map<Type, Type>(kinds.map((kind) => [kind, whole ?? altOf(byName(kind).map(body))]));
  return seal(substitution((item) => cached(results, item, () => NONE))(items));
}

/** The first argument, for a built-in to which one joined text is surely a mistake. */
export function itemsArgument(call: BuiltinCall): Type {
  const items = call.type(0);
  if (call.site.arguments[0].kind === 'value' && isSubtype(items, STRING)) {
    call.error(
      0,
      `this is one text, since the values of attributes run together, so \`${call.site.name}\` would see one item`,
      'pass the elements, and read the attribute in a function: `e => e/@name`',
    );
  }
  return items;
}

/** The type of the keys that the function at `index` gives. Without one, an item's key is its text. */
export function keyOf(call: BuiltinCall, items: Type, index: number): Type {
  if (call.has(index)) return textType(call.apply(index, [itemOf(items)]));
  return altOf(liveAlphabetOf(items).map((item) => textType(item)));
}
