/**
 * Moves input into a tree's bytes, a slice at a time. An entity with markup, or an include, is read by giving the
 * unscanned bytes back and taking the next slices from its replacement.
 */
import { wholeFile } from '../base/diagnostic.js';
import type { Entity } from './dtd/dtd.js';
import { obstacle } from './flaw.js';
import type { Tree } from './tree.js';
import { concatBytes, NO_BYTES } from './utf8.js';

interface Input {
  bytes: Uint8Array;
  /** How much has been moved into the tree. */
  taken: number;
  readonly entity?: Entity;
  /** Called once a replacement has been read. */
  readonly finish?: () => void;
}

/** Slices start small after a splice and double, so that giving bytes back costs no more than scanning them. */
const LEAST_SLICE = 256;
const MOST_SLICE = 1 << 18;
/** Offsets are 32-bit integers. */
const MOST_HELD = 2 ** 31 - 1;

export class Intake {
  /** The document's current chunk, then the replacements being read. */
  private readonly inputs: Input[] = [{ bytes: NO_BYTES, taken: 0 }];
  private slice = MOST_SLICE;
  /** How many of the document's own bytes have been moved into the tree. */
  received = 0;

  constructor(
    private readonly tree: Tree,
    /** How much room to make at first. */
    private readonly room: number,
  ) {}

  /** How many replacements are being read. */
  get nesting(): number {
    return this.inputs.length - 1;
  }

  isReading(entity: Entity): boolean {
    return this.inputs.some((input) => input.entity === entity);
  }

  offer(chunk: Uint8Array): void {
    this.inputs[0] = { bytes: chunk, taken: 0 };
  }

  /** Appends a slice to the tree's bytes, and says whether it was the last of its chunk or replacement. */
  take(): boolean {
    const { tree } = this;
    const input = this.inputs[this.nesting];
    const count = Math.min(this.slice, input.bytes.length - input.taken);
    if (tree.length + count > tree.bytes.length) this.grow(tree.length + count);
    tree.bytes.set(input.bytes.subarray(input.taken, input.taken + count), tree.length);
    tree.length += count;
    input.taken += count;
    if (this.nesting === 0) this.received += count;
    this.slice = Math.min(MOST_SLICE, 2 * this.slice);
    return input.taken === input.bytes.length;
  }

  /** Drops the tree's bytes from `start`. Those from `end` will come again, after the replacement. */
  enter(start: number, end: number, replacement: Omit<Input, 'taken'>): void {
    const { tree } = this;
    const input = this.inputs[this.nesting];
    const rest = tree.bytes.subarray(end, tree.length);
    if (this.nesting === 0) this.received -= rest.length;
    if (rest.length <= input.taken) input.taken -= rest.length;
    else Object.assign(input, { bytes: concatBytes([rest, input.bytes.subarray(input.taken)]), taken: 0 });
    tree.length = start;
    this.slice = LEAST_SLICE;
    this.inputs.push({ ...replacement, taken: 0 });
  }

  leave(): void {
    this.inputs.pop()?.finish?.();
  }

  private grow(needed: number): void {
    const { tree } = this;
    if (needed > MOST_HELD) {
      const message = 'this needs more than the limit of 2 GB of one document in memory at once';
      throw obstacle(message).placed(wholeFile(tree.file));
    }
    const bytes = new Uint8Array(Math.min(MOST_HELD, Math.max(needed, 2 * tree.bytes.length, this.room)));
    bytes.set(tree.bytes.subarray(0, tree.length));
    tree.bytes = bytes;
  }
}
