/** The files as the editor sees them: its unsaved texts over those on disk. Keeps schemas loaded until they change. */
import { readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Source } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import type { Resolver } from '../base/resolver.js';
import { type Checked, checkProgram } from '../check/check.js';
import type { CheckOptions } from '../check/resolve/resolution.js';
import { fileResolver, pathOf } from '../cli/files/resolver.js';
import { type LoaderOptions, SchemaLoader } from '../schema/load.js';
import { decodeSource } from '../xml/encoding/decode.js';
import { type Resolved, resolveNames, spelled } from './analysis/analysis.js';
import type { Project } from './analysis/rename.js';
import type { Use } from './analysis/symbols.js';

export interface Settings {
  readonly catalogs: readonly string[];
  readonly limits: Limits;
}

const slashed = (path: string): string => path.replaceAll(sep, '/');

/** A document that is no file, such as a new one, goes by its URI. */
export const locationOf = (uri: string): string => slashed(pathOf(uri) ?? uri);

/** Modules change with every keystroke, so they are read afresh, and leave the schemas loaded. */
class Loader extends SchemaLoader {
  constructor(
    forSchemas: LoaderOptions,
    private readonly forModules: LoaderOptions,
  ) {
    super(forSchemas);
  }

  override source(reference: string, base: string): Source {
    return new SchemaLoader(this.forModules).source(reference, base);
  }
}

export class Workspace {
  folders: readonly string[] = [];
  private readonly open = new Map<string, TextDocument>();
  /** For each file that was looked for, what it was like then. */
  private readonly stamps = { schemas: new Map<string, string>(), modules: new Map<string, string>() };
  private readonly checks = new Map<string, Checked>();
  /** Texts that are being tried out. */
  private trial: ReadonlyMap<string, string> = new Map();
  private readonly disk: Required<Resolver>;
  options: CheckOptions;

  constructor(private readonly settings: Settings) {
    this.disk = fileResolver(settings.limits);
    this.options = this.load();
  }

  private load(): CheckOptions {
    const noting = (stamps: Map<string, string>): LoaderOptions => {
      const read: Resolver['read'] = (location) => {
        cached(stamps, location, () => this.stampOf(location));
        return this.read(location);
      };
      return { ...this.settings, resolver: { ...this.disk, read } };
    };
    return { ...this.settings, schemas: new Loader(noting(this.stamps.schemas), noting(this.stamps.modules)) };
  }

  private read(location: string): Uint8Array | string | undefined {
    return this.trial.get(location) ?? this.open.get(location)?.getText() ?? this.disk.read(location);
  }

  private stampOf(location: string): string {
    const text = this.open.get(location)?.getText();
    if (text !== undefined) return text;
    try {
      const { mtimeMs, ctimeMs, size } = statSync(location);
      return `${mtimeMs} ${ctimeMs} ${size}`;
    } catch {
      return 'missing';
    }
  }

  /** Notes that a document was opened or changed or, without one, closed. */
  update(uri: string, document?: TextDocument): void {
    if (document) this.open.set(locationOf(uri), document);
    else this.open.delete(locationOf(uri));
    this.checks.clear();
  }

  /** Forgets all that rests on a file that has changed, and says whether there was one. */
  refresh(): boolean {
    const [schemas, modules] = [this.stamps.schemas, this.stamps.modules].map((stamps) => {
      const isStale = [...stamps].some(([location, stamp]) => this.stampOf(location) !== stamp);
      if (isStale) stamps.clear();
      return isStale;
    });
    if (schemas) this.options = this.load();
    if (schemas || modules) this.checks.clear();
    return schemas || modules;
  }

  uriOf(location: string): string {
    return this.open.get(location)?.uri ?? pathToFileURL(location).href;
  }

  source(location: string): Source {
    return decodeSource(location, this.read(location) ?? '');
  }

  check(uri: string): Checked {
    const location = locationOf(uri);
    return cached(this.checks, location, () => checkProgram(this.source(location), this.options));
  }

  /** The modules that mention a name: open ones, those in the folders, and the one that defines it. */
  project({ span, target }: Use): Project {
    const home = [target.source.file].filter((file) => file.endsWith('.pleach'));
    const open = [...this.open].flatMap(([location, document]) => (isProgram(document) ? location : []));
    const locations = [...new Set([...home, ...open, ...this.folders.flatMap(programsUnder)])].filter((location) =>
      Buffer.from(this.read(location) ?? '').includes(spelled(span)),
    );
    const resolveAll = (texts: ReadonlyMap<string, string>): Resolved[] => {
      this.trial = texts;
      try {
        return locations.map((location) => resolveNames(this.source(location), this.options));
      } finally {
        this.trial = new Map();
      }
    };
    return { modules: resolveAll(new Map()), limits: this.settings.limits, with: resolveAll };
  }
}

export function isProgram({ uri, languageId }: TextDocument): boolean {
  return languageId === 'pleach' || uri.endsWith('.pleach');
}

/** A folder that cannot be read has none. */
function programsUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = slashed(join(folder, entry.name));
      if (entry.isDirectory()) return /^\.|^node_modules$/.test(entry.name) ? [] : programsUnder(path);
      return entry.name.endsWith('.pleach') ? path : [];
    });
  } catch {
    return [];
  }
}
