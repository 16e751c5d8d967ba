/** The nodes of values. Those from a document point into its bytes, and are decoded when asked. */
import { wholeFile } from '../base/diagnostic.js';
import { isMemoryLow, outOfMemory } from '../base/memory.js';
import type { Name } from '../base/names.js';
import type { Tree } from '../xml/tree.js';
import { hasAscii } from '../xml/utf8.js';
import { Hedge, LEAF } from './hedge.js';

export interface Attribute {
  readonly name: Name;
  readonly prefix: string;
  readonly value: string;
  /** The attribute of the same element whose place in the tag this one takes. */
  readonly replaces?: Name;
}

export const NO_ATTRIBUTES: readonly Attribute[] = [];

/** Content without holes that is made a hedge only when it is looked into. */
export interface LazyContent {
  toHedge(): Hedge;
}

export class Element {
  readonly kind = 'element';
  /** Nothing in it differs from its bytes. */
  readonly intact: boolean;
  /** Its content is the source's, whatever has become of its tag. */
  readonly contentIntact: boolean;
  readonly holes: number;

  constructor(
    readonly name: Name,
    readonly prefix: string,
    /** Where its tags come from, if from a document. */
    readonly tree: Tree | undefined,
    readonly row: number,
    /** Undefined where they are the source's. */
    readonly ownAttributes: readonly Attribute[] | undefined,
    public content: Hedge | LazyContent | undefined,
  ) {
    this.contentIntact = !content;
    this.intact = tree !== undefined && !ownAttributes && !content && name === tree.name(row);
    this.holes = content instanceof Hedge ? content.holes : 0;
  }

  static at(tree: Tree, row: number): Element {
    return new Element(tree.name(row), tree.prefix(row), tree, row, undefined, undefined);
  }

  static make(name: Name, prefix: string, attributes: readonly Attribute[], children: Hedge): Element {
    return new Element(name, prefix, undefined, 0, attributes, children);
  }

  get attributes(): readonly Attribute[] {
    return this.ownAttributes ?? this.tree?.attributes(this.row) ?? NO_ATTRIBUTES;
  }

  /** True only if it has no attribute. */
  get isBare(): boolean {
    const tag = this.ownAttributes ? undefined : this.tree?.tags[this.row];
    return tag ? tag.attributes.length === 0 && !tag.reading?.attributes.fields.size : this.attributes.length === 0;
  }

  /** Decodes nothing. */
  has(name: Name): boolean {
    const written = this.ownAttributes ?? this.tree?.tags[this.row].attributes ?? NO_ATTRIBUTES;
    for (let i = 0; i < written.length; i++) if (written[i].name === name) return true;
    return this.attribute(name) !== undefined;
  }

  attribute(name: Name): string | undefined {
    if (this.ownAttributes) return this.ownAttributes.find((attribute) => attribute.name === name)?.value;
    return this.tree?.attribute(this.row, name);
  }

  /** Kept once asked for, so that automata can remember what they found in it. */
  get children(): Hedge {
    if (this.content instanceof Hedge) return this.content;
    const children = this.peek();
    this.content = children;
    return children;
  }

  /** The children, for a single pass that should not keep them alive. */
  peek(): Hedge {
    const { content, tree } = this;
    if (content) return content instanceof Hedge ? content : content.toHedge();
    return tree ? childrenOf(tree, this.row) : Hedge.EMPTY;
  }

  /** The same tags with some things changed. */
  changed(
    name: Name,
    prefix: string,
    attributes: readonly Attribute[] | undefined,
    children: Hedge | LazyContent | undefined,
  ): Element {
    const content = children ?? (this.contentIntact ? undefined : this.content);
    return new Element(name, prefix, this.tree, this.row, attributes ?? this.ownAttributes, content);
  }

  withChildren(children: Hedge | LazyContent): Element {
    return this.changed(this.name, this.prefix, undefined, children);
  }
}

/** Bytes between the tags of the element at `row`. */
export interface Extent {
  readonly tree: Tree;
  readonly row: number;
  readonly start: number;
  readonly end: number;
}

/** Never empty. It is a string, a stretch of a document, or the join of other texts and the layout between them. */
export class Text {
  readonly kind = 'text';

