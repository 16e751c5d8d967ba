/**
 * Hedges are persistent balanced ropes. A slice, a concatenation or a change to one node costs O(log n) and shares
 * all else, including what automata have remembered of the shared parts.
 */
import type { Node } from './nodes.js';

/** The most nodes in a leaf. */
export const LEAF = 16;

const NO_NODES: readonly Node[] = [];

/** A list, not an array: most hedges have two or three, and V8 would allot the arrays of short-lived ones as old. */
class Memo {
  constructor(
    readonly key: object,
    readonly memory: object,
    readonly next: Memo | undefined,
  ) {}
}

export class Hedge {
  private key: object | undefined = undefined;
  private memory: object | undefined = undefined;
  private others: Memo | undefined = undefined;

  private constructor(
    /** Empty in an inner node. */
    readonly nodes: readonly Node[],
    readonly left: Hedge | undefined,
    readonly right: Hedge | undefined,
    /** The number of nodes, layout included. */
    readonly length: number,
    /** The number of elements, texts and holes. */
    readonly count: number,
    /** The number of holes at any depth. */
    readonly holes: number,
    private readonly height: number,
  ) {}

  static readonly EMPTY = Hedge.leaf(NO_NODES);

  private static leaf(nodes: readonly Node[]): Hedge {
    let count = 0;
    let holes = 0;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (node.kind === 'element') holes += node.holes;
      else if (node.kind === 'hole') holes++;
      else if (node.kind !== 'text') continue;
      count++;
    }
    return new Hedge(nodes, undefined, undefined, nodes.length, count, holes, 0);
  }

  private static pair(a: Hedge, b: Hedge): Hedge {
    return new Hedge(
      NO_NODES,
      a,
      b,
      a.length + b.length,
      a.count + b.count,
      a.holes + b.holes,
      1 + Math.max(a.height, b.height),
    );
  }

  /** Takes the array over. Adjacent texts must already be joined; `Builder` does that. */
  static of(nodes: readonly Node[], start = 0, end = nodes.length): Hedge {
    if (end - start <= LEAF) return Hedge.leaf(end - start === nodes.length ? nodes : nodes.slice(start, end));
    const middle = (start + end) >> 1;
    return Hedge.pair(Hedge.of(nodes, start, middle), Hedge.of(nodes, middle, end));
  }

  /** Concatenation with no regard for seams. */
  static join(a: Hedge, b: Hedge): Hedge {
    if (a.length === 0) return b;
    if (b.length === 0) return a;
    if (a.height + b.height === 0 && a.length + b.length <= LEAF) return Hedge.leaf([...a.nodes, ...b.nodes]);
    // Going all the way down for a leaf keeps the leaves full when nodes are added one at a time.
    if (a.left && a.right && (a.height > b.height + 1 || b.height === 0))
      return Hedge.balance(a.left, Hedge.join(a.right, b));
    if (b.left && b.right && (b.height > a.height + 1 || a.height === 0))
      return Hedge.balance(Hedge.join(a, b.left), b.right);
    return Hedge.pair(a, b);
  }

  private static balance(a: Hedge, b: Hedge): Hedge {
    const { pair } = Hedge;
    if (a.height > b.height + 1 && a.left && a.right) {
      const { left, right } = a.right;
      if (a.left.height >= a.right.height || !left || !right) return pair(a.left, pair(a.right, b));
      return pair(pair(a.left, left), pair(right, b));
    }
    if (b.height > a.height + 1 && b.left && b.right) {
      const { left, right } = b.left;
      if (b.right.height >= b.left.height || !left || !right) return pair(pair(a, b.left), b.right);
      return pair(pair(a, left), pair(right, b.right));
    }
    return pair(a, b);
  }

  at(index: number): Node {
    const { left, right } = this;
    if (!left || !right) return this.nodes[index];
    return index < left.length ? left.at(index) : right.at(index - left.length);
  }

  with(index: number, node: Node): Hedge {
    const { left, right } = this;
    if (!left || !right) return Hedge.leaf(this.nodes.with(index, node));
    return index < left.length
      ? Hedge.pair(left.with(index, node), right)
      : Hedge.pair(left, right.with(index - left.length, node));
  }

  slice(start: number, end = this.length): Hedge {
    if (start <= 0 && end >= this.length) return this;
    if (start >= end || end <= 0 || start >= this.length) return Hedge.EMPTY;
    const { left, right } = this;
    if (!left || !right) return Hedge.leaf(this.nodes.slice(Math.max(0, start), end));
    return Hedge.join(left.slice(start, end), right.slice(start - left.length, end - left.length));
  }

  /** All nodes, layout included. */
  toArray(): readonly Node[] {
    if (!this.left) return this.nodes;
    const nodes: Node[] = [];
    const collect = ({ nodes: own, left, right }: Hedge): void => {
      for (let i = 0; i < own.length; i++) nodes.push(own[i]);
      if (left) collect(left);
      if (right) collect(right);
    };
    collect(this);
    return nodes;
  }

  /** What an automaton in state `key` found when it last went over this hedge. */
  recall(key: object): object | undefined {
    if (this.key === key) return this.memory;
    for (let memo = this.others; memo; memo = memo.next) if (memo.key === key) return memo.memory;
    return undefined;
  }

  remember(key: object, memory: object): void {
    // The empty hedge is shared by all programs, and would keep their automata alive.
    if (this.length === 0) return;
    if (!this.key) {
      this.key = key;
      this.memory = memory;
    } else this.others = new Memo(key, memory, this.others);
  }
}
