import { isSingleItem } from '../core/domain.js';
import type { Expression, Variable } from '../core/expression.js';
import { type Filter, filtersWithin, hasContext, partsOfFilter, variablesOf } from '../core/filter.js';

/** What the transducer needs to know of a clause or a pattern, worked out once. */
export interface Traits {
  readonly variables: readonly Variable[];
  /** Its variables are bound by a search for a context. */
  readonly searches: boolean;
  /** A variable can hold several of the matched items, and so the layout between them. */
  readonly spansItems: boolean;
  /** Its body has a call that the interpreter can make without using the stack. */
  readonly callsAtTop: boolean;
}

const known = new WeakMap<Filter, Traits>();

export function traitsOf(filter: Filter): Traits {
  let traits = known.get(filter);
  if (!traits) {
    traits = {
      variables: variablesOf(filter),
      searches: hasContext(filter),
      spansItems: spans(filter),
      callsAtTop: filter.kind === 'clause' && callsAtTop(filter.body),
    };
    known.set(filter, traits);
  }
  return traits;
}

function spans(filter: Filter): boolean {
  if (filter.kind === 'fill') return true;
  if (filter.kind === 'bind') return !isSingleItem(filter.pattern);
  return filter.kind !== 'element' && partsOfFilter(filter).some(spans);
}

function callsAtTop(expression: Expression): boolean {
  switch (expression.kind) {
    case 'call':
      return true;
    case 'sequence':
      return expression.members.some(
        (member, i, all) => member.kind === 'call' || (i === all.length - 1 && callsAtTop(member)),
      );
    case 'let':
      return callsAtTop(expression.body);
    case 'if':
      return callsAtTop(expression.consequent) || callsAtTop(expression.alternative);
    case 'filter':
      // The clauses of a rule may lead back here, so a rule is assumed to call.
      return (
        filtersWithin(expression.filter).some((part) => part.kind === 'rule') ||
        filtersWithin(expression.filter).some((part) => part.kind === 'clause' && callsAtTop(part.body))
      );
    default:
      return false;
  }
}
