/** A thread of the pool. It claims the files one at a time from a shared counter, so it never waits for a message. */
import { type Job, perform } from './job.js';
import { type Assignment, type Message, NEXT, READ, TURN } from './protocol.js';

/** How much output a worker may hand in ahead of its turn. This keeps the pool's memory constant. */
const BACKLOG = 16 * 1024 * 1024;

/** A command exports this, bound to its job, as `worker`: that is what the pool calls in each thread. */
export async function serve<Settings>(job: Job<Settings>): Promise<void> {
  const { parentPort, workerData } = process.getBuiltinModule('node:worker_threads');
  const { settings, files, skip, counters }: Assignment<Settings> = workerData;
  const post = (message: Message): void => parentPort?.postMessage(message);
  const task = job.prepare(settings, {
    onRead: (bytes) => Atomics.add(counters, READ, Math.round(bytes / 1024)),
    onTemporary: (path) => post({ kind: 'temporary', path }),
    onDependency: (path) => post({ kind: 'dependency', path }),
  });
  let backlog = 0;
  for (let index = Atomics.add(counters, NEXT, 1); index < files.length; index = Atomics.add(counters, NEXT, 1)) {
    const wait = (): void => {
      for (let turn = Atomics.load(counters, TURN); turn < index; turn = Atomics.load(counters, TURN)) {
        Atomics.wait(counters, TURN, turn);
      }
      backlog = 0;
    };
    const isDue = Atomics.load(counters, TURN) === index;
    const result = await perform(job, task, files[index], { isDue, wait, skip: index === 0 ? skip : 0 });
    backlog += result.held.length;
    if (backlog > BACKLOG) wait();
    post({ kind: 'result', index, result });
  }
}
