/** The types of `e/name`, `e//name`, `e/@name` and `text(e)`: each is a homomorphism on the items of a type. */
import { ANY_ATTRIBUTES, fieldOf } from '../../automata/attributes.js';
import { intersect, narrow } from '../../automata/boolean.js';
import { isInhabited } from '../../automata/emptiness.js';
import { type Edge, expand, isNullable } from '../../automata/expansion.js';
import { ANY_NAME, intersectNames, type NameSet, NO_NAME, subtractNames } from '../../automata/name-set.js';
import { seal } from '../../automata/seams.js';
import { alphabetOf, elementsOf, itemsWithin, substitution } from '../../automata/traverse.js';
import {
  alt,
  altOf,
  deferred,
  type ElementType,
  EMPTY,
  element,
  type Item,
  intern,
  NONE,
  optional,
  repeat,
  STRING,
  seq,
  star,
  TEXT,
  type Type,
  textual,
} from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import type { Name } from '../../base/names.js';

/** Beyond this many kinds of element, the order of descendants is given up: it costs a search from each kind. */
const MOST_ORDERED = 64;

/** Applies `image` to each top-level element, and drops the texts. */
function overElements(image: (item: ElementType) => Type): (type: Type) => Type {
  return substitution((item) => (!isInhabited(item) ? NONE : item.kind === 'element' ? image(item) : EMPTY));
}

const named = (item: ElementType, names: NameSet): Type =>
  narrow(item, intersectNames(item.names, names), item.attributes, item.content);

/** The element where it has one of the names, and nothing where it has another. */
function selected(item: ElementType, names: NameSet): Type {
  return subtractNames(item.names, names) === NO_NAME ? item : optional(named(item, names));
}

export function childrenType(type: Type, names: NameSet): Type {
  const select = overElements((child) => selected(child, names));
  const isWanted = (item: Item): boolean => item.kind === 'element' && intersectNames(item.names, names) !== NO_NAME;
  // Of all the elements of a schema, few have such a child. Leaving out the others keeps the result small.
  const among = ({ content }: ElementType): Type =>
    intern(content, `/${names.id}`, () => (alphabetOf(content).some(isWanted) ? select(content) : EMPTY));
  return intern(type, `each/${names.id}`, () => overElements(among)(type));
}

/**
 * The descendants in a recursive type need not form a regular language, so there it gives their kinds in any order,
 * and whether there must be one.
 */
export function descendantsType(type: Type, names: NameSet): Type {
  const lacking: Type = deferred(() =>
    star(alt(TEXT, element(subtractNames(ANY_NAME, names), ANY_ATTRIBUTES, lacking))),
  );
  const known = new Map<Type, Type>();
  const withSelf = overElements((item) => seq(selected(item, names), below(item.content)));
  const isOtherLeaf = ({ item, next }: Edge): boolean =>
    item.kind === 'element' &&
    isNullable(next) &&
    isNullable(item.content) &&
    named(item, names) === NONE &&
    isInhabited(item);
  const mayLack = (content: Type): boolean =>
    isNullable(content) || expand(content).edges.some(isOtherLeaf) || isInhabited(intersect(content, lacking));
  const unordered = (content: Type, kinds: Type): Type => repeat(kinds, mayLack(content) ? 0 : 1, Infinity);
  const kindsAmong = (within: readonly ElementType[]): Type => altOf(within.map((item) => named(item, names)));
  const below = (content: Type): Type =>
    cached(known, content, () => {
      const within = elementsOf(itemsWithin(content));
      const kinds = kindsAmong(within);
      if (kinds === NONE) return EMPTY;
      const isPlain = within.length <= MOST_ORDERED && !within.some((item) => item.content === content);
      return isPlain ? withSelf(content) : unordered(content, kinds);
    });
  const contents = elementsOf(alphabetOf(type)).map(({ content }) => content);
  if (contents.length <= MOST_ORDERED) return overElements((item) => below(item.content))(type);
  const shared = unordered(altOf(contents), kindsAmong(elementsOf(itemsWithin(altOf(contents)))));
  return overElements(() => shared)(type);
}

export function valuesType(type: Type, name: Name): Type {
  const value = (item: ElementType): Type => {
    const field = fieldOf(item.attributes, name);
    return field.optional ? optional(textual(field.values)) : textual(field.values);
  };
  return seal(overElements(value)(type));
}

/** Exact for small shallow types, so that the text of a `year[Integer]` is an `Integer`; `String` for others. */
export function textType(type: Type, depth = 3): Type {
  const items = alphabetOf(type);
  if (items.every((item) => item.kind === 'text')) return type;
  if (depth === 0 || items.length > 6) return isInhabited(type) ? STRING : NONE;
  const image = (item: Item): Type =>
    item.kind === 'element' ? textType(item.content, depth - 1) : item.kind === 'text' ? item : EMPTY;
  return seal(substitution(image)(type));
}
