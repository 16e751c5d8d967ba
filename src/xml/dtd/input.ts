/** The text of a DTD as its parser sees it: a stack of files and parameter entities, read as one stream of tokens. */
import { type Diagnostic, placeOf, type Source, type Span } from '../../base/diagnostic.js';
import { firstForbidden, isSpace, matchEnd, NAME, normalizeLines, showChar } from '../chars.js';
import { DECLARATION_START, parseDeclaration } from '../declaration.js';
import { decodeSource } from '../encoding/decode.js';
import { type ExpansionBudget, selfReference } from '../entities.js';
import type { ExternalFile, Files } from '../files.js';
import { Flaw, forbiddenChar, pastLimit } from '../flaw.js';
import { characterOf, referenceAt } from '../references.js';
import { decodeUtf8 } from '../utf8.js';
import type { Entity } from './dtd.js';

const BLANKS = /[ \t\r\n]+/y;
const [DOUBLE_QUOTED, SINGLE_QUOTED, UNQUOTED] = [/[^"%&]*/y, /[^'%&]*/y, /[^%&]*/y];

export interface Frame {
  readonly text: string;
  position: number;
  /** The file that is being read, or the reference that stands for an internal entity in messages. */
  readonly origin: Source | Span;
  readonly entity: Entity | undefined;
  /** Within an external file, where references may stand inside declarations. */
  readonly external: boolean;
  readonly trusted: boolean;
  /** It must hold whole declarations. */
  readonly whole: boolean;
}

export interface DtdContext {
  readonly files: Files;
  readonly budget: ExpansionBudget;
  /** Go on without a file that cannot be found. */
  readonly lenient: boolean;
  readonly standalone: boolean;
}

export function fileFrame(file: ExternalFile, entity: Entity | undefined, whole: boolean): Frame {
  const { location, bytes, trusted } = file;
  const source = decodeSource(location, file.decoded ? decodeUtf8(bytes, 0, bytes.length) : bytes);
  return { text: source.text, position: 0, origin: source, entity, external: true, trusted, whole };
}

export class DtdInput {
  readonly parameters = new Map<string, Entity>();
  readonly problems: Diagnostic[] = [];
  /** Why the first file that was passed over could not be read. */
  unread: Diagnostic | undefined = undefined;
  usesParameters = false;
  /** Cleared when anything of the document's own is read. The parser sets it before each declaration. */
  trusted = true;
  private readonly outer: Frame[] = [];

  constructor(
    public frame: Frame,
    readonly context: DtdContext,
  ) {}

  get depth(): number {
    return this.outer.length;
  }

  /** The next character of the current frame; undefined at its end. */
  get next(): string | undefined {
    return this.frame.text[this.frame.position];
  }

  /** From `start` to the position. */
  span(start = this.frame.position, end = this.frame.position): Span {
    const { origin } = this.frame;
    return 'source' in origin ? origin : { source: origin, start, end };
  }

  problem(message: string, span = this.span(), ...notes: string[]): void {
    if (this.problems.length > this.context.budget.limits.errors) return;
    this.problems.push({ severity: 'error', ...placeOf(span), message, notes });
  }

  /** Checks the characters of a file just entered, and passes its text declaration. */
  beginFile(): void {
    const { text, external, origin } = this.frame;
    const forbidden = firstForbidden(text);
    if (forbidden >= 0) throw forbiddenChar(text.charCodeAt(forbidden)).at(forbidden);
    if (!external || 'source' in origin) return;
    this.context.budget.earnOnce(origin.file, text.length);
    if (DECLARATION_START.test(text)) this.frame.position = parseDeclaration(text, 'entity').length;
  }

  enter(frame: Frame): void {
    const { limits } = this.context.budget;
    if (this.outer.length >= limits.nesting) throw pastLimit(limits, 'nesting');
    this.outer.push(this.frame);
    this.frame = frame;
    if (!('source' in frame.origin)) this.beginFile();
    this.context.budget.spend(frame.text.length);
    this.trusted &&= frame.trusted;
  }

  leave(): void {
    this.frame = this.outer.pop() ?? this.frame;
    this.trusted &&= this.frame.trusted;
  }

  passOver(missing: Flaw, span: Span): void {
    const error = missing.placed(placeOf(span));
    if (!this.context.lenient) throw error;
    this.unread ??= error.diagnostics[0];
  }

  /** Reads the reference at the position, and enters its entity if there is one. */
  include(whole: boolean): void {
    const start = this.frame.position++;
    const name = this.name('the name of a parameter entity after "%"');
    this.expect(';');
    const span = this.span(start);
    const entity = this.parameters.get(name);
    this.usesParameters = true;
    if (!entity) {
      const message = `the parameter entity %${name}; is not declared`;
      if (this.context.standalone && this.depth === 0) throw new Flaw(message).at(start);
      this.problem(message, span);
      return;
    }
    if (this.frame.entity === entity || this.outer.some((frame) => frame.entity === entity))
      throw selfReference(entity);
    const { value, trusted } = entity;
    if (typeof value === 'string') {
      this.enter({ text: value, position: 0, origin: span, entity, external: this.frame.external, trusted, whole });
      return;
    }
    this.frame.position = start;
    const file = this.context.files.read(value);
    this.frame.position += name.length + 2;
    if (file) this.enter(fileFrame(file, entity, whole));
    else this.passOver(this.context.files.missing(`the file of %${name};,`, value), span);
  }

  /** Passes whitespace in the current frame alone. */
  blanks(): boolean {
    const { frame } = this;
    const start = frame.position;
    if (isSpace(frame.text.charCodeAt(start))) frame.position = matchEnd(BLANKS, frame.text, start);
    return frame.position > start;
  }

  /** Passes whitespace inside a declaration, where the edges of a parameter entity count as such. */
  space(): boolean {
    for (let found = false; ; found = true) {
      const blank = this.blanks();
      const { text, position, whole } = this.frame;
      if (position === text.length && !whole) this.leave();
      else if (text[position] === '%' && matchEnd(NAME, text, position + 1) > position + 1) this.includeInside();
      else return found || blank;
    }
  }

  private includeInside(): void {
    if (!this.frame.external) {
      throw new Flaw(
        'in the internal subset, a parameter entity cannot be used inside a declaration',
        'move the declaration to an external DTD',
      );
    }
    this.include(false);
  }

  needSpace(): void {
    if (!this.space()) throw this.expected('a space');
  }

  eat(token: string): boolean {
    const { text, position } = this.frame;
    const found =
      text.charCodeAt(position) === token.charCodeAt(0) &&
      (token.length === 1 || text.slice(position, position + token.length) === token);
    if (found) this.frame.position += token.length;
    return found;
  }

  expect(token: string): void {
    if (!this.eat(token)) throw this.expected(`"${token}"`);
  }

  expected(what: string): Flaw {
    const { text, position, entity } = this.frame;
    const word = text.slice(position, Math.min(matchEnd(NAME, text, position), position + 40));
    const code = text.codePointAt(position);
    const end = entity ? `the end of %${entity.name};` : 'the end of the file';
    return new Flaw(
      `expected ${what} in the DTD, but found ${word ? `"${word}"` : code === undefined ? end : showChar(code)}`,
    );
  }

  name(what: string, pattern = NAME): string {
    const { text, position } = this.frame;
    const end = matchEnd(pattern, text, position);
    const { limits } = this.context.budget;
    if (end === position) throw this.expected(what);
    if (end - position > limits.name) throw pastLimit(limits, 'name');
    this.frame.position = end;
    return text.slice(position, end);
  }

  /** Passes the match of a sticky pattern, which may be empty. */
  take(pattern: RegExp): string {
    const { text, position } = this.frame;
    this.frame.position = matchEnd(pattern, text, position);
    return text.slice(position, this.frame.position);
  }

  /** Passes all up to and including `close`, and gives what came before it. */
  until(close: string, what: string): string {
    const { text, position } = this.frame;
    const end = text.indexOf(close, position);
    if (end < 0) throw new Flaw(`this ${what} is never closed with ${close}`);
    this.frame.position = end + close.length;
    return text.slice(position, end);
  }

  private quote(what: string): string {
    const quote = this.next;
    if (quote !== '"' && quote !== "'") throw this.expected(`${what} in quotes`);
    this.frame.position++;
    return quote;
  }

  /** The line ends of an entity's text were normalised when it was declared; any left come from references. */
  private lines(text: string): string {
    return 'source' in this.frame.origin ? text : normalizeLines(text);
  }

  literal(what: string): string {
    return this.lines(this.until(this.quote(what), 'value'));
  }

  /** The replacement text of a quoted entity value: characters and parameter entities expanded, general ones not. */
  entityValue(): string {
    const stops = this.quote('a value') === '"' ? DOUBLE_QUOTED : SINGLE_QUOTED;
    const home = this.frame;
    let value = '';
    for (;;) {
      const { frame } = this;
      const start = frame.position;
      frame.position = matchEnd(frame === home ? stops : UNQUOTED, frame.text, start);
      value += this.lines(frame.text.slice(start, frame.position));
      if (this.next === '%') this.includeInValue();
      else if (this.next === '&') {
        const body = referenceAt(frame.text, frame.position);
        value += body[0] === '#' ? characterOf(body) : `&${body};`;
        frame.position += body.length + 2;
      } else if (frame !== home) this.leave();
      else if (this.next === undefined) throw this.expected('the closing quote of the value');
      else {
        frame.position++;
        return value;
      }
    }
  }

  private includeInValue(): void {
    const { text, position } = this.frame;
    if (matchEnd(NAME, text, position + 1) > position + 1) this.includeInside();
    else throw new Flaw('a bare "%" is not allowed in the value of an entity; write &#37;');
  }
}
