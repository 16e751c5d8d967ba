/** The names that a filter acts on. It passes over all else in a document's index, without building a node. */
import { expand } from '../automata/expansion.js';
import { type NameSet, NO_NAME, uniteNames } from '../automata/name-set.js';
import { domainOf } from '../core/domain.js';
import { type ElementFilter, type Filter, filtersWithin } from '../core/filter.js';
import type { FilterAutomaton } from '../core/filter-automaton.js';
import type { FilterState, Move } from '../core/filter-state.js';

export interface Triggers {
  /** In a subtree without these names, the filter only copies. */
  readonly names: NameSet;
  /** The filter takes each such element by itself, in the same state at every depth, so it need see nothing else. */
  readonly sparse: boolean;
}

const changesTag = ({ rename, attributes }: ElementFilter): boolean => !!rename || attributes.length > 0;

/** Undefined if the filter can act on text or on nothing. */
export function triggersOf(filter: Filter, automaton: FilterAutomaton): Triggers | undefined {
  const names = activeNames(filter);
  const sparse = names && sparseNames(automaton.start(filter), automaton);
  return names && { names: sparse ?? names, sparse: !!sparse };
}

function activeNames(root: Filter): NameSet | undefined {
  let names = NO_NAME;
  for (const filter of filtersWithin(root)) {
    if (filter.kind === 'element' && changesTag(filter)) names = uniteNames(names, filter.names);
    // A rule's arguments may stop the run, so they must be evaluated.
    if (filter.kind === 'rule' && filter.arguments.length > 0) return undefined;
    if (filter.kind !== 'clause') continue;
    const { nullable, edges } = expand(domainOf(filter));
    if (nullable) return undefined;
    for (const { item } of edges) {
      if (item.kind !== 'element') return undefined;
      names = uniteNames(names, item.names);
    }
  }
  return names;
}

/** If every move comes back to the state, the names for which some move does more than go inside in that state. */
function sparseNames(state: FilterState, automaton: FilterAutomaton): NameSet | undefined {
  const isQuiet = ({ before, after }: Move): boolean => before.length + after.length === 0;
  let names = NO_NAME;
  for (const move of state.moves) {
    if (move.kind === 'finish' ? !isQuiet(move) || expand(move.rest).edges.length > 0 : move.next !== state)
      return undefined;
    if (move.kind === 'finish' || move.item.kind !== 'element') continue;
    const { element } = move;
    const descends = isQuiet(move) && element && !changesTag(element) && automaton.start(element.content) === state;
    if (!descends) names = uniteNames(names, move.item.names);
  }
  return state.inClause ? undefined : names;
}
