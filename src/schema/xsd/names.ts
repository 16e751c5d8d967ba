/** What `s.name` means for a schema, and how the schema spells names. */
import { cached } from '../../base/memo.js';
import { type Name, XML_NAMESPACE, XSI_TYPE } from '../../base/names.js';
import type { Definitions } from './definitions.js';
import type { XsdNode } from './node.js';

/** The prefix that the schema's documents give each namespace. The first document's own needs none. */
export function prefixesOf({ documents }: Definitions): Map<string, string> {
  const prefixes = new Map([
    [XML_NAMESPACE, 'xml'],
    [XSI_TYPE.uri, 'xsi'],
    [documents[0].target.uri, ''],
  ]);
  const targets = new Set(documents.map(({ target }) => target.uri));
  for (const [prefix, uri] of documents.flatMap(({ source }) => [...source.bindings()])) {
    if (targets.has(uri) && !prefixes.has(uri) && ![...prefixes.values(), ''].includes(prefix))
      prefixes.set(uri, prefix);
  }
  return prefixes;
}

/**
 * A bare name means the global element, else every local element of that name, else a type, else a group. One that is
 * hidden so is `type:name` or `group:name`. Where namespaces share a local name, the later ones take their prefixes.
 */
export class Names {
  readonly meanings = new Map<string, XsdNode[]>();
  /** `type:name` and its kin, whether or not the bare name is hidden. */
  private readonly aliases = new Map<string, string>();
  private readonly spellings = new Map<XsdNode, string>();

  constructor(
    definitions: Definitions,
    readonly prefixes: ReadonlyMap<string, string>,
  ) {
    const locals = new Map<Name, XsdNode[]>();
    for (const node of definitions.nodes) {
      if (node.tag === 'element' && !node.isGlobal && node.get('name')) cached(locals, node.name, () => []).push(node);
    }
    for (const node of definitions.named('element').values()) this.assign([node], this.spell(node.name));
    for (const [name, nodes] of locals) this.assign(nodes, this.spell(name), `local:${name.local}`);
    for (const kind of ['type', 'group'] as const) {
      for (const [name, node] of definitions.named(kind))
        this.assign([node], this.spell(name), `${kind}:${name.local}`);
    }
  }

  private assign(nodes: XsdNode[], ...fallbacks: string[]): void {
    const free = [nodes[0].name.local, ...fallbacks].find((name) => !this.meanings.has(name));
    if (free === undefined) return;
    this.meanings.set(free, nodes);
    for (const alias of fallbacks) if (!this.meanings.has(alias)) cached(this.aliases, alias, () => free);
    for (const node of nodes) this.spellings.set(node, free);
  }

  /** The key in `meanings` for a name as a program writes it. */
  canonical(name: string): string {
    return this.meanings.has(name) ? name : (this.aliases.get(name) ?? name);
  }

  /** The name under which a definition is found, if it has one. */
  of(node: XsdNode): string | undefined {
    return this.spellings.get(node);
  }

  /** With the schema's prefix. */
  spell({ uri, local }: Name): string {
    const prefix = this.prefixes.get(uri);
    return prefix ? `${prefix}:${local}` : local;
  }
}
