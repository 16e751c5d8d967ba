/** A checked program: all that the runtime needs, and nothing of the checker. */
import type { Attributes } from '../automata/attributes.js';
import type { DeclaredBinding } from '../automata/declaration.js';
import type { NameSet } from '../automata/name-set.js';
import type { Type } from '../automata/type.js';
import type { Name } from '../base/names.js';
import type { Expression, Routine } from './expression.js';
import type { Filter } from './filter.js';

export interface Streamed {
  /** Without `report`, `main` is this filter over its document. */
  readonly filter: Filter;
  /** `main` is the template, with the filter over the root's children of these names in its hole. */
  readonly report: { readonly template: Expression; readonly names: NameSet } | undefined;
}

export interface Program {
  readonly main: Routine;
  /** The type of the document, if `main` takes one. */
  readonly input: Type | undefined;
  /** The text parameters of `main`. One that is written `T?` may be left out. */
  readonly parameters: readonly { readonly name: string; readonly type: Type; readonly optional: boolean }[];
  /** Set if `main` can run while the document is read. */
  readonly streamed: Streamed | undefined;
  /** The functions that the host must supply. */
  readonly hosted: readonly Routine[];
  readonly output: Output;
}

export type Method = 'xml' | 'html' | 'text' | 'csv' | 'json';

export interface Doctype {
  readonly publicId?: string;
  readonly systemId?: string;
}

export interface Output {
  readonly method: Method;
  readonly indent: boolean;
  /** The elements that indentation must leave alone, since their types admit text. */
  readonly mixed: NameSet;
  /** If any of these three is set, it replaces the prolog that XML would keep from its input. */
  readonly declaration?: boolean;
  readonly doctype?: Doctype;
  readonly encoding?: { readonly name: string; readonly mark: boolean };
  /** What ends a cell and a row of CSV. */
  readonly separator: string;
  readonly newline: string;
  readonly spelling: Spelling;
  /** Set if the result type has constraints that are checked while writing: IDs, references, keys. */
  readonly verify: Type | undefined;
}

/** What the writer must heed so that the output, read again, is of the result type. */
export interface Spelling {
  /** Elements whose text is constrained, where whitespace kept as layout would be read back as part of it. */
  readonly tight: NameSet;
  /** Elements that allow text in some places only, so that any whitespace might lead a reader astray. */
  readonly fussy: NameSet;
  /** Elements in which, if they are empty, not even a comment is allowed. */
  readonly bare: NameSet;
  /** Elements whose bytes may be read differently under the result type, and so are not copied blindly. */
  readonly respelled: NameSet;
  /** Elements to which the input type gives attributes, or values, that their bytes do not show. */
  readonly implicit: NameSet;
  /** By local name, the attributes that the result allows, to which a DOCTYPE that is kept must add no others. */
  readonly records: ReadonlyMap<string, readonly Attributes[]>;
  /** A DTD knows only qualified names: for each of its elements, the namespace declarations that it admits. */
  readonly bindings: ReadonlyMap<Name, readonly DeclaredBinding[]>;
  /** The prefix for each namespace of such a DTD. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** The prefixes that some element uses but may not declare, so that an ancestor must. */
  readonly hoisted: ReadonlySet<string>;
}
