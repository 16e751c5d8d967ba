/** The work that a command does for each file, in a form that runs on the main thread and in a worker alike. */
import type { Diagnostic } from '../../base/diagnostic.js';
import { HeldOutput } from '../files/held.js';
import { type InputFile, labelOf } from '../files/read.js';
import { diagnosticsOf, errorsIn, inWords } from '../report.js';
import { print } from '../stdio.js';

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** The places that were found or changed. */
  readonly count?: number;
  readonly changed?: boolean;
  /** The files that were written. */
  readonly written?: readonly string[];
  /** The result, when it goes into JSON. */
  readonly text?: string;
  /** Why nothing was found. */
  readonly hint?: string;
}

/** What a task can tell the thread that runs it. */
export interface Monitor {
  onRead(bytes: number): void;
  onTemporary(path: string): void;
  /** A program, schema or entity was looked for. */
  onDependency(path: string): void;
}

export type Task = (file: InputFile, stdout: HeldOutput) => Promise<Outcome>;

export interface Job<Settings> {
  /** The name of its command, whose bundle a worker loads. */
  readonly name: string;
  /** Standard output is a stream of records, to be shown as they come, not a document that a failure voids. */
  readonly printsRecords?: boolean;
  /** Called once on each thread. The settings must survive a structured clone. */
  prepare(settings: Settings, monitor: Monitor): Task;
}

export interface Result {
  readonly outcome: Outcome;
  /** The part of standard output that is still to be printed. */
  readonly held: Uint8Array;
  /** The number of bytes before that. */
  readonly printed: number;
  /** The reader of standard output has gone. */
  readonly isCutShort?: boolean;
}

class ClosedPipe extends Error {}

interface Turn {
  /** Whether everything before this file has been printed already. */
  readonly isDue: boolean;
  /** Returns when it has. */
  wait(): void;
  /** Bytes that an earlier attempt has printed. Runs are repeatable, so they can just be skipped. */
  readonly skip: number;
}

/** Runs a task on one file. Whatever goes wrong is in the result, so that one bad file does not stop the others. */
export async function perform(job: Job<never>, task: Task, file: InputFile, turn: Turn): Promise<Result> {
  let printed = 0;
  const pour = (bytes: Uint8Array): void => {
    turn.wait();
    try {
      if (!print(bytes.subarray(Math.max(0, turn.skip - printed)))) throw new ClosedPipe();
    } catch (error) {
      throw inWords(error, '<stdout>', 'write');
    }
    printed += bytes.length;
  };
  const stdout = new HeldOutput(pour, job.printsRecords && turn.isDue ? 0 : undefined);
  try {
    const outcome = await task(file, stdout);
    const failed = errorsIn(outcome.diagnostics).length > 0;
    return { outcome, held: failed && !job.printsRecords ? new Uint8Array() : stdout.take(), printed };
  } catch (error) {
    const held = new Uint8Array();
    if (error instanceof ClosedPipe) return { outcome: { diagnostics: [] }, held, printed, isCutShort: true };
    return { outcome: { diagnostics: diagnosticsOf(error, labelOf(file)) }, held, printed };
  }
}
