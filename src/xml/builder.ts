/** Turns tags into rows: nesting, namespaces, and which whitespace is layout. This is the hot path of all reading. */
import type { Limits } from '../base/limits.js';
import { collapseSpaces } from './chars.js';
import type { Dtd } from './dtd/dtd.js';
import { Flaw, pastLimit } from './flaw.js';
import { declaredScope } from './namespaces.js';
import {
  AFTER,
  AS_LAYOUT,
  AS_TEXT,
  AT_END_SHIFT,
  COLUMNS,
  CONTENT_END,
  CONTENT_START,
  END,
  FLAGS,
  GAP_SPACE,
  GAP_TEXT,
  LOOKAHEAD,
  MIXED,
  NEEDS_DOCTYPE,
  PARENT,
  RULING,
  SCHEMA_LAYOUT,
  START,
  TAG_NEEDS_DOCTYPE,
  UNRULED,
} from './rows.js';
import { HTML_CURE } from './scan/advice.js';
import { Scope } from './scope.js';
import { firstAtLeast } from './search.js';
import type { Shape } from './shape.js';
import { type Tag, tagOf } from './tag.js';
import { decodeValue, isPlainValue, nextValue, valueEnd } from './text.js';
import type { Tree } from './tree.js';
import { decodeUtf8 } from './utf8.js';

/**
 * Sees each tag once its row is written, with the GAP flags and the start of the gap before it. It answers how that
 * gap is to be read, or UNRULED to leave that to the rule for documents without a type.
 */
export interface Observer {
  open(row: number, tag: Tag, gap: number, gapStart: number): number;
  close(row: number, gap: number, gapStart: number): number;
  end(): void;
  /** With these two, elements that the observer can foresee are read without it. It is then told of the last one. */
  outlook?(): Outlook;
  catchUp?(last: Forecast): void;
}

/** An observer's state as a value: equal states are the same object. Its answers are undefined where it must look. */
export interface Outlook {
  open(tag: Tag, gap: number): Forecast | undefined;
  close(gap: number): number | undefined;
}

export interface Forecast {
  readonly ruling: number;
  /** The tag that the row gets. */
  readonly tag: Tag;
  /** Before the content, and after the end tag. */
  readonly inner: Outlook;
  readonly after: Outlook;
}

const NO_LISTS: Dtd['attributes'] = new Map();
const HTML_UNCLOSED = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
/** Released offsets stop falling here, which is further back than any rule looks. */
const LONG_AGO = -(1 << 30);
/** Released start tags deeper than this keep their position, but not their source line. */
const EXCERPTED_DEPTH = 100;

export class Builder {
  /** The innermost open element, or -1. */
  row = -1;
  depth = 0;
  /** How many elements are open outside the entity being read. It may close none of them. */
  floor = 0;
  /** Where the last tag ended, and what has been seen since. */
  gapStart = 0;
  gap = 0;
  scope = Scope.EMPTY;
  lists = NO_LISTS;
  observer: Observer | undefined = undefined;
  chooseObserver: (() => Observer | undefined) | undefined = undefined;

  constructor(
    private readonly tree: Tree,
    private readonly limits: Limits,
  ) {}

  /** Makes room for this many more rows. */
  reserve(rows: number): void {
    const { tree } = this;
    const needed = (tree.rows + rows) * COLUMNS;
    if (needed <= tree.index.length) return;
    const index = new Int32Array(Math.max(needed, 2 * tree.index.length));
    index.set(tree.index.subarray(0, tree.rows * COLUMNS));
    tree.index = index;
  }

