/** What a shape means in one scope under one DTD: expanded names and defaults. All like start tags share it. */
import { cached } from '../base/memo.js';
import { type Name, nameOf, XML_NAMESPACE } from '../base/names.js';
import type { AttributeDeclaration, Dtd } from './dtd/dtd.js';
import { Flaw } from './flaw.js';
import type { Scope } from './scope.js';
import { isDeclaration, type Shape } from './shape.js';

export type Whitespace = 'preserve' | 'replace' | 'collapse';

/** What the type that validated an element says about how to read it. */
export interface Reading {
  readonly attributes: {
    readonly fields: ReadonlyMap<Name, { readonly whitespace?: Whitespace; readonly fallback?: string }>;
  };
  readonly declaration: { readonly name: string; readonly fallback?: string } | undefined;
}

export interface TagAttribute {
  /** As written. */
  readonly qualified: string;
  /** For a namespace declaration, the qualified name in no namespace. */
  readonly name: Name;
  /** For a namespace declaration, the prefix that it binds. */
  readonly prefix: string;
  readonly declares: boolean;
  /** What the DOCTYPE says of it. */
  readonly declared: AttributeDeclaration | undefined;
  /** The DOCTYPE gives it a type whose values have their spaces collapsed. */
  readonly tokenized: boolean;
}

export class Tag {
  constructor(
    readonly shape: Shape,
    readonly lists: Dtd['attributes'],
    /** The bindings before and after the DOCTYPE's defaults. */
    readonly outer: Scope,
    readonly scope: Scope,
    readonly name: Name,
    readonly prefix: string,
    /** The written ones in order, then the DOCTYPE's defaults. */
    readonly attributes: readonly TagAttribute[],
    /** Some written attribute is tokenized. */
    readonly tokenized: boolean,
    readonly reading: Reading | undefined,
  ) {}

  get qualified(): string {
    return this.shape.element.name;
  }

  readAs(reading: Reading): Tag {
    const { shape, lists, outer, scope, name, prefix, attributes, tokenized } = this;
    return new Tag(shape, lists, outer, scope, name, prefix, attributes, tokenized, reading);
  }
}

const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** The scope after one namespace declaration. */
export function declare(scope: Scope, attribute: string, uri: string): Scope {
  const prefix = attribute.slice('xmlns:'.length);
  if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE)
    throw new Flaw('the prefix "xmlns" and its namespace cannot be declared');
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE)) {
    throw new Flaw(`the prefix "xml" and the namespace ${XML_NAMESPACE} can be bound only to each other`);
  }
  if (prefix !== '' && uri === '')
    throw new Flaw(`${attribute}="" is not allowed: a prefix cannot be unbound in XML 1.0`);
  return scope.with(prefix, uri);
}

const USUAL_NAMESPACES = new Map([
  ['xsi', 'http://www.w3.org/2001/XMLSchema-instance'],
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['xi', 'http://www.w3.org/2001/XInclude'],
  ['mml', 'http://www.w3.org/1998/Math/MathML'],
]);

function expand(scope: Scope, qualified: string, unprefixed: string): { name: Name; prefix: string } {
  const colon = qualified.indexOf(':');
  if (colon < 0) return { name: nameOf(unprefixed, qualified), prefix: '' };
  const prefix = qualified.slice(0, colon);
  const uri = scope.uriOf(prefix);
  if (uri !== undefined) return { name: nameOf(uri, qualified.slice(colon + 1)), prefix };
  if (prefix === 'xmlns') throw new Flaw('an element cannot have the prefix "xmlns"');
  throw new Flaw(
    `the prefix "${prefix}" of "${qualified}" is not bound to a namespace`,
    `add xmlns:${prefix}="${USUAL_NAMESPACES.get(prefix) ?? '…'}" to this element or to one around it`,
  );
}

function checkUnique(attributes: readonly TagAttribute[]): void {
  const seen = new Map<Name, string>();
  for (const { name, qualified } of attributes) {
    const first = seen.get(name);
    if (first === qualified) throw new Flaw(`the attribute "${qualified}" is given twice`);
    if (first) throw new Flaw(`"${first}" and "${qualified}" are the same attribute: both prefixes mean ${name.uri}`);
    seen.set(name, qualified);
  }
}

function makeTag(shape: Shape, outer: Scope, lists: Dtd['attributes']): Tag {
  const list = lists.get(shape.element.name);
  const names = shape.attributeNames();
  const written = new Set(names);
  let scope = outer;
  list?.forEach(({ name, value }) => {
    if (value === undefined || written.has(name)) return;
    names.push(name);
    if (isDeclaration(name)) scope = declare(scope, name, value);
  });
  const { name, prefix } = expand(scope, shape.element.name, scope.uriOf('') ?? '');
  const attributes = names.map((qualified): TagAttribute => {
    const declared = list?.get(qualified);
    const declares = isDeclaration(qualified);
    const { name, prefix } = declares
      ? { name: nameOf('', qualified), prefix: qualified.slice('xmlns:'.length) }
      : expand(scope, qualified, '');
    return {
      qualified,
      name,
      prefix,
      declares,
      declared,
      tokenized: declared !== undefined && declared.type !== 'CDATA',
    };
  });
  checkUnique(attributes);
  const tokenized = attributes.some((attribute, i) => attribute.tokenized && i < shape.attributes);
  return new Tag(shape, lists, outer, scope, name, prefix, attributes, tokenized, undefined);
}

const tags = new WeakMap<Dtd['attributes'], WeakMap<Scope, WeakMap<Shape, Tag>>>();

/** `scope` includes the declarations written in the tag. */
export function tagOf(shape: Shape, scope: Scope, lists: Dtd['attributes']): Tag {
  if (shape.id < 0) return makeTag(shape, scope, lists);
  const byScope = cached(tags, lists, () => new WeakMap());
  const byShape = cached(byScope, scope, () => new WeakMap<Shape, Tag>());
  const tag = cached<Shape, Tag>(byShape, shape, () => makeTag(shape, scope, lists));
  shape.lastTag = tag;
  return tag;
}
