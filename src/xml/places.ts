/**
 * Lines and columns. Nothing is counted while reading: a place is found from the nearest anchor before it, and
 * anchors are left along the way, so that any order of questions costs one pass and a short step each.
 */

import type { Place } from '../base/diagnostic.js';
import { countBreaks, countChars } from './scan/count.js';
import { firstAtLeast } from './search.js';
import { decodeUtf8, isContinuation } from './utf8.js';

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface Anchor extends Position {
  readonly offset: number;
  /** Where the bytes that come from the same stretch of the same file begin. */
  readonly stretch: number;
  /** Set within an internal entity, all of which is placed at its reference. */
  readonly fixed: Place | undefined;
}

/** A position that can still be told after its bytes are released. */
export interface Mark {
  offset: number;
  position: Position | undefined;
}

const STRIDE = 1 << 16;
/** How many bytes of a long line are shown on either side. */
const CONTEXT = 160;
const isBreak = (byte: number): boolean => byte === 10 || byte === 13;

export class Places {
  private anchors: Anchor[];
  private cursor: Anchor;
  private marks: Mark[] = [];

  constructor(
    file: string,
    private readonly text: { readonly bytes: Uint8Array; readonly length: number },
  ) {
    this.cursor = { file, line: 1, column: 1, offset: 0, stretch: 0, fixed: undefined };
    this.anchors = [this.cursor];
  }

  position(offset: number): Position {
    const { file, line, column } = this.find(offset);
    return { file, line, column };
  }

  place(offset: number, end = offset): Place {
    const { file, line, column, stretch, fixed } = this.find(offset);
    if (fixed) return fixed;
    const { bytes, length } = this.text;
    let from = offset;
    while (from > Math.max(0, stretch, offset - CONTEXT) && !isBreak(bytes[from - 1])) from--;
    while (from < offset && isContinuation(bytes[from])) from++;
    let limit = Math.min(length, offset + CONTEXT);
    for (let i = this.indexOf(offset) + 1; this.anchors[i]?.offset < limit; i++) {
      if (this.anchors[i].stretch !== stretch) limit = this.anchors[i].offset;
    }
    let to = offset;
    while (to < limit && !isBreak(bytes[to])) to++;
    while (to > offset && to < length && isContinuation(bytes[to])) to--;
    const excerptColumn = column - countChars(bytes, from, offset);
    const range = end > offset && { endLine: line, endColumn: column + countChars(bytes, offset, Math.min(end, to)) };
    return { file, line, column, ...range, excerpt: decodeUtf8(bytes, from, to), excerptColumn };
  }

  mark(offset: number): Mark {
    const mark = { offset, position: undefined };
    this.marks.push(mark);
    return mark;
  }

  placeOfMark(mark: Mark): Place {
    return mark.position ?? this.place(mark.offset);
  }

  /**
   * The bytes from `offset` on stand in for `replaced` there, and come from `origin`, or from an internal entity.
   * The result is to be called with the offset at which they end.
   */
  divert(offset: number, replaced: number, origin: Position | undefined): (end: number) => void {
    const outer = this.find(offset + replaced);
    const fixed = origin ? undefined : this.place(offset, offset + replaced);
    const { file, line, column } = origin ?? fixed ?? outer;
    this.anchor({ file, line, column, offset, stretch: offset, fixed });
    return (end) => this.anchor({ ...outer, offset: end, stretch: end });
  }

  /** Called before the first `count` bytes are dropped. */
  release(count: number): void {
    for (const mark of this.marks) {
      if (mark.offset < count) mark.position = this.position(mark.offset);
      mark.offset -= count;
    }
    this.marks = this.marks.filter((mark) => !mark.position);
    const kept = [this.find(count), ...this.anchors.filter((anchor) => anchor.offset > count)];
    this.anchors = kept.map((anchor) => ({
      ...anchor,
      offset: anchor.offset - count,
      stretch: Math.max(0, anchor.stretch - count),
    }));
    this.cursor = this.anchors[0];
  }

  private anchor(anchor: Anchor): void {
    while (this.anchors[this.anchors.length - 1]?.offset >= anchor.offset) this.anchors.pop();
    this.anchors.push(anchor);
    this.cursor = anchor;
  }

  private indexOf(offset: number): number {
    return Math.max(0, firstAtLeast(this.anchors.length, (i) => this.anchors[i].offset, offset + 1) - 1);
  }

  private find(offset: number): Anchor {
    const { anchors, cursor } = this;
    let anchor = anchors[this.indexOf(offset)];
    while (offset - anchor.offset > STRIDE && anchor === anchors[anchors.length - 1]) {
      anchor = this.advance(anchor, anchor.offset + STRIDE);
      anchors.push(anchor);
    }
    this.cursor = this.advance(cursor.offset > anchor.offset && cursor.offset <= offset ? cursor : anchor, offset);
    return this.cursor;
  }

  private advance(from: Anchor, offset: number): Anchor {
    const { file, stretch, fixed } = from;
    if (fixed || offset <= from.offset) return { file, line: from.line, column: from.column, offset, stretch, fixed };
    const { bytes, length } = this.text;
    const breaks = countBreaks(bytes, from.offset, offset, length);
    let lineStart = breaks > 0 ? offset : from.offset;
    // A CR just before the offset may be half of a CRLF, and then it has not been counted.
    if (breaks > 0 && offset < length && bytes[offset - 1] === 13 && bytes[offset] === 10) lineStart--;
    while (lineStart > from.offset && !isBreak(bytes[lineStart - 1])) lineStart--;
    const column = (breaks > 0 ? 1 : from.column) + countChars(bytes, lineStart, offset);
    return { file, line: from.line + breaks, column, offset, stretch, fixed };
  }
}
