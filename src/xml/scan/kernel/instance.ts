/** The one instance of the kernel, which all readers share. Where WebAssembly cannot run, they do without. */
import { KERNEL_BYTES } from './bytes.js';

interface Functions {
  learn(shape: number, shorter: number, length: number): void;
  forget(): void;
  scan(from: number, base: number, gap: number): number;
  replay(
    first: number,
    count: number,
    state: number,
    parent: number,
    flags: number,
    firstRow: number,
    maxDepth: number,
  ): number;
  forgetMoves(): void;
  countBreaks(blocks: number): number;
  countChars(blocks: number): number;
}

export interface Kernel extends Functions {
  /** How many bytes `window` and `scratch` take. Each has room for one more. */
  readonly capacity: number;
  readonly window: Uint8Array;
  readonly scratch: Uint8Array;
  readonly tokens: Int32Array;
  readonly moves: Int32Array;
  readonly rows: Int32Array;
  readonly openers: Int32Array;
  readonly results: Int32Array;
}

/** What the kernel calls. */
export const host: { workOut?: (slot: number, state: number, shape: number, gap: number) => void } = {};

function instantiate(): Kernel {
  const binary = atob(KERNEL_BYTES);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const workOut: typeof host.workOut = (...move) => host.workOut?.(...move);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { workOut } });
  const { buffer } = exports.memory as WebAssembly.Memory;
  const constant = (name: string): number => (exports[name] as WebAssembly.Global).value;
  return {
    ...(exports as unknown as Functions),
    capacity: constant('CAPACITY'),
    window: new Uint8Array(buffer, constant('WINDOW')),
    scratch: new Uint8Array(buffer, constant('SCRATCH')),
    tokens: new Int32Array(buffer, constant('TOKENS')),
    moves: new Int32Array(buffer, constant('MOVES')),
    rows: new Int32Array(buffer, constant('ROWS')),
    openers: new Int32Array(buffer, constant('OPENERS')),
    results: new Int32Array(buffer, constant('RESULTS')),
  };
}

let instance: Kernel | null | undefined;

export function kernel(): Kernel | null {
  if (instance === undefined) {
    try {
      // Its memory is little-endian, and tokens are read in the machine's order.
      instance = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? instantiate() : null;
    } catch {
      // A content security policy, an old engine or a cap on address space.
      instance = null;
    }
  }
  return instance;
}
