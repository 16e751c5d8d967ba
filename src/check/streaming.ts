/** Whether a program can run while its document is read, holding only the part that is still undecided. */
import type { Span } from '../base/diagnostic.js';
import { isSingleItem } from '../core/domain.js';
import type { Expression, ExpressionOf, Routine, Variable } from '../core/expression.js';
import { type Filter, filtersWithin, partsOfFilter } from '../core/filter.js';
import type { Streamed } from '../core/program.js';
import type { Facts } from './facts.js';

export interface Obstacle {
  readonly span: Span;
  readonly reason: string;
}

const isThe = (variable: Variable, expression: Expression): boolean =>
  expression.kind === 'variable' && expression.variable === variable;

/** `main`, whose first parameter is a document. */
export function streamingOf({ body, parameters: [document] }: Routine, facts: Facts): Streamed | Obstacle {
  const direct = body?.kind === 'filter' && isThe(document, body.input) ? body : undefined;
  const report = body && !direct ? findReport(body, document, true) : undefined;
  const site = direct ?? report?.site;
  if (!site) {
    const { name } = document;
    return {
      span: body?.span ?? document.span,
      reason: `the body of \`main\` is not a \`filter\` or \`deep\` over \`${name}\`, nor elements around one over \`${name}/…\``,
    };
  }
  const { filter, input, span } = site;
  // A template is evaluated as soon as the root's start tag has been read.
  const isHarmless = (use: Span): boolean =>
    use.start === input.span.start ||
    (!direct && facts.tagReads.has(use) && (use.end <= span.start || use.start >= span.end));
  const other = facts.references.find(({ span: use, target }) => target === document.span && !isHarmless(use));
  if (other) return { span: other.span, reason: `\`${document.name}\` is used again here, so all of it must be kept` };
  for (const part of filtersWithin(filter)) {
    if (part.kind === 'rule' && part.arguments.length > 0)
      return { span: part.arguments[0].span, reason: 'a rule with arguments is used here' };
  }
  const greedy = wholeTaker(filter, !!direct);
  if (greedy) return { span: greedy, reason: 'this clause takes the whole document, or all the content of its root' };
  return {
    filter,
    report: report && input.kind === 'children' ? { template: report.template, names: input.names } : undefined,
  };
}

/** A filter over children of the root among constructors, and the expression with a hole in its place. */
function findReport(
  expression: Expression,
  document: Variable,
  outermost: boolean,
): { site: ExpressionOf<'filter'>; template: Expression } | undefined {
  switch (expression.kind) {
    case 'filter': {
      const { input, span } = expression;
      return input.kind === 'children' && isThe(document, input.of)
        ? { site: expression, template: { kind: 'hole', span } }
        : undefined;
    }
    case 'element': {
      const inner = findReport(expression.content, document, false);
      return inner && { ...inner, template: { ...expression, content: inner.template } };
    }
    case 'let': {
      // Further in, a later `let` could reuse the slot before the filter has run.
      const inner = outermost ? findReport(expression.body, document, true) : undefined;
      return inner && { ...inner, template: { ...expression, body: inner.template } };
    }
    case 'sequence':
      for (const [i, member] of expression.members.entries()) {
        const inner = findReport(member, document, false);
        if (inner)
          return { ...inner, template: { ...expression, members: expression.members.with(i, inner.template) } };
      }
      return undefined;
    default:
      return undefined;
  }
}

/** A clause that cannot fire before the end. */
function wholeTaker(filter: Filter, top: boolean): Span | undefined {
  if (filter.kind === 'clause') return top || !isSingleItem(filter) ? filter.span : undefined;
  if (filter.kind === 'element') return top ? wholeTaker(filter.content, false) : undefined;
  return filter.kind === 'alt' ? wholeTaker(partsOfFilter(filter)[0], top) : undefined;
}
