/**
 * A variable that is bound twice is a join. Once its first occurrence has a value, the search stops scanning:
 * it looks the value up in an index of the ways to put the remaining markers, made once, and tries only those.
 */

import { keyOfMarkers, type Projection } from './threads.js';
import type { Branch, Marking, Outcome } from './walk.js';
import { advance, enter, leave, mark, pathOf, viable } from './walk.js';

/** The rest of a solution: which markers go where, in document order. */
export type Script = readonly { readonly path: readonly number[]; readonly key: string }[];

export function scriptOf(marking: Marking | undefined): Script {
  const script = [];
  for (let at = marking; at; at = at.earlier) script.push({ path: pathOf(at), key: keyOfMarkers(at.markers) });
  return script.reverse();
}

/** Document order. The place before an element precedes those inside it. */
function compare(a: readonly number[], b: readonly number[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

/** The solutions that continue a branch by one of the scripts, which are in document order. */
export function* follow(
  projection: Projection,
  branch: Branch,
  scripts: readonly Script[],
): Generator<Marking | undefined> {
  const here = pathOf(branch);
  let first = 0;
  for (let end = scripts.length; first < end; ) {
    const middle = (first + end) >> 1;
    if (compare(scripts[middle][0].path, here) < 0) first = middle + 1;
    else end = middle;
  }
  for (let i = first; i < scripts.length; i++) {
    const outcome = play(projection, branch, scripts[i]);
    if (outcome === 'out of reach') return;
    if (outcome !== 'no') yield outcome.marking;
  }
}

/** "Out of reach" means that the pattern cannot get as far as the script's first place, and so to no later one. */
function play(projection: Projection, start: Branch, script: Script): Outcome | 'no' | 'out of reach' {
  let outcome: Outcome = start;
  let next = 0;
  let entered = false;
  while (outcome.threads) {
    const { siblings }: Branch = outcome;
    const inside = (entry: Script[number] | undefined, path: readonly number[]): boolean =>
      !!entry && entry.path.length > path.length && path.every((index, depth) => entry.path[depth] === index);
    const path = pathOf(outcome).slice(0, -1);
    const target = inside(script[next], path) ? script[next].path[siblings.depth] : siblings.hedge.length;
    const branch = advance(outcome, target);
    const marked = inside(script[next], path) && script[next].path.length === path.length + 1;
    const failure = entered || marked ? 'no' : 'out of reach';
    const key = marked ? script[next++].key : '';
    const group = branch.threads.groups.find((candidate) => candidate.key === key);
    if (branch.threads.members.length === 0) return entered ? 'no' : 'out of reach';
    if (target === siblings.hedge.length) {
      if (!group || group.ends.length === 0) return failure;
      outcome = leave(projection, siblings, group.ends, mark(branch, group));
      entered ||= marked;
      continue;
    }
    entered = true;
    const descends = inside(script[next], [...path, target]);
    const strides = group ? viable(branch, group).filter((stride) => stride.descends === descends) : [];
    if (!group || strides.length === 0) return 'no';
    const marking = mark(branch, group, strides);
    outcome = descends
      ? enter(projection, branch, strides, marking)
      : { siblings, index: target + 1, threads: projection.after(strides), marking };
  }
  return outcome;
}
