/**
 * Runs a program of the form `page[…, filter document/name { F }, …]` while the document is read. The elements around the
 * filter are a context; it is written up to its hole, then come the filter's results, and then the rest.
 */
import { hasName, type NameSet } from '../../automata/name-set.js';
import type { Expression } from '../../core/expression.js';
import type { FilterState } from '../../core/filter-state.js';
import { fill, pathToHole } from '../context.js';
import { Hedge } from '../hedge.js';
import type { Element, Node } from '../nodes.js';
import type { Writer } from '../output/writer.js';
import { type Machine, Transducer } from '../transducer.js';
import type { Frame } from '../values.js';
import { certainSteps } from './planner.js';
import type { Levels } from './window.js';

export class Reporting implements Levels {
  /** Set once the root has been entered. */
  private context: Hedge | undefined = undefined;
  /** Set once the filter has given something. */
  private writer: Writer | undefined = undefined;
  /** What follows the hole on each level, outermost first. */
  private readonly remainders: Hedge[] = [];

  constructor(
    private readonly machine: Machine,
    private state: FilterState,
    private readonly report: { readonly template: Expression; readonly names: NameSet },
    private readonly frame: Frame,
    private readonly begin: () => Writer,
  ) {}

  private readonly isSelected = (node: Node): boolean =>
    node.kind === 'element' && hasName(this.report.names, node.name);

  private enter(root: Hedge): Hedge {
    this.frame[0] = root;
    this.context = this.machine.evaluate(this.report.template, this.frame);
    return this.context;
  }

  part(hedge: Hedge, open: Element | undefined): number {
    const { context } = this;
    if (!context) {
      this.enter(hedge);
      return hedge.length;
    }
    const nodes = hedge.toArray().slice(0, open ? -1 : undefined);
    const selected = nodes.filter(this.isSelected);
    const { steps, length } = certainSteps(this.state, Hedge.of(selected), undefined, false);
    this.write(
      context,
      new Transducer(this.machine).resume(this.state, Hedge.of(selected, 0, length), this.frame, { moves: steps }),
    );
    this.state = steps.at(-1)?.next ?? this.state;
    return length < selected.length ? nodes.indexOf(selected[length]) : nodes.length;
  }

  rest(hedge: Hedge, row: number): void {
    // The end of the root has finished the result, unless the document was too short to be entered.
    if (row < 0 && this.context) return;
    const children = this.context ? hedge : (hedge.at(0) as Element).peek();
    const context = this.context ?? this.enter(hedge);
    this.write(
      context,
      new Transducer(this.machine).resume(this.state, Hedge.of(children.toArray().filter(this.isSelected)), this.frame),
    );
    const writer = this.writer ?? this.begin();
    if (!this.writer) writer.write(fill(context, [Hedge.EMPTY]));
    for (let remainder = this.remainders.pop(); remainder; remainder = this.remainders.pop()) {
      writer.write(remainder);
      if (this.remainders.length > 0) writer.close(0);
    }
    writer.finish();
  }

  private write(context: Hedge, result: Hedge): void {
    if (result.length === 0) return;
    if (!this.writer) {
      this.writer = this.begin();
      let siblings = context;
      for (const index of pathToHole(context, context.holes - 1)) {
        const node = siblings.at(index);
        this.writer.write(siblings.slice(0, index));
        this.remainders.push(siblings.slice(index + 1));
        if (node.kind !== 'element') break;
        this.writer.open(node);
        siblings = node.children;
      }
    }
    this.writer.write(result);
  }

  pause(): void {
    this.writer?.pause();
  }
}
