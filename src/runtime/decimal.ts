/** Exact decimal arithmetic on numerals. */
import type { Arithmetic } from '../core/expression.js';

/** The number `units / 10 ** scale`. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

/** A quotient that does not end is rounded to this many more places than its dividend has. */
const QUOTIENT_PLACES = 18;
const NUMERAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;

export function parseNumber(text: string): Decimal | undefined {
  const [, sign, whole, fraction = ''] = NUMERAL.exec(text) ?? [];
  return sign === undefined ? undefined : { units: BigInt(`${sign}0${whole}${fraction}`), scale: fraction.length };
}

export function formatNumber({ units, scale }: Decimal): string {
  if (scale === 0) return String(units);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  let end = digits.length;
  while (end > digits.length - scale && digits[end - 1] === '0') end--;
  const fraction = digits.slice(digits.length - scale, end);
  return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}${fraction && '.'}${fraction}`;
}

export const unitsAt = ({ units, scale }: Decimal, wanted: number): bigint => units * 10n ** BigInt(wanted - scale);

export function compareNumbers(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  const difference = unitsAt(a, scale) - unitsAt(b, scale);
  return Number(difference > 0n) - Number(difference < 0n);
}

/** Rounds halves away from zero. */
export function divideRounded(a: bigint, b: bigint): bigint {
  const twice = (2n * a) / b;
  return (twice + (twice < 0n ? -1n : 1n)) / 2n;
}

/** Undefined for a division by zero. */
export function calculate(operator: Arithmetic, a: Decimal, b: Decimal): Decimal | undefined {
  if (operator === '*') return { units: a.units * b.units, scale: a.scale + b.scale };
  const scale = Math.max(a.scale, b.scale);
  const [x, y] = [unitsAt(a, scale), unitsAt(b, scale)];
  if (operator === '+' || operator === '-') return { units: operator === '+' ? x + y : x - y, scale };
  if (y === 0n) return undefined;
  if (operator === 'mod') return { units: x % y, scale };
  const places = a.scale + QUOTIENT_PLACES;
  return { units: divideRounded(x * 10n ** BigInt(places), y), scale: places };
}
