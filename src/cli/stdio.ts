/**
 * Blocking reads and writes on descriptors. Blocking is the back-pressure, works from any thread, and spares
 * the command the milliseconds that Node's streams take to load.
 */
import { fstatSync, readSync, writeSync } from 'node:fs';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** Another process may have made a shared pipe non-blocking, and then there is no way to wait but to try again. */
function blocking(transfer: () => number): number {
  for (let pause = 0.1; ; pause = Math.min(20, 2 * pause)) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(neverSignalled, 0, 0, pause);
    }
  }
}

/** The number of bytes read, which is 0 only at the end. */
export function readSome(descriptor: number, buffer: Uint8Array): number {
  return blocking(() => readSync(descriptor, buffer));
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += blocking(() => writeSync(descriptor, bytes, done));
}

/** False if the reader has gone, as `head` does. */
export function print(content: string | Uint8Array, descriptor = STDOUT): boolean {
  try {
    writeAll(descriptor, typeof content === 'string' ? Buffer.from(content) : content);
    return true;
  } catch (error) {
    if (errorCode(error) === 'EPIPE' || errorCode(error) === 'ECONNRESET' || descriptor === STDERR) return false;
    throw error;
  }
}

/** One line of JSON Lines. */
export function jsonLine(value: unknown): string {
  return `${JSON.stringify(value)}\n`;
}

export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(descriptor);
}

export function hasColor(descriptor: number): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : TERM !== 'dumb' && isTerminal(descriptor);
}
