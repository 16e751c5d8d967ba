/**
 * XML Schema's regular expressions (Part 2, appendix F). They match whole strings, and `^` and `$` are ordinary.
 * One that is for searching has XPath's additions: those two are anchors, `*?` is lazy and `(?:…)` captures nothing.
 */
import { blockNamed } from './blocks.js';
import { classMinus, NAME_CHAR, NAME_START, SPACE } from './classes.js';
import { codeOf } from './ranges.js';
import { ANY_CHAR, category, chars, or, type TextSet } from './terms.js';
import { literal } from './text-set.js';

export class RegexError extends Error {
  constructor(
    message: string,
    /** In UTF-16 units from the start of the pattern. */
    readonly offset: number,
  ) {
    super(message);
  }
}

const MAX_NESTING = 200;
const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const CLASS_ESCAPES: Readonly<Record<string, () => TextSet>> = {
  s: () => SPACE,
  i: () => NAME_START,
  c: () => NAME_CHAR,
  d: () => category('Nd'),
  w: () => classMinus(ANY_CHAR, or(['P', 'Z', 'C'].map(category))),
};

const between = (low: string, high: string): TextSet => chars([codeOf(low), codeOf(high) + 1]);

export type Regex =
  | { readonly kind: 'character'; readonly set: TextSet }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Regex[] }
  | {
      readonly kind: 'repeat';
      readonly body: Regex;
      readonly min: number;
      readonly max: number;
      readonly lazy: boolean;
    }
  /** Groups are numbered from 1, by their opening parentheses. */
  | { readonly kind: 'group'; readonly body: Regex; readonly number: number }
  | { readonly kind: 'start' | 'end' };

/** Throws a `RegexError` if the pattern is not one. */
export function parsePattern(pattern: string, searching: boolean): Regex {
  return new RegexParser(pattern, searching).whole();
}

class RegexParser {
  private offset = 0;
  private depth = 0;
  private groups = 0;

  constructor(
    private readonly pattern: string,
    private readonly searching: boolean,
  ) {}

  whole(): Regex {
    const regex = this.alternatives();
    if (this.peek() !== '') this.fail('this ) closes no group; write \\) for the character');
    return regex;
  }

  private fail(message: string, offset = this.offset): never {
    throw new RegexError(message, offset);
  }

  /** The next character, or the empty string at the end. */
  private peek(): string {
    const code = this.pattern.codePointAt(this.offset);
    return code === undefined ? '' : String.fromCodePoint(code);
  }

  private next(): string {
    const character = this.peek();
    this.offset += character.length;
    return character;
  }

  private sees(text: string): boolean {
    return this.pattern.startsWith(text, this.offset);
  }

  private eat(text: string): boolean {
    const found = this.sees(text);
    if (found) this.offset += text.length;
    return found;
  }

  private match(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.offset;
    const found = sticky.exec(this.pattern);
    if (found) this.offset = sticky.lastIndex;
    return found;
  }

  private nested<T>(parse: () => T, closer: string): T {
    const start = this.offset - 1;
    if (++this.depth > MAX_NESTING) this.fail(`groups are nested more than ${MAX_NESTING} deep`);
    const inside = parse();
    if (!this.eat(closer)) this.fail(`this ${this.pattern[start]} has no closing ${closer}`, start);
    this.depth--;
    return inside;
  }

  private alternatives(): Regex {
    const branches: Regex[] = [];
    do {
      const parts: Regex[] = [];
      while (!['', '|', ')'].includes(this.peek())) parts.push(this.quantified(this.atom()));
      branches.push({ kind: 'sequence', parts });
    } while (this.eat('|'));
    return { kind: 'choice', parts: branches };
  }

  private quantified(body: Regex): Regex {
    const repeat = (min: number, max: number): Regex => ({
      kind: 'repeat',
      body,
      min,
      max,
      lazy: this.searching && this.eat('?'),
    });
    if (this.eat('?')) return repeat(0, 1);
    if (this.eat('*')) return repeat(0, Infinity);
    if (this.eat('+')) return repeat(1, Infinity);
    if (!this.sees('{')) return body;
    const start = this.offset;
    const [, low, high = low] =
      this.match(/\{(\d+)(?:,(\d*))?\}/y) ?? this.fail('a count is {2}, {2,} or {2,5}; write \\{ for the character');
    const [min, max] = [Number(low), high === '' ? Infinity : Number(high)];
    if (min > max) this.fail(`the count {${low},${high}} runs backwards`, start);
    return repeat(min, max);
  }

