/**
 * Enumerates the markings of a value that match a pattern: lazily, each once, in document order.
 *
 * It is a depth-first search that never meets a dead end, because a branch is taken only when the automaton of the
 * remaining pattern accepts the remaining value. Between markers it leaps over whole parts of the rope. After the
 * linear pass that answers those questions for the first time, a solution costs about log n for each marker.
 */
import type { State } from '../../automata/dfa.js';
import type { ElementFilter } from '../../core/filter.js';
import { Cursor } from '../cursor.js';
import type { Hedge } from '../hedge.js';
import { fits } from '../membership.js';
import type { Element } from '../nodes.js';
import type { Marker } from './markers.js';
import type { Group, Projection, Stride, Threads } from './threads.js';

/** A sequence of siblings that the search has entered. */
export class Siblings extends Cursor {
  readonly depth: number;
  /** For the origins of the threads that end here, where the search goes on. */
  exits: Map<string, Outcome> | undefined = undefined;

  constructor(
    hedge: Hedge,
    /** The enclosing element's place, and the steps that lead into it. */
    readonly parent?: { readonly place: Place; readonly strides: readonly Stride[] },
  ) {
    super(hedge);
    this.depth = parent ? parent.place.siblings.depth + 1 : 0;
  }
}

/** Before the item at `index`, or at the end. */
export interface Place {
  readonly siblings: Siblings;
  readonly index: number;
}

/** The markers put so far, latest first. */
export interface Marking extends Place {
  readonly markers: readonly Marker[];
  /** The pattern for the start tag here, which says what its markers bind. */
  readonly tag: ElementFilter | undefined;
  readonly earlier: Marking | undefined;
}

export interface Branch extends Place {
  readonly threads: Threads;
  readonly marking: Marking | undefined;
}

/** Without a branch to go on with, the marking is a solution. */
export type Outcome = Branch | { readonly threads?: undefined; readonly marking: Marking | undefined };

export function mark(
  { siblings, index, marking }: Branch,
  group: Group,
  strides: readonly Stride[] = [],
): Marking | undefined {
  if (group.markers.length === 0) return marking;
  return { siblings, index, markers: group.markers, tag: strides[0]?.step.element, earlier: marking };
}

/** Goes on after the enclosing element, with the threads that came in by `origins`. */
export function leave(
  projection: Projection,
  siblings: Siblings,
  origins: readonly number[],
  marking: Marking | undefined,
): Outcome {
  if (!siblings.parent) return { marking };
  const { place, strides } = siblings.parent;
  const threads = projection.after(origins.map((origin) => strides[origin]));
  return { siblings: place.siblings, index: place.index + 1, threads, marking };
}

/** The origins of the threads that reach the end of their level. */
function survivors({ siblings, index, threads }: Branch): number[] {
  return threads.members.filter(({ state }) => siblings.continuesAs(state.domain, index)).map(({ origin }) => origin);
}

/** Leaves every level on which no marker is left to put. The way out is remembered, so a solution does not cost its depth. */
function leaveSilently(projection: Projection, from: Branch): Outcome[] {
  const passed: [Siblings, string][] = [];
  let outcome: Outcome = from;
  while (outcome.threads?.silent) {
    const { siblings }: Branch = outcome;
    const origins = survivors(outcome);
    if (origins.length === 0) return [];
    const key = origins.join();
    const known: Outcome | undefined = siblings.exits?.get(key);
    if (!known) passed.push([siblings, key]);
    outcome = known ?? leave(projection, siblings, origins, undefined);
  }
  for (const [siblings, key] of passed) siblings.exits = (siblings.exits ?? new Map()).set(key, outcome);
  const { marking } = from;
  return [
    outcome.threads
      ? { siblings: outcome.siblings, index: outcome.index, threads: outcome.threads, marking }
      : { marking },
  ];
}

export function enter(
  projection: Projection,
  place: Place,
  strides: readonly Stride[],
  marking: Marking | undefined,
): Branch {
  const { children } = place.siblings.at(place.index) as Element;
  return {
    siblings: new Siblings(children, { place, strides }),
    index: 0,
    threads: projection.inside(strides),
    marking,
  };
}

/** The strides of a group that lead to a solution. */
export function viable({ siblings, index }: Place, group: Group): Stride[] {
  const node = siblings.at(index);
  return group.strides.filter(({ step }) => fits(step.item, node) && siblings.continuesAs(step.next.domain, index + 1));
}

/** Moves on without putting a marker: to `target`, or without one to the first item where a marker can be put. */
export function advance(branch: Branch, target?: number): Branch {
  const { siblings } = branch;
  const limit = target ?? siblings.hedge.length;
  let { index, threads } = branch;
  const stops = (loud: State, end: number): boolean =>
    target === undefined && !loud.dead && siblings.ahead(loud, end).accepting[0];

  /** Whether it has stopped within this part of the rope. */
  const cross = (part: Hedge, offset: number): boolean => {
    const end = offset + part.length;
    if (end <= index) return false;
    const entering = offset === index && end <= limit && part !== siblings.hedge ? threads : undefined;
    const known = entering?.knownAcross(part);
    if (known && !stops(known.loud, end)) {
      index = end;
      threads = known.quiet;
      return false;
    }
    if (crossInside(part, offset, end)) return true;
    // Only a part that was passed is worth remembering: the one with the stop is about to be rebuilt or left.
    entering?.across(part);
    return false;
  };

  const crossInside = (part: Hedge, offset: number, end: number): boolean => {
    if (part.left && part.right) return cross(part.left, offset) || cross(part.right, offset + part.left.length);
    for (; index < end; index++) {
      if (index === limit) return true;
      const node = part.nodes[index - offset];
      if (node.kind === 'layout') continue;
      const { quiet, loud } = threads.over(node);
      if (stops(loud, index + 1)) return true;
      threads = quiet;
    }
    return false;
  };
  cross(siblings.hedge, 0);
  return { siblings, index, threads, marking: branch.marking };
}

/** Where a branch can go from its next marker on, in document order. With `longest`, a variable ends as late as it can. */
export function successors(projection: Projection, from: Branch, longest: boolean): Outcome[] {
  if (from.threads.silent) return leaveSilently(projection, from);
  const branch = advance(from);
  const { siblings, index, threads } = branch;
  const early: Outcome[] = [];
  const late: Outcome[] = [];
  for (const group of threads.groups) {
    const outcomes = longest && group.markers.length > 0 && group.markers.every(({ closes }) => closes) ? late : early;
    if (index === siblings.hedge.length) {
      if (group.ends.length > 0) outcomes.push(leave(projection, siblings, group.ends, mark(branch, group)));
      continue;
    }
    const strides = viable(branch, group);
    if (strides.length === 0) continue;
    const inner = strides.filter(({ descends }) => descends);
    const flat = strides.filter(({ descends }) => !descends);
    if (inner.length > 0) outcomes.push(enter(projection, branch, inner, mark(branch, group, inner)));
    if (flat.length > 0)
      outcomes.push({
        siblings,
        index: index + 1,
        threads: projection.after(flat),
        marking: mark(branch, group, flat),
      });
  }
  return late.length > 0 ? early.concat(late) : early;
}

/** The index of each enclosing element, then that of the place itself. */
export function pathOf(place: Place): number[] {
  const path = [place.index];
  for (let { parent } = place.siblings; parent; parent = parent.place.siblings.parent) path.push(parent.place.index);
  return path.reverse();
}
