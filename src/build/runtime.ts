/** The entry point of what a built module carries. */
import { textOf } from '../api/output.js';
import { type Arguments, call } from './call.js';
import type { Image } from './image.js';
import { revive } from './revive.js';

/** The module's two exports: the program as a function to text, and to bytes. */
export function load(image: Image): [(...args: unknown[]) => string, (...args: unknown[]) => Uint8Array] {
  const program = revive(image);
  const toBytes = (...args: unknown[]): Uint8Array =>
    call(program, ...((program.input ? args : ['', ...args]) as Arguments));
  return [(...args) => textOf(toBytes(...args)), toBytes];
}
