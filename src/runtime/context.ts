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

function lastHolder({ nodes, left, right }: Hedge): number {
  if (left && right) return right.holes > 0 ? left.length + lastHolder(right) : lastHolder(left);
  return nodes.findLastIndex((node) => node.kind === 'hole' || (node.kind === 'element' && node.holes > 0));
}

/** The index of each element around the last hole, and then of the hole. */
export function pathToLastHole(context: Hedge): number[] {
  const path = [lastHolder(context)];
  for (let node = context.at(path[0]); node.kind === 'element'; node = node.children.at(path[path.length - 1]))
    path.push(lastHolder(node.children));
  return path;
}

/** The fillings have no holes of their own. */
export function fill(context: Hedge, fillings: readonly Hedge[]): Hedge {
  return fillings.reduceRight((hedge, filling) => {
    const path = pathToLastHole(hedge);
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
