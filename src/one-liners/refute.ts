/** For an edit that is not proved, looks for a valid document that it really breaks. */
import { BudgetExceeded, withBudget } from '../base/budget.js';
import { type Diagnostic, PleachError, type Span } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import type { Checked } from '../check/check.js';
import { isError } from '../check/report.js';
import { exampleOf } from '../compat/example.js';
import type { Program } from '../core/program.js';
import { startRun } from '../runtime/run.js';
import type { Schema } from '../schema/schema.js';

/** The verdict stands without an example, so the search for one gets only this part of the limit. */
const EXAMPLE_SHARE = 1 / 5;
const NOWHERE = { write(): void {}, writeText(): void {} };

/** Runs the edit with its output validated. */
function breaks(program: Program, schema: Schema, document: string): boolean {
  try {
    const run = startRun(
      { ...program, output: { ...program.output, verify: schema.root } },
      { sink: NOWHERE, editing: true },
    );
    run.push(document);
    run.end();
    return false;
  } catch (error) {
    if (!(error instanceof PleachError)) throw error;
    return error.diagnostics.some(({ message }) =>
      /^(the output would be invalid|this edit would leave)/.test(message),
    );
  }
}

/** The errors of an edit, in the words of the command. `span` is the whole filter. */
export function refute(checked: Checked, span: Span, schema: Schema, limits: Limits): Diagnostic[] {
  const errors = checked.diagnostics.filter(isError);
  const [program, suspects] = [checked.unproved(), checked.facts.suspects.get(span)];
  // With other errors the filter may not cover its input, and cannot be run.
  if (!program || !suspects || errors.length > 1) return errors;
  const candidate = (passing: boolean): string | undefined => {
    try {
      const text = withBudget(limits.states * EXAMPLE_SHARE, () => exampleOf(suspects(passing), schema)?.text);
      return text !== undefined && breaks(program, schema, text) ? text : undefined;
    } catch (error) {
      if (error instanceof BudgetExceeded) return undefined;
      throw error;
    }
  };
  const document = candidate(true) ?? candidate(false);
  return errors.map(({ notes = [], ...error }) => ({
    ...error,
    message: document
      ? 'this edit would make some valid documents invalid'
      : 'it is not proved that this edit keeps every document valid',
    notes: [
      ...(document ? [`for example:\n${document.trimEnd()}`] : []),
      ...notes
        .filter((note) => !note.startsWith('that comes from'))
        .map((note) => note.replace(/^it can be/, 'the result can be')),
    ],
  }));
}
