import { type PleachError, placeOf, type Span, undecided } from '../../base/diagnostic.js';
import { type Name, nameOf } from '../../base/names.js';
import { NCNAME } from '../../datatypes/names.js';
import { hasString, normalize } from '../../text/text-set.js';
import type { SchemaNode } from '../node.js';

/** The namespace into which a schema document puts its definitions. */
export interface Target {
  readonly uri: string;
  /** The document has none of its own and takes that of the one that includes it. */
  readonly adopted: boolean;
}

/** An element of a schema document. Annotations are left out. */
export class XsdNode {
  readonly children: XsdNode[] = [];
  readonly tag: string;
  readonly schema: XsdNode;
  /** Those in no namespace, as written. */
  readonly attributes = new Map<string, string>();

  constructor(
    readonly source: SchemaNode,
    readonly parent: XsdNode | undefined,
    readonly target: Target,
  ) {
    this.tag = source.name.local;
    this.schema = parent?.schema ?? this;
    for (const { name, value } of source.attributes) if (name.uri === '') this.attributes.set(name.local, value);
  }

  get span(): Span {
    return this.source.span;
  }

  get isGlobal(): boolean {
    return this.parent?.tag === 'schema' || this.parent?.tag === 'redefine';
  }

  /** The name that this element defines. */
  get name(): Name {
    const form = this.get('form') ?? this.schema.get(`${this.tag}FormDefault`);
    const mayBeLocal = this.tag === 'element' || this.tag === 'attribute';
    const isQualified = this.isGlobal || !mayBeLocal || form === 'qualified';
    return nameOf(isQualified ? this.target.uri : '', this.get('name') ?? '');
  }

  /** The error that refuses the schema at this element. */
  broken(message: string, ...notes: string[]): PleachError {
    return undecided(placeOf(this.span), message, ...notes);
  }

  /** An attribute's value, collapsed. */
  get(attribute: string): string | undefined {
    const value = this.attributes.get(attribute);
    return value === undefined ? undefined : normalize(value, 'collapse');
  }

  flag(attribute: string): boolean | undefined {
    const value = this.get(attribute);
    return value === undefined ? undefined : value === 'true' || value === '1';
  }

  words(attribute: string): string[] | undefined {
    return this.get(attribute)
      ?.split(' ')
      .filter((word) => word !== '');
  }

  /** Whether `block` or `final`, here or by the document's default, names this way to derive or to substitute. */
  bars(attribute: 'block' | 'final', method: string): boolean {
    const words = this.words(attribute) ?? this.schema.words(`${attribute}Default`) ?? [];
    return words.includes(method) || words.includes('#all');
  }

  child(...tags: string[]): XsdNode | undefined {
    return this.children.find(({ tag }) => tags.includes(tag));
  }

  all(...tags: string[]): XsdNode[] {
    return this.children.filter(({ tag }) => tags.includes(tag));
  }

  /** The namespace of a prefix, or of the empty one. */
  readonly namespaces = (prefix: string): string | undefined => this.source.uriOf(prefix);

  /** The name that a QName written here refers to. */
  expand(written: string): Name {
    const parts = written.split(':');
    if (parts.length > 2 || !parts.every((part) => hasString(NCNAME, part))) {
      throw this.broken(`${JSON.stringify(written)} is not a name`);
    }
    const [prefix, local] = parts.length === 2 ? parts : ['', written];
    const uri = this.namespaces(prefix);
    if (uri === undefined) throw this.broken(`the prefix of ${written} is not declared; add xmlns:${prefix}="…"`);
    return nameOf(uri === '' && this.target.adopted ? this.target.uri : uri, local);
  }
}