  constructor(
    private decoded: string | undefined,
    readonly extent?: Extent & { readonly gapEnd: number },
    readonly pieces?: readonly (Text | Layout)[],
  ) {}

  get value(): string {
    const { extent } = this;
    const value =
      this.decoded ?? (extent ? extent.tree.textOf(extent.row, extent.start, extent.gapEnd) : this.joined());
    this.decoded = value;
    return value;
  }

  private joined(): string {
    let value = '';
    const pending = [...(this.pieces ?? [])];
    for (let piece = pending.pop(); piece; piece = pending.pop()) {
      if (piece.kind === 'layout') continue;
      if (piece.decoded === undefined && piece.pieces) pending.push(...piece.pieces);
      else value = piece.value + value;
    }
    return value;
  }
}

/** Whitespace, comments and processing instructions: patterns pass over them and copies keep them. */
export class Layout implements Extent {
  readonly kind = 'layout';

  constructor(
    readonly tree: Tree,
    readonly row: number,
    readonly start: number,
    readonly end: number,
  ) {}
}

export const HOLE_NODE = { kind: 'hole' } as const;

/** Attributes on their way to an element. They stand first in a hedge. */
export interface AttributeList {
  readonly kind: 'attributes';
  readonly list: readonly Attribute[];
}

export type Node = Element | Text | Layout | AttributeList | typeof HOLE_NODE;

export function textHedge(value: string): Hedge {
  return value === '' ? Hedge.EMPTY : Hedge.of([new Text(value)]);
}

function childrenOf(tree: Tree, row: number): Hedge {
  const end = tree.contentEnd(row);
  const nodes: Node[] = [];
  const reached = addChildren(nodes, tree, row, row + 1, tree.after(row), tree.contentStart(row));
  addGap(nodes, tree, row, reached, end, tree.textAtEnd(row));
  // An array that has grown has room to spare, and its copy has none.
  return nodes.length === 0 ? Hedge.EMPTY : Hedge.of(nodes.length <= LEAF ? nodes.slice() : nodes);
}

/** Adds the children among rows `first` to `limit`, each with the gap before it; returns where the last one ends. */
export function addChildren(
  nodes: Node[],
  tree: Tree,
  parent: number,
  first: number,
  limit: number,
  offset: number,
): number {
  let reached = offset;
  for (let row = first; row < limit; row = tree.after(row)) {
    if (isMemoryLow()) throw outOfMemory(wholeFile(tree.file));
    addGap(nodes, tree, parent, reached, tree.start(row), tree.textBefore(row));
    nodes.push(Element.at(tree, row));
    reached = tree.end(row);
  }
  return reached;
}

/** Comments and processing instructions at either end of a text are layout beside it, and stay when it is replaced. */
export function addGap(nodes: Node[], tree: Tree, row: number, start: number, end: number, isText: boolean): void {
  const [from, to] = isText ? withoutMarkup(tree.bytes, start, end) : [end, end];
  if (start < from) nodes.push(new Layout(tree, row, start, from));
  // An element's default is a text without bytes.
  if (from < to || (isText && start === tree.contentStart(row)))
    nodes.push(new Text(undefined, { tree, row, start: from, end: to, gapEnd: end }));
  if (to < end) nodes.push(new Layout(tree, row, to, end));
}

const [LESS, GREATER, QUESTION, DASH] = [60, 62, 63, 45];

function withoutMarkup(bytes: Uint8Array, start: number, end: number): [number, number] {
  if (start === end || (bytes[start] !== LESS && bytes[end - 1] !== GREATER)) return [start, end];
  let [from, to] = [end, end];
  for (let at = start; at < end; ) {
    const begin = at;
    const closer = bytes[at] !== LESS ? '' : bytes[at + 1] === QUESTION ? '?>' : bytes[at + 2] === DASH ? '-->' : ']]>';
    if (closer) for (at += closer === '?>' ? 2 : 4; !hasAscii(bytes, at, closer); ) at++;
    at += closer.length || 1;
    if (closer === '' || closer === ']]>') [from, to] = [Math.min(from, begin), at];
  }
  return [from, to];
}
