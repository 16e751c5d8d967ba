/** Runs the kernel over a reader's bytes, and hands the tags that it finds to the builder. */
import type { Limits } from '../../base/limits.js';
import type { Builder } from '../builder.js';
import { Flaw } from '../flaw.js';
import { MAX_SHAPE_ATTRIBUTES, MAX_SHAPE_NAME, type Shape, shapes } from '../shape.js';
import type { Tree } from '../tree.js';
import { encodeUtf8 } from '../utf8.js';
import { type Kernel, kernel } from './kernel/instance.js';
import { Replayer } from './replay.js';

const START_TAG = 0;
const END_TAG = 2;

/** The trie that the kernel knows, and how much of it. */
let taught: readonly Shape[] = [];
let taughtCount = 0;
/** Numbers the loads of the window, since reading a schema or an include may interrupt a reader. */
let loads = 0;

function teach(fast: Kernel): void {
  if (taught !== shapes.all) {
    if (taughtCount > 0) fast.forget();
    taught = shapes.all;
    taughtCount = 1;
  }
  for (; taughtCount < taught.length; taughtCount++) {
    const { id, shorter, name } = taught[taughtCount];
    const bytes = encodeUtf8(name);
    fast.scratch.set(bytes);
    fast.learn(id, shorter?.id ?? 0, bytes.length);
  }
}

export class Accelerator {
  /** The range of the tree's bytes that is in the window, if `load` is still the latest. */
  private start = 0;
  private end = 0;
  private load = -1;
  /** The token being handled, for the place of a flaw. */
  private current = 0;
  private readonly replayer: Replayer;

  private constructor(
    private readonly fast: Kernel,
    private readonly tree: Tree,
    private readonly builder: Builder,
    private readonly limits: Limits,
  ) {
    this.replayer = new Replayer(fast, tree, builder, limits.depth);
  }

  /** Undefined without a kernel, or if the limits are so low that what it accepts might be past one. */
  static create(tree: Tree, builder: Builder, limits: Limits): Accelerator | undefined {
    const fast = kernel();
    const fits =
      fast &&
      limits.text >= fast.capacity &&
      limits.name >= MAX_SHAPE_NAME &&
      limits.attributes >= MAX_SHAPE_ATTRIBUTES;
    return fits ? new Accelerator(fast, tree, builder, limits) : undefined;
  }

  /** The tree's bytes have moved or grown. */
  invalidate(): void {
    this.load = -1;
  }

  /** Reads on from a position inside the root element, and gives the position at which it could not. */
  run(position: number): number {
    const { fast, tree, builder } = this;
    if (this.load !== loads || (position > this.end - 1024 && this.end < tree.length)) {
      this.load = ++loads;
      this.start = position;
      this.end = Math.min(tree.length, position + fast.capacity);
      fast.window.set(tree.bytes.subarray(position, this.end));
      fast.window[this.end - position] = 0;
    }
    if (taught !== shapes.all || taughtCount < taught.length) teach(fast);
    const count = fast.scan(position - this.start, this.start, builder.gap);
    // A gap that is past the limit is left for the reader to refuse.
    if (count > 0 && fast.tokens[2] - builder.gapStart > this.limits.text) return position;
    builder.reserve(count);
    try {
      return this.build(4 * count);
    } catch (error) {
      throw error instanceof Flaw ? error.at(fast.tokens[this.current + 2], fast.tokens[this.current + 3]) : error;
    }
  }

  private build(length: number): number {
    const { builder, replayer } = this;
    const { tokens } = this.fast;
    const all = taught;
    for (let i = 0; i < length; i += 4) {
      if ((tokens[i] & 3) !== END_TAG && --replayer.paused < 0) {
        i = 4 * replayer.take(i / 4, length / 4);
        if (i === length) break;
      }
      const shape = all[tokens[i] >> 2];
      const kind = tokens[i] & 3;
      const end = tokens[i + 3];
      this.current = i;
      if (kind !== END_TAG) builder.open(shape, tokens[i + 2], end, tokens[i + 1]);
      if (kind === START_TAG) continue;
      builder.close(shape, kind === END_TAG ? tokens[i + 2] : end, end, kind === END_TAG ? tokens[i + 1] : 0);
      if (builder.depth === 0) return end;
    }
    builder.gap = tokens[length + 1];
    return tokens[length + 2];
  }
}
