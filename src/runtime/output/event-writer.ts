import type { Hedge } from '../hedge.js';
import type { Element, Layout, Node } from '../nodes.js';
import type { Writer } from './writer.js';

/** A writer that sees a value as tags and texts, and so works alike on whole and on streamed results. */
export abstract class EventWriter implements Writer {
  abstract open(element: Element): void;
  abstract close(): void;
  /** One text may come in several parts. */
  protected abstract text(text: string): void;

  protected layout(_layout: Layout): void {}

  write(hedge: Hedge): void {
    const pending: (Node | 'end')[] = hedge.toArray().toReversed();
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node === 'end') this.close();
      else if (node.kind === 'text') this.text(node.value);
      else if (node.kind === 'layout') this.layout(node);
      else if (node.kind === 'element') {
        this.open(node);
        pending.push('end');
        const children = node.peek().toArray();
        for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
      }
    }
  }

  pause(): void {}

  finish(): void {}
}
