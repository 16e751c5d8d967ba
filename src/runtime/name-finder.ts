import { hasName, type NameSet } from '../automata/name-set.js';
import type { Tree } from '../xml/tree.js';

/** Looks for names in a document's index. It remembers the last one found, so a descent towards it stays linear. */
export class NameFinder {
  private tree: Tree | undefined = undefined;
  private from = 0;
  private found = 0;
  /** By name id: 0 if not yet known, else 1 for a member and 2 for another name. */
  private members = new Uint8Array(256);

  constructor(private readonly names: NameSet) {}

  /** Whether a descendant of the row has one of the names. */
  occursInside(tree: Tree, row: number): boolean {
    const end = tree.after(row);
    if (tree === this.tree && this.from <= row + 1 && row < this.found) return this.found < end;
    for (let inner = row + 1; inner < end; inner++) {
      const name = tree.name(inner);
      if (name.id >= this.members.length) this.members = new Uint8Array(2 * name.id);
      this.members[name.id] ||= hasName(this.names, name) ? 1 : 2;
      if (this.members[name.id] === 2) continue;
      this.tree = tree;
      this.from = row + 1;
      this.found = inner;
      return true;
    }
    return false;
  }
}
