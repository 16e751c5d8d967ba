/** Ways to write a number for people. */
import { type Decimal, divideRounded, unitsAt } from '../decimal.js';

export type Rounding = (dividend: bigint, divisor: bigint) => bigint;

/** To a multiple of `10 ** -places`. */
export function rounded(number: Decimal, places: number, divide: Rounding = divideRounded): Decimal {
  if (places >= number.scale) return number;
  const units = divide(number.units, 10n ** BigInt(number.scale - places));
  return places >= 0 ? { units, scale: places } : { units: units * 10n ** BigInt(-places), scale: 0 };
}

export interface Picture {
  readonly prefix: string;
  readonly suffix: string;
  /** The least number of digits before the point. */
  readonly digits: number;
  /** The size of their groups; 0 for none. */
  readonly group: number;
  readonly leastPlaces: number;
  readonly mostPlaces: number;
}

/** Reads a picture such as `$#,##0.00`. */
export function readPicture(text: string): Picture | undefined {
  const [, prefix, whole, fraction = '', suffix] =
    /^([^#0,.]*)([#0][#0,]*)(?:\.(0*#*))?((?:[^#0,.][^#0]*)?)$/.exec(text) ?? [];
  if (!whole || !/^#*0*$/.test(whole.replaceAll(',', '')) || whole.endsWith(',')) return undefined;
  const zeros = (part: string): number => part.split('0').length - 1;
  const group = whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0;
  return { prefix, suffix, digits: zeros(whole), group, leastPlaces: zeros(fraction), mostPlaces: fraction.length };
}

export function paint(number: Decimal, { prefix, suffix, digits, group, leastPlaces, mostPlaces }: Picture): string {
  const scaled = (prefix + suffix).includes('%') ? { ...number, units: number.units * 100n } : number;
  const units = unitsAt(rounded(scaled, mostPlaces), mostPlaces);
  const all = String(units < 0n ? -units : units).padStart(mostPlaces + Math.max(1, digits), '0');
  const point = all.length - mostPlaces;
  let end = all.length;
  while (end > point + leastPlaces && all[end - 1] === '0') end--;
  const whole = [...all.slice(0, point)].map((digit, i) => (i > 0 && (point - i) % group === 0 ? `,${digit}` : digit));
  return `${units < 0n ? '-' : ''}${prefix}${whole.join('')}${end > point ? '.' : ''}${all.slice(point, end)}${suffix}`;
}

function letters(number: bigint): string {
  let text = '';
  for (let n = number; n > 0n; n = (n - 1n) / 26n) text = String.fromCharCode(97 + Number((n - 1n) % 26n)) + text;
  return text || String(number);
}

const ROMAN_DIGITS = ['', 'a', 'aa', 'aaa', 'ab', 'b', 'ba', 'baa', 'baaa', 'ac'];

function roman(number: bigint): string {
  if (number < 1n || number > 3999n) return String(number);
  const spell = (digit: string, power: number): string =>
    ROMAN_DIGITS[Number(digit)].replace(/./g, (role) => 'ivxlcdm'[2 * power + 'abc'.indexOf(role)]);
  return [...String(number)].map((digit, i, all) => spell(digit, all.length - 1 - i)).join('');
}

/** Each falls back on digits for a number that it cannot write. */
export const NUMBERINGS: ReadonlyMap<string, (number: bigint) => string> = new Map([
  ['1', (number: bigint) => String(number)],
  ['a', letters],
  ['A', (number) => letters(number).toUpperCase()],
  ['i', roman],
  ['I', (number) => roman(number).toUpperCase()],
]);
