/**
 * The character sets that a file may be saved in. The platform's TextDecoder has the tables, so none is shipped;
 * encode.ts inverts them.
 */

export interface Encoding {
  /** As the file declares it, or as its first bytes show. */
  readonly name: string;
  /** Whether the file begins with a byte-order mark. */
  readonly mark: boolean;
}

export const UTF_8: Encoding = { name: 'UTF-8', mark: false };

/** Decodes a stream. Bytes that stand for no character give U+FFFD. */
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

function singleByte(id: string, codeOf: (byte: number) => number): Charset {
  return { id, decoder: () => (bytes) => fromCodes(bytes.length, (i) => codeOf(bytes[i])) };
}

function utf32(id: string): Charset {
  const decoder = (): Decode => {
    let held: number[] = [];
    return (bytes, last) => {
      const all = new Uint8Array(held.length + bytes.length);
      all.set(held);
      all.set(bytes, held.length);
      held = [...all.subarray(all.length & ~3)];
      const view = new DataView(all.buffer);
      const text = fromCodes(all.length >> 2, (i) => {
        const code = view.getUint32(4 * i, id === 'utf-32le');
        return code > 0x10ffff ? 0xffff : code;
      });
      return last && held.length > 0 ? `${text}\uFFFF` : text;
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
  if (/^utf-32[lb]e$/.test(label)) return utf32(label);
  let id: string;
  try {
    id = new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
  if (id === 'windows-1252') {
    // The web reads these three as one. XML does not.
    if (/ascii|ansi/.test(label)) return singleByte('us-ascii', (byte) => (byte < 0x80 ? byte : 0xfffd));
    if (!label.includes('1252')) return singleByte('iso-8859-1', (byte) => byte);
    return singleByte(id, (byte) => (byte >> 5 === 4 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte));
  }
  const decoder = (): Decode => {
    const native = new TextDecoder(id === 'gbk' ? 'gb18030' : id, { ignoreBOM: true });
    return (bytes, last) => native.decode(bytes, { stream: !last });
  };
  return { id, decoder };
}
