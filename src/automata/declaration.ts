import type { Span } from '../base/diagnostic.js';

/** An `xmlns` attribute that a DTD declares on an element. */
export interface DeclaredBinding {
  /** Empty for the default namespace. */
  readonly prefix: string;
  /** The only namespace that it admits, if it is fixed. */
  readonly uri?: string;
  readonly required: boolean;
}

/**
 * What a schema says of an element beyond its set of values. Readers and writers use it; inclusion does not.
 * It is plain data, since built modules carry it.
 */
export interface Declaration {
  /** The name as the schema spells it, with its prefix. */
  readonly name: string;
  readonly span?: Span;
  /**
   * Layout that other validators refuse here: all of it (a DTD's EMPTY), whitespace (XSD's empty content),
   * whitespace written as a reference or in CDATA (a DTD's element content), or whitespace as the whole content (RELAX
   * NG's choice between elements and a string).
   */
  readonly forbids?: 'layout' | 'whitespace' | 'spelled-space' | 'blank';
  /** The text that a reader supplies when the element is empty. */
  readonly fallback?: string;
  /** Set by DTDs alone: the only namespace declarations that this element may carry. */
  readonly bindings?: readonly DeclaredBinding[];
  /** The type sees names as XML 1.0 does: `p:a` is a name in no namespace, and `xmlns` is an attribute like any other. */
  readonly qualified?: boolean;
}
