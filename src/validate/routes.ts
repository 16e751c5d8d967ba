/** What would have to be inserted for content to go on, or to end. Messages and recovery both ask. */
import { type Edge, expand } from '../automata/expansion.js';
import { hasName } from '../automata/name-set.js';
import type { Item, Type } from '../automata/type.js';
import type { Name } from '../base/names.js';

/** Counted repetition and interleave have too many states to search them all. */
const MAX_VISITED = 2000;

export interface Route {
  /** A shortest run of items that leads to the goal. */
  readonly items: readonly Item[];
  /** The state there. */
  readonly goal: Type;
}

/** A state at which an element of some name may come or, without a name, at which the content may end. */
export function findRoute(
  from: Type,
  name: Name | undefined,
  usable: (edge: Edge) => boolean = () => true,
): Route | undefined {
  const cameFrom = new Map<Type, [Type, Item] | undefined>([[from, undefined]]);
  for (const type of cameFrom.keys()) {
    const expansion = expand(type);
    if (name ? expansion.named(name).length > 0 : expansion.nullable) {
      const items: Item[] = [];
      for (let link = cameFrom.get(type); link; link = cameFrom.get(link[0])) items.push(link[1]);
      return { items: items.reverse(), goal: type };
    }
    if (cameFrom.size > MAX_VISITED) continue;
    for (const edge of expansion.edges)
      if (!cameFrom.has(edge.next) && usable(edge)) cameFrom.set(edge.next, [type, edge.item]);
  }
  return undefined;
}

/** The names on a route that every other route has too. */
export function unavoidable(from: Type, name: Name | undefined, route: Route): Name[] {
  const names = new Set(route.items.flatMap((item) => (item.kind === 'element' && item.names.only) || []));
  const avoiding =
    (avoided: Name) =>
    ({ item }: Edge): boolean =>
      item.kind !== 'element' || !hasName(item.names, avoided);
  return [...names].filter((avoided) => !findRoute(from, name, avoiding(avoided)));
}

/** Whether an element of one name can come somewhere before one of another, at least where it can first come. */
export function mayPrecede(content: Type, first: Name, second: Name): boolean {
  const route = findRoute(content, first);
  return (
    route !== undefined &&
    expand(route.goal)
      .named(first)
      .some(({ next }) => findRoute(next, second))
  );
}
