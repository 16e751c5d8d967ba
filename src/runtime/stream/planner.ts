/** Which moves of a filter are certain before the end of their level has been seen. */
import { isUniversal } from '../../automata/universal.js';
import type { FilterState, Step } from '../../core/filter-state.js';
import { traitsOf } from '../clause-traits.js';
import { Cursor } from '../cursor.js';
import type { Hedge } from '../hedge.js';
import { fits, fitsTag, startOf } from '../membership.js';
import type { Element } from '../nodes.js';
import { candidatesFor, converge } from '../transducer.js';

export interface Certain {
  /** They end outside any clause. */
  readonly steps: readonly Step[];
  /** The number of nodes that they consume. */
  readonly length: number;
}

/** With `last`, no sibling follows the hedge. */
export function certainSteps(start: FilterState, hedge: Hedge, open: Element | undefined, last: boolean): Certain {
  const cursor = new Cursor(hedge);
  // An open element cannot be looked into, so the lookahead stops before it.
  const ahead = open ? new Cursor(hedge.slice(0, hedge.length - 1)) : cursor;
  const steps: Step[] = [];
  let [count, length] = [0, 0];

  const choose = (state: FilterState, index: number): Step | undefined => {
    const node = cursor.at(index);
    const moves = candidatesFor(state, node).filter((move) => move.kind === 'step');
    for (const [i, move] of moves.entries()) {
      if (i === moves.length - 1) return move;
      if (!(node === open ? fitsTag(move.item, open) : fits(move.item, node))) continue;
      if (last && move.next.movesOnEnd.length === 0) continue;
      if (node === open && move.item.kind === 'element' && !isUniversal(move.item.content)) return undefined;
      if (last || converge(moves, i, move.next)) return move;
      const outlook = ahead.ahead(startOf(move.next.domain), index + 1);
      if (!outlook.dead) return outlook.settled ? move : undefined;
    }
    return undefined;
  };

  let state = start;
  for (let index = cursor.itemFrom(0); index < hedge.length; index = cursor.itemFrom(index + 1)) {
    const step = choose(state, index);
    if (!step || (cursor.at(index) === open && !canEnter(state, step))) break;
    steps.push(step);
    state = step.next;
    if (!state.inClause) [count, length] = [steps.length, index + 1];
  }
  return { steps: steps.slice(0, count), length };
}

/** Whether the step drops the element's content unseen. */
export function discards(step: Step): boolean {
  return step.after.some(({ scope }) => scope.kind === 'clause');
}

/** The element is kept, or replaced by a clause that takes just it and binds nothing in its content. */
function canEnter(state: FilterState, step: Step): boolean {
  if (state.inClause || step.next.inClause) return false;
  if (!discards(step)) return true;
  const blind = step.after.every(({ scope }) => scope.kind === 'clause' && !traitsOf(scope).searches);
  return blind && (!step.element || step.element.content.kind === 'type');
}
