import type { Span } from '../base/diagnostic.js';

/**
 * What a schema says of an element beyond its set of values. Readers and writers use it; inclusion does not.
 * It is plain data, since built modules carry it.
 */
export interface Declaration {
  /** The name as the schema spells it, with its prefix. */
  readonly name: string;
  readonly span?: Span;
  /** Layout that other validators refuse here: all of it (a DTD's EMPTY) or whitespace (XSD's empty content). */
  readonly forbids?: 'layout' | 'whitespace';
}
