/** The transducer's pass over one sequence of siblings. */
import type { FilterState, Step } from '../core/filter-state.js';
import { Builder } from './builder.js';
import { Cursor } from './cursor.js';
import { Hedge } from './hedge.js';
import { replaceRange } from './layout.js';
import type { Element, LazyContent } from './nodes.js';
import { type Patch, Patches } from './patches.js';
import type { Frame } from './values.js';

/** A scope that has begun: where, and in which frame. */
interface Opened {
  readonly position: number;
  readonly frame: Frame;
  readonly outer: Opened | undefined;
}

export class Level extends Cursor {
  /** Just after the last item consumed. */
  position = 0;
  opened: Opened | undefined = undefined;
  /** The step whose element is being filtered by the level below. */
  step: Step | undefined = undefined;
  /** The nodes before this index have been dealt with in `out`. */
  private copied = 0;
  private out: Builder | undefined = undefined;
  private patches: Patch[] | undefined = undefined;

  constructor(
    hedge: Hedge,
    public state: FilterState,
    public frame: Frame,
    readonly parent: Level | undefined,
    /** Set if the hedge has only those descendants of this source element that the filter acts on. */
    private readonly host?: Element,
  ) {
    super(hedge);
  }

  /** Replaces the nodes from `start` up to the position. With `keepInner`, comments between them stay. */
  replace(start: number, result: Hedge, keepInner: boolean): void {
    if (this.host) {
      this.patches ??= [];
      this.patches.push({ row: (this.at(start) as Element).row, result });
      return;
    }
    this.out ??= new Builder();
    replaceRange(this.out, this.hedge, this.copied, start, this.position, result, keepInner);
    this.copied = this.position;
  }

  /** Replaces the element that was just consumed. */
  put(element: Element): void {
    if (this.host) this.replace(this.position - 1, Hedge.of([element]), false);
    else {
      this.keepUpTo(this.position - 1).add(element);
      this.copied = this.position;
    }
  }

  /** Ends the result before the node at `index`. */
  cut(index: number): void {
    this.keepUpTo(index);
    this.copied = this.hedge.length;
  }

  private keepUpTo(index: number): Builder {
    this.out ??= new Builder();
    this.out.append(this.hedge, this.copied, index);
    return this.out;
  }

  result(): Hedge {
    return this.out ? this.keepUpTo(this.hedge.length).content() : this.hedge;
  }

  /** The enclosing element's new content, if that has changed. */
  change(): Hedge | LazyContent | undefined {
    const { host, patches } = this;
    return host?.tree && patches ? new Patches(host.tree, host.row, patches) : this.out && this.result();
  }
}
