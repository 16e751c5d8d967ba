/**
 * The transitions of a type: its partial derivatives, or "expansions" in Fig. 8 of Okui and Suzuki's
 * "Pattern Matching of Incompletely RE-Typed Expressions via Transformation". Linear in the size of the term.
 */
import { cached } from '../base/memo.js';
import type { Name } from '../base/names.js';
import { hasName, intersectNames, type NameSet, NO_NAME } from './name-set.js';
import { EMPTY, type Item, interleave, isItem, repeat, seq, type Type } from './type.js';

export interface Edge {
  readonly item: Item;
  readonly next: Type;
}

const NO_EDGES: readonly Edge[] = [];

export class Expansion {
  private index: Map<Name | undefined, Edge[]> | undefined = undefined;

  constructor(
    readonly nullable: boolean,
    readonly edges: readonly Edge[],
  ) {}

  /** The edges that an element of this name might take. */
  named(name: Name): readonly Edge[] {
    if (!this.index) {
      this.index = new Map();
      for (const edge of this.edges) {
        if (edge.item.kind === 'element') cached(this.index, edge.item.names.only, () => []).push(edge);
      }
    }
    const exact = this.index.get(name) ?? NO_EDGES;
    const wide = this.index.get(undefined);
    return wide
      ? [...exact, ...wide.filter(({ item }) => item.kind === 'element' && hasName(item.names, name))]
      : exact;
  }

  /** The edges whose item is of the same kind as this one and, for elements, shares a name with it. */
  meeting(item: Item): readonly Edge[] {
    if (item.kind !== 'element') return this.edges.filter((edge) => edge.item.kind === item.kind);
    if (item.names.only) return this.named(item.names.only);
    return this.edges.filter((edge) => edge.item.kind === 'element' && overlap(edge.item.names, item.names));
  }
}

const overlap = (a: NameSet, b: NameSet): boolean => intersectNames(a, b) !== NO_NAME;

export function expand(type: Type): Expansion {
  type.expansion ??= explore(type);
  return type.expansion;
}

export function isNullable(type: Type): boolean {
  return expand(type).nullable;
}

/** Unfolds heads until each is an item. Remembering what was seen ends the loops that consume nothing. */
function explore(root: Type): Expansion {
  const edges: Edge[] = [];
  let nullable = false;
  const seen = new Map<Type, Set<Type>>();
  const pending: [Type, Type][] = [[root, EMPTY]];
  for (let top = pending.pop(); top; top = pending.pop()) {
    const [head, next] = top;
    const heads = cached(seen, next, () => new Set());
    if (heads.has(head)) continue;
    heads.add(head);
    if (isItem(head)) edges.push({ item: head, next });
    else if (head.kind === 'empty') {
      if (next === EMPTY) nullable = true;
      else pending.push([next, EMPTY]);
    } else if (head.kind === 'deferred') pending.push([head.target, next]);
    else if (head.kind === 'seq') pending.push([head.first, seq(head.rest, next)]);
    else if (head.kind === 'alt') for (const member of head.members.toReversed()) pending.push([member, next]);
    else if (head.kind === 'repeat') {
      const body = expand(head.body);
      const min = body.nullable ? 0 : head.min;
      const again = seq(repeat(head.body, Math.max(0, min - 1), head.max - 1), next);
      for (const edge of body.edges) edges.push({ item: edge.item, next: seq(edge.next, again) });
      if (min === 0) pending.push([EMPTY, next]);
    } else if (head.kind === 'interleave') {
      head.members.forEach((member, i) => {
        for (const edge of expand(member).edges) {
          edges.push({ item: edge.item, next: seq(interleave(head.members.with(i, edge.next)), next) });
        }
      });
      if (head.members.every(isNullable)) pending.push([EMPTY, next]);
    }
  }
  return new Expansion(nullable, edges);
}
