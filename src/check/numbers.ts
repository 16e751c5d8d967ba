/** Numbers are texts. Those that a program computes are in canonical form: no plus sign, and no zeros to spare. */
import { isSubtype } from '../automata/boolean.js';
import { deferred, type Type, textual } from '../automata/type.js';
import type { Arithmetic } from '../core/expression.js';
import { DECIMAL, INTEGER } from '../datatypes/decimal.js';
import { regexSet } from '../text/regex.js';

const numerals = (pattern: string, label: string): Type =>
  deferred(() => textual(Object.assign(regexSet(pattern), { label })));

export const NUMBER = deferred(() => textual(DECIMAL), 'Decimal');
export const WHOLE = textual(INTEGER);

/** The runtime stops with an error before a count has ten digits, so counts fit `xs:int`. */
export const COUNT = numerals('0|[1-9][0-9]{0,8}', 'xs:nonNegativeInteger');
export const POSITIVE_COUNT = numerals('[1-9][0-9]{0,8}', 'xs:positiveInteger');
const POSITIVE = numerals('[1-9][0-9]*', 'xs:positiveInteger');
export const NATURAL = numerals('0|[1-9][0-9]*', 'xs:nonNegativeInteger');
export const CANONICAL_INTEGER = numerals('0|-?[1-9][0-9]*', 'Integer');
export const CANONICAL_DECIMAL = numerals('0|-?[1-9][0-9]*|-?(0|[1-9][0-9]*)\\.[0-9]*[1-9]', 'Decimal');
export const CANONICAL_UNSIGNED = numerals('(0|[1-9][0-9]*)(\\.[0-9]*[1-9])?', 'Decimal');

const UNSIGNED = numerals('\\+?[0-9]+', 'xs:nonNegativeInteger');
const ABOVE_ZERO = numerals('\\+?0*[1-9][0-9]*', 'xs:positiveInteger');

/** For operands that are numbers. */
export function arithmeticType(operator: Arithmetic, left: Type, right: Type): Type {
  const both = (kind: Type): boolean => isSubtype(left, kind) && isSubtype(right, kind);
  if (operator === 'div' || !both(WHOLE)) return CANONICAL_DECIMAL;
  if (operator === '-' || !both(UNSIGNED)) return CANONICAL_INTEGER;
  const positive =
    operator === '+'
      ? isSubtype(left, ABOVE_ZERO) || isSubtype(right, ABOVE_ZERO)
      : operator === '*' && both(ABOVE_ZERO);
  return positive ? POSITIVE : NATURAL;
}
