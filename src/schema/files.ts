/** Finds and reads the files of schemas, through catalogs. Each is read once. */
import { PleachError, undecided, wholeFile } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import type { Resolver } from '../base/resolver.js';
import { resolveLocation } from '../xml/files.js';
import type { ReadOptions } from '../xml/options.js';
import { parseXml } from '../xml/reader.js';
import type { Tree } from '../xml/tree.js';
import { Catalogs } from './catalog.js';
import { SchemaNode } from './node.js';

const isUrl = (location: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(location);
const isPublicId = (reference: string): boolean => /^(?:[+-]|ISO[^/]*)\/\//.test(reference);

/** A fault in a schema is no verdict on a document, so it leaves the question open. */
export function asUndecided<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PleachError)) throw error;
    throw new PleachError(error.diagnostics.map((diagnostic) => ({ ...diagnostic, undecided: true })));
  }
}

export class SchemaFiles {
  /** For reading a schema, whose entities may lie anywhere that the resolver reaches. */
  readonly options: ReadOptions;
  private readonly catalogs: Catalogs;
  private readonly contents = new Map<string, Uint8Array | string | undefined>();
  private readonly trees = new Map<string, Tree>();

  constructor(
    private readonly resolver: Resolver | undefined,
    catalogs: readonly string[],
    readonly limits: Limits,
  ) {
    const roots = catalogs.map((catalog) => (isUrl(catalog) ? resolveLocation(catalog, '') : catalog));
    this.catalogs = new Catalogs(roots, (location) => this.readCatalog(location));
    this.options = {
      resolver,
      limits,
      allow: ['/'],
      locate: (publicId, systemId) => this.catalogs.external(publicId, systemId),
    };
  }

  /** The location that a path, a URL or a public id names, if there is a file there. */
  resolve(reference: string, base: string): string | undefined {
    const existing = (location: string | undefined): string | undefined =>
      location !== undefined && this.find(location) !== undefined ? location : undefined;
    if (isPublicId(reference)) return existing(this.catalogs.external(reference, undefined));
    const plain = resolveLocation(reference, base);
    if (isUrl(plain)) return existing(this.catalogs.uri(plain)) ?? existing(plain);
    // A path on a command line is no URI, and may hold a percent sign of its own.
    const verbatim = resolveLocation(reference.replaceAll('%', '%25'), base);
    return (
      existing(plain) ??
      existing(verbatim) ??
      existing(this.catalogs.uri(reference)) ??
      existing(this.catalogs.external(reference, undefined))
    );
  }

  /** Why `resolve` gave nothing. */
  whyMissing(reference: string, base: string): string {
    if (!this.resolver) return 'files are read only through a resolver, and none was given';
    const location = resolveLocation(reference, base);
    const cure = 'name a local copy in a catalog and pass --catalog';
    if (isPublicId(reference)) return `no catalog lists this public id: install the schema, or ${cure}`;
    if (isUrl(location)) return `nothing is fetched from a network, and no catalog lists it: ${cure}`;
    return `there is no file ${location}`;
  }

  content(location: string): Uint8Array | string {
    const content = this.find(location);
    if (content === undefined)
      throw undecided(wholeFile(location), 'cannot find this schema', this.whyMissing(location, ''));
    return content;
  }

  /** The XML document that a reference names. */
  read(reference: string, base: string): Tree {
    const location = this.resolve(reference, base);
    if (location === undefined) {
      throw undecided(
        wholeFile(base || reference),
        `cannot find the schema "${reference}"`,
        this.whyMissing(reference, base),
      );
    }
    return cached(this.trees, location, () =>
      asUndecided(() => parseXml(location, this.content(location), this.options)),
    );
  }

  /** Whether the file begins with markup, in any encoding that XML detects. */
  isXml(location: string): boolean {
    const content = this.content(location);
    if (typeof content === 'string') return /^\s*</.test(content);
    return content.find((byte) => byte > 0x20 && byte < 0x80) === 0x3c;
  }

  private find(location: string): Uint8Array | string | undefined {
    if (!this.contents.has(location)) this.contents.set(location, this.resolver?.read(location));
    return this.contents.get(location);
  }

  /** Without a resolver, so that the catalog's own DOCTYPE is not looked up in it. */
  private readCatalog(location: string): SchemaNode | undefined {
    const content = this.find(location);
    if (content === undefined) return undefined;
    return SchemaNode.rootOf(asUndecided(() => parseXml(location, content, { limits: this.limits })));
  }
}
