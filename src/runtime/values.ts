/** Questions about whole values. None recurses, since documents may be very deep. */
import type { Hedge } from './hedge.js';
import { type Element, type Node, type Text, textHedge } from './nodes.js';

/** A variable's value. That of a context is built on first use. */
export type Value = Hedge | (() => Hedge);
export type Frame = Value[];

export function valueAt(frame: Frame, slot: number): Hedge {
  let value = frame[slot];
  if (typeof value === 'function') {
    value = value();
    frame[slot] = value;
  }
  return value;
}

/** The elements and texts of a hedge, without its layout. */
export function itemsOf(hedge: Hedge): (Element | Text)[] {
  return hedge.toArray().filter((node) => node.kind === 'element' || node.kind === 'text');
}

/** Calls `visit` on each node in document order, at any depth. */
export function walk(hedge: Hedge, visit: (node: Node) => void): void {
  const pending = hedge.toArray().toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    if (node.kind !== 'element') continue;
    const children = node.peek().toArray();
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
}

/** All the text inside. */
export function textOf(hedge: Hedge): string {
  const only = hedge.length === 1 ? hedge.nodes[0] : undefined;
  if (only?.kind === 'text') return only.value;
  let text = '';
  walk(hedge, (node) => {
    if (node.kind === 'text') text += node.value;
  });
  return text;
}

const TRUE = textHedge('true');
const FALSE = textHedge('false');

export const booleanHedge = (truth: boolean): Hedge => (truth ? TRUE : FALSE);

const solid = (hedge: Hedge): readonly Node[] => hedge.toArray().filter((node) => node.kind !== 'layout');

function sameAttributes(a: Element, b: Element): boolean {
  const values = new Map(a.attributes.map(({ name, value }) => [name, value]));
  const others = b.attributes;
  return values.size === others.length && others.every(({ name, value }) => values.get(name) === value);
}

/** Equality of values: layout, spelling and the order of attributes do not count. */
export function areEqual(left: Hedge, right: Hedge): boolean {
  const pending: [Hedge, Hedge][] = [[left, right]];
  for (let top = pending.pop(); top; top = pending.pop()) {
    if (top[0].count !== top[1].count) return false;
    if (top[0] === top[1]) continue;
    const others = solid(top[1]);
    const same = solid(top[0]).every((a, i) => {
      const b = others[i];
      if (a.kind === 'text' && b.kind === 'text') return a.value === b.value;
      if (a === b || a.kind !== 'element' || b.kind !== 'element') return a === b;
      pending.push([a.peek(), b.peek()]);
      return a.name === b.name && sameAttributes(a, b);
    });
    if (!same) return false;
  }
  return true;
}

const DIGEST_NODES = 200;

/** Equal values have equal digests. It covers only the first nodes, so by default it takes constant time. */
export function digestOf(hedge: Hedge, nodes = DIGEST_NODES): string {
  const parts: string[] = [];
  const pending = [hedge];
  for (const level of pending) {
    for (let i = 0; i < level.length && parts.length < nodes; i++) {
      const node = level.at(i);
      if (node.kind === 'text') parts.push(node.value);
      else if (node.kind === 'element') {
        parts.push(`<${node.name.id} ${node.attributes.map(({ name, value }) => `${name.id}=${value}`).sort()}`);
        pending.push(node.peek());
      }
    }
  }
  return parts.join('\0');
}
