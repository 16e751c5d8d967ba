/** The one instance of kernel.as, which all readers share. Where WebAssembly cannot run, they do without. */
import { KERNEL_BYTES } from './kernel-bytes.js';

interface Functions {
  learn(shape: number, shorter: number, length: number): void;
  forget(): void;
  scan(from: number, base: number, gap: number): number;
  countBreaks(blocks: number): number;
  countChars(blocks: number): number;
}

export interface Kernel extends Functions {
  /** How many bytes `window` and `scratch` take. Each has room for one more. */
  readonly capacity: number;
  readonly window: Uint8Array;
  readonly scratch: Uint8Array;
  readonly tokens: Int32Array;
}

function instantiate(): Kernel {
  const bytes = Uint8Array.from(atob(KERNEL_BYTES), (char) => char.charCodeAt(0));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
  const { buffer } = exports.memory as WebAssembly.Memory;
  const constant = (name: string): number => (exports[name] as WebAssembly.Global).value;
  return {
    ...(exports as unknown as Functions),
    capacity: constant('CAPACITY'),
    window: new Uint8Array(buffer, constant('WINDOW')),
    scratch: new Uint8Array(buffer, constant('SCRATCH')),
    tokens: new Int32Array(buffer, constant('TOKENS')),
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
