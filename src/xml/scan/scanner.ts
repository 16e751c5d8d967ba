/**
 * Reads one token of a document, of any kind, and explains every fault. accelerator.ts is its fast twin for what is
 * common. A token that is cut off by the end of the bytes is read again from its start when there are more.
 */
import type { Limits } from '../../base/limits.js';
import { isChar, isQualified, isSpace, matchEnd, NAME, showChar } from '../chars.js';
import { checkTarget, doubleHyphen } from '../declaration.js';
import { DECLARE_ENCODING, undecodable } from '../encoding/decode.js';
import { Flaw, forbiddenChar, pastLimit } from '../flaw.js';
import { characterOf, referenceAt } from '../references.js';
import { GAP_MARKUP, GAP_SPACE, GAP_SPELLED, GAP_TEXT } from '../rows.js';
import { type Shape, shapes } from '../shape.js';
import type { Tree } from '../tree.js';
import { codePointAt, decodeUtf8, sequenceLength } from '../utf8.js';
import { HTML_CURE } from './advice.js';

/** `gap` is any part of the gap between two tags but a reference to an entity. */
export type Token = 'start' | 'empty' | 'end' | 'gap' | 'reference' | 'declaration' | 'doctype' | 'cut';

export interface Reference {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const CUT = new Error('the token goes on past the bytes at hand');
const ASCII_NAME = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w:.-]/.test(String.fromCharCode(code))));
const [LT, GT, AMP, SLASH, BRACKET, QUOTE, APOSTROPHE, SEMICOLON] = Array.from('<>&/]"\';', (char) =>
  char.charCodeAt(0),
);

export class Scanner {
  /** Where the last token ended. */
  position = 0;
  /** Of a tag. */
  shape: Shape = shapes.all[0];
  /** The GAP flags of a part of a gap. */
  gap = 0;
  /** The references to entities in a token. */
  readonly references: Reference[] = [];
  private limit = 0;
  /** No more bytes will come. */
  private last = false;
  private inside = '';

  constructor(
    private readonly tree: Tree,
    private readonly limits: Limits,
  ) {}

  /** Reads the token at `start`. `last` says that the input, or the entity, ends with the tree's bytes. */
  next(start: number, last: boolean): Token {
    const { tree, limits } = this;
    const byte = tree.bytes[start];
    const reach = byte === LT || byte === AMP ? start + limits.text : tree.length;
    this.position = start;
    this.limit = Math.min(tree.length, reach);
    this.last = last && tree.length <= reach;
    this.gap = 0;
    this.references.length = 0;
    try {
      return byte === LT ? this.markup() : byte === AMP ? this.contentReference() : this.text();
    } catch (error) {
      if (error !== CUT) throw error;
      if (tree.length > reach) throw pastLimit(limits, 'text').at(start);
      if (last) throw new Flaw(`the input ends inside this ${this.inside}`).at(start);
      return 'cut';
    }
  }

  private peek(ahead = 0): number {
    if (this.position + ahead >= this.limit) throw CUT;
    return this.tree.bytes[this.position + ahead];
  }

  private sees(text: string): boolean {
    for (let i = 0; i < text.length; i++) {
      if ((this.last && i > 0 && this.position + i >= this.limit) || this.peek(i) !== text.charCodeAt(i)) return false;
    }
    return true;
  }

  private eat(text: string): boolean {
    const found = this.sees(text);
    if (found) this.position += text.length;
    return found;
  }

  private space(): boolean {
    const start = this.position;
    while (isSpace(this.peek())) this.position++;
    return this.position > start;
  }

  /** Passes one character, which must be one that XML allows. */
  private char(): number {
    const lead = this.peek();
    const length = sequenceLength(lead);
    if (!this.last) this.peek(length - 1);
    const code = codePointAt(this.tree.bytes, this.position, this.limit);
    if (code < 0) throw undecodable(this.tree.encoding, lead, DECLARE_ENCODING).at(this.position);
    if (!isChar(code)) throw forbiddenChar(code).at(this.position);
    this.position += length;
    return code;
  }

  /** Passes printable ASCII, up to `<` or either of two other bytes. */
  private plain(stop: number, otherStop = stop): void {
    const { limit } = this;
    const { bytes } = this.tree;
    let i = this.position;
    while (
      i < limit &&
      bytes[i] >= 32 &&
      bytes[i] < 0x80 &&
      bytes[i] !== stop &&
      bytes[i] !== otherStop &&
      bytes[i] !== LT
    )
      i++;
    this.position = i;
  }

