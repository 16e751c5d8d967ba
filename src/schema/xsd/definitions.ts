/** The named definitions of a schema, gathered from its documents through include, import and redefine. */
import { placeOf } from '../../base/diagnostic.js';
import { cached } from '../../base/memo.js';
import { type Name, nameOf } from '../../base/names.js';
import { nearest } from '../../base/nearest.js';
import { BUILTIN_NAMES, XSD_NAMESPACE } from '../../datatypes/builtin.js';
import { parseXml } from '../../xml/reader.js';
import type { SchemaFiles } from '../files.js';
import { SchemaNode } from '../node.js';
import { BUILTIN_SCHEMAS } from './builtin-schemas.js';
import type { XsdNode } from './node.js';
import { newer, readSchema } from './structure.js';

/** Names of different kinds do not clash. */
export type Kind = 'element' | 'attribute' | 'type' | 'group' | 'attributeGroup' | 'key' | 'notation';

const NEWER_TYPES = ['anyAtomicType', 'dateTimeStamp', 'dayTimeDuration', 'yearMonthDuration', 'error'];

function kindOf({ tag }: XsdNode): Kind {
  if (tag === 'simpleType' || tag === 'complexType') return 'type';
  return tag === 'unique' || tag === 'keyref' ? 'key' : (tag as Kind);
}

const inNamespace = (uri: string): string => (uri === '' ? 'no namespace' : `the namespace ${uri}`);

export class Definitions {
  readonly documents: XsdNode[] = [];
  /** Every element of every document. */
  readonly nodes: XsdNode[] = [];
  private readonly tables = new Map<Kind, Map<Name, XsdNode>>();
  private readonly loaded = new Map<string, XsdNode>();
  private readonly originals = new Map<XsdNode, XsdNode>();
  /** Imports that led nowhere. That is no error until something from them is needed. */
  private readonly unresolved = new Map<string, XsdNode>();

  constructor(
    locations: readonly string[],
    private readonly files: SchemaFiles,
  ) {
    for (const location of locations) this.load(location, undefined, this.documents.length > 0);
    for (const [uri, text] of BUILTIN_SCHEMAS) {
      if (!this.unresolved.has(uri) || this.covers(uri)) continue;
      this.add(readSchema(SchemaNode.rootOf(parseXml(uri, text, {})), { uri, adopted: false }), false);
    }
  }

  private covers(uri: string): boolean {
    return this.documents.some(({ target }) => target.uri === uri);
  }

  named(kind: Kind): Map<Name, XsdNode> {
    return cached(this.tables, kind, () => new Map());
  }

  /** The definition to which a QName written on `from` refers. A redefinition refers to itself to mean the original. */
  find(kind: Kind, written: string, from: XsdNode): XsdNode {
    const name = from.expand(written);
    let owner = from;
    while (owner.parent && !owner.isGlobal && owner.tag !== 'element') owner = owner.parent;
    const original = this.originals.get(owner);
    const found = original && kindOf(owner) === kind && owner.name === name ? original : this.named(kind).get(name);
    if (found) return found;
    if (kind === 'type' && name.uri === XSD_NAMESPACE && NEWER_TYPES.includes(name.local)) {
      throw from.broken(newer(`xs:${name.local}`));
    }
    throw from.broken(`the ${kind} ${written} is not defined${this.advice(kind, name)}`);
  }

  private advice(kind: Kind, { uri, local }: Name): string {
    const missing = this.unresolved.get(uri);
    if (missing && !this.covers(uri)) {
      const location = missing.get('schemaLocation');
      if (location === undefined)
        return `: the import of ${inNamespace(uri)} has no schemaLocation, and no catalog knows it`;
      return `: cannot import ${location}, since ${this.files.whyMissing(location, missing.source.base())}`;
    }
    const builtins = kind === 'type' ? BUILTIN_NAMES.map((builtin) => nameOf(XSD_NAMESPACE, builtin)) : [];
    const known = [...this.named(kind).keys(), ...builtins];
    const namesake = known.find((name) => name.local === local);
    if (namesake) return `: this name is in ${inNamespace(uri)}, but there is one in ${inNamespace(namesake.uri)}`;
    const near = nearest(
      local,
      known.flatMap((name) => (name.uri === uri ? name.local : [])),
    );
    return near ? `; did you mean ${near}?` : '';
  }

