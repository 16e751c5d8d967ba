/**
 * Lets the kernel build, and validate, whole elements by itself. What the builder and its observer do at a tag mostly
 * follows from their state, the tag's shape and the kind of gap before it. Such a move is worked out here once, and
 * kernel/replay.as repeats it. An element in which anything depends on a value, or is wrong, goes to the builder.
 */
import { cached } from '../../base/memo.js';
import type { Builder, Forecast, Outlook } from '../builder.js';
import type { Dtd } from '../dtd/dtd.js';
import { Flaw } from '../flaw.js';
import { COLUMNS, FLAGS, NEEDS_DOCTYPE, TAG_NEEDS_DOCTYPE, UNRULED } from '../rows.js';
import type { Scope } from '../scope.js';
import { shapes } from '../shape.js';
import { type Tag, tagOf } from '../tag.js';
import type { Tree } from '../tree.js';
import { host, type Kernel } from './kernel/instance.js';

/** An element that fails is tried again from each of its descendants, so this bounds how often a tag is looked at. */
const MAX_DEPTH = 16;
const MAX_MOVES = 4096;
const MOVE_SIZE = 8;

/** An attempt costs about as much as it saves on this many rows. Where they do not pay, attempts pause. */
const ATTEMPT_COST = 3;
const MAX_CREDIT = 300;
const PAUSE = 3000;

const UNOBSERVED: Outlook = {
  open: (tag) => ({ ruling: UNRULED, tag, inner: UNOBSERVED, after: UNOBSERVED }),
  close: () => UNRULED,
};

interface State {
  readonly outlook: Outlook;
  readonly scope: Scope;
  readonly lists: Dtd['attributes'];
}

/** The kernel's table of moves, seen from this side. */
class Moves {
  readonly trie = shapes.all;
  /** By slot. */
  readonly forecasts = new Array<Forecast>(2 * MAX_MOVES + 8);
  count = 0;
  /** A state's number is its index plus one, since a key of 0 marks a free slot. */
  private readonly states: State[] = [];
  private readonly numbers = new Map<Outlook, Map<Scope, Map<Dtd['attributes'], number>>>();

  constructor(private readonly fast: Kernel) {
    host.workOut = (slot, state, shape, gap) => this.workOut(slot, this.states[state - 1], shape, gap);
  }

  /** Whether it is time to begin again, which also lets go of old schemas. */
  get isStale(): boolean {
    return this.count + this.states.length > MAX_MOVES || this.trie !== shapes.all;
  }

  numberOf(outlook: Outlook, scope: Scope, lists: Dtd['attributes']): number {
    const known = this.numbers.get(outlook)?.get(scope)?.get(lists);
    if (known !== undefined) return known;
    const byScope = cached(this.numbers, outlook, () => new Map());
    cached(byScope, scope, () => new Map()).set(lists, this.states.push({ outlook, scope, lists }));
    return this.states.length;
  }

  private workOut(slot: number, state: State, shape: number, gap: number): void {
    const { outlook, scope, lists } = state;
    const at = MOVE_SIZE * slot + 2;
    this.count++;
    if (shape === 0) {
      this.fast.moves[at] = outlook.close(gap) ?? -1;
      return;
    }
    const tag = this.plainTag(shape, state);
    const forecast = tag && outlook.open(tag, gap);
    if (!forecast) return;
    const hasDefaults = tag.attributes.length > tag.shape.attributes;
    const flags = forecast.ruling | (hasDefaults ? TAG_NEEDS_DOCTYPE | NEEDS_DOCTYPE : 0);
    const inner = this.numberOf(forecast.inner, tag.scope, lists);
    this.fast.moves.set([flags, inner, this.numberOf(forecast.after, scope, lists), tag.shape.element.id], at);
    this.forecasts[slot] = forecast;
  }

  /** Undefined if the builder would have to look at a value, or would object. */
  private plainTag(id: number, { scope, lists }: State): Tag | undefined {
    const shape = this.trie[id];
    try {
      const tag = shape.declares ? undefined : tagOf(shape, scope, lists);
      return tag?.tokenized ? undefined : tag;
    } catch (error) {
      if (error instanceof Flaw) return undefined;
      throw error;
    }
  }
}

let moves: Moves | undefined;

export class Replayer {
  private credit = MAX_CREDIT;
  /** How many more start tags go straight to the builder. */
  paused = 0;

  constructor(
    private readonly fast: Kernel,
    private readonly tree: Tree,
    private readonly builder: Builder,
    private readonly maxDepth: number,
  ) {}

  /** Takes whole elements from the start tag that is token `first`, and gives the first token that is left. */
  take(first: number, count: number): number {
    const { fast, tree, builder } = this;
    this.paused = 0;
    const { observer, row: parent } = builder;
    const outlook = observer ? observer.outlook?.() : UNOBSERVED;
    if (!moves || moves.isStale) {
      if (moves) fast.forgetMoves();
      moves = new Moves(fast);
    }
    const flagsAt = parent * COLUMNS + FLAGS;
    const state = outlook ? moves.numberOf(outlook, builder.scope, builder.lists) : 0;
    const depth = Math.min(MAX_DEPTH, this.maxDepth - builder.depth);
    const rows = outlook ? fast.replay(first, count, state, parent, tree.index[flagsAt], tree.rows, depth) : 0;
    this.credit = Math.min(MAX_CREDIT, this.credit + rows - ATTEMPT_COST);
    if (this.credit < 0) [this.credit, this.paused] = [MAX_CREDIT / 4, PAUSE];
    if (rows === 0) return first;
    const { results, openers } = fast;
    tree.index.set(fast.rows.subarray(COLUMNS, (rows + 1) * COLUMNS), tree.rows * COLUMNS);
    tree.index[flagsAt] = results[1];
    copyTags(moves.forecasts, openers, rows, tree.tags, tree.rows);
    builder.gapStart = tree.end(tree.rows + results[2]);
    tree.rows += rows;
    observer?.catchUp?.(moves.forecasts[openers[results[2]]]);
    return results[0];
  }
}

/** On its own, since it is the only loop here and the engine optimises a small function soonest. */
function copyTags(forecasts: readonly Forecast[], openers: Int32Array, count: number, tags: Tag[], from: number): void {
  for (let i = 0; i < count; i++) tags[from + i] = forecasts[openers[i]].tag;
}
