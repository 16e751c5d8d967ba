/** Simpler sets that can stand in for a set, for some questions. */
import { and, concat, factorsOf, not, or, repeatText, spaced, type TextSet } from './terms.js';

function mapOperands(set: TextSet, replace: (operand: TextSet) => TextSet): TextSet {
  switch (set.kind) {
    case 'concat':
      return factorsOf(set)
        .map(replace)
        .reduceRight((rest, factor) => concat(factor, rest));
    case 'repeat':
      return repeatText(replace(set.body), set.min, set.max);
    case 'or':
      return or(set.members.map(replace));
    case 'and':
      return and(set.members.map(replace));
    case 'not':
      return not(replace(set.body));
    case 'spaced':
      return spaced(replace(set.body), set.phase);
    default:
      return set;
  }
}

/** A regular set that includes the given one (`above`), or else one that it includes. */
export function approximate(set: TextSet, above: boolean): TextSet {
  if (set.regular) return set;
  if (set.kind === 'test') return above ? set.predicate.within : set.predicate.surely;
  return mapOperands(set, (operand) => approximate(operand, set.kind === 'not' ? !above : above));
}

/** The same set among strings of at most `length` characters, which cannot reach a maximum count above that. */
export function withoutCountsFrom(set: TextSet, length: number): TextSet {
  const inner = (operand: TextSet): TextSet => withoutCountsFrom(operand, length);
  if (set.kind === 'repeat' && set.max >= length) return repeatText(inner(set.body), set.min, Infinity);
  return mapOperands(set, inner);
}
