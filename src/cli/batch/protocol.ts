/** What the pool and its workers share. */
import type { InputFile } from '../files/read.js';
import type { Result } from './job.js';

/** Cells of the shared counters: the next file to claim, the file whose output is due, and KiB of input read. */
export const NEXT = 0;
export const TURN = 1;
export const READ = 2;

export interface Assignment<Settings = unknown> {
  readonly settings: Settings;
  readonly files: readonly InputFile[];
  /** Bytes of the first file's output that have been printed already. */
  readonly skip: number;
  readonly counters: Int32Array;
}

export type Message =
  | { readonly kind: 'result'; readonly index: number; readonly result: Result }
  | { readonly kind: 'temporary' | 'dependency'; readonly path: string };
