/** A thread of the pool. It claims the files one at a time from a shared counter, so it never waits for a message. */
import { parentPort, workerData } from 'node:worker_threads';
import { job as check } from '../jobs/check.js';
import { job as edit } from '../jobs/edit.js';
import { job as find } from '../jobs/find.js';
import { job as fmt } from '../jobs/fmt.js';
import { job as run } from '../jobs/run.js';
import { job as validate } from '../jobs/validate.js';
import { type Job, perform } from './job.js';
import { type Assignment, type Message, NEXT, READ, TURN } from './protocol.js';

const JOBS: readonly Job<never>[] = [check, run, validate, find, edit, fmt];

/** How much output a worker may hand in ahead of its turn. This keeps the pool's memory constant. */
const BACKLOG = 16 * 1024 * 1024;

function post(message: Message): void {
  parentPort?.postMessage(message);
}

async function work({ job: name, settings, files, skip, counters }: Assignment): Promise<void> {
  const [job] = JOBS.filter((known) => known.name === name);
  const task = job.prepare(settings as never, {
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
    const result = await perform(job, task, files[index], { wait, skip: index === 0 ? skip : 0 });
    backlog += result.held.length;
    if (backlog > BACKLOG) wait();
    post({ kind: 'result', index, result });
  }
}

work(workerData);
