/** The values of numbers, dates and durations, and their partial order (XML Schema Part 2, section 3.2). */

export type Relation = '<' | '<=' | '=' | '>=' | '>';

/** Undefined where two values are not comparable: NaN, dates with and without a zone, a month and thirty days. */
export type Order = -1 | 0 | 1 | undefined;

export function relates(relation: Relation, order: Order): boolean {
  return order !== undefined && relation.includes('<=>'[order + 1]);
}

export interface Decimal {
  readonly sign: -1 | 0 | 1;
  /** No leading zeros. */
  readonly whole: string;
  /** No trailing zeros. */
  readonly fraction: string;
}

function trimZeros(fraction: string): string {
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  return fraction.slice(0, end);
}

export function parseDecimal(text: string): Decimal {
  let start = 0;
  while (text[start] === '0' || text[start] === '+' || text[start] === '-') start++;
  const point = text.indexOf('.');
  const whole = text.slice(start, point < 0 ? text.length : point);
  const fraction = point < 0 ? '' : trimZeros(text.slice(point + 1));
  return { sign: whole + fraction === '' ? 0 : text[0] === '-' ? -1 : 1, whole, fraction };
}

const orderOf = <T>(a: T, b: T): Order => (a < b ? -1 : a > b ? 1 : 0);

function parseFloating(primitive: string, text: string): number {
  const value = Number(text.replace('INF', 'Infinity'));
  return primitive === 'float' ? Math.fround(value) : value;
}

/** The seconds from 1 March of year 0 to the first of a month. January of that year is month 0. */
function secondsToMonth(months: bigint): bigint {
  const ERA = 4800n;
  const month = (((months - 2n) % ERA) + ERA) % ERA;
  const year = month / 12n;
  const day = 365n * year + year / 4n - year / 100n + (153n * (month % 12n) + 2n) / 5n;
  return 86400n * (146097n * ((months - 2n - month) / ERA) + day);
}

/** An exact number: `units + sign × 0.fraction`. */
interface Exact {
  readonly units: bigint;
  readonly sign: bigint;
  readonly fraction: string;
}

function compareExact(a: Exact, b: Exact, shift = 0n): Order {
  const places = Math.max(a.fraction.length, b.fraction.length);
  const scale = 10n ** BigInt(places);
  const scaled = ({ units, sign, fraction }: Exact): bigint =>
    units * scale + sign * BigInt(fraction.padEnd(places, '0'));
  return orderOf(scaled(a), scaled(b) + shift * scale);
}

/** What each type lacks of a whole date and time. 1972 is a leap year. */
const COMPLETIONS: Readonly<Record<string, (text: string) => string>> = {
  dateTime: (text) => text,
  date: (text) => `${text}T00:00:00`,
  time: (text) => `1972-01-01T${text.replace(/^24/, '00')}`,
  gYearMonth: (text) => `${text}-01T00:00:00`,
  gYear: (text) => `${text}-01-01T00:00:00`,
  gMonthDay: (text) => `1972${text.slice(1)}T00:00:00`,
  gMonth: (text) => `1972${text.slice(1)}-01T00:00:00`,
  gDay: (text) => `1972-01${text.slice(2)}T00:00:00`,
};

function parseInstant(primitive: string, text: string): Exact & { readonly zoned: boolean } {
  const zone = /(?:Z|([+-])(\d\d):(\d\d))$/.exec(text);
  const [moment, fraction = ''] = COMPLETIONS[primitive](text.slice(0, zone?.index)).split('.');
  const [year, month, day, hour, minute, second] = moment.split(/(?<=\d)[-T:]/).map(BigInt);
  const offset = zone?.[1] ? BigInt(zone[1] + (Number(zone[2]) * 60 + Number(zone[3]))) : 0n;
  const time = ((day * 24n + hour) * 60n + minute - offset) * 60n + second;
  return {
    units: secondsToMonth(year * 12n + month - 1n) + time,
    sign: 1n,
    fraction: trimZeros(fraction),
    zoned: !!zone,
  };
}

/** The order that several comparisons agree on. */
const agreed = (orders: readonly Order[]): Order => (new Set(orders).size === 1 ? orders[0] : undefined);

const WIDEST_ZONE = 14n * 3600n;
const DURATION = /^(-?)P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d*)\.?(\d*)S)?$/;
/** Durations are ordered by where they lead from each of these months: 1696-09, 1697-02, 1903-03 and 1903-07. */
const REFERENCE_MONTHS = [20360n, 20365n, 22838n, 22842n];

function parseDuration(text: string): Exact[] {
  const [, minus, ...fields] = DURATION.exec(text) ?? [];
  const [years, months, days, hours, minutes, seconds] = fields.slice(0, 6).map((field) => BigInt(field ?? 0));
  const sign = minus ? -1n : 1n;
  const time = ((days * 24n + hours) * 60n + minutes) * 60n + seconds;
  return REFERENCE_MONTHS.map((start) => ({
    units: secondsToMonth(start + sign * (years * 12n + months)) + sign * time,
    sign,
    fraction: trimZeros(fields[6] ?? ''),
  }));
}

function exactDecimal(text: string): Exact {
  const { sign, whole, fraction } = parseDecimal(text);
  return { units: BigInt(sign) * BigInt(whole), sign: BigInt(sign), fraction };
}

export const isFloating = (primitive: string): boolean => primitive === 'float' || primitive === 'double';

export function isOrdered(primitive: string): boolean {
  return primitive === 'decimal' || primitive === 'duration' || isFloating(primitive) || primitive in COMPLETIONS;
}

/** Compares two valid literals of an ordered primitive type. */
export function compareValues(primitive: string, a: string, b: string): Order {
  if (primitive === 'decimal') return compareExact(exactDecimal(a), exactDecimal(b));
  if (isFloating(primitive)) {
    if (a === 'NaN' || b === 'NaN') return a === b ? 0 : undefined;
    return orderOf(parseFloating(primitive, a), parseFloating(primitive, b));
  }
  if (primitive === 'duration') {
    const ends = parseDuration(b);
    return agreed(parseDuration(a).map((end, i) => compareExact(end, ends[i])));
  }
  const [x, y] = [parseInstant(primitive, a), parseInstant(primitive, b)];
  if (x.zoned === y.zoned) return compareExact(x, y);
  return agreed([compareExact(x, y, WIDEST_ZONE), compareExact(x, y, -WIDEST_ZONE)]);
}

/** A string that two valid literals of an ordered primitive type share just when their values are equal. */
export function orderedKey(primitive: string, text: string): string {
  if (isFloating(primitive)) return String(parseFloating(primitive, text));
  if (primitive === 'decimal') {
    const { sign, whole, fraction } = parseDecimal(text);
    return `${sign} ${whole}.${fraction}`;
  }
  const keyOf = ({ units, sign, fraction }: Exact): string => (fraction ? `${units} ${sign} ${fraction}` : `${units}`);
  if (primitive === 'duration') return parseDuration(text).map(keyOf).join();
  const instant = parseInstant(primitive, text);
  return keyOf(instant) + (instant.zoned ? 'Z' : '');
}
