/** The entry point of the worker. */
import { WORK } from './work.js';

export interface Request {
  readonly task: keyof typeof WORK;
  readonly args: readonly unknown[];
}

export type Reply = { readonly result: unknown } | { readonly error: string };

addEventListener('message', async ({ data: { task, args } }: MessageEvent<Request>) => {
  const work = WORK[task] as (...args: readonly unknown[]) => unknown;
  try {
    postMessage({ result: await work(...args) } satisfies Reply);
  } catch (error) {
    postMessage({ error: String(error) } satisfies Reply);
  }
});
