/** Decimal numerals. Ranges and digit counts are regular, so every question about them is decided. */
import { ANY_CHAR, and, chars, EMPTY_STRING, not, or } from '../text/terms.js';
import { concatText, labelled, literal, repeatText, starText, type TextSet } from '../text/text-set.js';
import { parseDecimal, type Relation } from './order.js';

const digitsFrom = (low: number): TextSet => chars(low > 9 ? [] : [0x30 + low, 0x3a]);
const row = (...parts: TextSet[]): TextSet => parts.reduceRight((rest, part) => concatText(part, rest), EMPTY_STRING);
const maybe = (...parts: TextSet[]): TextSet => repeatText(row(...parts), 0, 1);

const DIGIT = digitsFrom(0);
const DIGITS = starText(DIGIT);
const SOME_DIGITS = repeatText(DIGIT, 1, Infinity);
const ZEROS = starText(literal('0'));
const POINT = literal('.');
const PLUS = maybe(literal('+'));
const MINUS = literal('-');
const SIGN = maybe(chars([0x2b, 0x2c, 0x2d, 0x2e]));

export const INTEGER = labelled(row(SIGN, SOME_DIGITS), 'Integer', ['1', '0', '-1']);
export const DECIMAL = labelled(
  row(SIGN, or([row(SOME_DIGITS, maybe(POINT, DIGITS)), row(POINT, SOME_DIGITS)])),
  'xs:decimal',
  ['1', '0', '-1', '0.5', '1.5'],
);

/** Digit strings that first differ from `digits` by a greater digit, with `tail(n)` for the n places after it. */
function greaterDigits(digits: string, tail: (places: number) => TextSet, ifEqual: TextSet[]): TextSet {
  return [...digits].reduceRight(
    (rest, digit, i) =>
      or([row(digitsFrom(Number(digit) + 1), tail(digits.length - i - 1)), row(literal(digit), rest)]),
    or(ifEqual),
  );
}

function equalMagnitude(whole: string, fraction: string): TextSet {
  return row(ZEROS, literal(whole), fraction ? row(POINT, literal(fraction), ZEROS) : maybe(POINT, ZEROS));
}

function greaterMagnitude(whole: string, fraction: string): TextSet {
  const longer = row(digitsFrom(1), repeatText(DIGIT, whole.length, Infinity));
  const greaterWhole = or([longer, greaterDigits(whole, (places) => repeatText(DIGIT, places, places), [])]);
  const greaterFraction = greaterDigits(fraction, () => DIGITS, [row(ZEROS, digitsFrom(1), DIGITS)]);
  return row(ZEROS, or([row(greaterWhole, maybe(POINT, DIGITS)), row(literal(whole), POINT, greaterFraction)]));
}

/** Among numerals, those whose value stands in this relation to the bound. */
export function decimalsWhere(relation: Relation, bound: string): TextSet {
  if (relation === '<=') return not(decimalsWhere('>', bound));
  if (relation === '>=') return not(decimalsWhere('<', bound));
  const { sign, whole, fraction } = parseDecimal(bound);
  const equal = equalMagnitude(whole, fraction);
  if (relation === '=') return row([MINUS, SIGN, PLUS][sign + 1], equal);
  const greater = greaterMagnitude(whole, fraction);
  const [towards, away, direction] = relation === '>' ? [PLUS, MINUS, 1] : [MINUS, PLUS, -1];
  return sign === -direction ? not(row(away, or([greater, equal]))) : row(towards, greater);
}

/** Among numerals, those with at most this many digits, not counting zeros at either end. */
export function withTotalDigits(count: number): TextSet {
  const pointed = and([row(DIGITS, POINT, DIGITS), repeatText(ANY_CHAR, 0, count + 1)]);
  return row(SIGN, ZEROS, or([repeatText(DIGIT, 0, count), row(pointed, ZEROS)]));
}

export function withFractionDigits(count: number): TextSet {
  return row(SIGN, DIGITS, maybe(POINT, repeatText(DIGIT, 0, count), ZEROS));
}
