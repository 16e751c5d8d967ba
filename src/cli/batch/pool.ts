/** Runs a job in worker threads. The main thread stays free to print in order, draw progress and answer signals. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { usageError } from '../command.js';
import { errorCode } from '../stdio.js';
import type { Result } from './job.js';
import type { Progress } from './progress.js';
import { type Assignment, type Message, NEXT, READ, TURN } from './protocol.js';

/** Enough for a function to recurse through a document at the limit of depth. Untouched pages cost nothing. */
const STACK_MB = 256;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A worker that is blocked on a pipe cannot be stopped, so after a signal it gets only this many milliseconds. */
const GRACE = 500;

interface Supervision {
  readonly threads: number;
  readonly progress?: Progress;
  /** Gets the results in order, and returns false to end the batch. */
  onResult(index: number, result: Result): boolean;
  onDependency(path: string): void;
}

export async function runPool(
  command: string,
  work: Omit<Assignment, 'counters'>,
  supervision: Supervision,
): Promise<void> {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const { threads, progress } = supervision;
  const counters = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
  const script = `require(${JSON.stringify(join(import.meta.dirname, `${command}.cjs`))}).worker()`;
  const options = {
    eval: true,
    workerData: { ...work, counters },
    resourceLimits: { stackSizeMb: STACK_MB },
    stdout: true,
    stderr: true,
  };
  const workers = Array.from({ length: threads }, () => new Worker(script, options));
  const temporaries: string[] = [];
  const early = new Map<number, Result>();
  let turn = 0;

  /** Prints the results that are due. False when the batch is over. */
  const advance = (): boolean => {
    for (let result = early.get(turn); result; result = early.get(turn)) {
      early.delete(turn);
      if (!supervision.onResult(turn, result)) return false;
      Atomics.store(counters, TURN, ++turn);
      Atomics.notify(counters, TURN);
    }
    return turn < work.files.length;
  };

  const stop = async (): Promise<void> => {
    Atomics.store(counters, NEXT, work.files.length);
    const grace = new Promise((resolve) => setTimeout(resolve, GRACE).unref());
    await Promise.race([Promise.all(workers.map((worker) => worker.terminate())), grace]);
    for (const path of temporaries) rmSync(path, { force: true });
    progress?.clear();
  };

  const onSignal = async (signal: NodeJS.Signals): Promise<void> => {
    await stop();
    process.kill(process.pid, signal);
  };

  for (const signal of SIGNALS) process.once(signal, onSignal);
  const ticker = progress && setInterval(() => progress.draw(turn, 1024 * Atomics.load(counters, READ)), 100);
  try {
    await new Promise<void>((resolve, reject) => {
      const receive = (message: Message): void => {
        try {
          if (message.kind === 'temporary') temporaries.push(message.path);
          if (message.kind === 'dependency') supervision.onDependency(message.path);
          if (message.kind === 'result' && early.set(message.index, message.result) && !advance()) resolve();
        } catch (error) {
          reject(error);
        }
      };
      for (const worker of workers) worker.on('message', receive).on('error', reject);
    });
  } catch (error) {
    if (errorCode(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    const advice = 'raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES, or lower --jobs';
    throw usageError('this needs more memory than the limit of the JavaScript heap', advice);
  } finally {
    clearInterval(ticker);
    await stop();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