  /** A start tag. There must be room for its row. */
  open(shape: Shape, start: number, end: number, gap: number): void {
    const { tree, gapStart, row: parent } = this;
    const scope = shape.declares ? this.declared(shape, start) : this.scope;
    let tag = shape.lastTag;
    if (tag === undefined || tag.outer !== scope || tag.lists !== this.lists) tag = tagOf(shape, scope, this.lists);
    if (++this.depth > this.limits.depth) throw pastLimit(this.limits, 'depth');
    const row = tree.rows++;
    const { index } = tree;
    const at = row * COLUMNS;
    tree.tags[row] = tag;
    index[at + START] = start;
    index[at + CONTENT_START] = end;
    index[at + END] = -1;
    index[at + PARENT] = parent;
    const altered = tag.attributes.length > shape.attributes || (tag.tokenized && this.isCollapsed(tag, start));
    if (parent < 0) this.observer = this.chooseObserver?.();
    let ruling = this.observer === undefined ? UNRULED : this.observer.open(row, tag, gap, gapStart);
    if (parent < 0) ruling = AS_LAYOUT;
    else if (ruling === UNRULED) ruling = this.rule(parent, row, gap);
    else index[parent * COLUMNS + FLAGS] |= SCHEMA_LAYOUT;
    index[at + FLAGS] = altered ? ruling | TAG_NEEDS_DOCTYPE | NEEDS_DOCTYPE : ruling;
    this.row = row;
    this.scope = tag.scope;
    this.gapStart = end;
  }

  /** An end tag, or the end of an empty-element tag, for which `start` is `end`. */
  close(shape: Shape, start: number, end: number, gap: number): void {
    const { tree, gapStart, row, observer } = this;
    const { index } = tree;
    if (this.depth === this.floor || tree.tags[row].shape.element !== shape.element)
      this.checkEndTag(shape.element.name);
    const at = row * COLUMNS;
    index[at + CONTENT_END] = start;
    index[at + END] = end;
    index[at + AFTER] = tree.rows;
    let ruling = observer === undefined ? UNRULED : observer.close(row, gap, gapStart);
    if (ruling !== UNRULED) index[at + FLAGS] |= SCHEMA_LAYOUT;
    else if (gapStart !== index[at + CONTENT_START]) ruling = this.rule(row, tree.rows, gap);
    else ruling = gap & (GAP_SPACE | GAP_TEXT) ? AS_TEXT : AS_LAYOUT;
    const flags = index[at + FLAGS] | (ruling << AT_END_SHIFT);
    const parent = index[at + PARENT];
    index[at + FLAGS] = flags;
    if (parent >= 0) {
      index[parent * COLUMNS + FLAGS] |= flags & NEEDS_DOCTYPE;
      this.scope = tree.tags[parent].scope;
    }
    this.depth--;
    this.row = parent;
    this.gapStart = end;
  }

  /** Records that the content, or the start tag, of the innermost open element refers to an entity. */
  noteEntity(inTag: boolean): void {
    this.tree.index[this.row * COLUMNS + FLAGS] |= inTag ? NEEDS_DOCTYPE | TAG_NEEDS_DOCTYPE : NEEDS_DOCTYPE;
  }

  /** Without a type, whitespace beside elements is text only where there is other text too. */
  private rule(parent: number, next: number, gap: number): number {
    const { index } = this.tree;
    const at = parent * COLUMNS;
    if (index[at + FLAGS] & MIXED) return gap & (GAP_SPACE | GAP_TEXT) ? AS_TEXT : AS_LAYOUT;
    if (!(gap & GAP_TEXT)) return gap & GAP_SPACE ? UNRULED : AS_LAYOUT;
    index[at + FLAGS] |= MIXED;
    if (this.gapStart - index[at + CONTENT_START] >= LOOKAHEAD) return AS_TEXT;
    for (let child = parent + 1; child < next; child = index[child * COLUMNS + AFTER]) {
      if ((index[child * COLUMNS + FLAGS] & RULING) === UNRULED) index[child * COLUMNS + FLAGS] ^= UNRULED ^ AS_TEXT;
    }
    return AS_TEXT;
  }

  /** The scope with the declarations that a start tag writes. */
  declared(shape: Shape, start: number, outer = this.scope): Scope {
    return declaredScope(this.tree, shape, start, outer, this.lists);
  }

