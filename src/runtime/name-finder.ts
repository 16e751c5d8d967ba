import { hasName, type NameSet } from '../automata/name-set.js';
import type { Tree } from '../xml/tree.js';

const [UNKNOWN, MEMBER, OTHER] = [0, 1, 2];

/** Looks for names in a document's index. It remembers the last one found, so a descent towards it stays linear. */
export class NameFinder {
  private tree: Tree | undefined = undefined;
  private from = 0;
  private found = 0;
  /** By name id. */
  private verdicts = new Uint8Array(64);

  constructor(private readonly names: NameSet) {}

  /** The first row from `from` up to `end` that has one of the names, or else `end`. */
  next(tree: Tree, from: number, end: number): number {
    if (tree === this.tree && this.from <= from && from <= this.found) return Math.min(this.found, end);
    const { tags } = tree;
    for (let row = from; row < end; row++) {
      const { name } = tags[row];
      if (name.id >= this.verdicts.length) this.verdicts = new Uint8Array(2 * name.id);
      if (this.verdicts[name.id] === UNKNOWN) this.verdicts[name.id] = hasName(this.names, name) ? MEMBER : OTHER;
      if (this.verdicts[name.id] === OTHER) continue;
      this.tree = tree;
      this.from = from;
      this.found = row;
      return row;
    }
    return end;
  }

  /** Whether a descendant of the row has one of the names. */
  occursInside(tree: Tree, row: number): boolean {
    const end = tree.after(row);
    return this.next(tree, row + 1, end) < end;
  }
}
