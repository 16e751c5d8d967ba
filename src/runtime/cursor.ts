import type { State } from '../automata/dfa.js';
import type { Type } from '../automata/type.js';
import { cached } from '../base/memo.js';
import type { Hedge } from './hedge.js';
import { run, startOf, step } from './membership.js';
import type { Node } from './nodes.js';

/** Reads a hedge by index, and looks ahead in it. Both cost constant time, amortised over a pass from left to right. */
export class Cursor {
  private leaf: Hedge;
  private offset = 0;
  /** For a state at the end of the current leaf, the state at the end of the hedge. */
  private tails: Map<State, State> | undefined = undefined;

  constructor(readonly hedge: Hedge) {
    this.leaf = hedge;
  }

  at(index: number): Node {
    if (index < this.offset || index >= this.offset + this.leaf.nodes.length) this.seek(index);
    return this.leaf.nodes[index - this.offset];
  }

  private seek(index: number): void {
    let part = this.hedge;
    let offset = 0;
    while (part.left && part.right) {
      if (index < offset + part.left.length) part = part.left;
      else {
        offset += part.left.length;
        part = part.right;
      }
    }
    this.leaf = part;
    this.offset = offset;
    this.tails = undefined;
  }

  /** The index of the first item at or after `index`, or the length. */
  itemFrom(index: number): number {
    let i = index;
    while (i < this.hedge.length && this.at(i).kind === 'layout') i++;
    return i;
  }

  /** The index just after the last item before `index`, but not less than `floor`. */
  itemsEnd(index: number, floor: number): number {
    let i = index;
    while (i > floor && this.at(i - 1).kind === 'layout') i--;
    return i;
  }

  /** The state after all nodes from `index` on. */
  ahead(start: State, index: number): State {
    if (start.settled || index >= this.hedge.length) return start;
    if (index === 0) return run(start, this.hedge);
    this.at(index);
    if (index === this.offset) return runFrom(start, this.hedge, index);
    const { nodes } = this.leaf;
    let state = start;
    for (let i = index - this.offset; i < nodes.length && !state.settled; i++) state = step(state, nodes[i]);
    const end = this.offset + nodes.length;
    if (state.settled || end === this.hedge.length) return state;
    this.tails ??= new Map();
    return cached(this.tails, state, () => runFrom(state, this.hedge, end));
  }

  /** Whether the nodes from `index` on are of the type. */
  continuesAs(type: Type, index: number): boolean {
    return this.ahead(startOf(type), index).accepting[0];
  }
}

/** `index` is where a leaf begins. */
function runFrom(state: State, hedge: Hedge, index: number): State {
  const { left, right } = hedge;
  if (index === 0 || !left || !right) return run(state, hedge);
  return index < left.length ? run(runFrom(state, left, index), right) : runFrom(state, right, index - left.length);
}
