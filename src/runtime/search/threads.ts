/**
 * The subset construction over a pattern's automaton, in which a letter is an item together with the markers before
 * it. All ways of matching that have put the same markers so far travel as one set, so no solution comes twice.
 */
import { type State, stateOf } from '../../automata/dfa.js';
import { alt, altOf, NONE } from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import type { FilterAutomaton } from '../../core/filter-automaton.js';
import type { FilterState, Step } from '../../core/filter-state.js';
import type { Hedge } from '../hedge.js';
import { fits, run, startOf, step } from '../membership.js';
import type { Node } from '../nodes.js';
import type { Marker, Markers } from './markers.js';

/** `origin` says which of the steps into the enclosing element the thread came by. */
export interface Thread {
  readonly state: FilterState;
  readonly origin: number;
}

export interface Stride {
  readonly step: Step;
  readonly origin: number;
  /** Markers are to be put inside the item. */
  readonly descends: boolean;
  /** The threads after it and inside it, when it is taken alone. */
  after?: Threads;
  inside?: Threads;
}

/** The moves that put the same markers. */
export interface Group {
  readonly markers: readonly Marker[];
  readonly key: string;
  readonly strides: Stride[];
  /** The origins of the threads that can end here. */
  readonly ends: number[];
}

export const keyOfMarkers = (markers: readonly Marker[]): string =>
  markers
    .map(({ id }) => id)
    .sort()
    .join();

/** What a stretch of items does to a set of threads. */
interface Passage {
  /** The threads that put no marker in it. */
  readonly quiet: Threads;
  /** What must follow for some thread that did put one to succeed. */
  readonly loud: State;
}

/** A pattern, with the markers that a search tells solutions apart by. */
export class Projection {
  private readonly sets = new Map<string, Threads>();

  constructor(
    readonly automaton: FilterAutomaton,
    readonly markers: Markers,
    readonly tracked: ReadonlySet<Marker>,
  ) {}

  threads(members: readonly Thread[]): Threads {
    const unique = new Map(members.map((thread) => [`${thread.origin}:${thread.state.id}`, thread]));
    return cached(this.sets, [...unique.keys()].sort().join(), () => new Threads(this, [...unique.values()]));
  }

  after(strides: readonly Stride[]): Threads {
    const alone = strides.length === 1 ? strides[0] : undefined;
    const threads = alone?.after ?? this.threads(strides.map(({ step, origin }) => ({ state: step.next, origin })));
    if (alone) alone.after = threads;
    return threads;
  }

  inside(strides: readonly Stride[]): Threads {
    const alone = strides.length === 1 ? strides[0] : undefined;
    const threads =
      alone?.inside ??
      this.threads(
        strides.flatMap(({ step }, origin) =>
          step.element ? [{ state: this.automaton.start(step.element.content), origin }] : [],
        ),
      );
    if (alone) alone.inside = threads;
    return threads;
  }

  tracks(markers: readonly Marker[]): boolean {
    return markers.some((marker) => this.tracked.has(marker));
  }
}

/** The strides that one name can take, and the passages met so far, by which of them the item fits. */
interface Dispatch {
  readonly strides: readonly Stride[];
  readonly loud: readonly boolean[];
  readonly passages: Map<number | string, Passage>;
}

const slotOf = (node: Node): number => (node.kind === 'element' ? node.name.id + 1 : 0);

export class Threads {
  /** Those with markers first. */
  readonly groups: readonly Group[];
  /** No thread has a marker left to put on this level or below. */
  readonly silent: boolean;
  private readonly dispatches: (Dispatch | undefined)[] = [];
  private readonly arrivals = new Map<State, Passage>();

