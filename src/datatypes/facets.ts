/** What each constraining facet allows, as a set of literals (XML Schema Part 2, section 4.3). */
import { listOf, WORD } from '../text/classes.js';
import { parseRegex } from '../text/regex.js';
import { ANY_CHAR } from '../text/terms.js';
import { ANY_STRING, concatText, NO_STRING, repeatText, type TextSet } from '../text/text-set.js';
import type { Datatype, Namespaces } from './datatype.js';
import { withFractionDigits, withTotalDigits } from './decimal.js';
import { valuesWhere } from './equality.js';
import { isOrdered, type Relation } from './order.js';

export interface Facet {
  readonly name: string;
  readonly value: string;
  /** Types derived from this one may not change it. */
  readonly fixed?: boolean;
  /** For an enumeration of QNames. */
  readonly namespaces?: Namespaces;
}

export class FacetError extends Error {
  constructor(
    message: string,
    readonly facet: Facet,
  ) {
    super(message);
  }
}

export const BOUNDS: ReadonlyMap<string, Relation> = new Map([
  ['minInclusive', '>='],
  ['minExclusive', '>'],
  ['maxInclusive', '<='],
  ['maxExclusive', '<'],
]);
const LENGTHS = ['length', 'minLength', 'maxLength'];
const DIGITS = ['totalDigits', 'fractionDigits'];
const LEXICAL = ['pattern', 'enumeration', 'whiteSpace'];
export const FACET_NAMES: readonly string[] = [...BOUNDS.keys(), ...LENGTHS, ...DIGITS, ...LEXICAL];

/** The facets that apply to a primitive type, a `list` or a `union`. */
export function facetsOf(primitive: string): readonly string[] {
  if (primitive === 'union') return ['pattern', 'enumeration'];
  if (primitive === 'boolean') return ['pattern', 'whiteSpace'];
  const own = isOrdered(primitive) ? [...BOUNDS.keys(), ...(primitive === 'decimal' ? DIGITS : [])] : LENGTHS;
  return [...own, ...LEXICAL];
}

function withLength(primitive: string, min: number, max: number): TextSet {
  switch (primitive) {
    case 'list':
      return min > max ? NO_STRING : listOf(WORD, min, max);
    case 'hexBinary':
      return repeatText(ANY_CHAR, 2 * min, 2 * max);
    case 'base64Binary': {
      const sextets = repeatText(parseRegex(' ?[^ =]'), Math.ceil((4 * min) / 3), Math.ceil((4 * max) / 3));
      return concatText(sextets, parseRegex('[ =]*'));
    }
    // The standard deprecates their length and lets every value pass.
    case 'QName':
    case 'NOTATION':
      return ANY_STRING;
    default:
      return repeatText(ANY_CHAR, min, max);
  }
}

/** Among the literals of the type, those that a bound, a length or a count of digits allows. */
export function allowedBy({ primitive }: Datatype, name: string, value: string): TextSet {
  const relation = BOUNDS.get(name);
  if (relation) return valuesWhere(primitive, relation, value);
  const count = Number(value);
  if (name === 'totalDigits') return withTotalDigits(count);
  if (name === 'fractionDigits') return withFractionDigits(count);
  return withLength(primitive, name === 'maxLength' ? 0 : count, name === 'minLength' ? Infinity : count);
}
