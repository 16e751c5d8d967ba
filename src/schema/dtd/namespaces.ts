/**
 * A DTD knows nothing of namespaces, but the `xmlns` attributes that it fixes or defaults show which are meant.
 * A prefix means one thing throughout the DTD; the default namespace passes from an element to its children.
 */
import type { DeclaredBinding } from '../../automata/declaration.js';
import { type Name, nameOf, XML_NAMESPACE, XSI_NAMESPACE } from '../../base/names.js';
import type { AttributeDeclaration, ContentModel, Dtd, Particle } from '../../xml/dtd/dtd.js';

/** The prefix that an attribute of this name would bind: empty for `xmlns`, undefined for an ordinary attribute. */
export function boundPrefix(attribute: string): string | undefined {
  return attribute === 'xmlns' || attribute.startsWith('xmlns:') ? attribute.slice('xmlns:'.length) : undefined;
}

/** DTDs use these prefixes without saying what they mean. */
const CUSTOMARY: readonly [string, string][] = [
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['xsi', XSI_NAMESPACE],
  ['xi', 'http://www.w3.org/2001/XInclude'],
];

const soleChoice = ({ values }: AttributeDeclaration): string | undefined =>
  values.length === 1 ? values[0] : undefined;

export function bindingsOf(dtd: Dtd, element: string): DeclaredBinding[] {
  return [...(dtd.attributes.get(element)?.values() ?? [])].flatMap((attribute) => {
    const prefix = boundPrefix(attribute.name);
    if (prefix === undefined) return [];
    const uri = attribute.presence === 'fixed' ? attribute.value : soleChoice(attribute);
    return [{ prefix, ...(uri !== undefined && { uri }), required: attribute.presence === 'required' }];
  });
}

function childrenOf(content: ContentModel): readonly string[] {
  const names = (particle: Particle): string[] =>
    particle.kind === 'name' ? [particle.name] : particle.members.flatMap(names);
  if (content.kind === 'children') return names(content.particle);
  return content.kind === 'mixed' ? content.names : [];
}

export class DtdNamespaces {
  /** From namespace to prefix. Where there are several, one that an element has wins. */
  readonly prefixes = new Map<string, string>();
  private readonly uris = new Map([['xml', XML_NAMESPACE]]);
  private readonly declared = new Map<string, string>();
  private readonly inherited: Map<string, string>;

  constructor(dtd: Dtd) {
    for (const [element, list] of dtd.attributes) {
      for (const attribute of list.values()) {
        const prefix = boundPrefix(attribute.name);
        const uri = attribute.value ?? soleChoice(attribute);
        if (prefix === undefined || uri === undefined) continue;
        if (prefix === '') this.declared.set(element, uri);
        else if (!this.uris.has(prefix)) this.uris.set(prefix, uri);
      }
    }
    for (const [prefix, uri] of CUSTOMARY) if (!this.uris.has(prefix)) this.uris.set(prefix, uri);

    this.inherited = new Map(this.declared);
    for (const [element, uri] of this.inherited) {
      const content = dtd.elements.get(element)?.content;
      for (const child of content ? childrenOf(content) : [])
        if (!this.inherited.has(child)) this.inherited.set(child, uri);
    }

    for (const element of dtd.elements.keys()) this.notePrefix(element, this.usualDefault(element));
    for (const list of dtd.attributes.values()) {
      for (const attribute of list.keys()) if (attribute.includes(':')) this.notePrefix(attribute, '');
    }
  }

  private notePrefix(qualified: string, inForce: string): void {
    const { uri, local } = this.expand(qualified, inForce);
    if (uri === XML_NAMESPACE || this.prefixes.has(uri) || (uri === '' && local.includes(':'))) return;
    this.prefixes.set(uri, local === qualified ? '' : qualified.slice(0, qualified.indexOf(':')));
  }

  /** The default namespace inside an element whose parent has `outer`. */
  defaultIn(element: string, outer: string): string {
    return this.declared.get(element) ?? outer;
  }

  /** The default namespace of an element taken alone: that of the nearest declaration above it. */
  usualDefault(element: string): string {
    return this.inherited.get(element) ?? '';
  }

  /** A name whose prefix has no known meaning stays whole, so no document that has namespaces right can use it. */
  expand(qualified: string, inForce: string): Name {
    const colon = qualified.indexOf(':');
    if (colon < 0) return nameOf(inForce, qualified);
    const uri = this.uris.get(qualified.slice(0, colon));
    return uri === undefined ? nameOf('', qualified) : nameOf(uri, qualified.slice(colon + 1));
  }
}
