import type { Sink } from '../../xml/sink.js';
import type { Hedge } from '../hedge.js';
import type { Element } from '../nodes.js';
import { textOf } from '../values.js';

/** Takes a result whole or, in a streamed run, piece by piece. */
export interface Writer {
  write(hedge: Hedge): void;
  /** Begins an element whose content is to follow. */
  open(element: Element): void;
  /** Ends the innermost such element, which is now at this row. */
  close(row: number): void;
  /** Lets go of the input's bytes, which are about to move. */
  pause(): void;
  finish(): void;
}

export const NOWHERE: Sink = { write() {}, writeText() {} };

export function textWriter(sink: Sink): Writer {
  const nothing = (): void => {};
  return {
    write: (hedge) => sink.writeText(textOf(hedge)),
    open: nothing,
    close: nothing,
    pause: nothing,
    finish: nothing,
  };
}

export function bothWriters(...writers: readonly [Writer, Writer]): Writer {
  const each = (act: (writer: Writer) => void): void => writers.forEach(act);
  return {
    write: (hedge) => each((writer) => writer.write(hedge)),
    open: (element) => each((writer) => writer.open(element)),
    close: (row) => each((writer) => writer.close(row)),
    pause: () => each((writer) => writer.pause()),
    finish: () => each((writer) => writer.finish()),
  };
}

/** Stops the run, for a fault in the output that types cannot exclude. */
export type Refusal = (problem: string) => never;
