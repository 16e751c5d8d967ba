/** The solutions of a pattern, as values for its variables. */
import { cached } from '../../base/memo.js';
import type { Variable } from '../../core/expression.js';
import type { ElementFilter, Filter } from '../../core/filter.js';
import { FilterAutomaton } from '../../core/filter-automaton.js';
import { punch, type Stretch } from '../context.js';
import type { Hedge } from '../hedge.js';
import type { Element } from '../nodes.js';
import { areEqual, digestOf, type Frame, type Value, valueAt } from '../values.js';
import { follow, type Script, scriptOf } from './join.js';
import { type Marker, Markers, type Occurrence } from './markers.js';
import { keyOfMarkers, Projection } from './threads.js';
import { type Branch, type Marking, type Outcome, type Place, pathOf, Siblings, successors } from './walk.js';

/** Binds the variables of a start tag in the frame. */
export type TagBinder = (filter: ElementFilter, element: Element, frame: Frame) => void;

type Places = ReadonlyMap<Marker, Marking>;

/** For each set of remaining markers, the scripts by the digest of the joined variables. */
type Indexes = Map<string, Map<string, Script[]>>;

const force = (value: Value): Hedge => (typeof value === 'function' ? value() : value);

export class Search {
  private readonly automaton = new FilterAutomaton('search');
  private readonly markers: Markers;
  private readonly projections = new Map<string, Projection>();
  private readonly complete: Projection;
  private readonly joins: boolean;

  constructor(
    private readonly pattern: Filter,
    private readonly bindTag: TagBinder,
    /** Whether variables end as late as they can, as in a clause, or in document order. */
    private readonly longest: boolean,
  ) {
    this.markers = new Markers(pattern);
    this.complete = this.projection(this.markers.all);
    const { occurrences } = this.markers;
    this.joins = this.markers.uniform && new Set(occurrences.map(({ variable }) => variable)).size < occurrences.length;
  }

  private projection(tracked: readonly Marker[]): Projection {
    return cached(
      this.projections,
      keyOfMarkers(tracked),
      () => new Projection(this.automaton, this.markers, new Set(tracked)),
    );
  }

  *solutions(hedge: Hedge): Generator<Map<Variable, Value>> {
    for (const marking of this.markings(this.complete, hedge, new Map())) {
      const bindings = this.bindings(placesOf(marking));
      if (bindings) yield bindings;
    }
  }

  private *markings(projection: Projection, hedge: Hedge, indexes: Indexes): Generator<Marking | undefined> {
    const threads = projection.threads([{ state: this.automaton.start(this.pattern), origin: 0 }]);
    const pending: Outcome[] = [{ siblings: new Siblings(hedge), index: 0, threads, marking: undefined }];
    for (let outcome = pending.pop(); outcome; outcome = pending.pop()) {
      if (!outcome.threads) yield outcome.marking;
      else {
        const scripts = this.joins && outcome.marking && this.lookUp(projection, outcome, hedge, indexes);
        if (scripts) yield* follow(projection, outcome, scripts);
        else pending.push(...successors(projection, outcome, this.longest).reverse());
      }
    }
  }

  /** The ways to finish a branch, if it has bound a variable that is still to be bound again. */
  private lookUp(
    projection: Projection,
    branch: Branch,
    hedge: Hedge,
    indexes: Indexes,
  ): readonly Script[] | undefined {
    const places = placesOf(branch.marking);
    const remaining = [...projection.tracked].filter((marker) => !places.has(marker));
    const { occurrences } = this.markers;
    const bound = occurrences.filter(({ markers }) => markers.every((marker) => places.has(marker)));
    const pairs = occurrences.flatMap((later) => {
      const earlier = bound.find(({ variable }) => variable === later.variable);
      return earlier && later.markers.every((marker) => remaining.includes(marker)) ? [{ earlier, later }] : [];
    });
    if (pairs.length === 0) return undefined;
    const digest = (side: readonly Occurrence[], at: Places): string =>
      side.map((occurrence) => digestOf(force(this.valueOf(occurrence, at)))).join('\u0001');
    const laters = pairs.map(({ later }) => later);
    const index = cached(
      indexes,
      `${keyOfMarkers(remaining)} ${keyOfMarkers(laters.map(({ markers }) => markers[0]))}`,
      () => {
        const scripts = new Map<string, Script[]>();
        for (const marking of this.markings(this.projection(remaining), hedge, indexes)) {
          cached(scripts, digest(laters, placesOf(marking)), () => []).push(scriptOf(marking));
        }
        return scripts;
      },
    );
    return (
      index.get(
        digest(
          pairs.map(({ earlier }) => earlier),
          places,
        ),
      ) ?? []
    );
  }

  /** Undefined if two occurrences of a variable differ. */
  private bindings(places: Places): Map<Variable, Value> | undefined {
    const bindings = new Map<Variable, Value>();
    for (const occurrence of this.markers.occurrences) {
      if (!places.has(occurrence.markers[0])) continue;
      const value = this.valueOf(occurrence, places);
      const earlier = bindings.get(occurrence.variable);
      if (!earlier) bindings.set(occurrence.variable, value);
      else if (!areEqual(force(earlier), force(value))) return undefined;
    }
    return bindings;
  }

  private valueOf({ kind, markers, variable }: Occurrence, places: Places): Value {
    const found = markers.map((marker) => places.get(marker)).filter((place) => place !== undefined);
    const [begin, end] = found;
    const { siblings } = begin;
    if (kind === 'whole') return siblings.hedge;
    if (kind === 'hedge') return siblings.hedge.slice(begin.index, siblings.itemsEnd(end.index, begin.index));
    if (kind === 'context') return () => contextBetween(begin, end, found.slice(2));
    const frame: Frame = [];
    if (begin.tag) this.bindTag(begin.tag, siblings.at(begin.index) as Element, frame);
    return valueAt(frame, variable.slot);
  }
}

function placesOf(marking: Marking | undefined): Places {
  const places = new Map<Marker, Marking>();
  for (let at = marking; at; at = at.earlier) for (const marker of at.markers) places.set(marker, at);
  return places;
}

/** `edges` has the begin and the end of each hole. A context that starts at the first item takes the layout before it. */
function contextBetween(begin: Place, end: Place, edges: readonly Place[]): Hedge {
  const { siblings } = begin;
  const offset = siblings.itemsEnd(begin.index, 0) === 0 ? 0 : begin.index;
  const holes: Stretch[] = [];
  for (let i = 0; i < edges.length; i += 2) {
    const path = pathOf(edges[i]).slice(siblings.depth);
    const size = edges[i].siblings.itemsEnd(edges[i + 1].index, edges[i].index) - edges[i].index;
    path[0] -= offset;
    const start = path.pop() ?? 0;
    holes.push({ path, start, end: start + size });
  }
  return punch(siblings.hedge.slice(offset, end.index), holes);
}
