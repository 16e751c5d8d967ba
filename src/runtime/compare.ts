import type { ExpressionOf } from '../core/expression.js';
import { compareNumbers, parseNumber } from './decimal.js';
import type { Hedge } from './hedge.js';
import { areEqual, textOf } from './values.js';

/** By code point, which differs from JavaScript's order where a surrogate meets a character above it. */
export function compareText(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return Math.sign((a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1));
}

/** Two numerals are ordered as numbers and other texts as texts. NaN if a number is asked for and one side is none. */
function order(a: string, b: string, numeric: boolean): number {
  const [x, y] = [parseNumber(a), parseNumber(b)];
  if (x && y) return compareNumbers(x, y);
  return numeric ? Number.NaN : compareText(a, b);
}

export function holds({ operator, numeric }: ExpressionOf<'compare'>, left: Hedge, right: Hedge): boolean {
  if (operator === '==' || operator === '!=') {
    const equal = numeric ? order(textOf(left), textOf(right), true) === 0 : areEqual(left, right);
    return equal === (operator === '==');
  }
  const sign = order(textOf(left), textOf(right), numeric);
  return (operator[0] === '<' ? sign < 0 : sign > 0) || (sign === 0 && operator.length === 2);
}
