import { type Diagnostic, undecided, wholeFile } from '../base/diagnostic.js';
import { checkProgram, requireMain } from '../check/check.js';
import type { Program as Executable } from '../core/program.js';
import type { HostFunction } from '../runtime/host.js';
import { startRun } from '../runtime/run.js';
import { decodeSource } from '../xml/encoding/decode.js';
import { BlockSink } from '../xml/sink.js';
import { type Context, contextOf, type DocumentOptions, type Environment, readOptionsOf } from './environment.js';
import { diagnosticsFrom } from './failure.js';
import { feed, type Input, sizeOf } from './input.js';
import { Outlet, type Output, type Produced } from './output.js';

export interface CompileOptions extends Environment {
  /** The program's name in diagnostics, and the base of its imports. */
  readonly file?: string;
}

export interface CompileResult {
  /** Absent if there is an error. */
  readonly program?: Program;
  readonly diagnostics: readonly Diagnostic[];
}

export interface RunOptions extends DocumentOptions {
  /** The text parameters of `main`. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** The program's `extern` functions. Their results are validated against the declared types. */
  readonly functions?: Readonly<Record<string, HostFunction>>;
  readonly output?: Output;
  /** Called for each further file that the program writes. The function that it returns is lent the file's chunks. */
  readonly open?: (path: string) => (chunk: Uint8Array) => void;
}

/** A checked program. It may be run any number of times, also at once. */
export interface Program {
  readonly takesDocument: boolean;
  /** The format of its result. */
  readonly method: Executable['output']['method'];
  /** Validates the input against the parameter of `main`, and transforms it. */
  run(input?: Input, options?: RunOptions): Promise<Produced>;
}

async function run(
  program: Executable,
  context: Context,
  input: Input | undefined,
  options: RunOptions,
): Promise<Produced> {
  const { parameters, functions, open, signal } = options;
  const reading = readOptionsOf(context, options);
  const outlet = new Outlet(options.output);
  const others: BlockSink[] = [];
  const write = open && ((path: string) => others[others.push(new BlockSink(open(path))) - 1]);
  try {
    if (input !== undefined && !program.input) {
      throw undecided(wholeFile(reading.file), "the program's `main` takes no document, but is given this one");
    }
    const sizeHint = sizeOf(input ?? '');
    const consumer = startRun(program, { ...reading, sizeHint, sink: outlet.sink, parameters, functions, write });
    await feed(consumer, input ?? '', { signal, drain: outlet.drain });
    for (const sink of others) sink.flush();
    return await outlet.finish();
  } catch (error) {
    return { ok: false, diagnostics: diagnosticsFrom(error, reading.file) };
  }
}

/** Checks a program. The diagnostics are all its errors and warnings. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  const { file = '<program>' } = options;
  try {
    const context = contextOf(options);
    const checked = checkProgram(decodeSource(file, source), context);
    const { diagnostics } = checked;
    if (diagnostics.some(({ severity }) => severity === 'error')) return { diagnostics };
    const executable = requireMain(checked);
    const program: Program = {
      takesDocument: executable.input !== undefined,
      method: executable.output.method,
      run: (input, runOptions = {}) => run(executable, context, input, runOptions),
    };
    return { program, diagnostics };
  } catch (error) {
    return { diagnostics: diagnosticsFrom(error, file) };
  }
}
