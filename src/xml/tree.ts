/**
 * A document: its UTF-8 bytes, and an index with one row for each element in document order. Text has no rows; it
 * is the gap between two tags. Strings are made only when asked for.
 */

import type { Place } from '../base/diagnostic.js';
import type { Name } from '../base/names.js';
import { collapseSpaces, isSpace } from './chars.js';
import type { Doctype } from './dtd/dtd.js';
import { type Encoding, UTF_8 } from './encoding/charsets.js';
import type { Entities } from './entities.js';
import { Places } from './places.js';
import {
  AFTER,
  AS_COLLAPSED,
  AS_LAYOUT,
  AS_REPLACED,
  AT_END_SHIFT,
  COLUMNS,
  CONTENT_END,
  CONTENT_START,
  END,
  FLAGS,
  NEEDS_DOCTYPE,
  PARENT,
  RULING,
  SCHEMA_LAYOUT,
  START,
  TAG_NEEDS_DOCTYPE,
  UNRULED,
} from './rows.js';
import type { Scope } from './scope.js';
import { firstAtLeast } from './search.js';
import type { Sink } from './sink.js';
import { Spellings } from './spellings.js';
import type { Reading, Tag } from './tag.js';
import { applyWhitespace, decodeText, decodeValue, isPlainValue, nextValue, valueEnd } from './text.js';
import { decodeUtf8, encodeUtf8, NO_BYTES } from './utf8.js';

export interface Attribute {
  readonly name: Name;
  /** For a namespace declaration, the prefix that it binds. */
  readonly prefix: string;
  readonly value: string;
  /** At the whitespace before the name; -1 for a default, like the next two. */
  readonly start: number;
  /** After the opening quote. */
  readonly valueStart: number;
  /** After the closing quote. */
  readonly end: number;
  /** Its bytes give this value with no DOCTYPE and no schema. */
  readonly verbatim: boolean;
  /** What supplied a default. */
  readonly origin: 'doctype' | 'type' | undefined;
}

