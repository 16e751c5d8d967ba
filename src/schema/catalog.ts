/** OASIS XML Catalogs 1.1. A catalog file is read when a look-up first gets as far as it. */
import { placeOf, undecided } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import { normalize } from '../text/whitespace.js';
import { resolveLocation } from '../xml/files.js';
import type { SchemaNode } from './node.js';

const CATALOG = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

type Space = 'public' | 'system' | 'uri';
type Rule = 'exact' | 'rewrite' | 'suffix' | 'delegate';

/** For each kind of entry: what it looks up and how, and the attributes that hold its key and its target. */
const ENTRY_KINDS = new Map<string, readonly [Space, Rule, string, string]>([
  ['public', ['public', 'exact', 'publicId', 'uri']],
  ['delegatePublic', ['public', 'delegate', 'publicIdStartString', 'catalog']],
  ['system', ['system', 'exact', 'systemId', 'uri']],
  ['rewriteSystem', ['system', 'rewrite', 'systemIdStartString', 'rewritePrefix']],
  ['systemSuffix', ['system', 'suffix', 'systemIdSuffix', 'uri']],
  ['delegateSystem', ['system', 'delegate', 'systemIdStartString', 'catalog']],
  ['uri', ['uri', 'exact', 'name', 'uri']],
  ['rewriteURI', ['uri', 'rewrite', 'uriStartString', 'rewritePrefix']],
  ['uriSuffix', ['uri', 'suffix', 'uriSuffix', 'uri']],
  ['delegateURI', ['uri', 'delegate', 'uriStartString', 'catalog']],
]);

/** System catalogs have thousands of entries, so a key is decoded only when a look-up in its space needs it. */
class Entry {
  private decoded: string | null | undefined = undefined;

  constructor(
    readonly node: SchemaNode,
    private readonly kind: readonly [Space, Rule, string, string],
    /** Under `prefer="system"`, a public id counts only where there is no system id. */
    readonly yields: boolean,
  ) {}

  get rule(): Rule {
    return this.kind[1];
  }

  /** Null if the entry has none. */
  get key(): string | null {
    if (this.decoded === undefined) {
      const key = this.node.attribute(this.kind[2]);
      this.decoded = key === undefined ? null : normalizeKey(this.kind[0], key);
    }
    return this.decoded;
  }

  get target(): string | undefined {
    return this.node.attribute(this.kind[3]);
  }
}

interface CatalogFile {
  readonly entries: Record<Space, Entry[]>;
  readonly next: string[];
}

const emptyCatalog = (): CatalogFile => ({ entries: { public: [], system: [], uri: [] }, next: [] });

/** The identifiers to try, in order. */
type Query = readonly (readonly [Space, string])[];

/** Sections 6.2 and 6.3. */
function normalizeKey(space: Space, key: string): string {
  if (space === 'public') return normalize(key, 'collapse');
  return key.replace(/[^!-~]|["<>\\^`{|}]/gu, encodeURIComponent).replace(/%[\da-f]{2}/g, (code) => code.toUpperCase());
}

/** The public id inside a `urn:publicid:` (section 6.4). */
function unwrap(id: string | undefined): string | undefined {
  if (!id || !/^urn:publicid:/i.test(id)) return undefined;
  const marks: Record<string, string> = { '+': ' ', ':': '//', ';': '::' };
  return id
    .slice('urn:publicid:'.length)
    .replace(/[+:;]|%(?:2[357BF]|3[ABF])/gi, (mark) => marks[mark] ?? decodeURIComponent(mark));
}

function parseCatalog(root: SchemaNode): CatalogFile {
  if (root.name.uri !== CATALOG) {
    throw undecided(placeOf(root.span), `this is not an XML catalog: its root must be <catalog xmlns="${CATALOG}">`);
  }
  const file = emptyCatalog();
  const visit = (group: SchemaNode, outer: string): void => {
    const prefer = group.attribute('prefer') ?? outer;
    for (const node of group.children()) {
      const { uri, local } = node.name;
      if (uri !== CATALOG) continue;
      const kind = ENTRY_KINDS.get(local);
      if (kind) file.entries[kind[0]].push(new Entry(node, kind, kind[0] === 'public' && prefer === 'system'));
      else if (local === 'group') visit(node, prefer);
      else if (local === 'nextCatalog') file.next.push(resolveLocation(node.attribute('catalog') ?? '', node.base()));
    }
  };
  visit(root, 'public');
  return file;
}

function matches(entry: Entry, id: string): boolean {
  const { rule, key } = entry;
  if (key === null || !(rule === 'exact' ? id === key : rule === 'suffix' ? id.endsWith(key) : id.startsWith(key)))
    return false;
  return entry.target !== undefined;
}

const keyLength = ({ key }: Entry): number => key?.length ?? 0;

const locationOf = ({ target, node }: Entry, rest = ''): string =>
  resolveLocation((target || './') + rest, node.base());

export class Catalogs {
  private readonly files = new Map<string, CatalogFile>();
  private readonly answers = new Map<string, string | null>();

  constructor(
    private readonly roots: readonly string[],
    /** Gives nothing for a missing file, which the standard says to pass over. */
    private readonly read: (location: string) => SchemaNode | undefined,
  ) {}

  /** The location for an external identifier (section 7.1). */
  external(publicId: string | undefined, systemId: string | undefined): string | undefined {
    const wrapped = unwrap(systemId);
    const id = unwrap(publicId) ?? publicId ?? wrapped;
    return this.answer([
      ['system', wrapped === undefined ? systemId : undefined],
      ['public', id],
    ]);
  }

  /** The location for a URI (section 7.2). Catalogs often list a schema's URL as a system id, so that is tried too. */
  uri(reference: string): string | undefined {
    return this.answer([['uri', reference]]) ?? this.external(undefined, reference);
  }

  private answer(ids: readonly (readonly [Space, string | undefined])[]): string | undefined {
    const query: Query = ids.flatMap(([space, id]) => (id === undefined ? [] : [[space, normalizeKey(space, id)]]));
    return (
      cached(this.answers, JSON.stringify(query), () => this.search(this.roots, query, new Set()) ?? null) ?? undefined
    );
  }

  /** `visited` ends cycles of catalogs. */
  private search(catalogs: readonly string[], query: Query, visited: Set<string>): string | undefined {
    const pending = catalogs.toReversed();
    for (let location = pending.pop(); location !== undefined; location = pending.pop()) {
      const visit = `${query.map(([space]) => space)} ${location}`;
      if (visited.has(visit)) continue;
      visited.add(visit);
      const { entries, next } = this.file(location);
      for (const [space, id] of query) {
        const found = entries[space]
          .filter((entry) => matches(entry, id) && !(entry.yields && query.length > 1))
          .sort((a, b) => keyLength(b) - keyLength(a));
        const [exact, rewrite, suffix] = ['exact', 'rewrite', 'suffix'].map((rule) =>
          found.find((entry) => entry.rule === rule),
        );
        const best = exact ?? rewrite ?? suffix;
        if (best) return locationOf(best, best === rewrite ? id.slice(keyLength(best)) : '');
        // The standard would stop at a delegation that fails. Debian's catalogs rely on libxml2's going on.
        const delegated = this.search(
          found.map((entry) => locationOf(entry)),
          [[space, id]],
          visited,
        );
        if (delegated !== undefined) return delegated;
      }
      pending.push(...next.toReversed());
    }
    return undefined;
  }

  private file(location: string): CatalogFile {
    return cached(this.files, location, () => {
      const root = this.read(location);
      return root ? parseCatalog(root) : emptyCatalog();
    });
  }
}
