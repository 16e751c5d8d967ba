/** XML Schema's regular expressions (Part 2, appendix F). They match whole strings, and `^` and `$` are ordinary. */
import { blockNamed } from './blocks.js';
import { classMinus, NAME_CHAR, NAME_START, SPACE } from './classes.js';
import { codeOf } from './ranges.js';
import { ANY_CHAR, category, chars, EMPTY_STRING, or, repeatText, type TextSet } from './terms.js';
import { concatText, labelled, literal } from './text-set.js';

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

/** The strings that the pattern matches. Throws a `RegexError` if it is not one. */
export function regexSet(pattern: string): TextSet {
  return labelled(parseRegex(pattern), `/${pattern.replaceAll('/', '\\/')}/`);
}

/** The same set, left for the caller to name. */
export function parseRegex(pattern: string): TextSet {
  return new RegexParser(pattern).whole();
}

class RegexParser {
  private offset = 0;
  private depth = 0;

  constructor(private readonly pattern: string) {}

  whole(): TextSet {
    const set = this.alternatives();
    if (this.peek() !== '') this.fail('this ) closes no group; write \\) for the character');
    return set;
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

  private nested(parse: () => TextSet, closer: string): TextSet {
    const start = this.offset - 1;
    if (++this.depth > MAX_NESTING) this.fail(`groups are nested more than ${MAX_NESTING} deep`);
    const set = parse();
    if (!this.eat(closer)) this.fail(`this ${this.pattern[start]} has no closing ${closer}`, start);
    this.depth--;
    return set;
  }

  private alternatives(): TextSet {
    const branches: TextSet[] = [];
    do {
      const pieces: TextSet[] = [];
      while (!['', '|', ')'].includes(this.peek())) pieces.push(this.quantified(this.atom()));
      branches.push(pieces.reduceRight((rest, piece) => concatText(piece, rest), EMPTY_STRING));
    } while (this.eat('|'));
    return or(branches);
  }

  private quantified(atom: TextSet): TextSet {
    if (this.eat('?')) return repeatText(atom, 0, 1);
    if (this.eat('*')) return repeatText(atom, 0, Infinity);
    if (this.eat('+')) return repeatText(atom, 1, Infinity);
    if (!this.sees('{')) return atom;
    const start = this.offset;
    const [, low, high = low] =
      this.match(/\{(\d+)(?:,(\d*))?\}/y) ?? this.fail('a count is {2}, {2,} or {2,5}; write \\{ for the character');
    const [min, max] = [Number(low), high === '' ? Infinity : Number(high)];
    if (min > max) this.fail(`the count {${low},${high}} runs backwards`, start);
    return repeatText(atom, min, max);
  }

  private atom(): TextSet {
    const start = this.offset;
    const character = this.next();
    if (character === '(') {
      if (this.sees('?')) this.fail("XML Schema's patterns have no (?…) groups; plain ( ) only groups", start);
      return this.nested(() => this.alternatives(), ')');
    }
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
    if ('\\|.?*+(){}-[]^'.includes(letter)) return letter;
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
