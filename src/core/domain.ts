import { intersect } from '../automata/boolean.js';
import { expand } from '../automata/expansion.js';
import { fillType } from '../automata/holes.js';
import { ANY, altOf, deferred, EMPTY, element, seqOf, star, type Type } from '../automata/type.js';
import { cached } from '../base/memo.js';
import type { Filter } from './filter.js';

const domains = new WeakMap<Filter, Type>();

/** The type of the hedges that a filter matches. */
export function domainOf(filter: Filter): Type {
  return cached(domains, filter, () => {
    switch (filter.kind) {
      case 'type':
        return filter.type;
      case 'seq':
        return seqOf(filter.members.map(domainOf));
      case 'alt':
        return altOf(filter.members.map(domainOf));
      case 'star':
        return star(domainOf(filter.body));
      case 'guard':
        return intersect(domainOf(filter.body), filter.type);
      case 'element':
        return element(filter.names, filter.record, domainOf(filter.content));
      case 'bind':
      case 'clause':
        return domainOf(filter.pattern);
      case 'fill':
        return fillType(filter.context, filter.holes.map(domainOf));
      case 'context':
        return fillType(filter.type, filter.fill.holes.slice(filter.index).map(domainOf));
      case 'rule':
        return filter.rule.total ? ANY : ruleDomain(filter.rule.filter);
    }
  });
}

const ruleDomains = new WeakMap<Filter, Type>();

function ruleDomain(body: Filter): Type {
  return cached(ruleDomains, body, () => deferred(() => domainOf(body)));
}

/** Whether every match is one element or one text. */
export function isSingleItem(filter: Filter): boolean {
  const { nullable, edges } = expand(domainOf(filter));
  return !nullable && edges.every(({ next }) => next === EMPTY);
}
