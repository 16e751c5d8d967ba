/** What is known of the name or expression under the pointer. */
import { fieldOf } from '../../automata/attributes.js';
import { alphabetOf, elementsOf } from '../../automata/traverse.js';
import { altOf, type ElementType, element, type Type, textual, unfold } from '../../automata/type.js';
import type { Span } from '../../base/diagnostic.js';
import { BUILTINS } from '../../check/builtins/index.js';
import type { Checked } from '../../check/check.js';
import { printType } from '../../check/print/type.js';
import { ModuleScope } from '../../check/resolve/module-scope.js';
import type { Declaration } from '../../syntax/ast.js';
import { tokenize } from '../../syntax/lexer.js';
import { phrasesWithin, spelled, touches, typeAt } from './analysis.js';
import { siteAt } from './site.js';
import { elementsAt, useAt } from './symbols.js';

export interface Hover {
  readonly span: Span;
  /** In Pleach's notation. */
  readonly code: string;
  /** The comment above the declaration. */
  readonly comment?: string;
}

const WIDTH = 400;
const MOST_LINES = 12;

/** A schema's element would be printed as its name, which is what the user is pointing at. */
const spelledOut = (elements: readonly ElementType[]): Type =>
  altOf(elements.map(({ names, attributes, content }) => element(names, attributes, content)));

export function hoverAt(checked: Checked, offset: number): Hover | undefined {
  const { source } = checked.scope.module;
  const token = tokenize(source.text).find(
    ({ start, end, kind }) => start <= offset && offset < end + Number(kind === 'name'),
  );
  if (!token) return undefined;
  return ofName(checked, offset) ?? ofBuiltin(checked, offset) ?? ofPhrase(checked, offset);
}

function ofName(checked: Checked, offset: number): Hover | undefined {
  const { scope, vocabulary } = checked;
  const use = useAt(checked, offset);
  if (!use) return undefined;
  const { span, target } = use;
  const type = typeAt(checked, target);
  if (type) return { span, code: `${spelled(span)}: ${printType(type, vocabulary, WIDTH)}` };
  const scopes = [scope, ...scope.imports.values()].filter((from) => from instanceof ModuleScope);
  const declaration = scopes
    .flatMap(({ module }) => module.declarations)
    .find((found) => ('name' in found ? found.name : 'alias' in found ? found.alias : found).span === target);
  if (declaration) return { span, code: headOf(declaration), comment: commentAbove(declaration.span) };

  const reference = phrasesWithin(scope.module.declarations, 'reference').find(({ name }) =>
    touches(name.span, offset),
  );
  const { from, rest = '' } = (reference && scope.qualifier(reference.name.text)) ?? {};
  const declared = from instanceof ModuleScope ? undefined : from?.lookup(rest);
  if (!reference || !declared) return undefined;
  const elements = elementsOf(alphabetOf(declared));
  const isElement = elements.length > 0 && elements.every(({ names }) => names === elements[0].names);
  const definition = printType(isElement ? spelledOut(elements) : unfold(declared), vocabulary, WIDTH);
  return { span: reference.name.span, code: `${reference.name.text} = ${definition}` };
}

/** A function's signature, or the first lines of anything else. */
function headOf(declaration: Declaration): string {
  const { span } = declaration;
  if (declaration.kind === 'fun') {
    const end = declaration.body?.span.start ?? span.end;
    return spelled({ ...span, end }).replace(/\s*=(?:[\s(]|#.*)*$/, '');
  }
  const lines = spelled(span).split(/\r?\n/);
  return (lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), '  …'] : lines).join('\n');
}

function commentAbove({ source, start }: Span): string | undefined {
  const lines = source.text.slice(0, start).split(/\r?\n/).slice(0, -1);
  const comment = lines.slice(lines.findLastIndex((line) => !line.startsWith('#')) + 1);
  return comment.map((line) => line.replace(/^# ?/, '')).join('\n') || undefined;
}

function ofBuiltin(checked: Checked, offset: number): Hover | undefined {
  const call = phrasesWithin(checked.scope.module.declarations, 'call').find(({ name }) => touches(name.span, offset));
  const builtin = call && BUILTINS.get(call.name.text);
  if (!call || !builtin) return undefined;
  const type = typeAt(checked, call.span);
  const result = type ? `: ${printType(type, checked.vocabulary, WIDTH)}` : '';
  return { span: call.name.span, code: `${call.name.text}(${builtin.parameters.join(', ')})${result}` };
}

/** A label in a pattern has the type of what it meets. Anything else has that of the innermost expression. */
function ofPhrase(checked: Checked, offset: number): Hover | undefined {
  const { scope, facts, vocabulary } = checked;
  const site = siteAt(checked, offset);
  const elements = site && site.within !== 'expression' && site.within !== 'step' ? elementsAt(checked, site) : [];
  if (site && elements.length > 0) {
    const { name } = scope.label(site.name, true);
    const values = (): Type => altOf(elements.map(({ attributes }) => textual(fieldOf(attributes, name).values)));
    return {
      span: site.name.span,
      code: printType(site.isAttribute ? values() : spelledOut(elements), vocabulary, WIDTH),
    };
  }
  const [innermost] = [...facts.types]
    .filter(([span]) => span.source === scope.module.source && span.start <= offset && offset < span.end)
    .sort(([a], [b]) => a.end - a.start - (b.end - b.start));
  return innermost && { span: innermost[0], code: printType(altOf(innermost[1]), vocabulary, WIDTH) };
}
