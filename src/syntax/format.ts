/**
 * The formatter. Like gofmt it keeps the author's line breaks and comments, and settles spacing, indentation and blank
 * lines. It rewrites only what lies between tokens, so the tree cannot change.
 */
import { PleachError, type Source } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import { Cursor } from './cursor.js';
import type { Token, TokenKind } from './lexer.js';
import { Parser } from './parser.js';

const INDENT = '  ';
const TIGHT_BEFORE = new Set<TokenKind>([',', ':', '?', '/', '//']);
const TIGHT_AFTER = new Set<TokenKind>(['@', '@..', '^', '/', '//']);
const OPENERS = new Set<TokenKind>(['(', '[', '{']);
const CLOSERS = new Set<TokenKind>([')', ']', '}']);

/** A phrase that is indented one level more than `level`, up to the token `until`. */
interface Group {
  readonly level: number;
  readonly until: Token;
  readonly isBracketed: boolean;
}

class Lines {
  readonly lines: string[] = [];

  append(text: string): void {
    this.lines.push((this.lines.pop() ?? '') + text);
  }

  /** Several blank lines become one, and there is none at the top of the file. */
  start(level: number, text: string, afterBlank: boolean): void {
    if (afterBlank && this.lines.length > 0) this.lines.push('');
    this.lines.push(INDENT.repeat(level) + text);
  }

  /** Writes the comments among the lines between two tokens. Says whether a blank line comes after the last. */
  comments(gap: readonly string[], level: number, mayStartBlank: boolean): boolean {
    let isBlank = false;
    let mayBeBlank = mayStartBlank;
    for (const [index, comment] of gap.entries()) {
      if (index === 0 && this.lines.length > 0) {
        if (comment) this.append(`  ${comment}`);
      } else if (comment) {
        this.start(level, comment, isBlank);
        [isBlank, mayBeBlank] = [false, true];
      } else if (index < gap.length - 1) {
        isBlank = mayBeBlank;
      }
    }
    return isBlank;
  }
}

function isTight(previous: Token, token: Token, glued: ReadonlySet<Token>): boolean {
  // A name may end in `-`, which must not join a `>` to make an arrow.
  if (previous.value.endsWith('-') && token.kind === '>') return false;
  return glued.has(token) || TIGHT_BEFORE.has(token.kind) || TIGHT_AFTER.has(previous.kind);
}

/** Throws the syntax errors, if there are any. Line ends follow the file's first. */
export function format(source: Source, limits: Pick<Limits, 'nesting'>): string {
  const cursor = new Cursor(source, limits);
  const parser = new Parser(cursor);
  const declarations = new Set(parser.declarations().map(({ span }) => span.start));
  if (parser.diagnostics.length > 0) throw new PleachError(parser.diagnostics);

  const { glued, hanging } = cursor.layout;
  const output = new Lines();
  const groups: Group[] = [];
  /** The indentation of the line on which the current phrase began. */
  let level = 0;
  let previous: Token | undefined;
  for (const token of cursor.tokens) {
    let closed: Group | undefined;
    while (groups.at(-1)?.until === token) closed = groups.pop();
    const isOutermost = token.kind === 'end' || declarations.has(token.start);
    const inner = isOutermost ? 0 : (groups.at(-1)?.level ?? 0) + 1;
    const outer = closed?.isBracketed ? closed.level : undefined;
    if (closed) level = closed.level;

    const between = source.text.slice(previous?.end ?? 0, token.start);
    const gap = between.split(/\r\n?|\n/).map((line) => line.trim());
    const mayStartBlank = !OPENERS.has(previous?.kind ?? 'end');
    const afterBlank = output.comments(gap, outer === undefined ? inner : outer + 1, mayStartBlank);
    const text = source.text.slice(token.start, token.end);
    if (previous && gap.length === 1 && !isOutermost) {
      output.append(isTight(previous, token, glued) ? text : ` ${text}`);
    } else if (token.kind !== 'end') {
      level = outer ?? inner;
      output.start(level, text, afterBlank && !CLOSERS.has(token.kind));
    }

    const until = hanging.get(token);
    if (until) groups.push({ level, until, isBracketed: OPENERS.has(token.kind) });
    previous = token;
  }
  const lineEnd = /\r?\n/.exec(source.text)?.[0] ?? '\n';
  return output.lines.map((line) => line + lineEnd).join('');
}
