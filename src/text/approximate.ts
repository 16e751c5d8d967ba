import { ANY_STRING, and, concat, NO_STRING, not, or, repeatText, spaced, type TextSet } from './terms.js';

/** A regular set that includes the given one (`above`), or else one that it includes. */
export function approximate(set: TextSet, above: boolean): TextSet {
  if (set.regular) return set;
  const alike = (operand: TextSet): TextSet => approximate(operand, above);
  switch (set.kind) {
    case 'test':
      return above ? set.predicate.within : set.predicate.surely;
    case 'concat':
      return concat(alike(set.first), alike(set.rest));
    case 'repeat':
      return repeatText(alike(set.body), set.min, set.max);
    case 'or':
      return or(set.members.map(alike));
    case 'and':
      return and(set.members.map(alike));
    case 'not':
      return not(approximate(set.body, !above));
    case 'spaced':
      return spaced(alike(set.body), set.phase);
    default:
      return above ? ANY_STRING : NO_STRING;
  }
}
