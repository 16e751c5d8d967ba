/** Decodes text and attribute values from bytes that the scanner has already found well formed. */
import { collapseSpaces, normalizeLines } from './chars.js';
import type { Entities } from './entities.js';
import { characterOf, unknownReference } from './references.js';
import type { Whitespace } from './tag.js';
import { decodeUtf8 } from './utf8.js';

const SPECIAL_IN_TEXT = /[&<\r]/;
const SPECIAL_IN_VALUE = /[&\t\n\r]/;
const MARKUP = /&([^;]+);|<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>/gs;

export function decodeText(bytes: Uint8Array, start: number, end: number, entities: Entities): string {
  const raw = decodeUtf8(bytes, start, end);
  if (!SPECIAL_IN_TEXT.test(raw)) return raw;
  return normalizeLines(raw).replace(MARKUP, (_, reference?: string, section?: string) =>
    reference
      ? (characterOf(reference) ?? entities.textOf(entities.declared.get(reference)) ?? unknownReference(reference))
      : (section ?? ''),
  );
}

/** The value whose bytes, between the quotes, are `raw`. */
export const decodeValue = (raw: string, entities: Entities): string =>
  SPECIAL_IN_VALUE.test(raw) ? entities.attributeValue(normalizeLines(raw)) : raw;

/** Whether a value has no whitespace and no reference, so that no normalisation can change it. */
export function isPlainValue(bytes: Uint8Array, start: number, end: number, spaces = false): boolean {
  const least = spaces ? 32 : 33;
  for (let i = start; i < end; i++) if (bytes[i] < least || bytes[i] === 38) return false;
  return true;
}

export function applyWhitespace(text: string, whitespace: Whitespace | undefined): string {
  if (!whitespace || whitespace === 'preserve') return text;
  const replaced = text.replace(/[\t\n\r]/g, ' ');
  return whitespace === 'collapse' ? collapseSpaces(replaced) : replaced;
}

/** The offset after the next opening quote. No name holds a quote, so from outside a value this finds the next one. */
export function nextValue(bytes: Uint8Array, offset: number): number {
  let i = offset;
  while (bytes[i] !== 34 && bytes[i] !== 39) i++;
  return i + 1;
}

/** The offset of the quote that closes the value. */
export function valueEnd(bytes: Uint8Array, valueStart: number): number {
  const quote = bytes[valueStart - 1];
  let i = valueStart;
  while (bytes[i] !== quote) i++;
  return i;
}
