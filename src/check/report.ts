import { BudgetExceeded } from '../base/budget.js';
import { type Diagnostic, placeOf, type Span } from '../base/diagnostic.js';

type Note = string | undefined | false;

/** Collects the diagnostics of one program. */
export class Report {
  readonly diagnostics: Diagnostic[] = [];

  error(span: Span, message: string, ...notes: Note[]): void {
    this.add(diagnosticAt(span, 'error', message, notes));
  }

  warning(span: Span, message: string, ...notes: Note[]): void {
    this.add(diagnosticAt(span, 'warning', message, notes));
  }

  add(...diagnostics: readonly Diagnostic[]): void {
    this.diagnostics.push(...diagnostics);
  }

  /** The diagnostics of `work`, which are not kept. */
  attempt(work: () => void): Diagnostic[] {
    const before = this.diagnostics.length;
    work();
    return this.diagnostics.splice(before);
  }

  /** Runs `work`; if that meets the limit on states, blames the construct at `span` and gives undefined. */
  within<T>(span: Span, construct: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      const message = `checking ${construct} needs more than the limit of ${error.limit} automaton states`;
      const cure = 'raise it with --max-states, or split the work into functions with declared types';
      this.add({ ...diagnosticAt(span, 'error', message, [cure]), undecided: true });
      return undefined;
    }
  }

  /** In the order of the source, each once. */
  sorted(): Diagnostic[] {
    const unique = new Map(
      this.diagnostics.toReversed().map((d) => [`${d.file}:${d.line}:${d.column}:${d.message}`, d]),
    );
    return [...unique.values()]
      .reverse()
      .sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column);
  }
}

export function diagnosticAt(
  span: Span,
  severity: Diagnostic['severity'],
  message: string,
  notes: readonly Note[],
): Diagnostic {
  return { severity, ...placeOf(span), message, notes: notes.filter((note) => typeof note === 'string') };
}

export const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

export const plural = (count: number, noun: string): string =>
  `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
