/** A worker that does one task at a time. Nothing can interrupt a task, so the worker is replaced to end one. */
import type { WORK } from './work.js';
import type { Reply, Request } from './worker.js';

/** The bundle of worker.ts, which the build puts here so that the page also works when it is opened from disk. */
declare const WORKER_SOURCE: string;

type Work = typeof WORK;

/** A later task took the place of this one. */
export class Superseded extends Error {}
export class TimedOut extends Error {}

const script = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));

export class Thread {
  private worker = new Worker(script);
  /** Ends the task in progress. */
  private abandon: ((reason: Error) => void) | null = null;

  /** With `seconds`, the task is given up after that long. */
  do<Task extends keyof Work>(
    task: Task,
    args: Parameters<Work[Task]>,
    seconds?: number,
  ): Promise<Awaited<ReturnType<Work[Task]>>> {
    this.stop();
    return new Promise((resolve, reject) => {
      const timer = seconds && setTimeout(() => this.abandon?.(new TimedOut()), 1000 * seconds);
      const settle = (): void => {
        clearTimeout(timer);
        this.abandon = this.worker.onmessage = this.worker.onerror = null;
      };
      this.abandon = (reason) => {
        settle();
        this.worker.terminate();
        this.worker = new Worker(script);
        reject(reason);
      };
      this.worker.onerror = ({ message }) => this.abandon?.(new Error(message));
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        settle();
        if ('error' in data) reject(new Error(data.error));
        else resolve(data.result as Awaited<ReturnType<Work[Task]>>);
      };
      this.worker.postMessage({ task, args } satisfies Request);
    });
  }

  stop(): void {
    this.abandon?.(new Superseded());
  }
}
