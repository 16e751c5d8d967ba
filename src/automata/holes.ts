/** Incomplete types, after section 2 of "Pattern Matching of Incompletely RE-Typed Expressions via Transformation". */
import { cached } from '../base/memo.js';
import { holesIn, isInhabited } from './emptiness.js';
import { operandsOf } from './traverse.js';
import { altOf, deferred, element, NONE, seq, type Type } from './type.js';

/** Whether all values of the type have the same number of holes. Types from schemas have none, and are not entered. */
export function agreesOnHoles(root: Type): boolean {
  const seen = new Set(isInhabited(root) ? [root] : []);
  for (const type of seen) {
    const inner = type.kind === 'element' && !type.declaration ? [type.content] : operandsOf(type);
    const operands = inner.filter(isInhabited);
    const varies = type.kind === 'alt' || (type.kind === 'repeat' && type.min < type.max);
    if (varies && operands.some((operand) => holesIn(operand) !== (type.kind === 'alt' ? holesIn(type) : 0)))
      return false;
    for (const operand of operands) seen.add(operand);
  }
  return true;
}

/**
 * The context type with its holes filled from left to right. `finish` is applied to each hedge type that
 * receives a filling: values need sealing there, patterns do not.
 */
export function fillType(
  context: Type,
  fillings: readonly Type[],
  finish: (type: Type) => Type = (type) => type,
): Type {
  const filled = fillings.map(() => new Map<Type, Type>());
  const fill = (type: Type, index: number): Type => {
    const holes = holesIn(type);
    if (holes <= 0) return holes === 0 ? type : NONE;
    return cached(filled[index], type, () => {
      switch (type.kind) {
        case 'hole':
          return fillings[index];
        case 'element':
          return element(
            type.names,
            type.attributes,
            deferred(() => finish(fill(type.content, index))),
            type.declaration,
          );
        case 'seq':
          return seq(fill(type.first, index), fill(type.rest, index + holesIn(type.first)));
        default:
          return deferred(() => altOf(operandsOf(type).map((operand) => fill(operand, index))));
      }
    });
  };
  return finish(fill(context, 0));
}
