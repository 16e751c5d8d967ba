import { existsSync, readFileSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import type { Resolver } from '../../base/resolver.js';
import { inWords, onFile } from '../report.js';
import { finalPath, isMissing } from './paths.js';
import { unzipped } from './read.js';

/** Undefined for any URL but a local `file:` one: nothing is ever fetched. */
export function pathOf(location: string): string | undefined {
  if (!/^file:|^[a-z][a-z\d+.-]+:\/\//i.test(location)) return location;
  try {
    return fileURLToPath(location);
  } catch {
    return undefined;
  }
}

/** A resolver that reads the local file system, and gunzips up to `unzipped` bytes. Paths start at the current folder. */
export function fileResolver({ unzipped: limit = DEFAULT_LIMITS.unzipped } = {}): Required<Resolver> {
  return {
    read(location) {
      const path = pathOf(location);
      if (path === undefined || path.includes('\0')) return undefined;
      try {
        // A DOCTYPE may name any file, and a device or a pipe may have no end.
        if (!statSync(path).isFile()) return undefined;
        return unzipped(readFileSync(path), location, limit);
      } catch (error) {
        if (isMissing(error)) return undefined;
        throw inWords(error, location, 'read');
      }
    },
    realPath(location) {
      const path = pathOf(location);
      if (path === undefined) return location;
      return onFile(location, 'read', () => finalPath(path)).replaceAll(sep, '/');
    },
  };
}

/** The catalogs that XML_CATALOG_FILES names, as libxml2 reads it, or else the system's. */
export function systemCatalogs(): string[] {
  const listed = process.env.XML_CATALOG_FILES;
  if (listed !== undefined) return listed.split(/\s+/).filter(Boolean);
  const usual = ['/etc/xml/catalog', '/opt/homebrew/etc/xml/catalog', '/usr/local/etc/xml/catalog'];
  return usual.filter((path) => existsSync(path));
}
