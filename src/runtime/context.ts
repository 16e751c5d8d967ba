/** Contexts as values: hedges with holes. Making one and filling one rebuild only the paths to the holes. */
import { Builder } from './builder.js';
import { Hedge } from './hedge.js';
import { replaceRange } from './layout.js';
import { type Element, HOLE_NODE } from './nodes.js';

/** A run of siblings: `path` has the index of each enclosing element. */
export interface Stretch {
  readonly path: readonly number[];
  readonly start: number;
  readonly end: number;
}

function rebuild(root: Hedge, path: readonly number[], change: (siblings: Hedge) => Hedge): Hedge {
  const levels = [root];
  for (const index of path) levels.push((levels[levels.length - 1].at(index) as Element).children);
  return path.reduceRight(
    (children, index, depth) => levels[depth].with(index, (levels[depth].at(index) as Element).withChildren(children)),
    change(levels[path.length]),
  );
}

/** The hedge with a hole for each stretch. They come in document order. */
export function punch(hedge: Hedge, holes: readonly Stretch[]): Hedge {
  return holes.reduceRight(
    (context, { path, start, end }) =>
      rebuild(context, path, (siblings) =>
        end - start === 1
          ? siblings.with(start, HOLE_NODE)
          : Hedge.join(Hedge.join(siblings.slice(0, start), Hedge.of([HOLE_NODE])), siblings.slice(end)),
      ),
    hedge,
  );
}

/** Which node is or has the hole that comes after `before` others, and how many of those are in that node. */
function holderOf({ nodes, left, right }: Hedge, before: number): [index: number, before: number] {
  if (left && right) {
    if (before < left.holes) return holderOf(left, before);
    const [index, within] = holderOf(right, before - left.holes);
    return [left.length + index, within];
  }
  for (let [index, within] = [0, before]; ; index++) {
    const node = nodes[index];
    const holes = node.kind === 'element' ? node.holes : Number(node.kind === 'hole');
    if (within < holes) return [index, within];
    within -= holes;
  }
}

/** The index of each element around a hole, and then of the hole. Holes are numbered from 0. */
export function pathToHole(context: Hedge, ordinal: number): number[] {
  let [index, before] = holderOf(context, ordinal);
  const path = [index];
  for (let node = context.at(index); node.kind === 'element'; node = node.children.at(index)) {
    [index, before] = holderOf(node.children, before);
    path.push(index);
  }
  return path;
}

/** The last hole is filled first, so that the holes of a filling do not shift the others. */
export function fill(context: Hedge, fillings: readonly Hedge[]): Hedge {
  return fillings.reduceRight((hedge, filling, ordinal) => {
    const path = pathToHole(hedge, ordinal);
    const index = path.pop() ?? 0;
    return rebuild(hedge, path, (siblings) => {
      if (filling.length === 1 && filling.at(0).kind === 'element') return siblings.with(index, filling.at(0));
      const out = new Builder();
      replaceRange(out, siblings, 0, index, index + 1, filling, false);
      out.append(siblings, index + 1);
      return out.content();
    });
  }, context);
}
