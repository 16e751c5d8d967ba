/** A document that says `standalone="yes"` is valid only if no declaration outside it changes what it means. */
import type { Observer } from '../xml/builder.js';
import { GAP_SPACE } from '../xml/rows.js';
import type { Tag } from '../xml/tag.js';
import type { Tree } from '../xml/tree.js';
import type { Report } from './identifiers.js';

export class StandaloneCheck implements Observer {
  /** One word mends them all, so one error is enough. */
  private broken = false;

  constructor(
    private readonly tree: Tree,
    private readonly inner: Observer,
    private readonly report: Report,
  ) {}

  open(row: number, tag: Tag, gap: number, gapStart: number): number {
    const { tree } = this;
    if (row > 0) this.checkGap(tree.parent(row), gap, gapStart);
    tag.attributes.forEach(({ declared, qualified, tokenized }, i) => {
      if (!declared?.outside || this.broken) return;
      if (i >= tag.shape.attributes)
        this.refuse(tree.start(row), `gives <${tag.qualified}> a default for "${qualified}"`);
      else if (tokenized && tree.valueAt(row, i) !== tree.valueAt(row, i, false))
        this.refuse(tree.start(row), `trims the value of "${qualified}"`);
    });
    return this.inner.open(row, tag, gap, gapStart);
  }

  close(row: number, gap: number, gapStart: number): number {
    this.checkGap(row, gap, gapStart);
    return this.inner.close(row, gap, gapStart);
  }

  end(): void {
    this.inner.end();
  }

  private checkGap(row: number, gap: number, gapStart: number): void {
    if (this.broken || !(gap & GAP_SPACE)) return;
    const { qualified } = this.tree.tags[row];
    const declared = this.tree.doctype?.dtd.elements.get(qualified);
    if (declared?.outside && declared.content.kind === 'children')
      this.refuse(gapStart, `makes the whitespace in <${qualified}> ignorable`);
  }

  private refuse(offset: number, effect: string): void {
    this.broken = true;
    const message = `the document says standalone="yes", but a declaration outside it ${effect}`;
    this.report(this.tree.place(offset), message, 'write standalone="no" in the XML declaration');
  }
}