const ENTITY_REFERENCE = /&(?!#|(?:lt|gt|amp|quot|apos);)/;
const isText = (ruling: number): boolean => ruling !== AS_LAYOUT && ruling !== UNRULED;

function defaulted(name: Name, prefix: string, value: string, origin: 'doctype' | 'type'): Attribute {
  return { name, prefix, value, start: -1, valueStart: -1, end: -1, verbatim: false, origin };
}

export class Tree {
  /** While the document is being read, this has room past `length`, and a push may replace it. */
  bytes = NO_BYTES;
  length = 0;
  rows = 0;
  index = new Int32Array(0);
  readonly tags: Tag[] = [];
  encoding: Encoding = UTF_8;
  doctype: Doctype | undefined = undefined;
  standalone = false;
  readonly places: Places;
  readonly spellings = new Spellings();
  /** Where the open elements whose start tags have been released began. */
  readonly releasedPlaces: Place[] = [];
  /** The attribute that was last asked for, so that asking for each in turn reads the tag once. */
  readonly lastValue = { row: -1, position: 0, offset: 0 };

  constructor(
    readonly file: string,
    public entities: Entities,
  ) {
    this.places = new Places(file, this);
  }

  name(row: number): Name {
    return this.tags[row].name;
  }

  prefix(row: number): string {
    return this.tags[row].prefix;
  }

  /** The bindings in force inside the start tag. */
  scope(row: number): Scope {
    return this.tags[row].scope;
  }

  /** The element type that validated the row. It is final once the element is closed. */
  reading(row: number): Reading | undefined {
    return this.tags[row].reading;
  }

  /** At the `<`. Negative once released. */
  start(row: number): number {
    return this.index[row * COLUMNS + START];
  }

  contentStart(row: number): number {
    return this.index[row * COLUMNS + CONTENT_START];
  }

  contentEnd(row: number): number {
    return this.index[row * COLUMNS + CONTENT_END];
  }

  end(row: number): number {
    return this.index[row * COLUMNS + END];
  }

  isOpen(row: number): boolean {
    return this.index[row * COLUMNS + END] < 0;
  }

  /** The first row past the subtree, as far as it has been read. */
  after(row: number): number {
    return this.isOpen(row) ? this.rows : this.index[row * COLUMNS + AFTER];
  }

  /** -1 for the root. */
  parent(row: number): number {
    return this.index[row * COLUMNS + PARENT];
  }

  private flags(row: number): number {
    return this.index[row * COLUMNS + FLAGS];
  }

  /** Whether the gap before the element holds a text node. If not, it is all layout. */
  textBefore(row: number): boolean {
    return isText(this.flags(row) & RULING);
  }

  /** The same for the gap before its end tag. */
  textAtEnd(row: number): boolean {
    return isText((this.flags(row) >> AT_END_SHIFT) & RULING);
  }

  /** Whether a type, rather than the rule for documents without one, told this element's layout from its text. */
  hasSchemaLayout(row: number): boolean {
    return (this.flags(row) & SCHEMA_LAYOUT) !== 0;
  }

  /** The subtree has a reference, a default or a normalisation that its bytes alone do not show. */
  needsDoctype(row: number): boolean {
    return (this.flags(row) & NEEDS_DOCTYPE) !== 0;
  }

  tagNeedsDoctype(row: number): boolean {
    return (this.flags(row) & TAG_NEEDS_DOCTYPE) !== 0;
  }

  /** A gap, decoded. */
  text(start: number, end: number): string {
    return decodeText(this.bytes, start, end, this.entities);
  }

  /** A gap in the content of `row`, as patterns see it. */
  textOf(row: number, start: number, end: number): string {
    const text = this.text(start, end);
    if (!this.hasSchemaLayout(row)) return text;
    const last = !this.isOpen(row) && end === this.contentEnd(row);
    const ruling = (last ? this.flags(row) >> AT_END_SHIFT : this.flags(this.rowFrom(end))) & RULING;
    const seen = text === '' ? (this.reading(row)?.declaration?.fallback ?? '') : text;
    return applyWhitespace(seen, ruling === AS_COLLAPSED ? 'collapse' : ruling === AS_REPLACED ? 'replace' : undefined);
  }

  /** The first row that starts at the offset or later. */
  private rowFrom(offset: number): number {
    return firstAtLeast(this.rows, (row) => this.start(row), offset);
  }

  /** As patterns see them: no namespace declarations, defaults added, values normalised. */
  attributes(row: number): Attribute[] {
    const { attributes, reading, scope } = this.tags[row];
    const list = this.allAttributes(row).filter((_, i) => !attributes[i].declares);
    reading?.attributes.fields.forEach(({ fallback }, name) => {
      if (fallback === undefined || attributes.some((attribute) => attribute.name === name)) return;
      list.push(defaulted(name, scope.prefixOf(name.uri, true) ?? '', fallback, 'type'));
    });
    return list;
  }

  /** The xmlns attributes, written or supplied by the DOCTYPE. */
  declarations(row: number): Attribute[] {
    const { attributes } = this.tags[row];
    return attributes.some(({ declares }) => declares)
      ? this.allAttributes(row).filter((_, i) => attributes[i].declares)
      : [];
  }

  /** One for each of the attributes of the row's tag. */
  allAttributes(row: number): Attribute[] {
    const { bytes } = this;
    const { attributes, shape, reading } = this.tags[row];
    let end = this.start(row);
    if (shape.attributes > 0) while (!isSpace(bytes[end])) end++;
    return attributes.map(({ name, prefix, declared, tokenized }, i) => {
      const whitespace = reading?.attributes.fields.get(name)?.whitespace;
      if (i >= shape.attributes)
        return defaulted(name, prefix, applyWhitespace(declared?.value ?? '', whitespace), 'doctype');
      const start = end;
      const valueStart = nextValue(bytes, start);
      end = valueEnd(bytes, valueStart) + 1;
      const raw = decodeUtf8(bytes, valueStart, end - 1);
      const plain = decodeValue(raw, this.entities);
      const value = applyWhitespace(tokenized ? collapseSpaces(plain) : plain, whitespace);
      const verbatim = value === plain && (raw === plain || !ENTITY_REFERENCE.test(raw));
      return { name, prefix, value, start, valueStart, end, verbatim, origin: undefined };
    });
  }

  /** The value of one attribute, as patterns see it. */
  attribute(row: number, name: Name): string | undefined {
    const { attributes, reading } = this.tags[row];
    const field = reading?.attributes.fields.get(name);
    for (let i = 0; i < attributes.length; i++) {
      if (attributes[i].name === name && !attributes[i].declares)
        return applyWhitespace(this.valueAt(row, i), field?.whitespace);
    }
    return field?.fallback;
  }

  /** The value of the attribute at a position in the row's tag, as XML alone normalises it. */
  valueAt(row: number, position: number, collapse = true): string {
    const { bytes } = this;
    const { attributes, shape } = this.tags[row];
    if (position >= shape.attributes) return attributes[position].declared?.value ?? '';
    const start = this.offsetOfAttribute(row, position);
    const end = valueEnd(bytes, start);
    if (isPlainValue(bytes, start, end, !attributes[position].tokenized)) return decodeUtf8(bytes, start, end);
    const value = decodeValue(decodeUtf8(bytes, start, end), this.entities);
    return collapse && attributes[position].tokenized ? collapseSpaces(value) : value;
  }

  /** Where the value of the attribute at a position in the row's tag begins; for a default, where the tag does. */
  offsetOfAttribute(row: number, position: number): number {
    const { bytes } = this;
    if (position >= this.tags[row].shape.attributes) return this.start(row);
    const last = this.lastValue;
    if (last.row !== row || last.position > position) {
      last.row = row;
      last.position = 0;
      last.offset = nextValue(bytes, this.start(row));
    }
    for (; last.position < position; last.position++) last.offset = nextValue(bytes, valueEnd(bytes, last.offset) + 1);
    return last.offset;
  }

  /** Writes a range as the file had it or, without `keepEntities`, with references to declared entities spelled out. */
  copy(start: number, end: number, sink: Sink, keepEntities: boolean): void {
    this.spellings.copy(this.bytes, start, end, sink, keepEntities);
  }

  place(offset: number, end?: number): Place {
    return this.places.place(offset, end);
  }

  placeOfAttribute(row: number, position: number): Place {
    let { start, end } = this.allAttributes(row)[position];
    if (start < 0) return this.placeOfElement(row);
    while (isSpace(this.bytes[start])) start++;
    return this.place(start, end);
  }

  /** A gap less the whitespace and comments that it begins with, unless that is all of it. */
  placeOfText(start: number, end: number): Place {
    const layout = /^(?:[ \t\r\n]|<!--.*?-->)*/s.exec(decodeUtf8(this.bytes, start, Math.min(end, start + 10_000)));
    const first = start + encodeUtf8(layout?.[0] ?? '').length;
    return this.place(first < end ? first : start, end);
  }

  /** The name in an element's start tag, even if that has been released. */
  placeOfElement(row: number): Place {
    const start = this.start(row);
    if (start < 0) return this.releasedPlaces[row];
    let end = start + 1;
    while (!isSpace(this.bytes[end]) && this.bytes[end] !== 47 && this.bytes[end] !== 62) end++;
    return this.place(start, end);
  }
}
