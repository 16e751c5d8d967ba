/** The options that every function of the library takes, and what the core makes of them. */
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import type { Resolver } from '../base/resolver.js';
import { SchemaLoader } from '../schema/load.js';
import type { ReadOptions } from '../xml/options.js';

export interface Environment {
  /**
   * Reads schemas, modules and entities. Without one no file is read. Schemas are loaded once for each
   * resolver object, so keep one to save time, and make a new one to see files that have changed.
   */
  readonly resolver?: Resolver;
  /** The locations of XML catalogs, which map public ids and URLs to files. */
  readonly catalogs?: readonly string[];
  readonly limits?: Partial<Limits>;
}

export interface DocumentOptions {
  /** The document's name in diagnostics, and the base of the references in it. */
  readonly file?: string;
  /** Folders, beside the document's own, from which its entities and includes may be read. */
  readonly allow?: readonly string[];
  readonly xinclude?: boolean;
  /** Makes the promise reject with the signal's reason. It is heeded between chunks of the input. */
  readonly signal?: AbortSignal;
}

export interface Context {
  readonly resolver: Resolver | undefined;
  readonly limits: Limits;
  readonly schemas: SchemaLoader;
}

/** What diagnostics call a document that is given no `file`. */
export const UNNAMED = '<input>';

const NO_RESOLVER = {};
const contexts = new WeakMap<object, Map<string, Context>>();

export function contextOf({ resolver, catalogs = [], limits: given }: Environment): Context {
  const known = cached(contexts, resolver ?? NO_RESOLVER, () => new Map());
  return cached(known, JSON.stringify([catalogs, given]), () => {
    const limits = { ...DEFAULT_LIMITS, ...given };
    return { resolver, limits, schemas: new SchemaLoader({ resolver, catalogs: [...catalogs], limits }) };
  });
}

export function readOptionsOf(
  { resolver, limits, schemas }: Context,
  options: DocumentOptions,
): ReadOptions & { readonly file: string } {
  const { file = UNNAMED, allow, xinclude } = options;
  return { file, resolver, limits, locate: schemas.locate, allow, xinclude };
}
