/** Cuts a program into tokens. It never fails: what it cannot read becomes an `invalid` token that says why. */

const SYMBOLS = [
  ...['@..', '->', '=>', '==', '!=', '<=', '>=', '||', '//'],
  ...['(', ')', '[', ']', '{', '}', '<', '>', ',', '|', '&', '\\', '*', '+', '?', '~', '^', '@', '=', ':', '/', '-'],
] as const;

/** `wildcard` is `m:~`. Keywords are names: the parser tells them apart by their place. */
export type TokenKind =
  'name' | 'wildcard' | 'string' | 'number' | 'regex' | 'invalid' | 'end' | (typeof SYMBOLS)[number];

export interface Token {
  readonly kind: TokenKind;
  readonly start: number;
  readonly end: number;
  /** The text; for a string or regex what it denotes, for a wildcard its prefix, for an invalid token the message. */
  readonly value: string;
}

const LETTER =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const PART = `[${LETTER}](?:[${LETTER}0-9.\\xB7\\u0300-\\u036F\\u203F\\u2040]|-(?!>))*`;
const NAME = new RegExp(`${PART}(?::(?:~|${PART}))?`, 'uy');
const BLANK = /[ \t\r\n\uFEFF]+|#[^\r\n]*/y;
const NUMBER = /\d+(?:\.\d+)?/y;
const STRING = /"[^"\\\r\n]*(?:\\[^\r\n][^"\\\r\n]*)*"/y;
const REGEX = /\/(?:[^/\\[\r\n]|\\[^\r\n]|\[(?:[^\]\\\r\n]|\\[^\r\n])*\])+\//y;
const REST_OF_LINE = /[^\r\n]*/y;
const QUOTED_OTHERWISE = /['`‘“][^'`’”\r\n]*['`’”]?/y;

const OPERAND_ENDS = new Set<TokenKind>(['name', 'wildcard', 'string', 'number', ')', ']', '}', '~']);

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

function token(kind: TokenKind, start: number, spelling: string, value = spelling): Token {
  return { kind, start, end: start + spelling.length, value };
}

function readString(text: string, start: number): Token {
  const spelling = matchAt(STRING, text, start);
  if (!spelling) {
    const message = 'this string is not closed on its line; write a line break as `\\n` and a quote as `\\"`';
    return token('invalid', start, matchAt(REST_OF_LINE, text, start) ?? '', message);
  }
  let unknown: string | undefined;
  const value = spelling.slice(1, -1).replace(/\\(?:(u[\da-fA-F]{4}|["\\/bfnrt])|.)/gsu, (sequence, known) => {
    if (known) return JSON.parse(`"${sequence}"`);
    unknown ??= sequence;
    return '';
  });
  if (!unknown) return token('string', start, spelling, value);
  const cure = unknown === '\\u' ? 'four hexadecimal digits must follow' : 'write a backslash as `\\\\`';
  return token('invalid', start, spelling, `this string has the unknown escape \`${unknown}\`; ${cure}`);
}

function readRegex(text: string, start: number): Token {
  const line = matchAt(REST_OF_LINE, text, start) ?? '';
  if (/^\/[/*]/.test(line)) return token('invalid', start, line, 'a comment starts with `#`');
  const spelling = matchAt(REGEX, text, start);
  if (!spelling) {
    const message = 'this `/` opens a regular expression that is not closed; a path starts from a value, as in `doc/a`';
    return token('invalid', start, '/', message);
  }
  const pattern = spelling.slice(1, -1).replace(/\\./g, (sequence) => (sequence === '\\/' ? '/' : sequence));
  return token('regex', start, spelling, pattern);
}

const STRAY_ADVICE: Record<string, string> = {
  ';': 'declarations need no terminator, and the items of a sequence are separated by `,`',
  $: 'a variable is written without it',
  '!': 'negation is written `not`',
  '%': 'the remainder is written `mod`',
  '.': 'a child is reached with `/`, and `@..` admits any other attributes',
};

function readStray(text: string, start: number): Token {
  const quoted = matchAt(QUOTED_OTHERWISE, text, start);
  if (quoted) return token('invalid', start, quoted, 'a string is written in straight double quotes: "…"');
  const code = text.codePointAt(start) ?? 0;
  const character = String.fromCodePoint(code);
  const shown = /[\p{C}\p{Z}]/u.test(character)
    ? `character U+${code.toString(16).toUpperCase().padStart(4, '0')}`
    : `\`${character}\``;
  const advice = STRAY_ADVICE[character];
  return token('invalid', start, character, `unexpected ${shown}${advice ? `; ${advice}` : ''}`);
}

/** A `/` after an operand is a path step, and elsewhere opens a regex. Two keywords stand directly before a shape. */
function opensRegex(tokens: readonly Token[], start: number): boolean {
  const previous = tokens.at(-1);
  if (!previous || !OPERAND_ENDS.has(previous.kind)) return true;
  const isStep = ['/', '//', '@'].includes(tokens.at(-2)?.kind ?? '');
  return previous.kind === 'name' && ['for', 'with'].includes(previous.value) && previous.end < start && !isStep;
}

function readToken(text: string, start: number, tokens: readonly Token[]): Token {
  if (text[start] === '"') return readString(text, start);
  if (text[start] === '/' && opensRegex(tokens, start)) return readRegex(text, start);
  const symbol = SYMBOLS.find((candidate) => text.startsWith(candidate, start));
  if (symbol) return token(symbol, start, symbol);
  const digits = matchAt(NUMBER, text, start);
  if (digits) return token('number', start, digits);
  const name = matchAt(NAME, text, start);
  if (!name) return readStray(text, start);
  return name.endsWith(':~') ? token('wildcard', start, name, name.slice(0, -2)) : token('name', start, name);
}

/** The last token is `end`. Comments are what lies between tokens. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length; ) {
    const blank = matchAt(BLANK, text, offset);
    if (blank) {
      offset += blank.length;
    } else {
      const next = readToken(text, offset, tokens);
      tokens.push(next);
      offset = next.end;
    }
  }
  tokens.push(token('end', text.length, ''));
  return tokens;
}
