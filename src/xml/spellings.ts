/**
 * The ranges of a tree's bytes that have a second spelling. A reference to an entity of plain text stays in the
 * bytes, and its other spelling is that text. An entity with markup is spliced in, so that its elements are like any
 * others, and its other spelling is the reference.
 */
import { firstAtLeast } from './search.js';
import type { Sink } from './sink.js';
import { hasAscii } from './utf8.js';

export interface Spelling {
  start: number;
  end: number;
  /** Whether `other` is the reference. */
  readonly spliced: boolean;
  readonly other: string;
}

export class Spellings {
  /** By start, and an outer range before those inside it. */
  private list: Spelling[] = [];

  add(spelling: Spelling): void {
    this.list.push(spelling);
  }

  /** The index of the first that starts at the offset or later. */
  private from(offset: number): number {
    return firstAtLeast(this.list.length, (i) => this.list[i].start, offset);
  }

  copy(bytes: Uint8Array, start: number, end: number, sink: Sink, keepEntities: boolean): void {
    const { list } = this;
    let done = start;
    for (let i = list.length > 0 ? this.from(start) : 0; i < list.length && list[i].start < end; i++) {
      const spelling = list[i];
      if (spelling.start < done || spelling.end > end || spelling.spliced !== keepEntities) continue;
      sink.write(bytes, done, spelling.start);
      sink.writeText(spelling.other);
      done = spelling.end;
      // What is spelled out must not make "]]>" with what follows.
      const gap = keepEntities
        ? -1
        : ['>', ']>'].findIndex((text) => done + text.length <= end && hasAscii(bytes, done, text));
      if (gap < 0 || !/(?:^|\])$/.test(spelling.other)) continue;
      sink.writeText(gap === 0 ? '&gt;' : ']&gt;');
      done += gap + 1;
    }
    sink.write(bytes, done, end);
  }

  release(count: number): void {
    this.list = this.list.slice(this.from(count));
    for (const spelling of this.list) {
      spelling.start -= count;
      spelling.end -= count;
    }
  }
}
