/** Operations on the terms of schemas, whose names never recur except under a label. */
import { narrow } from '../automata/boolean.js';
import { mapOperands, operandsOf } from '../automata/traverse.js';
import {
  alt,
  altOf,
  deferred,
  type ElementType,
  type Item,
  interleave,
  isItem,
  NONE,
  partsOf,
  repeat,
  seq,
  seqOf,
  type Type,
} from '../automata/type.js';
import { cached } from '../base/memo.js';

/** Replaces each top-level item and drops all names, so that terms of the same shape become the same term. */
export function flattening(replace: (item: Item) => Type): (type: Type) => Type {
  const images = new Map<Type, Type>();
  const apply = (type: Type): Type =>
    cached(images, type, () => {
      if (type.kind === 'deferred') return apply(type.target);
      return isItem(type) ? replace(type) : mapOperands(type, apply);
    });
  return apply;
}

/** Like `isNullable`, without working out the transitions. */
export function mayBeEmpty(type: Type): boolean {
  if (type.kind === 'none' || isItem(type)) return false;
  if (type.kind === 'alt') return type.members.some(mayBeEmpty);
  return (type.kind === 'repeat' && type.min === 0) || operandsOf(type).every(mayBeEmpty);
}

/** From a type to its values in which one top-level item is of the type that `mark` gives for it. */
export function marking(mark: (item: Item) => Type): (type: Type) => Type {
  const images = new Map<Type, Type>();
  const apply = (type: Type): Type => cached(images, type, () => image(type));
  const eachPart = (parts: readonly Type[], join: (parts: readonly Type[]) => Type): Type =>
    altOf(parts.map((part, index) => (apply(part) === NONE ? NONE : join(parts.with(index, apply(part))))));
  const image = (type: Type): Type => {
    switch (type.kind) {
      case 'none':
      case 'empty':
        return NONE;
      case 'deferred':
        return deferred(() => apply(type.target));
      case 'alt':
        return altOf(type.members.map(apply));
      case 'seq':
        return eachPart(partsOf(type), seqOf);
      case 'interleave':
        return eachPart(type.members, interleave);
      case 'repeat':
        // The steps of a repetition can be swapped, so the marked one may as well be the first.
        return seq(apply(type.body), repeat(type.body, Math.max(0, type.min - 1), type.max - 1));
      default:
        return mark(type);
    }
  };
  return apply;
}

export const withContent = (type: ElementType, content: Type): Type =>
  narrow(type, type.names, type.attributes, content);

/** Values of `type` that hold, at any depth, an element of the type that `mark` gives for it. */
export function containing(type: Type, mark: (element: ElementType) => Type): Type {
  const apply: (type: Type) => Type = marking((item) => {
    if (item.kind !== 'element') return NONE;
    const inside = deferred(() => apply(item.content));
    return alt(mark(item), withContent(item, inside));
  });
  return apply(type);
}
