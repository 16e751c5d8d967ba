import type { Source, Span } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import { type Name, nameOf, XML_NAMESPACE } from '../base/names.js';
import { resolveLocation } from '../xml/files.js';
import type { Tree } from '../xml/tree.js';

/** The text of a tree, and where each start tag lies in it. */
interface Spelling {
  readonly source: Source;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

const spellings = new WeakMap<Tree, Spelling>();

function spell(tree: Tree): Spelling {
  const { bytes, rows } = tree;
  const source = { file: tree.file, text: new TextDecoder().decode(bytes.subarray(0, tree.end(0))) };
  const [starts, ends] = [new Int32Array(rows), new Int32Array(rows)];
  let [offset, units] = [0, 0];
  const advance = (to: number): number => {
    for (; offset < to; offset++) if ((bytes[offset] & 0xc0) !== 0x80) units += bytes[offset] >= 0xf0 ? 2 : 1;
    return units;
  };
  for (let row = 0; row < rows; row++) {
    starts[row] = advance(tree.start(row));
    ends[row] = advance(tree.contentStart(row));
  }
  return { source, starts, ends };
}

/** An element of a schema or a catalog, for code that walks down a small document. */
export class SchemaNode {
  static rootOf(tree: Tree): SchemaNode {
    return new SchemaNode(tree, 0, undefined);
  }

  private constructor(
    private readonly tree: Tree,
    private readonly row: number,
    private readonly parent: SchemaNode | undefined,
  ) {}

  get name(): Name {
    return this.tree.name(this.row);
  }

  /** The start tag. */
  get span(): Span {
    const { source, starts, ends } = cached(spellings, this.tree, () => spell(this.tree));
    return { source, start: starts[this.row], end: ends[this.row] };
  }

  get attributes(): readonly { readonly name: Name; readonly value: string }[] {
    return this.tree.attributes(this.row);
  }

  get attributeNames(): Name[] {
    return this.attributes.map(({ name }) => name);
  }

  attribute(local: string, uri = ''): string | undefined {
    return this.tree.attribute(this.row, nameOf(uri, local));
  }

  uriOf(prefix: string): string | undefined {
    return this.tree.scope(this.row).uriOf(prefix);
  }

  /** From prefix to namespace. */
  bindings(): ReadonlyMap<string, string> {
    return this.tree.scope(this.row).bindings();
  }

  /** What relative references here are relative to. */
  base(): string {
    const outer = this.parent?.base() ?? this.tree.file;
    const own = this.attribute('base', XML_NAMESPACE);
    return own ? resolveLocation(own, outer) : outer;
  }

  children(): SchemaNode[] {
    const { tree, row } = this;
    const children: SchemaNode[] = [];
    for (let child = row + 1; child < tree.after(row); child = tree.after(child)) {
      children.push(new SchemaNode(tree, child, this));
    }
    return children;
  }

  /** The text directly inside. */
  text(): string {
    const { tree, row } = this;
    let [text, start] = ['', tree.contentStart(row)];
    for (let child = row + 1; child < tree.after(row); child = tree.after(child)) {
      text += tree.text(start, tree.start(child));
      start = tree.end(child);
    }
    return text + tree.text(start, tree.contentEnd(row));
  }
}
