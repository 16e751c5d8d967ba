/** Runs a job over files, on this thread or in a pool, and reports on each in the order given. */
import type { Diagnostic } from '../../base/diagnostic.js';
import { watchMemory } from '../../base/memory.js';
import { type InputFile, labelOf } from '../files/read.js';
import { report, type Status, statusOf, YES } from '../report.js';
import { isTerminal, print, STDERR, STDOUT } from '../stdio.js';
import { type Job, type Outcome, perform, type Result } from './job.js';
import { runPool } from './pool.js';
import { Progress } from './progress.js';

/** A worker has to start, load its schemas and warm up, which takes about as long as reading this much. */
const BYTES_PER_THREAD = 16_000_000;
/** V8 compiles and collects on a core of its own, which is better left to it unless each core has this much to read. */
const BYTES_TO_TAKE_EVERY_CORE = 128_000_000;
/** What opening a file costs, in the same coin. */
const BYTES_PER_FILE = 20_000;
/** Below this size a file is written so fast that an interruption is unlikely to catch its temporary file. */
const BRIEF_WRITE = 1_000_000;

interface Batch<Settings> {
  readonly job: Job<Settings>;
  readonly settings: Settings;
  readonly files: readonly InputFile[];
  /** `--jobs` */
  readonly threads?: number;
  /** Whether the job writes to files. */
  readonly writes?: boolean;
  /** Whether the job may need a deep stack. */
  readonly recurses?: boolean;
  /** For `--json`: what to print for a file in place of its diagnostics. */
  readonly json?: (file: InputFile, outcome: Outcome) => string;
  onOutcome?(file: InputFile, outcome: Outcome): void;
  onDependency?(path: string): void;
}

/** A worker that fills its heap can be reported, but this thread must stop before it does. */
function isHeapNearlyFull(): boolean {
  const youngGeneration = 48 * 2 ** 20;
  // Most runs stay this small, and are spared the loading of node:v8.
  if (process.memoryUsage().heapUsed < 0.75 * youngGeneration) return false;
  const heap = process.getBuiltinModule('node:v8').getHeapStatistics();
  return heap.used_heap_size > 0.75 * Math.max(heap.heap_size_limit - youngGeneration, youngGeneration);
}

function totalSize(files: readonly InputFile[]): number {
  return files.reduce((sum, { size = 0 }) => sum + size, 0);
}

function coresFor(work: number): number {
  const cores = process.getBuiltinModule('node:os').availableParallelism();
  return work < cores * BYTES_TO_TAKE_EVERY_CORE ? Math.max(cores - 1, 1) : cores;
}

/** The number of workers, or 0 if this thread had better do the work itself, which starts sooner. */
function workersFor<Settings>({ files, threads, writes, recurses }: Batch<Settings>, showsProgress: boolean): number {
  const size = totalSize(files);
  const work = size + files.length * BYTES_PER_FILE;
  const worthwhile = Math.floor(work / BYTES_PER_THREAD);
  const count = Math.min(files.length, threads ?? (worthwhile > 1 ? Math.min(worthwhile, coresFor(work)) : 1));
  if (count > 1) return count;
  const hasPipe = files.some((file) => file.size === undefined);
  const mustTidyUp = writes && (hasPipe || files.length > 1 || size > BRIEF_WRITE);
  // A file that overflows this thread's stack is started again in a worker, but a pipe cannot be read again.
  return mustTidyUp || (recurses && hasPipe) || (showsProgress && worthwhile > 2) ? count : 0;
}

/** The worst status of any file. A reader that closes standard output while a result is printed ends the batch. */
export async function runBatch<Settings>(batch: Batch<Settings>): Promise<{ status: Status; isCutShort: boolean }> {
  const { job, settings, files } = batch;
  const onDependency = (path: string): void => batch.onDependency?.(path);
  // A bar would be torn by output that workers stream to the same terminal.
  const mayStream = !batch.writes && (batch.recurses || job.printsRecords);
  const showsProgress = isTerminal(STDERR) && !(mayStream && isTerminal(STDOUT));
  const progress = showsProgress && totalSize(files) > 0 ? new Progress(files.length, totalSize(files)) : undefined;
  const summary = { status: YES as Status, isCutShort: false };

  // A fault of the program or the schema comes back with every file, but is shown once.
  const shown = new Set<string>();
  const isNews = (diagnostic: Diagnostic, file: InputFile): boolean => {
    const key = JSON.stringify(diagnostic);
    return diagnostic.file === labelOf(file) || (!shown.has(key) && Boolean(shown.add(key)));
  };

  const accept = (file: InputFile, { outcome, held, isCutShort }: Result): boolean => {
    if (held.length > 0 || outcome.diagnostics.length > 0 || batch.json || job.printsRecords) progress?.clear();
    summary.isCutShort ||= isCutShort || !print(held);
    if (summary.isCutShort) return false;
    if (batch.json) print(batch.json(file, outcome));
    else report(outcome.diagnostics.filter((diagnostic) => isNews(diagnostic, file)));
    summary.status = Math.max(summary.status, statusOf(outcome.diagnostics)) as Status;
    batch.onOutcome?.(file, outcome);
    return true;
  };

  const inWorkers = async (share: readonly InputFile[], threads: number, skip: number): Promise<typeof summary> => {
    const onResult = (index: number, result: Result): boolean => accept(share[index], result);
    await runPool(job.name, { settings, files: share, skip }, { threads, progress, onResult, onDependency });
    return summary;
  };

  const threads = workersFor(batch, showsProgress);
  if (threads > 0) return inWorkers(files, threads, 0);
  watchMemory(isHeapNearlyFull);
  const task = job.prepare(settings, { onRead() {}, onTemporary() {}, onDependency });
  for (const [index, file] of files.entries()) {
    const result = await perform(job, task, file, { isDue: true, wait() {}, skip: 0 });
    const mayRetry = file.size !== undefined && result.outcome.diagnostics.some(({ outOfStack }) => outOfStack);
    if (mayRetry) return inWorkers(files.slice(index), 1, result.printed);
    if (!accept(file, result)) break;
  }
  return summary;
}
