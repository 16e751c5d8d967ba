/** A RELAX NG schema as written. The XML syntax and the compact one both parse to this, with other files read in. */
import { type PleachError, placeOf, type Span, undecided } from '../../base/diagnostic.js';

export type NameClass = { readonly span: Span } & (
  | { readonly kind: 'name'; readonly uri: string; readonly local: string; readonly prefix: string }
  | { readonly kind: 'anyName'; readonly except?: NameClass }
  | { readonly kind: 'nsName'; readonly uri: string; readonly except?: NameClass }
  | { readonly kind: 'choice'; readonly members: readonly NameClass[] }
);

export interface DatatypeName {
  readonly library: string;
  readonly type: string;
}

export interface Parameter {
  readonly name: string;
  readonly value: string;
}

/** The namespace of a prefix, the empty one included. */
export type Prefixes = (prefix: string) => string | undefined;

export type Syntax = { readonly span: Span } & (
  | { readonly kind: 'empty' | 'text' | 'notAllowed' }
  | { readonly kind: 'choice' | 'group' | 'interleave'; readonly members: readonly Syntax[] }
  | { readonly kind: 'oneOrMore' | 'zeroOrMore' | 'optional' | 'mixed' | 'list'; readonly body: Syntax }
  | { readonly kind: 'element' | 'attribute'; readonly names: NameClass; readonly body: Syntax }
  | { readonly kind: 'ref' | 'parentRef'; readonly name: string }
  | {
      readonly kind: 'data';
      readonly datatype: DatatypeName;
      readonly parameters: readonly Parameter[];
      readonly except?: Syntax;
    }
  | { readonly kind: 'value'; readonly datatype: DatatypeName; readonly value: string; readonly prefixes: Prefixes }
  | { readonly kind: 'grammar'; readonly definitions: readonly Definition[] }
);

/** The name under which a grammar's start is defined. No other definition can have it. */
export const START = '';
export const TOKEN: DatatypeName = { library: '', type: 'token' };
export const XSD_LIBRARY = 'http://www.w3.org/2001/XMLSchema-datatypes';

export interface Definition {
  readonly name: string;
  readonly combine?: 'choice' | 'interleave';
  readonly body: Syntax;
  readonly span: Span;
}

/** What a parser needs from the loader. */
export interface ParseContext {
  /** The namespace that this file inherits from the one that names it. */
  readonly ns: string;
  /** Counts a level of nesting around `work`. */
  nested<T>(span: Span, work: () => T): T;
  /** Parses the file that an `externalRef` or an `include` names. */
  external(href: string, base: string, ns: string, span: Span): Syntax;
}

export function broken(span: Span, message: string, ...notes: string[]): PleachError {
  return undecided(placeOf(span), message, ...notes);
}

export const describeDefinition = (name: string): string => (name === START ? 'the start pattern' : `\`${name}\``);

/** The definitions that an `include` stands for (section 4.7). */
export function include(included: Syntax, overrides: readonly Definition[], span: Span): Definition[] {
  if (included.kind !== 'grammar') {
    throw broken(span, 'an included file must hold a grammar', 'a lone pattern is brought in by an external reference');
  }
  const defined = new Set(included.definitions.map(({ name }) => name));
  for (const { name, span } of overrides) {
    if (!defined.has(name)) {
      throw broken(
        span,
        `the included grammar does not define ${describeDefinition(name)}, so it cannot be overridden`,
      );
    }
  }
  const replaced = new Set(overrides.map(({ name }) => name));
  return [...included.definitions.filter(({ name }) => !replaced.has(name)), ...overrides];
}

export function checkLibrary(uri: string, span: Span): string {
  if (uri === '' || /^[a-z][a-z\d+.-]*:(?:[^%#]|%[\da-f]{2})+$/i.test(uri)) return uri;
  throw broken(span, `the datatype library "${uri}" is not an absolute URI without a fragment`);
}
