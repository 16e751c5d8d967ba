/** Which file an identifier names, and whether a document may read it. */
import { type Flaw, obstacle } from './flaw.js';
import type { ReadOptions } from './options.js';
import { encodeUtf8 } from './utf8.js';

const SCHEME = /^[a-z][a-z0-9+.-]+:/i;
const ROOT = /^(?:[a-z][a-z0-9+.-]+:\/\/[^/]*\/?|[a-z]:\/|\/)/i;

function decodePercents(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference;
  }
}

function withoutDots(location: string): string {
  const root = ROOT.exec(location)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of location.slice(root.length).split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '' && !(part === '..' && root)) parts.push(part);
  }
  return root + parts.join('/') + (parts.length > 0 && location.endsWith('/') ? '/' : '');
}

const folderOf = (location: string): string => location.slice(0, location.lastIndexOf('/') + 1);

/** The location that a URI reference names from the file at `base`. A `file:` URL becomes a path. */
export function resolveLocation(reference: string, base: string): string {
  const local = reference.replace(/^file:(?:\/\/(?:localhost)?(?=\/))?(?:\/(?=[a-z]:))?/i, '');
  if (SCHEME.test(local)) return local;
  const path = decodePercents(local).replaceAll('\\', '/');
  return withoutDots(ROOT.test(path) ? path : folderOf(base) + path);
}

export interface ExternalId {
  readonly publicId: string | undefined;
  readonly systemId: string;
  /** The file that holds the identifier. */
  readonly base: string;
  /** False if the document had a hand in it, which confines it to the document's folder. */
  readonly trusted: boolean;
}

interface Found {
  readonly location: string;
  /** Whether what it declares may name any local file. */
  readonly trusted: boolean;
}

export interface ExternalFile extends Found {
  readonly bytes: Uint8Array;
  /** It came as a string, so an encoding that it declares no longer applies. */
  readonly decoded: boolean;
}

/** The files within reach of one document. */
export class Files {
  constructor(
    private readonly document: string,
    private readonly options: ReadOptions,
  ) {}

  /**
   * What `open` makes of the first place that has the file. Throws if the rules forbid it, whether or not it exists.
   * A plain path is tried before the catalogs, as libxml2 does: the versions of a DTD often share their modules' public
   * ids, and a catalog would mix them. A URL is tried after them.
   */
  search<T>(id: ExternalId, open: (found: Found) => T | undefined): T | undefined {
    const { publicId, systemId, trusted } = id;
    const location = resolveLocation(systemId, id.base);
    const remote = this.isRemote(location);
    const allowed = !remote && (trusted || this.isAllowed(location));
    const plainFirst = allowed && !SCHEME.test(systemId);
    const plain = plainFirst ? open({ location, trusted }) : undefined;
    if (plain !== undefined) return plain;
    const listed = this.options.locate?.(publicId, systemId);
    if (listed !== undefined && (trusted || !this.climbsOut(publicId, systemId, listed))) {
      return open({ location: listed, trusted: true });
    }
    if (allowed || (remote && trusted)) return plainFirst ? undefined : open({ location, trusted });
    if (remote || !this.options.resolver) return undefined;
    throw obstacle(
      `"${systemId}" is outside the document's folder, so it is not read`,
      `if you trust this document, pass --allow ${folderOf(this.realPath(location)) || '.'}`,
    );
  }

  read(id: ExternalId): ExternalFile | undefined {
    return this.search(id, (found) => this.open(found));
  }

  open(found: Found): ExternalFile | undefined {
    const content = this.options.resolver?.read(found.location);
    if (content === undefined) return undefined;
    const decoded = typeof content === 'string';
    return { ...found, bytes: decoded ? encodeUtf8(content) : content, decoded };
  }

  /** Why `read` gave nothing. */
  missing(what: string, { publicId, systemId, base }: ExternalId): Flaw {
    const location = resolveLocation(systemId, base);
    const listing = `no catalog lists ${publicId ? `"${publicId}"` : 'it'}`;
    const cause = !this.options.resolver
      ? 'other files are read only through a resolver, and none was given'
      : SCHEME.test(location)
        ? `nothing is fetched from a network, and ${listing}: name a local copy in a catalog and pass --catalog`
        : `there is no file ${location}${publicId ? `, and ${listing}` : ''}`;
    return obstacle(`cannot find ${what} "${systemId}"`, cause);
  }

  /** A catalog rule that rewrites a prefix would carry a `..` in the rest out of the folder that it names. */
  private climbsOut(publicId: string | undefined, systemId: string, listed: string): boolean {
    const climbs = decodePercents(systemId).split(/[/\\]/).includes('..');
    return climbs && (publicId === undefined || this.options.locate?.(publicId, undefined) !== listed);
  }

  private isRemote(location: string): boolean {
    return SCHEME.test(location) && ROOT.exec(location)?.[0] !== ROOT.exec(this.document)?.[0];
  }

  private realPath(location: string): string {
    return withoutDots(this.options.resolver?.realPath?.(location || '.') ?? location);
  }

  private isAllowed(location: string): boolean {
    const file = this.realPath(location);
    return [folderOf(this.document), ...(this.options.allow ?? [])].some((folder) => {
      const prefix = this.realPath(folder).replace(/([^/])$/, '$1/');
      const rest = file.slice(prefix.length);
      return file.startsWith(prefix) && !rest.startsWith('../') && !ROOT.test(rest);
    });
  }
}
