/** Whether a program can run while its document is read, holding only the part that is still undecided. */
import type { Span } from '../base/diagnostic.js';
import { isSingleItem } from '../core/domain.js';
import type { Routine } from '../core/expression.js';
import { type Filter, filtersWithin, partsOfFilter } from '../core/filter.js';
import type { Facts } from './facts.js';

export interface Obstacle {
  readonly span: Span;
  readonly reason: string;
}

/** `main`, whose first parameter is a document. */
export function streamingOf({ body, parameters: [document] }: Routine, facts: Facts): { filter: Filter } | Obstacle {
  if (body?.kind !== 'filter' || body.input.kind !== 'variable' || body.input.variable !== document) {
    return {
      span: body?.span ?? document.span,
      reason: `the body of \`main\` is not a \`filter\` or \`deep\` over \`${document.name}\``,
    };
  }
  const { filter, input } = body;
  const other = facts.references.find(
    ({ span, target }) => target === document.span && span.start !== input.span.start,
  );
  if (other) return { span: other.span, reason: `\`${document.name}\` is used again here, so all of it must be kept` };
  for (const part of filtersWithin(filter)) {
    if (part.kind === 'rule' && part.arguments.length > 0)
      return { span: part.arguments[0].span, reason: 'a rule with arguments is used here' };
  }
  const greedy = wholeTaker(filter, true);
  return greedy
    ? { span: greedy, reason: 'this clause takes the whole document, or all the content of its root' }
    : { filter };
}

/** A clause that cannot fire before the end. */
function wholeTaker(filter: Filter, top: boolean): Span | undefined {
  if (filter.kind === 'clause') return top || !isSingleItem(filter) ? filter.span : undefined;
  if (filter.kind === 'element') return top ? wholeTaker(filter.content, false) : undefined;
  return filter.kind === 'alt' ? wholeTaker(partsOfFilter(filter)[0], top) : undefined;
}
