/** The character classes of XML 1.0, fifth edition. */

const START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const REST = `\\u0300-\\u036F${START}\\-.0-9\\xB7\\u203F\\u2040`;

/** Sticky: these match at `lastIndex`. */
export const NAME = new RegExp(`[:${START}][${REST}:]*`, 'uy');
export const NAME_TOKEN = new RegExp(`[${REST}:]+`, 'uy');

const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** Where the match of a sticky pattern at `offset` ends; `offset` itself if there is none. */
export function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

export const isName = (text: string): boolean => text !== '' && matchEnd(NAME, text, 0) === text.length;
export const isNameToken = (text: string): boolean => text !== '' && matchEnd(NAME_TOKEN, text, 0) === text.length;
export const isNcName = (text: string): boolean => isName(text) && !text.includes(':');

/** Whether a name is also one under the namespace rules: a local name, or a prefix and a local name. */
export function isQualified(name: string): boolean {
  const colon = name.indexOf(':');
  return colon < 0 || (colon > 0 && isNcName(name.slice(colon + 1)));
}

/** The offset of the first character that no XML document may hold, or -1. */
export const firstForbidden = (text: string): number => text.search(FORBIDDEN);

export function isChar(code: number): boolean {
  if (code < 0x20) return code === 9 || code === 10 || code === 13;
  return code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code <= 0x10ffff);
}

export const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13;

/** As in `U+00A0`. */
export const codeName = (code: number): string => `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;

/** A character for a message: itself in quotes if it can be seen, else its number. */
export function showChar(code: number): string {
  if (isSpace(code)) return code === 32 ? 'a space' : code === 9 ? 'a tab' : 'a line break';
  const char = String.fromCodePoint(code);
  if (/[\p{C}\p{Z}\p{M}]/u.test(char)) return codeName(code);
  return char === '"' ? `'"'` : `"${char}"`;
}

export const normalizeLines = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);

/** The extra normalisation of attributes that a DTD declares as other than CDATA. Only U+0020 counts. */
export const collapseSpaces = (text: string): string =>
  text.includes(' ') ? text.replace(/ +/g, ' ').replace(/^ | $/g, '') : text;
