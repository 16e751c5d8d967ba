/** The declarations of a DTD, as data. Names are as written, with their prefixes. */
import type { Diagnostic, Span } from '../../base/diagnostic.js';
import type { ExternalId } from '../files.js';

export type Occurrence = '' | '?' | '*' | '+';

export type Particle =
  | { readonly kind: 'name'; readonly name: string; readonly occurs: Occurrence }
  | { readonly kind: 'seq' | 'choice'; readonly members: readonly Particle[]; readonly occurs: Occurrence };

export type ContentModel =
  | { readonly kind: 'empty' | 'any' }
  | { readonly kind: 'mixed'; readonly names: readonly string[] }
  | { readonly kind: 'children'; readonly particle: Particle };

interface Declared {
  readonly name: string;
  /** The name, or the reference to the parameter entity that supplied it. */
  readonly span: Span;
  /** In the external subset or a parameter entity, on which a standalone document must not depend. */
  readonly outside: boolean;
}

export interface ElementDeclaration extends Declared {
  readonly content: ContentModel;
}

export const KEYWORD_TYPES = ['CDATA', 'ID', 'IDREF', 'IDREFS', 'ENTITY', 'ENTITIES', 'NMTOKEN', 'NMTOKENS'] as const;

export interface AttributeDeclaration extends Declared {
  readonly type: (typeof KEYWORD_TYPES)[number] | 'NOTATION' | 'enumeration';
  /** The choices of a NOTATION or an enumeration. */
  readonly values: readonly string[];
  readonly presence: 'required' | 'implied' | 'fixed' | 'default';
  /** The fixed or default value, normalised. */
  readonly value: string | undefined;
}

export interface Entity extends Declared {
  /** The replacement text of an internal entity, or where an external one is. */
  readonly value: string | ExternalId;
  /** Set for an unparsed entity. */
  readonly notation: string | undefined;
  /** False if the document had a hand in it. */
  readonly trusted: boolean;
}

/**
 * Documents that name the same external subset, and add at most general entities to it, share the very same
 * `elements` and `attributes`. So either serves as the key for what is derived from them.
 */
export interface Dtd {
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  /** By element, then by attribute. */
  readonly attributes: ReadonlyMap<string, ReadonlyMap<string, AttributeDeclaration>>;
  /** The general entities. */
  readonly entities: ReadonlyMap<string, Entity>;
  readonly notations: ReadonlySet<string>;
  /** The validity constraints that the declarations themselves break. */
  readonly problems: readonly Diagnostic[];
}

export interface Doctype {
  readonly name: string;
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
  readonly span: Span;
  readonly dtd: Dtd;
  /** Why a part of the DTD was not read, if one was not. */
  readonly unread: Diagnostic | undefined;
  /** Whether XML lets entities go undeclared here, since a part that a processor need not read might declare them. */
  readonly openEnded: boolean;
}
