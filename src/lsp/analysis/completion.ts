/** What can be written at the caret: first what the types allow there, then the names in scope. */
import { elementsOf } from '../../automata/traverse.js';
import { type ElementType, type Item, textual } from '../../automata/type.js';
import type { Source } from '../../base/diagnostic.js';
import type { Name } from '../../base/names.js';
import { BUILTINS } from '../../check/builtins/index.js';
import { type Checked, checkProgram } from '../../check/check.js';
import { printType } from '../../check/print/type.js';
import { ModuleScope } from '../../check/resolve/module-scope.js';
import type { CheckOptions } from '../../check/resolve/resolution.js';
import { PREDEFINED_TYPES } from '../../check/resolve/types.js';
import { BUILTIN_NAMES } from '../../datatypes/builtin.js';
import { tokenize } from '../../syntax/lexer.js';
import { literalsOf, NO_STRING } from '../../text/text-set.js';
import { type Edit, spellName, typeAt } from './analysis.js';
import { repair } from './repair.js';
import { firstItems } from './residuals.js';
import { type Site, siteAt } from './site.js';

export interface Suggestion {
  readonly label: string;
  readonly kind: 'element' | 'attribute' | 'value' | 'variable' | 'function' | 'type' | 'keyword';
  readonly detail?: string;
  /** The brackets that belong after it, unless they are there. */
  readonly brackets?: '[]' | '()';
  /** The namespace declaration that it needs. */
  readonly declaration?: Edit;
}

export interface Completion {
  /** The word that a suggestion replaces. */
  readonly start: number;
  readonly end: number;
  /** The likeliest first. */
  readonly suggestions: readonly Suggestion[];
}

const DECLARATIONS = ['import', 'namespace', 'type', 'rule', 'fun', 'extern', 'output'];
const EXPRESSIONS = ['filter', 'deep', 'for', 'let', 'if', 'not', 'validate', 'read'];
const DETAIL_WIDTH = 80;

const plain = (kind: Suggestion['kind'], labels: Iterable<string>): Suggestion[] =>
  Array.from(labels, (label) => ({ label, kind }));

