import type { Limits } from '../base/limits.js';
import type { Resolver } from '../base/resolver.js';

/** How documents and DTDs reach other files, and what they may cost. */
export interface ReadOptions {
  /** Without one no other file is read. DTDs are cached by resolver: pass a new one to see files that have changed. */
  readonly resolver?: Resolver;
  /** The local file that a catalog gives for an identifier. */
  readonly locate?: (publicId: string | undefined, systemId: string | undefined) => string | undefined;
  /** Folders, beside the document's own, in which its entities and includes may lie. */
  readonly allow?: readonly string[];
  readonly xinclude?: boolean;
  readonly limits?: Limits;
  /** Refuse a document whose DTD cannot be found, rather than go on without. */
  readonly requireDtd?: boolean;
  /** Leave a reference to an undeclared entity as it is, where XML allows that a DTD might declare it. */
  readonly keepUnknownEntities?: boolean;
  /** The size of a document that is to be held whole, so that room is made only once. */
  readonly sizeHint?: number;
  /** Only the verdict is wanted: stay in constant memory. The tree is of no use once reading has ended. */
  readonly discard?: boolean;
}