  constructor(
    private readonly projection: Projection,
    readonly members: readonly Thread[],
  ) {
    const { markers, tracked } = projection;
    const groups = new Map<string, Group>();
    for (const { state, origin } of members) {
      for (const move of state.moves) {
        const put = markers.ofMove(move).filter((marker) => tracked.has(marker));
        const key = keyOfMarkers(put);
        const group = cached(groups, key, () => ({ markers: put, key, strides: [], ends: [] }));
        if (move.kind === 'finish') group.ends.push(origin);
        else
          group.strides.push({
            step: move,
            origin,
            descends: !!move.element && projection.tracks(markers.within(move.element.content)),
          });
      }
    }
    this.groups = [...groups.values()].sort((a, b) => b.markers.length - a.markers.length);
    this.silent = members.every(({ state }) => {
      const tasks = state.continuation
        .tasks()
        .flatMap((task) => (task.kind === 'again' || task.kind === 'unguard' ? [] : [task]));
      return !projection.tracks(markers.ahead(tasks));
    });
  }

  private dispatch(node: Node): Dispatch {
    const index = slotOf(node);
    let dispatch = this.dispatches[index];
    if (!dispatch) {
      const moves = new Set(
        this.members.flatMap(({ state }) =>
          node.kind === 'element' ? state.movesOnElement(node.name) : state.movesOnText,
        ),
      );
      const entries = this.groups.flatMap(({ strides, key }) =>
        strides
          .filter((stride) => moves.has(stride.step))
          .map((stride) => ({ stride, loud: key !== '' || stride.descends })),
      );
      dispatch = {
        strides: entries.map(({ stride }) => stride),
        loud: entries.map(({ loud }) => loud),
        passages: new Map(),
      };
      this.dispatches[index] = dispatch;
    }
    return dispatch;
  }

  /** The passage that ends in these threads, shared by all parts that remember it. */
  private arrival(loud: State): Passage {
    return cached(this.arrivals, loud, () => ({ quiet: this, loud }));
  }

  /** The passage over one item. */
  over(node: Node): Passage {
    const { strides, passages } = this.dispatches[slotOf(node)] ?? this.dispatch(node);
    let mask = 0;
    for (let i = 0; i < strides.length; i++) if (fits(strides[i].step.item, node)) mask |= 1 << i;
    return (strides.length <= 30 && passages.get(mask)) || this.firstOver(node, mask);
  }

  /** Apart from `over`, which would otherwise allocate for these closures on every call. */
  private firstOver(node: Node, mask: number): Passage {
    const { strides, loud, passages } = this.dispatch(node);
    const fitting = (wanted: boolean): Stride[] =>
      strides.filter(({ step }, i) => loud[i] === wanted && fits(step.item, node));
    const key = strides.length <= 30 ? mask : strides.map(({ step }) => Number(fits(step.item, node))).join('');
    return cached(passages, key, () => ({
      quiet: this.projection.after(fitting(false)),
      loud: startOf(altOf(fitting(true).map(({ step }) => step.next.domain))),
    }));
  }

  /** The passage over a part of a rope, if it has been worked out. */
  knownAcross(hedge: Hedge): Passage | undefined {
    return hedge.recall(this) as Passage | undefined;
  }

  /** The passage over a part of a rope, which remembers it. */
  across(hedge: Hedge): Passage {
    let passage = this.knownAcross(hedge);
    if (passage) return passage;
    if (hedge.left && hedge.right) {
      const first = this.across(hedge.left);
      const second = first.quiet.across(hedge.right);
      passage = second.quiet.arrival(either(run(first.loud, hedge.right), second.loud));
    } else {
      let quiet: Threads = this;
      let loud = DEAD;
      for (const node of hedge.nodes) {
        if (node.kind === 'layout') continue;
        const next = quiet.over(node);
        loud = either(step(loud, node), next.loud);
        quiet = next.quiet;
      }
      passage = quiet.arrival(loud);
    }
    hedge.remember(this, passage);
    return passage;
  }
}

const DEAD = stateOf([NONE]);

function either(a: State, b: State): State {
  if (a === b || b.dead || (a.settled && !a.dead)) return a;
  return a.dead || b.settled ? b : startOf(alt(a.types[0], b.types[0]));
}