  /** `yielding` documents come second for their namespace: two copies of one schema are common, and harmless. */
  private load(location: string, includer: XsdNode | undefined, yielding: boolean): XsdNode {
    const known = this.loaded.get(location) ?? this.loaded.get(`${includer?.target.uri ?? ''} ${location}`);
    if (known) return known;
    const root = SchemaNode.rootOf(this.files.read(location, ''));
    const own = root.attribute('targetNamespace')?.trim();
    const uri = own ?? includer?.target.uri ?? '';
    const schema = readSchema(root, { uri, adopted: own === undefined });
    this.loaded.set(own === undefined ? `${uri} ${location}` : location, schema);
    // One file may be reached by two paths. A copy adds nothing itself, though its neighbours may differ.
    const { text } = schema.span.source;
    const isCopy = this.documents.some(({ target, span }) => target.uri === uri && span.source.text === text);
    if (!isCopy) this.add(schema, yielding);
    for (const node of schema.all('include', 'redefine')) {
      this.include(node, yielding);
      if (!isCopy) for (const redefinition of node.children) this.redefine(redefinition);
    }
    for (const node of schema.all('import')) this.import(node);
    return schema;
  }

  private add(schema: XsdNode, yielding: boolean): void {
    this.documents.push(schema);
    const nodes = [schema];
    for (const node of nodes) for (const child of node.children) nodes.push(child);
    for (const node of nodes) {
      this.nodes.push(node);
      const isNamed = node.parent === schema ? node.get('name') !== undefined : kindOf(node) === 'key';
      if (isNamed) this.define(node, yielding);
    }
  }

  private define(node: XsdNode, yielding: boolean): void {
    const table = this.named(kindOf(node));
    const first = table.get(node.name);
    if (!first) table.set(node.name, node);
    else if (!yielding || first.schema === node.schema) {
      const { file, line } = placeOf(first.span);
      throw node.broken(`the ${kindOf(node)} ${node.name.local} is defined twice`, `The first is at ${file}:${line}.`);
    }
  }

  private include(node: XsdNode, yielding: boolean): void {
    const reference = node.get('schemaLocation') ?? '';
    const location = this.files.resolve(reference, node.source.base());
    if (location === undefined) {
      throw node.broken(`cannot ${node.tag} ${reference}: ${this.files.whyMissing(reference, node.source.base())}`);
    }
    const { uri } = this.load(location, node, yielding).target;
    if (uri !== node.target.uri) {
      throw node.broken(`${reference} is for ${inNamespace(uri)}, not ${inNamespace(node.target.uri)}; use xs:import`);
    }
  }

  private redefine(node: XsdNode): void {
    const table = this.named(kindOf(node));
    const original = table.get(node.name);
    if (!original) throw node.broken(`there is no ${kindOf(node)} ${node.name.local} to redefine`);
    this.originals.set(node, original);
    table.set(node.name, node);
  }

  private import(node: XsdNode): void {
    const [uri, reference] = [node.get('namespace') ?? '', node.get('schemaLocation')];
    if (uri === node.target.uri && !node.target.adopted) {
      throw node.broken('a schema cannot import its own namespace; use xs:include');
    }
    const base = node.source.base();
    const byNamespace = uri.includes(':') ? this.files.resolve(uri, base) : undefined;
    const location = (reference ? this.files.resolve(reference, base) : undefined) ?? byNamespace;
    if (location === undefined) this.unresolved.set(uri, node);
    else {
      const found = this.load(location, undefined, this.covers(uri)).target.uri;
      if (found !== uri)
        throw node.broken(
          `${reference ?? location} is for ${inNamespace(found)}, but is imported for ${inNamespace(uri)}`,
        );
    }
  }
}
