import type { Sink } from '../../xml/sink.js';
import type { Tree } from '../../xml/tree.js';

/** Writes strings and ranges of documents. Ranges that touch become one, so that what is untouched is one copy. */
export class Copier {
  private tree: Tree | undefined = undefined;
  private start = 0;
  private end = 0;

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
    this.flush();
    this.sink.writeText(text);
  }

  flush(): void {
    this.tree?.copy(this.start, this.end, this.sink, this.tree === this.kept);
    this.tree = undefined;
  }
}
