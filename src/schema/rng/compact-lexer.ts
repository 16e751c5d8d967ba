/** The tokens of RELAX NG's compact syntax. Comments, documentation comments among them, are dropped. */
import type { Source, Span } from '../../base/diagnostic.js';
import { firstForbidden, isNcName } from '../../xml/chars.js';
import { broken } from './syntax.js';

export interface Token extends Span {
  /** A `word` may be a keyword; a `quoted` one, written with a backslash, is not. `nsName` is `prefix:*`. */
  readonly kind: 'word' | 'quoted' | 'prefixed' | 'nsName' | 'literal' | 'mark' | 'end';
  /** A name without its prefix, a literal without its quotes, or a mark. */
  readonly text: string;
  readonly prefix: string;
}

/** An escaped line end does not end a line, so until it is inside a token it is a character that XML forbids. */
const ESCAPED_LF = '\uFFFE';
const ESCAPED_CR = '\uFFFF';

const NAME = String.raw`[A-Za-z_\u00C0-\uFFFD][\w.\u00B7\u00C0-\uFFFD-]*`;
const TOKEN = [
  String.raw`(?:[ \t\r\n\uFFFE\uFFFF]+|#[^\r\n]*)`,
  String.raw`(\\)?(${NAME})(?::(${NAME}|\*))?`,
  String.raw`"""([^]*?)"""|'''([^]*?)'''|"([^"\r\n]*)"|'([^'\r\n]*)'`,
  String.raw`([|&]=|>>|[{}()[\]=,&|?*+~-])`,
].join('|');

/** The text with `\x{…}` replaced, and the way back to the source's offsets, which must be asked in order. */
function replaceEscapes(source: Source): { text: string; original: (offset: number) => number } {
  const shifts: { after: number; by: number }[] = [];
  let total = 0;
  const text = source.text.replace(/\\x+\{([\da-fA-F]+)\}/g, (written, digits: string, start: number) => {
    const code = Number.parseInt(digits, 16);
    const character = code > 0x10ffff ? '\0' : String.fromCodePoint(code);
    if (firstForbidden(character) >= 0) {
      throw broken({ source, start, end: start + written.length }, `${written} is not a character that XML allows`);
    }
    const after = start - total;
    total += written.length - character.length;
    shifts.push({ after, by: total });
    return code === 0xa ? ESCAPED_LF : code === 0xd ? ESCAPED_CR : character;
  });
  let passed = 0;
  const original = (offset: number): number => {
    while (passed < shifts.length && shifts[passed].after < offset) passed++;
    return offset + (passed > 0 ? shifts[passed - 1].by : 0);
  };
  return { text, original };
}

export function tokenize(source: Source): Token[] {
  const { text, original } = replaceEscapes(source);
  const pattern = new RegExp(TOKEN, 'y');
  const tokens: Token[] = [];
  while (pattern.lastIndex < text.length) {
    const start = original(pattern.lastIndex);
    const first = text[pattern.lastIndex];
    const found = pattern.exec(text);
    if (!found) {
      const isQuote = first === '"' || first === "'";
      const message = isQuote ? 'this string is not closed on its line' : `unexpected character "${first}"`;
      throw broken({ source, start, end: start + 1 }, message);
    }
    const end = original(pattern.lastIndex);
    const add = (kind: Token['kind'], text: string, prefix = ''): number =>
      tokens.push({ source, start, end, kind, text, prefix });
    const [name, local, mark] = [found[2], found[3], found[8]];
    const literal = found[4] ?? found[5] ?? found[6] ?? found[7];
    if (mark) add('mark', mark);
    else if (literal !== undefined) {
      add('literal', literal.replace(/\r\n?/g, '\n').replaceAll(ESCAPED_LF, '\n').replaceAll(ESCAPED_CR, '\r'));
    } else if (name) {
      if (!isNcName(name) || (local && (found[1] || (local !== '*' && !isNcName(local))))) {
        throw broken({ source, start, end }, `"${found[0]}" is not a valid name`);
      }
      if (local) add(local === '*' ? 'nsName' : 'prefixed', local, name);
      else add(found[1] ? 'quoted' : 'word', name);
    }
  }
  const end = source.text.length;
  return [...tokens, { source, start: end, end, kind: 'end', text: '', prefix: '' }];
}