  /** Passes any characters, and then `close`. */
  private until(close: string): void {
    for (this.plain(close.charCodeAt(0)); !this.eat(close); this.plain(close.charCodeAt(0))) this.char();
  }

  private expected(what: string, ...notes: string[]): Flaw {
    const start = this.position;
    return new Flaw(`expected ${what}, but found ${showChar(this.char())}`, ...notes).at(start, this.position);
  }

  private text(): Token {
    const { bytes } = this.tree;
    const start = this.position;
    for (; this.position < this.limit; ) {
      const byte = bytes[this.position];
      if (byte === LT || byte === AMP) break;
      if (byte >= 0x80 || byte === BRACKET) {
        const needed = byte === BRACKET ? 3 : sequenceLength(byte);
        if (!this.last && this.position + needed > this.limit) break;
        if (this.sees(']]>'))
          throw new Flaw('"]]>" is not allowed in text; write ]]&gt;').at(this.position, this.position + 3);
      }
      this.gap |= isSpace(this.char()) ? GAP_SPACE : GAP_TEXT;
      if (this.gap & GAP_TEXT) this.plain(AMP, BRACKET);
    }
    return this.position > start ? 'gap' : 'cut';
  }

  /** Passes what might be a name. It is yet to be checked. */
  private word(): string {
    const start = this.position;
    for (let byte = this.peek(); byte >= 0x80 || ASCII_NAME[byte] === 1; byte = this.peek()) {
      if (byte < 0x80) this.position++;
      else this.char();
      if (this.position - start > this.limits.name) throw pastLimit(this.limits, 'name').at(start);
    }
    return decodeUtf8(this.tree.bytes, start, this.position);
  }

  private checkName(word: string, start: number, what: string, ...notes: string[]): void {
    const valid = matchEnd(NAME, word, 0);
    if (word !== '' && valid === word.length) return;
    this.position = start;
    for (const _ of word.slice(0, valid)) this.char();
    throw valid === 0 ? this.expected(what, ...notes) : this.expected(`the end of the name "${word.slice(0, valid)}"`);
  }

  private extend(shape: Shape, what: string, ...notes: string[]): Shape {
    const start = this.position;
    const name = this.word();
    const known = shape.known(name);
    if (known) return known;
    this.checkName(name, start, what, ...notes);
    if (isQualified(name)) return shape.extend(name);
    throw new Flaw(`"${name}" is not a name: a colon must stand between a prefix and a local name`).at(
      start,
      this.position,
    );
  }

  /** Passes a reference, and gives its character unless it names an entity. */
  private reference(): string | undefined {
    const start = this.position++;
    try {
      const numeric = this.eat('#');
      const word = this.word();
      const isKnown = !numeric && this.peek() === SEMICOLON && this.tree.entities.declared.has(word);
      const body = isKnown ? word : referenceAt(decodeUtf8(this.tree.bytes, start, this.position + 1), 0);
      const char = characterOf(body);
      this.position++;
      if (char === undefined) this.references.push({ name: body, start, end: this.position });
      return char;
    } catch (error) {
      throw error instanceof Flaw && error.start === undefined ? error.at(start, this.position) : error;
    }
  }

  private contentReference(): Token {
    this.inside = 'reference';
    const char = this.reference();
    if (char === undefined) return 'reference';
    this.gap = GAP_SPELLED | (isSpace(char.charCodeAt(0)) ? GAP_SPACE : GAP_TEXT);
    return 'gap';
  }

  private markup(): Token {
    const start = this.position++;
    this.inside = 'tag';
    if (this.eat('/')) return this.endTag();
    if (this.eat('?')) return this.instruction(start);
    if (!this.eat('!')) return this.startTag();
    if (this.eat('--')) return this.comment();
    if (this.eat('[CDATA[')) return this.section();
    if (this.eat('DOCTYPE')) return this.doctype();
    const word = this.word();
    if (/^doctype$/i.test(word)) throw new Flaw('"DOCTYPE" must be in capitals', HTML_CURE).at(start, this.position);
    if (/^(?:ELEMENT|ATTLIST|ENTITY|NOTATION)$/.test(word)) {
      throw new Flaw(`<!${word} belongs in a DTD, or inside <!DOCTYPE name [ … ]>`).at(start, this.position);
    }
    throw new Flaw('"<!" must begin a comment (<!--), a CDATA section (<![CDATA[) or the DOCTYPE').at(start, start + 2);
  }

