/** Writes UTF-8 output in the encoding of the document that it came from. */
import type { Sink } from '../sink.js';
import { type Charset, charsetOf, type Encoding, LONE_SURROGATE } from './charsets.js';
import { isUtf8 } from './decode.js';

/** Appends the bytes of a character, or says that the character set lacks it. */
type Put = (code: number, out: number[]) => boolean;

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** Every byte sequence that might be a character. Where two are the same character, the usual one comes first. */
function* sequences(id: string): Generator<number[]> {
  for (const byte of range(0, 0xff)) if (byte !== 0x80 || !id.startsWith('gb')) yield [byte];
  if (!/^(?:shift_jis|euc-|gb|big5)/.test(id)) return;
  const leads = id === 'shift_jis' ? [...range(0x81, 0xec), ...range(0xef, 0xfc), 0xed, 0xee] : range(0x81, 0xfe);
  for (const lead of leads) for (const trail of range(0x40, 0xfe)) yield [lead, trail];
  if (id === 'euc-jp')
    for (const lead of range(0xa1, 0xfe)) for (const trail of range(0xa1, 0xfe)) yield [0x8f, lead, trail];
  if (id === 'gb18030') for (const pointer of range(0, 39419)) yield fourBytes(pointer);
}

function fourBytes(pointer: number): number[] {
  const digit = (unit: number, base: number): number => Math.floor(pointer / unit) % base;
  return [0x81 + digit(12600, 126), 0x30 + digit(1260, 10), 0x81 + digit(10, 126), 0x30 + digit(1, 10)];
}

const tables = new Map<string, Map<number, number[]>>();

/** The inverse of a decoder, found by running it on all that it might accept. */
function tableOf({ id, decoder }: Charset): Map<number, number[]> {
  let table = tables.get(id);
  if (table) return table;
  table = new Map();
  const decode = decoder();
  for (const bytes of sequences(id)) {
    const [char, more] = decode(Uint8Array.from(bytes), true);
    const code = char?.codePointAt(0);
    if (code !== undefined && !more && !LONE_SURROGATE.test(char) && !table.has(code)) table.set(code, bytes);
  }
  tables.set(id, table);
  return table;
}

function unicode(width: number, littleEndian: boolean): Put {
  const unit = (value: number, out: number[]): void => {
    for (let i = 0; i < width; i++) out.push((value >> (8 * (littleEndian ? i : width - 1 - i))) & 0xff);
  };
  return (code, out) => {
    const paired = width === 2 && code > 0xffff;
    if (paired) unit(0xd7c0 + (code >> 10), out);
    unit(paired ? 0xdc00 + (code & 0x3ff) : code, out);
    return true;
  };
}

/** The two-byte characters of EUC-JP, less their high bits, between escape sequences. */
function iso2022(eucJp: Put): Put {
  let shifted = false;
  return (code, out) => {
    const bytes: number[] = [];
    if (!eucJp(code, bytes) || (code > 0x7f && bytes[0] < 0xa1)) return false;
    if (shifted !== code > 0x7f) out.push(0x1b, shifted ? 0x28 : 0x24, 0x42);
    shifted = code > 0x7f;
    out.push(...bytes.map((byte) => byte & 0x7f));
    return true;
  };
}

function encoderOf(name: string): Put {
  const charset = charsetOf(name);
  if (!charset) throw new RangeError(`the encoding "${name}" is not supported`);
  const { id } = charset;
  if (id.startsWith('utf-')) return unicode(id.startsWith('utf-16') ? 2 : 4, id.endsWith('le'));
  if (id === 'iso-2022-jp') return iso2022(encoderOf('euc-jp'));
  const table = tableOf(charset);
  return (code, out) => {
    const bytes = id === 'gb18030' && code > 0xffff ? fourBytes(code - 0x10000 + 189000) : table.get(code);
    if (bytes) for (const byte of bytes) out.push(byte);
    return bytes !== undefined;
  };
}

/** Whether the encoding has every character of the text. Names need that, since they cannot hold references. */
export function canEncode(encoding: Encoding, text: string): boolean {
  if (isUtf8(encoding)) return true;
  const put = encoderOf(encoding.name);
  return [...text].every((char) => put(char.codePointAt(0) ?? 0, []));
}

const BLOCK = 1 << 16;

/** Writes the byte-order mark, if any, and gives the sink for the rest. A missing character becomes a reference. */
export function encodingSink(encoding: Encoding, target: Sink): Sink {
  const sink = isUtf8(encoding) ? target : transcodingSink(encoderOf(encoding.name), target);
  if (encoding.mark) sink.writeText('\uFEFF');
  return sink;
}

function transcodingSink(put: Put, target: Sink): Sink {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const writeText = (text: string): void => {
    const out: number[] = [];
    for (const char of text) {
      const code = char.codePointAt(0) ?? 0;
      if (!put(code, out)) for (const digit of `&#${code};`) put(digit.charCodeAt(0), out);
    }
    target.write(Uint8Array.from(out), 0, out.length);
  };
  const write = (bytes: Uint8Array, start: number, end: number): void => {
    for (let from = start; from < end; from += BLOCK) {
      writeText(decoder.decode(bytes.subarray(from, Math.min(end, from + BLOCK)), { stream: true }));
    }
  };
  return { write, writeText };
}
