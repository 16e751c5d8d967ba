import type { Sink } from '../../xml/sink.js';
import type { Tree } from '../../xml/tree.js';

const BATCH = 8192;

/** Writes strings and ranges of documents. Ranges that touch become one, so that what is untouched is one copy; so do strings. */
export class Copier {
  private tree: Tree | undefined = undefined;
  private start = 0;
  private end = 0;
  private pending = '';

  constructor(
    private readonly sink: Sink,
    /** The document whose DOCTYPE the output has, so that its entity references can stay. */
    readonly kept: Tree | undefined,
  ) {}

  copy(tree: Tree, start: number, end: number): void {
    if (start >= end) return;
    if (tree !== this.tree || start !== this.end) {
      this.flush();
      this.tree = tree;
      this.start = start;
    }
    this.end = end;
  }

  text(text: string): void {
    if (this.tree || this.pending.length > BATCH) this.flush();
    this.pending += text;
  }

  flush(): void {
    if (this.pending !== '') this.sink.writeText(this.pending);
    this.tree?.copy(this.start, this.end, this.sink, this.tree === this.kept);
    this.tree = undefined;
    this.pending = '';
  }
}
