/** A checked module as the editor sees it. Nothing in this folder knows of the protocol or of files. */
import { altOf, type Type } from '../../automata/type.js';
import { withBudget } from '../../base/budget.js';
import type { Source, Span } from '../../base/diagnostic.js';
import type { Name } from '../../base/names.js';
import type { Checked } from '../../check/check.js';
import type { ModuleScope } from '../../check/resolve/module-scope.js';
import { type CheckOptions, Resolution } from '../../check/resolve/resolution.js';
import type { Declaration, Expression, Shape } from '../../syntax/ast.js';

export type Resolved = Pick<Checked, 'diagnostics' | 'facts' | 'scope'>;

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The checker's first pass alone: names are known, and nothing is inferred. Much faster than a check. */
export function resolveNames(source: Source, options: CheckOptions): Resolved {
  const resolution = new Resolution(options);
  const scope = resolution.open(resolution.parse(source));
  withBudget(options.limits.states, () => resolution.resolveAll());
  return { diagnostics: resolution.report.sorted(), facts: resolution.facts, scope };
}

/** A caret touches both ends of a span. */
export const touches = ({ start, end }: Span, offset: number): boolean => start <= offset && offset <= end;

export const spelled = ({ source, start, end }: Span): string => source.text.slice(start, end);

export const errorCount = ({ diagnostics }: Resolved): number =>
  diagnostics.filter(({ severity }) => severity === 'error').length;

/** All that the expression, variable or written type at a span can be. */
export function typeAt({ facts }: Resolved, span: Span): Type | undefined {
  const types = facts.types.get(span);
  return types && altOf(types);
}

/** The edits may not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end), text);
}

/** How a module writes a name, if it has a prefix for its namespace. */
export function spellName({ uri, local }: Name, scope: ModuleScope, isAttribute = false): string | undefined {
  if (uri === (isAttribute ? '' : (scope.namespaces.get('') ?? ''))) return local;
  const [prefix] = [...scope.namespaces].find(([prefix, bound]) => prefix !== '' && bound === uri) ?? [];
  return prefix && `${prefix}:${local}`;
}

export type Phrase = Declaration | Expression | Shape;

/** The phrases of some kinds within a part of the syntax tree, outer ones first. */
export function phrasesWithin<Kind extends Phrase['kind']>(
  root: object,
  ...kinds: Kind[]
): (Phrase & { readonly kind: Kind })[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const part of Object.values(node)) if (typeof part === 'object' && !('source' in part)) nodes.push(part);
  }
  return nodes.filter((node): node is Phrase & { kind: Kind } => 'kind' in node && kinds.includes(node.kind as Kind));
}