  /** Whether the DOCTYPE's normalisation changes a written value. */
  private isCollapsed(tag: Tag, start: number): boolean {
    const { bytes, entities } = this.tree;
    let end = start;
    for (let i = 0; i < tag.shape.attributes; i++) {
      const valueStart = nextValue(bytes, end + 1);
      end = valueEnd(bytes, valueStart);
      if (!tag.attributes[i].tokenized || isPlainValue(bytes, valueStart, end)) continue;
      const value = decodeValue(decodeUtf8(bytes, valueStart, end), entities);
      if (collapseSpaces(value) !== value) return true;
    }
    return false;
  }

  private checkEndTag(name: string): void {
    const { tree, row } = this;
    if (this.depth === 0) throw new Flaw(`the end tag </${name}> has no start tag`);
    if (this.depth === this.floor) throw new Flaw(`</${name}> is inside an entity, and its start tag is not`);
    const open = tree.tags[row].qualified;
    if (open === name) return;
    let outer = row;
    while (outer >= 0 && tree.tags[outer].qualified !== name) outer = tree.parent(outer);
    const cure =
      open.toLowerCase() === name.toLowerCase()
        ? 'XML tells upper case from lower case'
        : HTML_UNCLOSED.test(open)
          ? `write <${open}/>; ${HTML_CURE}`
          : outer >= 0
            ? `close it first with </${open}>, or write its start tag as <${open}/>`
            : `no "${name}" is open: write </${open}>, or add the start tag`;
    throw new Flaw(`the end tag </${name}> does not match ${this.describeOpen()}`, cure);
  }

  /** As in `<a>, opened on line 3`. */
  describeOpen(): string {
    const { line, file } = this.tree.placeOfElement(this.row);
    return `<${this.tree.tags[this.row].qualified}>, opened on line ${line}${file === this.tree.file ? '' : ` of ${file}`}`;
  }

  /** Drops the bytes before `offset`, and the rows before `first` that end by then. */
  release(first: number, offset: number): void {
    const { tree } = this;
    const { index, tags, releasedPlaces } = tree;
    const ancestors: number[] = [];
    let inner = first - 1;
    for (; inner >= 0; inner = tree.parent(inner))
      if (tree.isOpen(inner) || tree.end(inner) > offset) ancestors.push(inner);
    ancestors.reverse();
    ancestors.forEach((row, i) => {
      const start = tree.start(row);
      if (start < 0 || start >= offset) return;
      releasedPlaces[i] = i < EXCERPTED_DEPTH ? tree.placeOfElement(row) : tree.places.position(start);
    });
    tree.places.release(offset);
    tree.spellings.release(offset);
    const dropped = first - ancestors.length;
    const renumber = (row: number): number =>
      row >= first ? row - dropped : firstAtLeast(ancestors.length, (i) => ancestors[i], row);
    const rows = tree.rows - dropped;
    for (let row = 0; row < rows; row++) {
      const old = row < ancestors.length ? ancestors[row] : row + dropped;
      const from = old * COLUMNS;
      const to = row * COLUMNS;
      tags[row] = tags[old];
      index[to + START] = Math.max(LONG_AGO, index[from + START] - offset);
      index[to + CONTENT_START] = Math.max(LONG_AGO, index[from + CONTENT_START] - offset);
      index[to + CONTENT_END] = index[from + CONTENT_END] - offset;
      index[to + END] = index[from + END] < 0 ? -1 : index[from + END] - offset;
      index[to + AFTER] = index[from + AFTER] - dropped;
      index[to + PARENT] = row < Math.max(1, ancestors.length) ? row - 1 : renumber(index[from + PARENT]);
      index[to + FLAGS] = index[from + FLAGS];
    }
    tree.rows = rows;
    tree.lastValue.row = -1;
    tree.bytes.copyWithin(0, offset, tree.length);
    tree.length -= offset;
    this.row = this.row < 0 ? -1 : renumber(this.row);
    this.gapStart -= offset;
  }
}
