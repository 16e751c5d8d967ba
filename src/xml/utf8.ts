/** Between strings and the UTF-8 in which documents are held. */

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

export const NO_BYTES: Uint8Array = new Uint8Array(0);

type RangeDecoder = (this: Uint8Array, start: number, end: number) => string;

/** Node's own is several times faster on short ranges, and needs no view of them. */
const decodeRange: RangeDecoder =
  (globalThis as { Buffer?: { prototype: { utf8Slice?: RangeDecoder } } }).Buffer?.prototype.utf8Slice ??
  function (start, end) {
    return decoder.decode(this.subarray(start, end));
  };

const SHORT = 24;
/** Short values repeat, and finding one again is several times cheaper than a call to the decoder. */
const recent: string[] = new Array(4096).fill('');

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  const length = end - start;
  if (length > SHORT) return decodeRange.call(bytes, start, Math.min(end, bytes.length));
  let hash = 0;
  let bits = 0;
  for (let i = start; i < end; i++) {
    hash = (Math.imul(hash, 31) + bytes[i]) | 0;
    bits |= bytes[i];
  }
  if (bits > 127) return decodeRange.call(bytes, start, end);
  const slot = hash & (recent.length - 1);
  if (recent[slot].length !== length || !hasAscii(bytes, start, recent[slot])) {
    const codes = new Array<number>(length);
    for (let i = 0; i < length; i++) codes[i] = bytes[start + i];
    recent[slot] = String.fromCharCode(...codes);
  }
  return recent[slot];
}

export const encodeUtf8 = (text: string): Uint8Array => encoder.encode(text);

export function hasAscii(bytes: Uint8Array, offset: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[offset + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** How many bytes the sequence that starts with this one takes. */
export const sequenceLength = (lead: number): number => (lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

export const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

const LEAST_CODE = [0, 0, 0x80, 0x800, 0x10000];

/** The character at an offset, or -1 if the bytes before `end` are not UTF-8 there. */
export function codePointAt(bytes: Uint8Array, offset: number, end: number): number {
  const lead = bytes[offset];
  if (lead < 0x80) return lead;
  const length = sequenceLength(lead);
  if (length === 1 || lead > 0xf4 || offset + length > end) return -1;
  let code = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    if (!isContinuation(bytes[offset + i])) return -1;
    code = (code << 6) | (bytes[offset + i] & 0x3f);
  }
  return code < LEAST_CODE[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? -1 : code;
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
