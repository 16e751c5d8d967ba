/** The literals of the primitive types (XML Schema Part 2, section 3.2). All are regular, leap years included. */
import { cached } from '../base/memo.js';
import { COLLAPSED } from '../text/classes.js';
import { parseRegex } from '../text/regex.js';
import { finite } from '../text/terms.js';
import {
  ANY_STRING,
  concatText,
  intersectText,
  labelled,
  nonEmpty,
  subtractText,
  type TextSet,
} from '../text/text-set.js';
import { DECIMAL } from './decimal.js';
import { NCNAME, OPTIONAL_PREFIX } from './names.js';

const YEAR = '-?([1-9][0-9]{3,}|0([1-9][0-9]{2}|0[1-9][0-9]|00[1-9]))';
const FOURFOLD = '(0[48]|[2468][048]|[13579][26])';
const LEAP_YEAR = `-?(([1-9][0-9]+|0[0-9])${FOURFOLD}|([1-9][0-9]*(00|${FOURFOLD})|${FOURFOLD})00)`;
const MONTH = '(0[1-9]|1[0-2])';
const DAY = '(0[1-9]|[12][0-9]|3[01])';
const COMMON_DAY = `(${MONTH}-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)`;
const DATE = `(${YEAR}-${COMMON_DAY}|${LEAP_YEAR}-02-29)`;
const TIME = '(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\\.[0-9]+)?|24:00:00(\\.0+)?)';
const ZONE = '(Z|[+\\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?';
const DURATION = '-?P([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?([0-9]+(\\.[0-9]+)?S)?)?';
const FLOATING = '[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([eE][+\\-]?[0-9]+)?|-?INF|NaN';
const SEXTET = '([A-Za-z0-9+/] ?)';
const BASE64 = `(${SEXTET}{4})*(${SEXTET}{2}[AEIMQUYcgkosw048] ?=|${SEXTET}[AQgw] ?= ?=)?`;

/** What escaping cannot mend: a bare `%`, a second `#`, a colon after something that is no scheme. */
function uriReferences(): TextSet {
  const escaped = '([^%#]|%[0-9A-Fa-f]{2})*';
  const schemes = parseRegex('([^:/?#]*([/?#].*)?)|[A-Za-z][A-Za-z0-9+.\\-]*:.+');
  return intersectText(intersectText(parseRegex(`${escaped}(#${escaped})?`), schemes), COLLAPSED);
}

const zoned = (pattern: string) => (): TextSet => parseRegex(pattern + ZONE);
const qualified = (): TextSet => labelled(concatText(OPTIONAL_PREFIX, NCNAME), 'xs:QName', ['xml:a']);

/** Each type's literals, and examples where the shortest would puzzle. */
const PRIMITIVES: Readonly<Record<string, readonly [() => TextSet, ...string[]]>> = {
  anySimpleType: [() => ANY_STRING],
  string: [() => ANY_STRING],
  boolean: [() => finite(['true', 'false', '1', '0'])],
  decimal: [() => DECIMAL],
  // The same strings as a double's, but a term of its own, so that it has a name of its own.
  float: [() => intersectText(lexicalSpace('double'), nonEmpty(ANY_STRING))],
  double: [() => parseRegex(FLOATING)],
  duration: [() => subtractText(parseRegex(DURATION), parseRegex('.*[PT]')), 'P1D'],
  dateTime: [zoned(`${DATE}T${TIME}`), '2000-01-01T00:00:00'],
  date: [zoned(DATE), '2000-01-01'],
  time: [zoned(TIME), '12:00:00'],
  gYearMonth: [zoned(`${YEAR}-${MONTH}`), '2000-01'],
  gYear: [zoned(YEAR), '2000'],
  gMonthDay: [zoned(`--(${COMMON_DAY}|02-29)`), '--01-01'],
  gMonth: [zoned(`--${MONTH}`), '--01'],
  gDay: [zoned(`---${DAY}`), '---01'],
  hexBinary: [() => parseRegex('([0-9A-Fa-f]{2})*'), '00'],
  base64Binary: [() => intersectText(parseRegex(BASE64), COLLAPSED), 'AAAA'],
  anyURI: [uriReferences],
  QName: [qualified],
  NOTATION: [qualified],
};

export const PRIMITIVE_NAMES: readonly string[] = Object.keys(PRIMITIVES);

const built = new Map<string, TextSet>();

export function lexicalSpace(primitive: string): TextSet {
  const [make, ...examples] = PRIMITIVES[primitive];
  return cached(built, primitive, () => labelled(make(), `xs:${primitive}`, examples));
}
