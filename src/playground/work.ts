/** What the worker does. Every argument and result is plain data. */
import { type Context, contextOf } from '../api/environment.js';
import { diagnosticsFrom } from '../api/failure.js';
import { type FindResult, find } from '../api/find.js';
import { textOf } from '../api/output.js';
import type { Diagnostic, Source } from '../base/diagnostic.js';
import { call } from '../build/call.js';
import { type Checked, checkProgram, type Inferred, requireMain } from '../check/check.js';
import { printType } from '../check/print/type.js';
import type { Program } from '../core/program.js';
import { type Explanation, explain } from '../explain/explain.js';
import { type Completion, complete } from '../lsp/analysis/completion.js';
import { hoverAt } from '../lsp/analysis/hover.js';
import { resolveLocation } from '../xml/files.js';
import { parseXml } from '../xml/reader.js';
import { spellValue } from '../xml/references.js';
import { INPUT, PROGRAM, schemaFileOf } from './files.js';
import type { State } from './state.js';

export interface Verdict {
  readonly diagnostics: readonly Diagnostic[];
  readonly inferred: readonly Inferred[];
  /** The text parameters of `main`; undefined while the program has errors. */
  readonly parameters?: readonly { readonly name: string; readonly type: string }[];
}

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** The result, which has no name, and then any further files. None if the run failed. */
  readonly files: readonly { readonly name?: string; readonly text: string }[];
}

/** More than a page can show with ease. */
const MOST_MATCHES = 500;
const MOST_CHARACTERS = 300_000;

/** The function, remembering its last result: most keystrokes leave the schema alone, and many the program too. */
function remembering<Result>(
  keyOf: (state: State) => unknown[],
  make: (state: State) => Result,
): (state: State) => Result {
  let last: { readonly key: unknown[]; readonly result: Result } | undefined;
  return (state) => {
    const key = keyOf(state);
    if (!last || last.key.some((part, i) => part !== key[i])) last = { key, result: make(state) };
    return last.result;
  };
}

const contextFor = remembering(
  ({ program, schema }) => [schemaFileOf(program), schema],
  ({ program, schema }): Context => {
    const file = resolveLocation(schemaFileOf(program) ?? '', '');
    return contextOf({ resolver: { read: (location) => (location === file ? schema : undefined) } });
  },
);

const sourceOf = ({ program }: State): Source => ({ file: PROGRAM, text: program });

const compiled = remembering(
  ({ program, schema }) => [program, schema],
  (state): { checked: Checked; program?: Program } => {
    const checked = checkProgram(sourceOf(state), contextFor(state));
    return { checked, program: checked.program() };
  },
);

const abridged = (text: string): string =>
  text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;

export const WORK = {
  check(state: State): Verdict {
    try {
      const { checked, program } = compiled(state);
      const { diagnostics, inferred, vocabulary } = checked;
      const parameters = program?.parameters.map(({ name, type }) => ({ name, type: printType(type, vocabulary, 40) }));
      return { diagnostics, inferred: inferred(), parameters };
    } catch (error) {
      return { diagnostics: diagnosticsFrom(error, PROGRAM), inferred: [] };
    }
  },

  /** For a program without errors. A parameter whose field is empty is the empty text, or is left out if it may be. */
  run(state: State): Outcome {
    const further: Outcome['files'][number][] = [];
    const write = (name: string, text: string): number => further.push({ name, text: abridged(text) });
    const typed = new Map(Object.entries(state.parameters));
    try {
      const { checked, program = requireMain(checked) } = compiled(state);
      const values = program.parameters.map(({ name, optional }) => [
        name,
        typed.get(name) || (optional ? undefined : ''),
      ]);
      const bytes = call(program, state.input, Object.fromEntries(values), { file: INPUT, write });
      return { diagnostics: [], files: [{ text: abridged(textOf(bytes)) }, ...further] };
    } catch (error) {
      return { diagnostics: diagnosticsFrom(error, INPUT), files: [] };
    }
  },

  async find({ pattern, input }: State): Promise<FindResult> {
    const found = await find(pattern, input, { file: INPUT });
    return { ...found, matches: found.matches.slice(0, MOST_MATCHES) };
  },

  /** How the pattern matches a part of the input, which is read under the prefixes of the input's root. */
  explain({ pattern, input }: State, part: string): Explanation | { readonly problem: string } {
    try {
      const bindings = [...parseXml(INPUT, input, { keepUnknownEntities: true }).scope(0).bindings()];
      const declarations = bindings.map(([prefix, uri]) => ` xmlns${prefix && ':'}${prefix}="${spellValue(uri)}"`);
      const value = { file: INPUT, text: `<part${declarations.join('')}>${part}</part>` };
      return explain({ pattern: { file: '<pattern>', text: pattern }, value, contentOnly: true }, contextOf({}), 3);
    } catch (error) {
      return { problem: diagnosticsFrom(error, INPUT)[0].message };
    }
  },

  complete(state: State, offset: number): Completion | undefined {
    return complete(sourceOf(state), offset, contextFor(state));
  },

  hover(state: State, offset: number): { start: number; end: number; code: string } | undefined {
    const hover = hoverAt(compiled(state).checked, offset);
    return hover && { start: hover.span.start, end: hover.span.end, code: hover.code };
  },
};