/** The word at the caret, which may be empty. There is none in a string or a comment. */
function wordAt(text: string, offset: number): { start: number; end: number } | undefined {
  const tokens = tokenize(text);
  const index = tokens.findLastIndex(({ start }) => start < offset);
  const last = tokens[index];
  if (last?.kind === 'name' && offset <= last.end) return last;
  const prefix = tokens[index - 1];
  if (last?.kind === ':' && last.end === offset && prefix?.kind === 'name' && prefix.end === last.start)
    return { start: prefix.start, end: offset };
  if (last && (offset < last.end || (last.kind === 'invalid' && offset === last.end))) return undefined;
  if (/#[^\r\n]*$/.test(text.slice(last?.end ?? 0, offset))) return undefined;
  return { start: offset, end: offset };
}

export function complete(source: Source, offset: number, options: CheckOptions): Completion | undefined {
  const word = wordAt(source.text, offset);
  if (!word) return undefined;
  const { start, end } = word;
  const text = repair(source.text, start, end, options.limits);
  const checked = text === undefined ? undefined : checkProgram({ ...source, text }, options);
  const site = checked && siteAt(checked, start + 1);
  if (!checked || !site) {
    const atMargin = /^[\r\n]?$/.test(source.text.charAt(start - 1));
    return { start, end, suggestions: atMargin ? plain('keyword', DECLARATIONS) : [] };
  }
  const suggestions = new Suggester(checked, site, source.text.slice(start, offset)).all();
  const isOpened = /^[[(]/.test(source.text.charAt(end));
  return { start, end, suggestions: isOpened ? suggestions.map(({ brackets, ...rest }) => rest) : suggestions };
}

class Suggester {
  private readonly scope: ModuleScope;
  private readonly brackets: Suggestion['brackets'];

  constructor(
    private readonly checked: Checked,
    private readonly site: Site,
    private readonly typed: string,
  ) {
    this.scope = checked.scope;
    this.brackets = site.within === 'step' || site.within === 'label' ? undefined : '[]';
  }

  all(): Suggestion[] {
    const { isAttribute, within, allowed } = this.site;
    if (isAttribute) return this.attributes('');
    const items = firstItems(allowed);
    const elements = this.elements(elementsOf(items));
    if (within === 'step' || within === 'label') return elements;
    const names = within === 'expression' ? this.values() : this.shapes();
    return [...elements, ...this.attributes('@'), ...literalsAmong(items), ...names];
  }

  /** A name in a namespace that has no prefix yet brings its declaration along. */
  private spell(name: Name, isAttribute: boolean): Pick<Suggestion, 'label' | 'declaration'> | undefined {
    const { scope } = this;
    const label = spellName(name, scope, isAttribute);
    if (label || name.uri === '') return label ? { label } : undefined;
    let prefix = this.checked.vocabulary.prefixes.get(name.uri) || 'ns';
    for (let n = 2; scope.namespaces.has(prefix); n++) prefix = `ns${n}`;
    const { declarations } = scope.module;
    const heading = declarations.findLast(
      ({ kind, span }) => (kind === 'import' || kind === 'namespace') && span.end < this.site.name.span.start,
    );
    const at = heading?.span.end ?? 0;
    const line = `namespace ${prefix} = ${JSON.stringify(name.uri)}`;
    return {
      label: `${prefix}:${name.local}`,
      declaration: { start: at, end: at, text: heading ? `\n${line}` : `${line}\n` },
    };
  }

  private elements(elements: readonly ElementType[]): Suggestion[] {
    const allowed = new Set(elements.flatMap(({ names }) => (names.finite ? [...names.names] : [])));
    return [...allowed].flatMap((name) => {
      const spelling = this.spell(name, false);
      return spelling ? { ...spelling, kind: 'element', brackets: this.brackets } : [];
    });
  }

  private attributes(mark: '@' | ''): Suggestion[] {
    const { owners = [], given = [] } = this.site.tag ?? {};
    const fields = new Map(
      owners.flatMap(({ attributes }) => [...attributes.fields].filter(([, { values }]) => values !== NO_STRING)),
    );
    return [...fields]
      .sort(([, a], [, b]) => Number(a.optional) - Number(b.optional))
      .flatMap(([name, { values, optional }]) => {
        const spelling = this.spell(name, true);
        if (!spelling || given.some(({ text }) => text === spelling.label)) return [];
        const detail = `${printType(textual(values), this.checked.vocabulary, DETAIL_WIDTH)}${optional ? '' : ', required'}`;
        return { ...spelling, label: mark + spelling.label, kind: 'attribute', detail, brackets: this.brackets };
      });
  }

  private values(): Suggestion[] {
    const variables = new Map(this.site.variables.map(({ text, span }) => [text, typeAt(this.checked, span)]));
    const functions = this.qualified((scope) => scope.functions.keys());
    return [
      ...Array.from(variables, ([label, type]): Suggestion => {
        return { label, kind: 'variable', detail: type && printType(type, this.checked.vocabulary, DETAIL_WIDTH) };
      }).reverse(),
      ...[...new Set([...functions, ...BUILTINS.keys()])].map(
        (label): Suggestion => ({ label, kind: 'function', brackets: '()' }),
      ),
      ...plain('keyword', EXPRESSIONS),
    ];
  }

  /** A schema has hundreds of names, so they wait until its alias has been typed. So do the datatypes. */
  private shapes(): Suggestion[] {
    const { typed } = this;
    const own = this.qualified(({ shapes }) =>
      [...shapes].flatMap(([name, { kind }]) => (kind === 'type' || this.site.within === 'pattern' ? name : [])),
    );
    const imported = [...this.scope.imports].flatMap(([alias, from]) => {
      if (!from || from instanceof ModuleScope) return [];
      return typed.startsWith(`${alias}.`) ? from.names().map((name) => `${alias}.${name}`) : alias;
    });
    const datatypes = typed.startsWith('xs:') ? BUILTIN_NAMES.map((local) => `xs:${local}`) : [];
    return plain('type', [...own, ...imported, ...PREDEFINED_TYPES.keys(), ...datatypes]);
  }

  /** Some names of this module, and the same of each module that it imports. */
  private qualified(namesIn: (scope: ModuleScope) => Iterable<string>): string[] {
    const imported = [...this.scope.imports].flatMap(([alias, from]) =>
      from instanceof ModuleScope ? Array.from(namesIn(from), (name) => `${alias}.${name}`) : [],
    );
    return [...namesIn(this.scope), ...imported];
  }
}

function literalsAmong(items: readonly Item[]): Suggestion[] {
  const strings = items.flatMap((item) => (item.kind === 'text' ? (literalsOf(item.strings) ?? []) : []));
  return plain('value', new Set(strings.map((string) => JSON.stringify(string))));
}
