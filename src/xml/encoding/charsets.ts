/**
 * The character sets that a file may be saved in. The platform's TextDecoder has the tables, so none is shipped;
 * encode.ts inverts them.
 */
import { concatBytes, NO_BYTES } from '../utf8.js';

export interface Encoding {
  /** As the file declares it, or as its first bytes show. */
  readonly name: string;
  /** Whether the file begins with a byte-order mark. */
  readonly mark: boolean;
}

export const UTF_8: Encoding = { name: 'UTF-8', mark: false };

const LOST = 0xdc00;
/** With the `u` flag this finds only surrogates that are not in a pair. */
export const LONE_SURROGATE = /[\uD800-\uDFFF]/u;

/** Decodes a stream. Bytes that stand for no character give a lone surrogate. */
export type Decode = (bytes: Uint8Array, last: boolean) => string;

export interface Charset {
  /** The same for every label of one character set. */
  readonly id: string;
  decoder(): Decode;
}

function fromCodes(count: number, codeAt: (index: number) => number): string {
  let text = '';
  for (let done = 0; done < count; done += 4096) {
    const codes = new Array<number>(Math.min(4096, count - done));
    for (let i = 0; i < codes.length; i++) codes[i] = codeAt(done + i);
    text += String.fromCodePoint(...codes);
  }
  return text;
}

/** The platform's decoder is the fast way, as long as nothing is wrong. */
function fromUtf16(id: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(id, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function singleByte(id: string, codeOf: (byte: number) => number): Charset {
  const codes = Uint16Array.from({ length: 256 }, (_, byte) => codeOf(byte));
  const decode: Decode = (bytes) => {
    const units = new DataView(new ArrayBuffer(2 * bytes.length));
    for (let i = 0; i < bytes.length; i++) units.setUint16(2 * i, codes[bytes[i]], true);
    return fromUtf16('utf-16le', new Uint8Array(units.buffer)) ?? fromCodes(bytes.length, (i) => codes[bytes[i]]);
  };
  return { id, decoder: () => decode };
}

/** UTF-16 or UTF-32. The platform's decoder would hide a broken pair behind U+FFFD, which is a character like any other. */
function wide(id: string, width: 2 | 4): Charset {
  const littleEndian = id.endsWith('le');
  const decoder = (): Decode => {
    let held = NO_BYTES;
    return (bytes, last) => {
      const all = concatBytes([held, bytes]);
      const view = new DataView(all.buffer);
      const unit = (i: number): number =>
        width === 2 ? view.getUint16(2 * i, littleEndian) : view.getUint32(4 * i, littleEndian);
      let count = Math.floor(all.length / width);
      if (count > 0 && unit(count - 1) >> 10 === 0xd800 >> 10) count--;
      held = all.subarray(count * width);
      const sound = width === 2 ? fromUtf16(id, all.subarray(0, 2 * count)) : undefined;
      const text = sound ?? fromCodes(count, (i) => (unit(i) > 0x10ffff ? LOST : unit(i)));
      return last && held.length > 0 ? text + String.fromCharCode(LOST) : text;
    };
  };
  return { id, decoder };
}

/** Some versions of Node decode these 32 bytes of windows-1252 as ISO-8859-1 does. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const ALIASES: Readonly<Record<string, string>> = {
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  cp874: 'windows-874',
  eucjp: 'euc-jp',
  euckr: 'euc-kr',
  'latin-1': 'latin1',
  latin9: 'iso-8859-15',
  'latin-9': 'iso-8859-15',
  macroman: 'macintosh',
  utf16: 'utf-16',
};

export function charsetOf(name: string): Charset | undefined {
  const lower = name.toLowerCase();
  const label = Object.hasOwn(ALIASES, lower) ? ALIASES[lower] : lower;
  if (/^utf-32[lb]e$/.test(label)) return wide(label, 4);
  let id: string;
  try {
    id = new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
  if (id.startsWith('utf-16')) return wide(id, 2);
  if (id === 'windows-1252') {
    // The web reads these three as one. XML does not.
    if (/ascii|ansi/.test(label)) return singleByte('us-ascii', (byte) => (byte < 0x80 ? byte : LOST));
    if (!label.includes('1252')) return singleByte('iso-8859-1', (byte) => byte);
    return singleByte(id, (byte) => (byte >> 5 === 4 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte));
  }
  const decoder = (): Decode => {
    const native = new TextDecoder(id === 'gbk' ? 'gb18030' : id, { ignoreBOM: true });
    return (bytes, last) =>
      native.decode(bytes, { stream: !last }).replaceAll('\uFFFD', id === 'utf-8' ? '$&' : String.fromCharCode(LOST));
  };
  return { id, decoder };
}
