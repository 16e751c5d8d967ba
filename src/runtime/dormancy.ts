/** Lets a filter pass over a subtree in which none of the names that it acts on occurs, without building a node. */
import { expand } from '../automata/expansion.js';
import { type NameSet, NO_NAME, uniteNames } from '../automata/name-set.js';
import { cached } from '../base/memo.js';
import { domainOf } from '../core/domain.js';
import { type Filter, filtersWithin } from '../core/filter.js';
import { NameFinder } from './name-finder.js';
import type { Element } from './nodes.js';

const triggers = new WeakMap<Filter, NameSet | null>();

/** The names without which the filter only copies, or null if it can act on text or on nothing. */
function triggersOf(root: Filter): NameSet | null {
  let names = NO_NAME;
  for (const filter of filtersWithin(root)) {
    if (filter.kind === 'element' && (filter.rename || filter.attributes.length > 0))
      names = uniteNames(names, filter.names);
    // A rule's arguments may stop the run, so they must be evaluated.
    if (filter.kind === 'rule' && filter.arguments.length > 0) return null;
    if (filter.kind !== 'clause') continue;
    const { nullable, edges } = expand(domainOf(filter));
    if (nullable) return null;
    for (const { item } of edges) {
      if (item.kind !== 'element') return null;
      names = uniteNames(names, item.names);
    }
  }
  return names;
}

export class Dormancy {
  private readonly finders = new Map<Filter, NameFinder | null>();

  isDormant(filter: Filter, { tree, row }: Element): boolean {
    let finder = this.finders.get(filter);
    if (finder === undefined) {
      const names = cached(triggers, filter, () => triggersOf(filter));
      finder = names && new NameFinder(names);
      this.finders.set(filter, finder);
    }
    return !!finder && !!tree && !finder.occursInside(tree, row);
  }
}
