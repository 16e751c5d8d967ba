/** From uses of names to their definitions, and back. */
import { oneName } from '../../automata/name-set.js';
import type { ElementType } from '../../automata/type.js';
import type { Span } from '../../base/diagnostic.js';
import { ModuleScope } from '../../check/resolve/module-scope.js';
import { phrasesWithin, type Resolved, touches } from './analysis.js';
import { firstItems, named } from './residuals.js';
import { type Site, siteAt } from './site.js';

export interface Use {
  readonly span: Span;
  readonly target: Span;
}

/** Spans from different checks of one text are different objects. */
export const keyOf = ({ source, start }: Span): string => `${source.file}:${start}`;

/** Every name in the module that has a definition. A definition is a use of itself, and `m.f` is two uses. */
export function usesIn({ facts, scope }: Resolved): Use[] {
  const { source, declarations } = scope.module;
  const uses: Use[] = [];
  const define = (span: Span): number => uses.push({ span, target: span });
  const aliases = new Map(phrasesWithin(declarations, 'import').map(({ alias }) => [alias.text, alias.span]));
  const qualified = new Map<Span, number>();
  for (const span of aliases.values()) define(span);
  for (const declaration of declarations) {
    if ('name' in declaration) define(declaration.name.span);
    const typeParameters = 'typeParameters' in declaration ? declaration.typeParameters : [];
    for (const { span } of typeParameters) define(span);
    for (const { name } of phrasesWithin(declaration, 'let')) define(name.span);
    for (const { parameters } of phrasesWithin(declaration, 'fun', 'rule', 'lambda'))
      for (const { name } of parameters) define(name.span);
    for (const { kind, name } of phrasesWithin(declaration, 'reference', 'call')) {
      const { text, span } = name;
      const [alias] = text.split('.', 1);
      const parameter = kind === 'reference' && typeParameters.find((candidate) => candidate.text === text);
      const isOwn = kind === 'call' ? alias === text || scope.functions.has(text) : scope.shapes.has(text);
      const target = isOwn ? undefined : aliases.get(alias);
      if (parameter) uses.push({ span, target: parameter.span });
      else if (target) {
        uses.push({ span: { ...span, end: span.start + alias.length }, target });
        qualified.set(span, alias.length + 1);
      }
    }
  }
  for (const { span, target } of facts.references) {
    const start = span.start + (qualified.get(span) ?? 0);
    if (span.source === source && start < span.end) uses.push({ span: { ...span, start }, target });
  }
  return [...new Map(uses.map((use) => [keyOf(use.span), use])).values()];
}

export function useAt(module: Resolved, offset: number): Use | undefined {
  return usesIn(module).find(({ span }) => touches(span, offset));
}

/** The element types that a written name stands for or, if it is an attribute's, that have the attribute. */
export function elementsAt({ scope }: Resolved, { name, isAttribute, allowed, tag }: Site): readonly ElementType[] {
  const label = scope.label(name, isAttribute);
  if (isAttribute) return tag?.owners.filter(({ attributes }) => attributes.fields.has(label.name)) ?? [];
  return named(firstItems(allowed), oneName(label.name));
}

/** Where the name at the caret is defined: in this module, in another, or in a schema. */
export function definitionsAt(module: Resolved, offset: number): Span[] {
  const { scope } = module;
  const use = useAt(module, offset);
  if (use) return [use.target];
  const imported = phrasesWithin(scope.module.declarations, 'import').find(({ pathSpan }) => touches(pathSpan, offset));
  const from = imported && scope.imports.get(imported.alias.text);
  if (from) {
    const source = from instanceof ModuleScope ? from.module.source : { file: from.file, text: '' };
    return [{ source, start: 0, end: 0 }];
  }
  const site = siteAt(module, offset);
  const spans = site ? elementsAt(module, site).flatMap(({ declaration }) => declaration?.span ?? []) : [];
  return [...new Map(spans.map((span) => [keyOf(span), span])).values()];
}
