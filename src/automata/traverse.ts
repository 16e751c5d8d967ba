import { cached } from '../base/memo.js';
import {
  altOf,
  deferred,
  type ElementType,
  type Item,
  interleave,
  isItem,
  partsOf,
  repeat,
  seqOf,
  type Type,
} from './type.js';

/** The terms that a type is made of, on its own level. */
export function operandsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'seq':
      return [type.first, type.rest];
    case 'alt':
    case 'interleave':
      return type.members;
    case 'repeat':
      return [type.body];
    case 'deferred':
      return [type.target];
    default:
      return [];
  }
}

function collect(root: Type, deep: boolean): Item[] {
  const seen = new Set([root]);
  for (const type of seen) {
    for (const operand of operandsOf(type)) seen.add(operand);
    if (deep && type.kind === 'element') seen.add(type.content);
  }
  return [...seen].filter(isItem);
}

const alphabets = new WeakMap<Type, readonly Item[]>();

/** The items that a type mentions at its top level. */
export function alphabetOf(type: Type): readonly Item[] {
  return cached(alphabets, type, () => collect(type, false));
}

export const elementsOf = (items: readonly Type[]): ElementType[] => items.filter((item) => item.kind === 'element');

export const hasText = (type: Type): boolean => alphabetOf(type).some((item) => item.kind === 'text');

const inventories = new WeakMap<Type, readonly Item[]>();

/** The items that a type mentions at any depth, outer ones first. */
export function itemsWithin(type: Type): readonly Item[] {
  return cached(inventories, type, () => collect(type, true));
}

/** The same term over other operands. An item or a name has none to change. */
export function mapOperands(type: Type, apply: (operand: Type) => Type): Type {
  switch (type.kind) {
    case 'seq':
      return seqOf(partsOf(type).map(apply));
    case 'alt':
      return altOf(type.members.map(apply));
    case 'interleave':
      return interleave(type.members.map(apply));
    case 'repeat':
      return repeat(apply(type.body), type.min, type.max);
    default:
      return type;
  }
}

/**
 * The homomorphism that replaces each top-level item, keeping the shape of the term. It works on demand and
 * remembers, so `replace` may apply it to an element's content from inside a `deferred`.
 */
export function substitution(replace: (item: Item) => Type, keepNames = false): (type: Type) => Type {
  const images = new Map<Type, Type>();
  const apply = (type: Type): Type => cached(images, type, () => image(type));
  const image = (type: Type): Type => {
    if (type.kind === 'deferred') return deferred(() => apply(type.target), keepNames ? type.name : undefined);
    return isItem(type) ? replace(type) : mapOperands(type, apply);
  };
  return apply;
}