  private atom(): Regex {
    if (this.searching && this.eat('^')) return { kind: 'start' };
    if (this.searching && this.eat('$')) return { kind: 'end' };
    return this.eat('(') ? this.nested(() => this.group(), ')') : { kind: 'character', set: this.character() };
  }

  private group(): Regex {
    if (this.searching && this.eat('?:')) return this.alternatives();
    if (this.sees('?')) {
      const problem = this.searching
        ? 'the only (?…) group is (?:…), which captures nothing'
        : "XML Schema's patterns have no (?…) groups; plain ( ) only groups";
      this.fail(problem, this.offset - 1);
    }
    return { kind: 'group', number: ++this.groups, body: this.alternatives() };
  }

  private character(): TextSet {
    const start = this.offset;
    const character = this.next();
    if (character === '[') return this.nested(() => this.characterClass(), ']');
    if (character === '.') return classMinus(ANY_CHAR, chars([10, 11, 13, 14]));
    if (character === ']') this.fail('this ] closes no class; write \\] for the character', start);
    if ('?*+'.includes(character)) {
      this.fail(`this ${character} has nothing to repeat; write \\${character} for the character`, start);
    }
    const meant = character === '\\' ? this.escaped() : character;
    return typeof meant === 'string' ? literal(meant) : meant;
  }

  /** What follows a backslash: one character, or a class. */
  private escaped(): string | TextSet {
    const start = this.offset - 1;
    const letter = this.next();
    if (letter === '') this.fail('the pattern ends in a backslash', start);
    if ('\\|.?*+(){}-[]^'.includes(letter) || (this.searching && letter === '$')) return letter;
    if (letter in CONTROLS) return CONTROLS[letter];
    const lower = letter.toLowerCase();
    const set = lower === 'p' ? this.property(start) : CLASS_ESCAPES[lower]?.();
    if (!set) {
      const cure = /\w/.test(letter) ? '' : `; write ${letter} without the backslash`;
      this.fail(`XML Schema's patterns have no escape \\${letter}${cure}`, start);
    }
    return letter === lower ? set : classMinus(ANY_CHAR, set);
  }

  private property(start: number): TextSet {
    const [, name] = this.match(/\{([\w-]*)\}/y) ?? this.fail('\\p needs a name in braces, as in \\p{Lu}', start);
    if (CATEGORY.test(name)) return category(name);
    const block = name.startsWith('Is') ? blockNamed(name.slice(2)) : undefined;
    return block ?? this.fail(`${name} is neither a Unicode category (Lu) nor a block (IsGreek)`, start);
  }

  private characterClass(): TextSet {
    const negated = this.eat('^');
    const parts: TextSet[] = [];
    while (this.peek() !== '' && !this.sees(']') && !this.sees('-[')) parts.push(this.classPart());
    if (parts.length === 0 && this.peek() !== '') this.fail('a class needs at least one character');
    const set = negated ? classMinus(ANY_CHAR, or(parts)) : or(parts);
    if (!this.eat('-[')) return set;
    const removed = this.nested(() => this.characterClass(), ']');
    return classMinus(set, removed);
  }

  private classPart(): TextSet {
    const start = this.offset;
    const low = this.classMember();
    if (typeof low !== 'string') return low;
    if (this.sees('-]') || this.sees('-[') || this.sees('--[') || !this.eat('-')) return between(low, low);
    const high = this.classMember();
    if (typeof high !== 'string' || high === '') this.fail('a range must end in one character', start);
    if (codeOf(high) < codeOf(low)) this.fail(`the range ${low}-${high} runs backwards`, start);
    return between(low, high);
  }

  private classMember(): string | TextSet {
    if (this.sees('[')) this.fail('write \\[ for this character inside a class');
    return this.eat('\\') ? this.escaped() : this.next();
  }
}
