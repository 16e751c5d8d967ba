/**
 * The content of a source element in which some descendants were replaced. A filter that acts on few names need not build
 * the elements between them, and the writer copies the bytes between them. Only a pattern makes it a hedge.
 */
import type { Tree } from '../xml/tree.js';
import { Builder } from './builder.js';
import type { Hedge } from './hedge.js';
import { replaceRange } from './layout.js';
import { Element, type LazyContent } from './nodes.js';

export interface Patch {
  readonly row: number;
  readonly result: Hedge;
}

export class Patches implements LazyContent {
  constructor(
    private readonly tree: Tree,
    private readonly row: number,
    /** In document order, none inside another. Those from `from` up to `to` lie in this element. */
    readonly list: readonly Patch[],
    readonly from = 0,
    readonly to = list.length,
  ) {}

  toHedge(): Hedge {
    const { tree, list, to } = this;
    const children = Element.at(tree, this.row).peek();
    const out = new Builder();
    let [next, copied] = [this.from, 0];
    children.toArray().forEach((child, index) => {
      if (child.kind !== 'element' || next === to || list[next].row >= tree.after(child.row)) return;
      const first = next;
      if (list[first].row === child.row)
        replaceRange(out, children, copied, index, index + 1, list[next++].result, false);
      else {
        next = this.indexOf(tree.after(child.row), first);
        out.append(children, copied, index);
        out.add(child.withChildren(new Patches(tree, child.row, list, first, next)));
      }
      copied = index + 1;
    });
    out.append(children, copied);
    return out.content();
  }

  /** The first patch at the row or later. */
  private indexOf(row: number, from: number): number {
    let low = from;
    for (let high = this.to; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.list[middle].row < row) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
