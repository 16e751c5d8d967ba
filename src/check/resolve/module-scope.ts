/** The names that a module declares and imports. */
import {
  ANY_NAME,
  inNamespace,
  type NameSet,
  NO_NAME,
  oneName,
  subtractNames,
  uniteNames,
} from '../../automata/name-set.js';
import { nameOf, XML_NAMESPACE } from '../../base/names.js';
import { nearest } from '../../base/nearest.js';
import type { Label } from '../../core/filter.js';
import type { Schema } from '../../schema/schema.js';
import type { Declaration, Identifier, Labels, Module } from '../../syntax/ast.js';
import type { Report } from '../report.js';

export type DeclarationOf<Kind extends Declaration['kind']> = Declaration & { readonly kind: Kind };
export type Named = DeclarationOf<'type' | 'rule' | 'fun'>;

/** `undefined` stands for an import that failed, and whose uses need no further error. */
export type Import = Schema | ModuleScope | undefined;

export interface Found<Kind extends Named['kind']> {
  readonly declaration: DeclarationOf<Kind>;
  readonly scope: ModuleScope;
}

export class ModuleScope {
  readonly namespaces = new Map([['xml', XML_NAMESPACE]]);
  readonly imports = new Map<string, Import>();
  /** Types and rules share their names, since both stand in filters. */
  readonly shapes = new Map<string, DeclarationOf<'type' | 'rule'>>();
  readonly functions = new Map<string, DeclarationOf<'fun'>>();

  constructor(
    readonly module: Module,
    private readonly report: Report,
  ) {
    for (const declaration of module.declarations) {
      if (declaration.kind === 'fun') this.declare(this.functions, declaration.name, declaration);
      else if (declaration.kind === 'type' || declaration.kind === 'rule')
        this.declare(this.shapes, declaration.name, declaration);
      else if (declaration.kind === 'namespace') this.bind(declaration);
    }
  }

  declare<T>(table: Map<string, T>, name: Identifier, value: T): void {
    if (table.has(name.text)) this.report.error(name.span, `\`${name.text}\` is declared twice`);
    else table.set(name.text, value);
  }

  private bind({ prefix, uri, span }: DeclarationOf<'namespace'>): void {
    const key = prefix?.text ?? '';
    if (key === 'xmlns' || uri === 'http://www.w3.org/2000/xmlns/' || (key === 'xml') !== (uri === XML_NAMESPACE)) {
      this.report.error(span, 'XML reserves the prefixes `xml` and `xmlns` and their namespaces');
    } else if (prefix && uri === '') this.report.error(span, 'a prefix cannot be bound to the empty namespace');
    else if (key !== 'xml' && this.namespaces.has(key)) {
      this.report.error(span, prefix ? `the prefix \`${key}\` is bound twice` : 'the default namespace is set twice');
    } else this.namespaces.set(key, uri);
  }

  /** The import that a dotted name begins with, and the rest of the name. */
  qualifier(name: string): { readonly from: Import; readonly rest: string } | undefined {
    const [alias] = name.split('.', 1);
    return this.imports.has(alias) ? { from: this.imports.get(alias), rest: name.slice(alias.length + 1) } : undefined;
  }

  findShape(name: string): Found<'type' | 'rule'> | undefined {
    return this.find(name, (scope) => scope.shapes);
  }

  findFunction(name: string): Found<'fun'> | undefined {
    return this.find(name, (scope) => scope.functions);
  }

  private find<T>(
    name: string,
    table: (scope: ModuleScope) => ReadonlyMap<string, T>,
  ): { declaration: T; scope: ModuleScope } | undefined {
    const own = table(this).get(name);
    if (own) return { declaration: own, scope: this };
    const { from, rest } = this.qualifier(name) ?? {};
    const imported = from instanceof ModuleScope ? table(from).get(rest || 'Document') : undefined;
    return imported && { declaration: imported, scope: from as ModuleScope };
  }

  /** Reports a name that was not found, unless it comes from an import that failed. */
  reportUnknown(what: 'type' | 'function', { text, span }: Identifier, others: Iterable<string>): void {
    const own = (scope: ModuleScope): string[] => [...(what === 'type' ? scope.shapes : scope.functions).keys()];
    const qualified = this.qualifier(text);
    if (qualified && !qualified.from) return;
    const namesIn = (from: Import): readonly string[] =>
      from instanceof ModuleScope ? own(from) : what === 'type' ? (from?.names() ?? []) : [];
    const imported = [...this.imports].flatMap(([alias, from]) =>
      namesIn(from).map((name) => ({ name, full: `${alias}.${name}` })),
    );
    const near =
      imported.find(({ name }) => name === text)?.full ??
      nearest(text, [...own(this), ...others, ...imported.map(({ full }) => full)]);
    const asLabel = what === 'type' && !qualified && /^\p{Ll}/u.test(text) && `for an element, write \`${text}[Any]\``;
    this.report.error(span, `there is no ${what} \`${text}\``, near ? `did you mean \`${near}\`?` : asLabel);
  }

  private uriOf(prefix: string, { span }: Identifier): string {
    const uri = this.namespaces.get(prefix);
    if (uri === undefined && prefix !== '') {
      this.report.error(
        span,
        `the prefix \`${prefix}\` is not bound`,
        `declare it with \`namespace ${prefix} = "…"\`, or with --ns ${prefix}=… in a one-liner`,
      );
    }
    return uri ?? '';
  }

  label(identifier: Identifier, isAttribute = false): Label {
    const colon = identifier.text.indexOf(':');
    const [prefix, local] = [identifier.text.slice(0, Math.max(0, colon)), identifier.text.slice(colon + 1)];
    if (prefix === 'xmlns' || (isAttribute && identifier.text === 'xmlns')) {
      this.report.error(
        identifier.span,
        'namespace declarations are not attributes',
        'they are written as needed; bind names with `namespace`',
      );
      return { name: nameOf('', local), prefix: '' };
    }
    return { name: nameOf(isAttribute && prefix === '' ? '' : this.uriOf(prefix, identifier), local), prefix };
  }

  names(labels: Labels): NameSet {
    switch (labels.kind) {
      case 'name':
        return oneName(this.label(labels.name).name);
      case 'any':
        return labels.prefix ? inNamespace(this.uriOf(labels.prefix.text, labels.prefix)) : ANY_NAME;
      case 'union':
        return labels.members.reduce((names, member) => uniteNames(names, this.names(member)), NO_NAME);
      case 'except':
        return subtractNames(ANY_NAME, this.names(labels.labels));
    }
  }
}
