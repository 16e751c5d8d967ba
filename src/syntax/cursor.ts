/** The parser's place in the tokens, its lookahead, and the errors that it throws. */
import { fault, type PleachError, placeOf, type Source, type Span, undecided } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import type { Identifier } from './ast.js';
import { type Token, type TokenKind, tokenize } from './lexer.js';

const CLOSERS = { '(': ')', '[': ']', '{': '}', '<': '>' } as const;
type Opener = keyof typeof CLOSERS;

/** What the formatter cannot tell from the tokens alone. */
export interface Layout {
  /** Tokens that follow the one before with no space, such as the `*` of `a[]*` but not that of `2 * 3`. */
  readonly glued: Set<Token>;
  /** For a bracket or a word such as `then`, the first token after the phrase that hangs from it. */
  readonly hanging: Map<Token, Token>;
}

export class Cursor {
  readonly layout: Layout = { glued: new Set(), hanging: new Map() };
  readonly tokens: Token[];
  index = 0;
  private depth = 0;
  /** For each `(`, the token after its `)`. With it no lookahead costs more than a step. */
  private readonly partners = new Map<Token, Token>();
  private readonly declared = new Set<string>();

  constructor(
    readonly source: Source,
    private readonly limits: Pick<Limits, 'nesting'>,
  ) {
    this.tokens = tokenize(source.text);
    const open: Token[] = [];
    for (const token of this.tokens) {
      if (token.kind === '(') open.push(token);
      const opener = token.kind === ')' && open.pop();
      if (opener) this.partners.set(opener, this.peek(1));
      if (this.atDeclaration()) this.declared.add(`${token.value} ${this.peek(1).value}`);
      this.index++;
    }
    this.index = 0;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.index + ahead, this.tokens.length - 1))];
  }

  at(kind: TokenKind, ahead = 0): boolean {
    return this.peek(ahead).kind === kind;
  }

  /** At a keyword, which a name before `[` never is. */
  atWord(word: string, ahead = 0): boolean {
    return this.at('name', ahead) && this.peek(ahead).value === word && !this.at('[', ahead + 1);
  }

  /** Whether a token follows the one before it with no space. */
  touches(ahead = 0): boolean {
    return this.peek(ahead - 1).end === this.peek(ahead).start;
  }

  startsLine(ahead = 0): boolean {
    const gap = this.source.text.slice(this.peek(ahead - 1).end, this.peek(ahead).start);
    return this.index + ahead === 0 || /[\r\n]/.test(gap);
  }

  atMargin(ahead = 0): boolean {
    return /^[\r\n\uFEFF]?$/.test(this.source.text.charAt(this.peek(ahead).start - 1));
  }

  /** The kind of the token that follows the parenthesised group that starts here. */
  afterGroup(): TokenKind | undefined {
    return this.partners.get(this.peek())?.kind;
  }

  /** At the first tokens of a declaration, which no shape or expression can hold. */
  atDeclaration(ahead = 0): boolean {
    if (!this.at('name', ahead)) return false;
    const then = (...kinds: TokenKind[]): boolean => kinds.every((kind, i) => this.at(kind, ahead + 1 + i));
    switch (this.peek(ahead).value) {
      case 'import':
        return then('string');
      case 'namespace':
        return then('name', '=') || (then('=', 'string') && !this.atWord('let', ahead - 1));
      case 'type':
        return then('name', '=') || then('name', '<');
      case 'rule':
        return then('name', '=') || (then('name', '(') && this.touches(ahead + 2));
      case 'fun':
        return then('name', '(') || then('name', '<');
      case 'extern':
        return this.atWord('fun', ahead + 1);
      case 'output':
        return then('{', 'name', '=');
      default:
        return false;
    }
  }

  /** Whether the file declares this name anywhere. */
  declares(keyword: 'type' | 'rule' | 'fun', name: string): boolean {
    return this.declared.has(`${keyword} ${name}`);
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index++;
    return token;
  }

  take(kind: TokenKind): Token | undefined {
    return this.at(kind) ? this.next() : undefined;
  }

  takeWord(word: string): Token | undefined {
    return this.atWord(word) ? this.next() : undefined;
  }

  /** Takes a comma if an item follows. A trailing comma is taken too, but gives false. */
  takeComma(): boolean {
    return this.take(',') !== undefined && !this.at(')') && !this.at(']') && !this.at('}');
  }

  expect(kind: TokenKind, what: string, ...notes: string[]): Token {
    if (!this.at(kind)) throw this.expected(what, ...notes);
    return this.next();
  }

  expectWord(word: string, form: string): void {
    if (!this.takeWord(word)) throw this.expected(`\`${word}\``, `the form is \`${form}\``);
  }

  identifier(what: string): Identifier {
    if (this.atDeclaration() && this.startsLine()) throw this.expected(what);
    const token = this.expect('name', what);
    return { text: token.value, span: this.spanOf(token) };
  }

  /** Parses what lies between a bracket and its partner. */
  enclosed<T>(opener: Opener, parse: () => T, ...notes: string[]): T {
    if (opener === '[' || opener === '<') this.glue();
    const open = this.expect(opener, `\`${opener}\``, ...notes);
    if (opener !== '{') this.glue();
    const inside = this.nested(parse);
    if (opener === '<' && this.at('>=')) this.splitToken();
    if (opener !== '{' || this.peek(-1) === open) this.glue();
    this.layout.hanging.set(open, this.peek());
    if (!this.take(CLOSERS[opener])) throw this.unclosed(open, CLOSERS[opener]);
    return inside;
  }

  /** Parses items between brackets, separated by commas. */
  list<T>(opener: Opener, parseItem: () => T, ...notes: string[]): T[] {
    const parseItems = (): T[] => {
      const items: T[] = [];
      if (this.at(CLOSERS[opener])) return items;
      do items.push(parseItem());
      while (this.takeComma());
      return items;
    };
    return this.enclosed(opener, parseItems, ...notes);
  }

  /** Parses a list in parentheses that belongs to the name before it. */
  arguments<T>(parseItem: () => T, ...notes: string[]): T[] {
    this.glue();
    return this.list('(', parseItem, ...notes);
  }

  /** Notes that the next token is written close against the last. */
  glue(): void {
    this.layout.glued.add(this.peek());
  }

  /** Parses a phrase whose lines are indented under the word that was just taken. */
  hanging<T>(parse: () => T): T {
    const word = this.peek(-1);
    const phrase = parse();
    this.layout.hanging.set(word, this.peek());
    return phrase;
  }

  /** Parses one level down. The limit spares every later pass a check of its own. */
  nested<T>(parse: () => T): T {
    const outer = this.depth;
    try {
      this.deepen();
      return parse();
    } finally {
      this.depth = outer;
    }
  }

  /** Parses `first` and each suffix that `extend` finds. Each makes the tree one level deeper, so each counts as one. */
  chain<T>(first: T, extend: (left: T) => T | undefined): T {
    const outer = this.depth;
    try {
      for (let tree = first; ; this.deepen()) {
        const longer = extend(tree);
        if (!longer) return tree;
        tree = longer;
      }
    } finally {
      this.depth = outer;
    }
  }

  spanOf({ start, end }: Token): Span {
    return { source: this.source, start, end };
  }

  /** From a token to the last one taken. Empty if none has been taken since. */
  spanFrom({ start }: Token): Span {
    return { source: this.source, start, end: Math.max(start, this.peek(-1).end) };
  }

  error(message: string, ...notes: string[]): PleachError {
    return fault(placeOf(this.spanOf(this.peek())), message, ...notes);
  }

  /** When the declaration just stops, the error is put at its end and not on the innocent one that follows. */
  expected(what: string, ...notes: string[]): PleachError {
    const found = this.peek();
    if (found.kind === 'invalid') return this.error(found.value);
    if (this.index > 0 && this.atBoundary()) {
      const last = this.peek(-1);
      return fault(placeOf(this.spanOf(last)), `expected ${what} after ${this.describe(last)}`, ...notes);
    }
    return this.error(`expected ${what}, but found ${this.describe(found)}`, ...notes, ...this.advice());
  }

  atBoundary(): boolean {
    return this.at('end') || this.atDeclaration();
  }

  /** For what is left over after a whole phrase. */
  leftOver(what: string, ...notes: string[]): PleachError {
    const startsItem = ['name', 'wildcard', 'string', 'number', '(', '@', '@..', '~', '^'].includes(this.peek().kind);
    return this.expected(startsItem ? `\`,\` or ${what}` : what, ...notes);
  }

  private unclosed(open: Token, closer: string): PleachError {
    const place = placeOf(this.spanOf(open));
    if (this.atBoundary()) return fault(place, `this \`${open.value}\` is never closed with \`${closer}\``);
    const isFar = place.line !== placeOf(this.spanOf(this.peek())).line || /^[)\]}]$/.test(this.peek().kind);
    const notes = isFar ? [`the \`${open.value}\` at line ${place.line}, column ${place.column} is still open`] : [];
    return this.leftOver(`\`${closer}\``, ...notes);
  }

  private describe({ kind, start, end }: Token): string {
    if (kind === 'end') return 'nothing';
    return kind === 'string' && end - start > 30 ? 'a string' : `\`${this.source.text.slice(start, end)}\``;
  }

  /** Guesses which other language the user was thinking in. */
  private advice(): string[] {
    if (this.at('<') && this.at('name', 1)) return [`an element is written \`${this.peek(1).value}[…]\``];
    if (this.at('&') && this.at('&', 1)) return ['conditions are joined with `and`'];
    if (this.at('=>')) return ['a clause is written `pattern { expression }`'];
    return [];
  }

  private deepen(): void {
    if (++this.depth <= this.limits.nesting) return;
    const message = `this is nested deeper than the limit of ${this.limits.nesting} levels (--max-nesting)`;
    throw undecided(placeOf(this.spanOf(this.peek())), message);
  }

  /** In `type List<T>= …` the lexer saw one token where there are two. */
  private splitToken(): void {
    const { start, end } = this.peek();
    const halves: Token[] = [
      { kind: '>', start, end: start + 1, value: '>' },
      { kind: '=', start: start + 1, end, value: '=' },
    ];
    this.tokens.splice(this.index, 1, ...halves);
  }
}
