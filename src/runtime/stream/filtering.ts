/** Runs a filter over a document level by level, writing each part as soon as it is decided. */
import { ANY } from '../../automata/type.js';
import type { Filter } from '../../core/filter.js';
import type { FilterAutomaton } from '../../core/filter-automaton.js';
import type { FilterState } from '../../core/filter-state.js';
import type { Hedge } from '../hedge.js';
import type { Element } from '../nodes.js';
import type { Writer } from '../output/writer.js';
import { type Machine, type Plan, Transducer } from '../transducer.js';
import type { Frame } from '../values.js';
import { certainSteps, discards } from './planner.js';
import type { Levels } from './window.js';

const COPY: Filter = { kind: 'type', type: ANY };

export class Filtering implements Levels {
  changes = 0;
  /** The filter's state on each open level; undefined inside an element that a clause has replaced. */
  private readonly states: (FilterState | undefined)[];
  private writer: Writer | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly automaton: FilterAutomaton,
    filter: Filter,
    private readonly frame: Frame,
    /** Gives the writer, once it is known what the result begins with. */
    private readonly begin: (result: Hedge) => Writer,
  ) {
    this.states = [automaton.start(filter)];
  }

  private transduce(state: FilterState, hedge: Hedge, plan?: Plan): Hedge {
    const transducer = new Transducer(this.machine);
    const result = transducer.resume(state, hedge, this.frame, plan);
    this.changes += transducer.changes;
    return result;
  }

  part(hedge: Hedge, open: Element | undefined): number {
    const { states } = this;
    const state = states.at(-1);
    if (!state) {
      if (open) states.push(undefined);
      return hedge.length;
    }
    const atRoot = states.length === 1;
    const { steps, length } = certainSteps(state, hedge, open, atRoot);
    const last = steps.at(-1);
    // The prolog goes out first, so the root is entered only if the result is sure to be that root alone.
    if (
      !last ||
      (atRoot && [last, last.next.movesOnEnd[0]].some(({ before, after }) => before.length + after.length > 0))
    )
      return 0;
    const result = this.transduce(state, hedge.slice(0, length), { moves: steps, open });
    const kept =
      open && length === hedge.length && !discards(last) ? (result.at(result.length - 1) as Element) : undefined;
    this.writer ??= this.begin(result);
    this.writer.write(kept ? result.slice(0, result.length - 1) : result);
    states[states.length - 1] = last.next;
    if (kept) this.writer.open(kept);
    const content = last.element?.content ?? COPY;
    if (open && length === hedge.length)
      states.push(kept && this.automaton.start(content.kind === 'type' ? COPY : content));
    return length;
  }

  rest(hedge: Hedge, row: number): void {
    const state = this.states.pop();
    if (!state) return;
    const result = this.transduce(state, hedge);
    this.writer ??= this.begin(result);
    this.writer.write(result);
    if (row < 0) this.writer.finish();
    else this.writer.close(row);
  }

  pause(): void {
    this.writer?.pause();
  }
}
