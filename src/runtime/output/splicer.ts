/** Writes a source element's content as byte ranges, with the results of its patches in between. */
import { hasName, type NameSet, NO_NAME } from '../../automata/name-set.js';
import type { Tree } from '../../xml/tree.js';
import { indentStart } from '../layout.js';
import type { Patch, Patches } from '../patches.js';
import type { Copier } from './copier.js';

export class Splicer {
  private index: number;
  private copied: number;

  constructor(
    private readonly tree: Tree,
    private readonly row: number,
    private readonly patches: Patches | undefined,
  ) {
    this.index = patches?.from ?? 0;
    this.copied = tree.contentStart(row);
  }

  /** Copies up to the next patch that has a result, and gives that patch; or up to the end. */
  advance(out: Copier): Patch | undefined {
    const { tree, patches } = this;
    while (patches && this.index < patches.to) {
      const patch = patches.list[this.index++];
      const start = tree.start(patch.row);
      out.copy(tree, this.copied, patch.result.length > 0 ? start : indentStart(tree.bytes, this.copied, start));
      this.copied = tree.end(patch.row);
      if (patch.result.length > 0) return patch;
    }
    out.copy(tree, this.copied, tree.contentEnd(this.row));
    return undefined;
  }
}

/** For each list of patches, one that is known to be delicate. It keeps a descent towards that patch linear. */
const delicate = new WeakMap<readonly Patch[], number>();

/** Whether no patch brings text next to text or layout, or lies where the result type cares about layout. */
export function canSplice(tree: Tree, { list, from, to }: Patches, tight: NameSet): boolean {
  const known = delicate.get(list) ?? -1;
  if (from <= known && known < to) return false;
  for (let i = from; i < to; i++) {
    const { row, result } = list[i];
    const parent = tree.parent(row);
    const next = tree.after(row);
    const plain =
      result.length > 0
        ? result.toArray().every(({ kind }) => kind === 'element')
        : !tree.textBefore(row) && !(next < tree.after(parent) ? tree.textBefore(next) : tree.textAtEnd(parent));
    if (plain && (tight === NO_NAME || !hasName(tight, tree.name(parent)))) continue;
    delicate.set(list, i);
    return false;
  }
  return true;
}
