/** Character and entity references in decoded text, and the escapes that write characters back. */
import { codeName, isChar, matchEnd, NAME } from './chars.js';
import { Flaw } from './flaw.js';

export const PREDEFINED: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }),
);

const NUMBER = /#(?:x[0-9a-fA-F]+|[0-9]+)/y;

/** What stands between the `&` at `offset` and its `;`. */
export function referenceAt(text: string, offset: number): string {
  const numeric = text[offset + 1] === '#';
  const end = matchEnd(numeric ? NUMBER : NAME, text, offset + 1);
  const body = text.slice(offset + 1, end);
  if (body !== '' && text[end] === ';') return body;
  if (numeric) throw new Flaw('malformed character reference', 'write it as &#233; or &#xE9;');
  const cure = 'write &amp; for the character itself, in URLs too';
  if (body === '') throw new Flaw('a bare "&" is not allowed; write &amp;');
  throw new Flaw(`"&${body.slice(0, 40)}" looks like an entity reference, but has no ";"`, cure);
}

/** The character of a numeric or predefined reference. Undefined for other entities. */
export function characterOf(body: string): string | undefined {
  if (body[0] !== '#') return PREDEFINED.get(body);
  const code = body[1] === 'x' ? Number.parseInt(body.slice(2), 16) : Number(body.slice(1));
  if (isChar(code)) return String.fromCodePoint(code);
  if (code > 0x10ffff) throw new Flaw('this character reference is past the end of Unicode');
  const notes =
    code >= 0xd800 && code < 0xe000 ? ['write one reference for the whole character, not a surrogate pair'] : [];
  throw new Flaw(`&${body}; stands for ${codeName(code)}, which is not allowed in XML`, ...notes);
}

/** The text with each reference replaced. `entity` gets the names of those that are not characters. */
export function expandReferences(text: string, entity: (name: string) => string): string {
  let result = '';
  let done = 0;
  for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', done)) {
    const body = referenceAt(text, at);
    result += text.slice(done, at) + (characterOf(body) ?? entity(body));
    done = at + body.length + 2;
  }
  return result + text.slice(done);
}

/** How decoded text holds a reference to an unknown entity. XML forbids U+FFFF, so no real text can look the same. */
export const unknownReference = (name: string): string => `\uFFFF${name};`;

/** Turns those back into references, once all else is escaped. */
export const restoreReferences = (text: string): string =>
  text.includes('\uFFFF')
    ? text.replace(/\uFFFF([^\s;&<\uFFFF]+;)?/g, (_, rest?: string) => (rest ? `&${rest}` : '&amp;'))
    : text;

const ESCAPES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };
const escapeChar = (char: string): string => ESCAPES[char] ?? `&#${char.charCodeAt(0)};`;

const SPECIAL_IN_TEXT = /[<>&\r\uFFFF]/;

/** Character data that reads back as `text`. */
export const spellText = (text: string): string =>
  SPECIAL_IN_TEXT.test(text) ? restoreReferences(text.replace(/[<>&\r]/g, escapeChar)) : text;

/** The same for an attribute value, between quotes of either kind. */
export const spellValue = (text: string): string => restoreReferences(text.replace(/[<&"'\t\n\r]/g, escapeChar));
