import type { Span } from '../../base/diagnostic.js';
import { domainOf } from '../../core/domain.js';
import type { Variable } from '../../core/expression.js';
import { type Filter, hasContext, variablesOf } from '../../core/filter.js';

/**
 * A clause's pattern, split for matching in two stages. A search places the contexts, first hole first; then each
 * part without a context is matched like any filter, leftmost and longest.
 */
export interface Outline {
  readonly pattern: Filter;
  /** For each variable that stands for a part in `pattern`, the part. */
  readonly parts: ReadonlyMap<Variable, Filter>;
}

export function outlineOf(root: Filter, span: Span): Outline {
  const parts = new Map<Variable, Filter>();
  const standIn = (): Variable => ({ name: '', slot: -1, span });
  const outline = (filter: Filter): Filter => {
    if (!hasContext(filter)) {
      if (variablesOf(filter).length === 0) return filter;
      const variable = standIn();
      parts.set(variable, filter);
      return {
        kind: 'bind',
        variable,
        pattern: { kind: 'type', type: domainOf(filter) },
        whole: filter.kind === 'bind' && filter.whole,
      };
    }
    switch (filter.kind) {
      case 'seq':
        return { ...filter, members: runsWithoutContext(filter.members).map(outline) };
      case 'alt':
        return { ...filter, members: filter.members.map(outline) };
      case 'guard':
        return { ...filter, body: outline(filter.body) };
      case 'element':
        return { ...filter, content: outline(filter.content) };
      case 'bind':
        return { ...filter, pattern: outline(filter.pattern) };
      case 'fill':
        // Its holes need markers even if it binds nothing.
        return { ...filter, variable: filter.variable ?? standIn(), holes: filter.holes.map(outline) };
      default:
        return filter;
    }
  };
  return { pattern: outline(root), parts };
}

function runsWithoutContext(members: readonly Filter[]): Filter[] {
  const runs: Filter[][] = [];
  members.forEach((member, i) => {
    if (i > 0 && !hasContext(member) && !hasContext(members[i - 1])) runs[runs.length - 1].push(member);
    else runs.push([member]);
  });
  return runs.map((run) => (run.length > 1 ? { kind: 'seq', members: run } : run[0]));
}