  private startTag(): Token {
    this.shape = this.extend(shapes.all[0], 'an element name after "<"', 'write &lt; for the character itself');
    for (;;) {
      const spaced = this.space();
      const byte = this.peek();
      if (byte === GT || byte === SLASH) {
        this.position++;
        if (byte === SLASH && !this.eat('>')) throw this.expected('">" after "/"');
        return byte === GT ? 'start' : 'empty';
      }
      if (byte === LT) throw this.expected(`">" to end the start tag of "${this.shape.element.name}"`);
      if (!spaced) {
        const notes = this.shape.attributes > 0 ? ['a quote inside a value is written &quot; or &apos;'] : [];
        throw this.expected('a space, ">" or "/>"', ...notes);
      }
      if (this.shape.attributes >= this.limits.attributes) throw pastLimit(this.limits, 'attributes').at(this.position);
      this.attribute();
    }
  }

  private attribute(): void {
    const start = this.position;
    this.shape = this.extend(this.shape, 'an attribute name, ">" or "/>"');
    const { name } = this.shape;
    const nameEnd = this.position;
    this.space();
    if (!this.eat('='))
      throw new Flaw(`the attribute "${name}" has no value`, `write ${name}="…"`, HTML_CURE).at(start, nameEnd);
    this.space();
    const quote = this.peek();
    if (quote !== QUOTE && quote !== APOSTROPHE) {
      throw this.expected(`the value of "${name}" in quotes`, `write ${name}="…", with straight quotes`, HTML_CURE);
    }
    this.position++;
    for (let byte = this.peek(); byte !== quote; byte = this.peek()) {
      if (byte === LT) {
        const cure = 'write &lt;, or close the value if its quote is missing';
        throw new Flaw(`"<" is not allowed in the value of "${name}"`, cure).at(this.position, this.position + 1);
      }
      if (byte === AMP) this.reference();
      else this.char();
      this.plain(quote, AMP);
    }
    this.position++;
  }

  private endTag(): Token {
    this.shape = this.extend(shapes.all[0], 'an element name after "</"');
    this.space();
    if (!this.eat('>')) throw this.expected(`">" to end the end tag of "${this.shape.name}"`);
    return 'end';
  }

  private comment(): Token {
    this.inside = 'comment, which needs -->';
    this.until('--');
    if (!this.eat('>')) throw doubleHyphen().at(this.position - 2, this.position);
    this.gap = GAP_MARKUP;
    return 'gap';
  }

  private section(): Token {
    this.inside = 'CDATA section, which needs ]]>';
    this.gap = GAP_SPELLED | GAP_MARKUP;
    if (this.space()) this.gap |= GAP_SPACE;
    if (!this.sees(']]>')) this.gap |= GAP_TEXT;
    this.until(']]>');
    return 'gap';
  }

  private instruction(start: number): Token {
    this.inside = 'processing instruction, which needs ?>';
    const target = this.word();
    this.checkName(target, start + 2, 'the name of a processing instruction');
    if (target !== 'xml') checkTarget(target);
    if (!this.sees('?>') && !this.space()) throw this.expected('a space or "?>"');
    this.until('?>');
    this.gap = GAP_MARKUP;
    return target === 'xml' ? 'declaration' : 'gap';
  }

  /** Only finds the end. If there is none, the DTD's parser is better placed to say why. */
  private doctype(): Token {
    this.inside = 'DOCTYPE';
    try {
      for (let inSubset = false; ; ) {
        const close = this.eat('<!--') ? '-->' : this.eat('<?') ? '?>' : this.eat('"') ? '"' : this.eat("'") ? "'" : '';
        if (close) this.until(close);
        else {
          const char = String.fromCodePoint(this.char());
          if (char === '[' || char === ']') inSubset = char === '[';
          if (char === '>' && !inSubset) return 'doctype';
        }
      }
    } catch (error) {
      if (error !== CUT || !this.last) throw error;
      return 'doctype';
    }
  }
}
