/** A repetition such as `maxOccurs="99999"` has a state for each count. These let a question avoid walking through them. */
import { isNullable } from './expansion.js';
import { alt, altOf, EMPTY, partsOf, repeat, seqOf, type Type, unfold } from './type.js';

type Repetition = Extract<Type, { kind: 'repeat' }>;
type Subtract = (a: Type, b: Type) => Type;

/** Up to this many, walking is cheap. */
const FEW = 100;

/** Whether the type is a repetition with a bound above `most`. */
export function countsPast(type: Type, most: number): type is Repetition {
  return type.kind === 'repeat' && (type.max < Infinity ? type.max : type.min) > most;
}

const isLong = (type: Type): type is Repetition => countsPast(type, FEW);

/** If `b` allows every count that `a` does, what `a` repeats and `b` does not. */
function strayBodies(a: Type, b: Type, subtract: Subtract): Type | undefined {
  if (!isLong(a) || b.kind !== 'repeat' || a.max > b.max) return undefined;
  const least = ({ body, min }: Repetition): number => (isNullable(body) ? 0 : min);
  return least(a) >= least(b) ? subtract(a.body, alt(b.body, EMPTY)) : undefined;
}

/** Where `a` counts far: a type that has a value whenever `a \ b` has one, and is decided without counting. */
export function countFreeGuard(a: Type, b: Type, subtract: Subtract): Type | undefined {
  const own = partsOf(a).map(unfold);
  if (!own.some(isLong)) return undefined;
  const rivals = partsOf(b).map(unfold);
  if (!rivals.some(isLong)) {
    const unbounded = own.map((part) => (isLong(part) ? repeat(part.body, Math.min(part.min, FEW), Infinity) : part));
    return subtract(seqOf(unbounded), b);
  }
  if (own.length !== rivals.length) return undefined;
  if (own.length === 1) return strayBodies(own[0], rivals[0], subtract);
  return altOf(own.map((part, i) => strayBodies(part, rivals[i], subtract) ?? subtract(part, rivals[i])));
}
