/** Sets of strings as JSON, for built modules. `revive` is in a file of its own, since only it is needed at run time. */
import { cached } from '../base/memo.js';
import { operandsOf, type TextSet } from '../text/terms.js';
import type { SetData } from './revive.js';

function parametersOf(set: TextSet): SetData[1] {
  switch (set.kind) {
    case 'finite':
      return [...set.strings];
    case 'chars':
      return set.ranges;
    case 'category':
      return [set.name];
    case 'repeat':
      return set.max === Infinity ? [set.min] : [set.min, set.max];
    case 'spaced':
      return [set.phase];
    case 'test':
      return set.predicate.data;
    default:
      return [];
  }
}

/** Collects sets into a table in which shared terms appear once. */
export class SetTable {
  readonly rows: SetData[] = [];
  private readonly indices = new Map<TextSet, number>();

  /** The index of the set in what `reviveSets(rows)` returns. */
  add(root: TextSet): number {
    const partsOf = (set: TextSet): readonly TextSet[] =>
      set.kind === 'test' ? [set.predicate.within] : operandsOf(set);
    const pending = [root];
    for (let set = pending.at(-1); set; set = pending.at(-1)) {
      const missing = partsOf(set).filter((part) => !this.indices.has(part));
      if (missing.length > 0) pending.push(...missing);
      else this.place(pending.pop() as TextSet, partsOf(set));
    }
    return this.indices.get(root) as number;
  }

  private place(set: TextSet, parts: readonly TextSet[]): void {
    cached(this.indices, set, () => {
      const row = [set.kind, parametersOf(set), parts.map((part) => this.indices.get(part) as number)] as const;
      return this.rows.push(set.label === undefined ? row : [...row, set.label]) - 1;
    });
  }
}
