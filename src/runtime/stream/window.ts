/**
 * A window on a document that is still being read. It offers the complete siblings at its front to a consumer, enters
 * elements that are too long to wait for, and lets the reader drop whatever has been consumed.
 */
import type { Reader } from '../../xml/reader.js';
import { LOOKAHEAD } from '../../xml/rows.js';
import { Hedge } from '../hedge.js';
import { addChildren, addGap, Element, type Node } from '../nodes.js';

/** Consumes a document level by level. The outermost level has just the root. */
export interface Levels {
  /**
   * Takes the next part of the current level, of which more may follow, and says how many nodes it has consumed.
   * `open` is the last node if that is still being read; to consume it is to enter it.
   */
  part(hedge: Hedge, open: Element | undefined): number;
  /** Takes all that is left of the current level, the content of `row` (-1 for the outermost), and leaves it. */
  rest(hedge: Hedge, row: number): void;
  /** The document's bytes and rows are about to move. */
  pause(): void;
}

export class Window {
  /** The rows of the elements that have been entered. */
  private readonly entered: number[] = [];
  /** The first row and the first byte that have not been consumed. */
  private row = 0;
  private offset = 0;
  /** The length at which to try again. What is undecided is looked at only when it has doubled, which keeps this linear. */
  private patience = LOOKAHEAD;
  private rooted = false;

  constructor(
    private readonly reader: Reader,
    private readonly levels: Levels,
  ) {}

  /** To be called after each chunk. */
  advance(): void {
    const { reader, entered } = this;
    const { tree } = reader;
    if (tree.length < this.patience || tree.rows === 0) return;
    // A filter trusts its input to be valid, so an invalid document is only read on for more errors.
    if (reader.failed) reader.release(tree.rows, reader.complete);
    else {
      while (this.step());
      if (entered.length > 0) {
        this.levels.pause();
        this.offset -= reader.release(this.row, this.offset);
        this.row = entered.length;
        for (let depth = 0; depth < entered.length; depth++) entered[depth] = depth;
      }
    }
    this.patience = tree.length + Math.max(tree.length, LOOKAHEAD / 4);
  }

  /** To be called once the reader has ended. */
  finish(): void {
    while (this.entered.length > 0) this.step();
    this.levels.rest(this.rooted ? Hedge.EMPTY : Hedge.of([Element.at(this.reader.tree, 0)]), -1);
  }

  /** Whether the window has gone in or out, so that there may be more to do. */
  private step(): boolean {
    const { tree } = this.reader;
    const parent = this.entered.at(-1);
    if (parent === undefined) return !this.rooted && this.isLong(0) && this.offer([Element.at(tree, 0)], 0);
    const limit = tree.after(parent);
    let open = this.row;
    while (open < limit && !tree.isOpen(open)) open = tree.after(open);
    const nodes: Node[] = [];
    const reached = addChildren(nodes, tree, parent, this.row, open, this.offset);
    if (tree.isOpen(parent)) {
      if (open < limit && this.isLong(open)) addChildren(nodes, tree, parent, open, limit, reached);
      return this.offer(nodes, open);
    }
    addGap(nodes, tree, parent, reached, tree.contentEnd(parent), tree.textAtEnd(parent));
    this.levels.rest(Hedge.of(nodes), parent);
    this.entered.pop();
    this.row = limit;
    this.offset = tree.end(parent);
    return true;
  }

  /** Once an element is this long, it is settled which of its whitespace so far is layout. */
  private isLong(row: number): boolean {
    const { tree, complete } = this.reader;
    return tree.isOpen(row) && complete - tree.contentStart(row) >= LOOKAHEAD;
  }

  private offer(nodes: readonly Node[], openRow: number): boolean {
    const { tree } = this.reader;
    const last = nodes.at(-1);
    const open = last?.kind === 'element' && last.row === openRow ? last : undefined;
    const consumed = nodes.slice(0, this.levels.part(Hedge.of(nodes), open));
    if (open && consumed.length === nodes.length) {
      this.entered.push(open.row);
      this.rooted = true;
      this.row = open.row + 1;
      this.offset = tree.contentStart(open.row);
      return true;
    }
    const element = consumed.findLast((node) => node.kind === 'element');
    const end = consumed.at(-1);
    if (element) this.row = tree.after(element.row);
    if (end?.kind === 'element') this.offset = tree.end(end.row);
    else if (end?.kind === 'layout') this.offset = end.end;
    else if (end?.kind === 'text' && end.extent) this.offset = end.extent.end;
    return false;
  }
}
