/** Counts lines and characters in UTF-8, sixteen bytes at a time where the range is long. */
import { isContinuation } from '../utf8.js';
import { kernel } from './kernel/instance.js';

const LONG = 256;

/** Counts all but a short tail, of at least one byte. Gives the count and the start of the tail. */
function countBlocks(
  method: 'countBreaks' | 'countChars',
  bytes: Uint8Array,
  start: number,
  end: number,
): [number, number] {
  const fast = kernel();
  let count = 0;
  let from = start;
  while (fast && end - from > 16) {
    const blocks = Math.min(fast.capacity, end - from - 1) >> 4;
    fast.scratch.set(bytes.subarray(from, from + 16 * blocks + 1));
    count += fast[method](blocks);
    from += 16 * blocks;
  }
  return [count, from];
}

/** A CRLF counts at its LF, so this may look one byte past the end, as far as `length`. */
export function countBreaks(bytes: Uint8Array, start: number, end: number, length: number): number {
  let [count, i] = end - start > LONG ? countBlocks('countBreaks', bytes, start, end) : [0, start];
  for (; i < end; i++) if (bytes[i] === 10 || (bytes[i] === 13 && (i + 1 === length || bytes[i + 1] !== 10))) count++;
  return count;
}

export function countChars(bytes: Uint8Array, start: number, end: number): number {
  let [count, i] = end - start > LONG ? countBlocks('countChars', bytes, start, end) : [0, start];
  for (; i < end; i++) if (!isContinuation(bytes[i])) count++;
  return count;
}
