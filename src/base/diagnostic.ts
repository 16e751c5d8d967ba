/** A text that diagnostics can point into: a program, a schema or a command-line argument. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

/** A half-open range of UTF-16 offsets in a source. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A position for people. Lines and columns count from 1, columns in characters. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine?: number;
  readonly endColumn?: number;
  /** The source line, or the part of a long one that starts at column `excerptColumn`. */
  readonly excerpt?: string;
  readonly excerptColumn?: number;
}

/** One record serves the terminal, JSON and the editor. A fault of a whole file has line and column 0. */
export interface Diagnostic extends Place {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** Evidence and advice, a paragraph each. */
  readonly notes?: readonly string[];
  /** Set when the answer is "could not tell" rather than "no": an unreadable file, a broken schema, a limit. */
  readonly undecided?: boolean;
  /** Set when the stack ran out. The same work may succeed on a thread that has a larger one. */
  readonly outOfStack?: boolean;
}

/** Ends the work on one file. */
export class PleachError extends Error {
  override readonly name = 'PleachError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`).join('\n'));
  }
}

export function wholeFile(file: string): Place {
  return { file, line: 0, column: 0 };
}

/** The answer is no. */
export function fault(place: Place, message: string, ...notes: string[]): PleachError {
  return new PleachError([{ severity: 'error', ...place, message, notes }]);
}

/** There is no answer. */
export function undecided(place: Place, message: string, ...notes: string[]): PleachError {
  return new PleachError([{ severity: 'error', ...place, message, notes, undecided: true }]);
}

const lineStarts = new WeakMap<Source, number[]>();

function locate(source: Source, offset: number): { line: number; column: number; start: number } {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\r\n?|\n/g), (found) => found.index + found[0].length)];
    lineStarts.set(source, starts);
  }
  let low = 0;
  for (let high = starts.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle;
  }
  return { line: low + 1, column: [...source.text.slice(starts[low], offset)].length + 1, start: starts[low] };
}

export function placeOf({ source, start, end }: Span): Place {
  const from = locate(source, start);
  const to = locate(source, end);
  const [excerpt] = source.text.slice(from.start, start + 400).split(/[\r\n]/, 1);
  return { file: source.file, line: from.line, column: from.column, endLine: to.line, endColumn: to.column, excerpt };
}
