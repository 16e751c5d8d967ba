/** Finds a file's encoding as appendix F of XML 1.0 does, and turns its bytes into UTF-8. */
import { placeOf, type Source } from '../../base/diagnostic.js';
import { Flaw, obstacle } from '../flaw.js';
import { codePointAt, concatBytes, decodeUtf8, encodeUtf8, NO_BYTES, sequenceLength } from '../utf8.js';
import { charsetOf, type Decode, type Encoding, LONE_SURROGATE, UTF_8 } from './charsets.js';

/** The first bytes in hexadecimal, and what they show. Marks come first, the longer before the shorter. */
const SIGNATURES: readonly (readonly [string, string, 'mark'?])[] = [
  ['efbbbf', 'UTF-8', 'mark'],
  ['0000feff', 'UTF-32BE', 'mark'],
  ['fffe0000', 'UTF-32LE', 'mark'],
  ['feff', 'UTF-16BE', 'mark'],
  ['fffe', 'UTF-16LE', 'mark'],
  ['0000003c', 'UTF-32BE'],
  ['3c000000', 'UTF-32LE'],
  ['003c00', 'UTF-16BE'],
  ['3c00', 'UTF-16LE'],
  ['4c6fa794', 'EBCDIC'],
];

/** How much of a file is searched for its declaration. */
const HEAD = 1024;
const DECLARED = /^<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;
const WIDE = /^(?:utf-?(?:16|32)|(?:iso-10646-)?ucs-[24]|unicode$)/i;
/** Stands for undecodable input, so that the scanner meets it at the right place. No UTF-8 holds this byte. */
const UNDECODABLE = 0xff;

function decoderOf(name: string): Decode {
  const charset = charsetOf(name);
  if (charset) return charset.decoder();
  throw obstacle(`the encoding "${name}" is not supported`, 'convert the file to UTF-8, for example with iconv').at(0);
}

/** The encoding, with the length of its mark. Undefined while more bytes are needed. */
function detect(head: Uint8Array, last: boolean): [Encoding, number] | undefined {
  if (head.length < 4 && !last) return undefined;
  let hex = '';
  for (let i = 0; i < 4 && i < head.length; i++) hex += (0x100 + head[i]).toString(16).slice(1);
  const [signature, shown, mark] = SIGNATURES.find(([bytes]) => hex.startsWith(bytes)) ?? [''];
  const skip = mark ? signature.length / 2 : 0;
  const wide = shown !== undefined && shown !== 'UTF-8';
  const start = head.subarray(skip, HEAD);
  const text = wide ? decoderOf(shown)(start, false) : decodeUtf8(start, 0, start.indexOf(62) + 1 || start.length);
  if (!last && head.length < HEAD && !text.includes('>')) return undefined;
  const declared = DECLARED.exec(text)?.[1];
  const agrees = !declared || (wide ? WIDE.test(declared) : shown ? /^utf-?8$/i.test(declared) : !WIDE.test(declared));
  if (!agrees) {
    throw new Flaw(
      `the file declares the encoding "${declared}", but is saved as ${shown ?? 'UTF-8 or another 8-bit encoding'}`,
      `change the declaration to encoding="${wide ? shown.slice(0, -2) : 'UTF-8'}", or save the file as it says`,
    ).at(0);
  }
  return [{ name: shown ?? declared ?? 'UTF-8', mark: mark !== undefined }, skip];
}

export const isUtf8 = ({ name }: Encoding): boolean => /^utf-?8$/i.test(name);

/** Turns chunks of a file into chunks of UTF-8, without the byte-order mark. UTF-8 passes through unchecked. */
export class Transcoder {
  encoding: Encoding = UTF_8;
  private head: Uint8Array | undefined = NO_BYTES;
  private decode: Decode | undefined = undefined;
  /** Half of a surrogate pair that ended the last string. */
  private halfPair = '';

  /** A string is taken as it is, whatever encoding it declares. */
  push(chunk: Uint8Array | string, last: boolean): Uint8Array {
    if (typeof chunk === 'string' || this.halfPair !== '')
      return this.pushText(typeof chunk === 'string' ? chunk : '', last);
    let bytes = chunk;
    if (this.head) {
      if (this.head.length > 0) bytes = concatBytes([this.head, chunk]);
      const detected = detect(bytes, last);
      this.head = detected ? undefined : Uint8Array.from(bytes);
      if (!detected) return NO_BYTES;
      this.encoding = detected[0];
      this.decode = isUtf8(this.encoding) ? undefined : decoderOf(this.encoding.name);
      bytes = bytes.subarray(detected[1]);
    }
    if (!this.decode) return bytes;
    const text = this.decode(bytes, last);
    const lost = text.search(LONE_SURROGATE);
    return lost < 0 ? encodeUtf8(text) : concatBytes([encodeUtf8(text.slice(0, lost)), Uint8Array.of(UNDECODABLE)]);
  }

  private pushText(chunk: string, last: boolean): Uint8Array {
    const text = this.halfPair + (this.head ? chunk.replace(/^\uFEFF/, '') : chunk);
    const cut = !last && /[\uD800-\uDBFF]/.test(text.slice(-1));
    if (chunk !== '') this.head = undefined;
    this.halfPair = cut ? text.slice(-1) : '';
    return encodeUtf8(cut ? text.slice(0, -1) : text);
  }
}

export function undecodable(encoding: Encoding, byte: number, cure: string): Flaw {
  if (!isUtf8(encoding)) {
    return new Flaw(
      `the bytes here are not valid ${encoding.name}`,
      'declare the encoding that the file is really saved in',
    );
  }
  const hex = byte.toString(16).toUpperCase();
  return new Flaw(`the byte 0x${hex} is not valid UTF-8 here, so the file is probably in another encoding`, cure);
}

export const DECLARE_ENCODING =
  'save it as UTF-8, or name its encoding on the first line, as in <?xml version="1.0" encoding="windows-1252"?>';

/** The text of a program, a compact schema or a DTD: UTF-8, unless a byte-order mark or an XML declaration says otherwise. */
export function decodeSource(file: string, content: Uint8Array | string): Source {
  if (typeof content === 'string') return { file, text: content.replace(/^\uFEFF/, '') };
  const transcoder = new Transcoder();
  let source: Source = { file, text: '' };
  try {
    const bytes = transcoder.push(content, true);
    source = { file, text: decodeUtf8(bytes, 0, bytes.length) };
    if (!source.text.includes('\uFFFD')) return source;
    for (let i = 0; i < bytes.length; i += sequenceLength(bytes[i])) {
      if (codePointAt(bytes, i, bytes.length) >= 0) continue;
      throw undecodable(transcoder.encoding, bytes[i], 'save it as UTF-8').at(decodeUtf8(bytes, 0, i).length);
    }
    return source;
  } catch (error) {
    if (!(error instanceof Flaw)) throw error;
    throw error.placed(placeOf({ source, start: error.start ?? 0, end: error.start ?? 0 }));
  }
}
