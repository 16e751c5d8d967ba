/** Writes a sample as an indented document, with its namespaces declared where the schema allows it. */
import { type Field, fieldOf } from '../automata/attributes.js';
import type { DeclaredBinding } from '../automata/declaration.js';
import type { SampleElement } from '../automata/witness.js';
import { cached } from '../base/memo.js';
import { type Name, XML_NAMESPACE, XSI_TYPE } from '../base/names.js';
import type { Schema } from '../schema/schema.js';
import { rulesOf } from '../validate/xsd-rules.js';
import { COMMENT } from './written.js';

/** An attribute of a sample, whose value may still be changed to another of its field. */
export interface Slot {
  readonly owner: SampleElement;
  readonly name: Name;
  readonly field: Field;
  value: string;
}

export function slotsOf(root: SampleElement): Slot[] {
  const elements = [root];
  for (const { children } of elements) for (const child of children) if (child.kind === 'element') elements.push(child);
  return elements.flatMap((owner) =>
    owner.attributes.map(({ name, value }) => ({ owner, name, value, field: fieldOf(owner.type.attributes, name) })),
  );
}

interface Tag {
  readonly parent: Tag | undefined;
  readonly depth: number;
  /** Undefined where any may be declared. */
  readonly bindings: readonly DeclaredBinding[] | undefined;
  readonly attributes: Map<string, string>;
  /** The default namespace in force. */
  uri: string;
  name: string;
}

const MAX_INDENT = 30;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escaped = (text: string, special: RegExp): string =>
  text.replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
const xmlns = (prefix: string): string => (prefix ? `xmlns:${prefix}` : 'xmlns');

class Namespaces {
  private readonly invented = new Map<string, string>();

  constructor(private readonly schema: Schema) {}

  /** The name as it is written in this tag, which is given the declarations that it needs. */
  spell(tag: Tag, { uri, local }: Name, isElement: boolean): string {
    if (uri === XML_NAMESPACE) return `xml:${local}`;
    if (tag.bindings) {
      const own = this.schema.prefixes.get(uri);
      const qualified = own ? `${own}:${local}` : local;
      const prefix = qualified.slice(0, Math.max(0, qualified.indexOf(':')));
      if (prefix !== '' && prefix !== 'xml' && prefix !== 'xmlns') this.declareAsDtdAllows(tag, prefix);
      return qualified;
    }
    if (uri === '' && !isElement) return local;
    const own = this.schema.prefixes.get(uri);
    if (isElement && !own) {
      if (tag.uri !== uri) tag.attributes.set('xmlns', uri);
      tag.uri = uri;
      return local;
    }
    const prefix = this.prefixOf(uri);
    let root = tag;
    while (root.parent) root = root.parent;
    root.attributes.set(xmlns(prefix), uri);
    return `${prefix}:${local}`;
  }

  /** Each namespace gets a prefix to itself, the schema's if that is free. */
  private prefixOf(uri: string): string {
    return cached(this.invented, uri, () => {
      const wanted = uri === XSI_TYPE.uri ? 'xsi' : this.schema.prefixes.get(uri) || 'ns';
      const taken = [...this.invented.values()];
      return taken.includes(wanted) ? `${wanted}${taken.length + 1}` : wanted;
    });
  }

  private declareAsDtdAllows(tag: Tag, prefix: string): void {
    let [holder, uri]: [Tag | undefined, string | undefined] = [undefined, undefined];
    for (let outer: Tag | undefined = tag; outer; outer = outer.parent) {
      if (outer.attributes.has(xmlns(prefix))) return;
      const binding = outer.bindings?.find((declared) => declared.prefix === prefix);
      if (binding) [holder, uri] = [outer, binding.uri];
    }
    holder?.attributes.set(xmlns(prefix), uri ?? this.uriOf(prefix));
  }

  uriOf(prefix: string): string {
    return [...this.schema.prefixes].find(([, own]) => own === prefix)?.[0] ?? (prefix && `urn:${prefix}`);
  }
}

/** A sample of a DTD may have expanded names or qualified ones. */
export function serialize(
  root: SampleElement,
  slots: readonly Slot[],
  schema: Schema,
  entities: readonly string[],
): string {
  const namespaces = new Namespaces(schema);
  const slotsByOwner = new Map<SampleElement, Slot[]>();
  for (const slot of slots) cached(slotsByOwner, slot.owner, () => []).push(slot);

  const open = (sample: SampleElement, parent: Tag | undefined): Tag => {
    const { declaration } = sample.type;
    const bindings = declaration?.bindings;
    const tag = {
      parent,
      depth: parent ? parent.depth + 1 : 0,
      bindings,
      attributes: new Map(),
      uri: parent?.uri ?? '',
      name: '',
    };
    const own = slotsByOwner.get(sample) ?? [];
    for (const { prefix, uri = namespaces.uriOf(prefix), required } of bindings ?? []) {
      if (required || (prefix === '' && uri !== tag.uri)) tag.attributes.set(xmlns(prefix), uri);
      if (prefix === '') tag.uri = uri;
    }
    for (const { name, value } of own)
      if (bindings && name.local.startsWith('xmlns')) tag.attributes.set(name.local, value);
    tag.name = namespaces.spell(tag, sample.name, true);
    for (const { name, value } of own) {
      const type = name === XSI_TYPE ? rulesOf(declaration)?.type : undefined;
      tag.attributes.set(namespaces.spell(tag, name, false), type ? namespaces.spell(tag, type, false) : value);
    }
    return tag;
  };

  // Start tags are printed last, since an element further down may add a declaration to one.
  const pieces: (string | Tag)[] = [];
  const pending: (string | [SampleElement, Tag | undefined])[] = ['\n', [root, undefined]];
  for (let top = pending.pop(); top !== undefined; top = pending.pop()) {
    if (typeof top === 'string') {
      pieces.push(top);
      continue;
    }
    const [{ children }] = top;
    const tag = open(...top);
    pieces.push(tag, children.length === 0 ? '/>' : '>');
    if (children.length === 0) continue;
    const isMixed = children.some(({ kind }) => kind === 'text');
    const line = (depth: number): string => (isMixed ? '' : `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}`);
    pending.push(`${line(tag.depth)}</${tag.name}>`);
    for (const child of children.toReversed()) {
      if (child.kind === 'element') pending.push([child, tag], line(tag.depth + 1));
      else if (child.kind === 'text')
        pending.push(child.value === COMMENT ? '<!-- -->' : escaped(child.value, /[&<>\r]/g));
    }
  }
  const body = pieces.map((piece) => (typeof piece === 'string' ? piece : startTag(piece))).join('');
  return doctype(root.type.declaration?.name ?? root.name.local, entities) + body;
}

function startTag({ name, attributes }: Tag): string {
  const isDeclaration = ([attribute]: [string, string]): number => Number(attribute.startsWith('xmlns'));
  const sorted = [...attributes].sort((a, b) => isDeclaration(b) - isDeclaration(a));
  return `<${name}${sorted.map(([attribute, value]) => ` ${attribute}="${escaped(value, /[&<"\t\n\r]/g)}"`).join('')}`;
}

function doctype(name: string, entities: readonly string[]): string {
  if (entities.length === 0) return '';
  const declarations = entities.map((entity) => `  <!ENTITY ${entity} SYSTEM "${entity}" NDATA example>\n`);
  return `<!DOCTYPE ${name} [\n  <!NOTATION example SYSTEM "example">\n${declarations.join('')}]>\n`;
}
