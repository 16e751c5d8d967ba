/** Inferred types are graphs. For people, this turns the top level of one back into a short regular expression. */
import { isInhabited } from '../../automata/emptiness.js';
import { expand } from '../../automata/expansion.js';
import { operandsOf } from '../../automata/traverse.js';
import {
  alt,
  altOf,
  EMPTY,
  type Item,
  membersOf,
  NONE,
  partsOf,
  plus,
  seq,
  seqOf,
  star,
  type Type,
} from '../../automata/type.js';
import { cached } from '../../base/memo.js';

const MOST_STATES = 60;

interface Vertex {
  readonly accepting: boolean;
  readonly edges: Map<Item, number>;
}

/** An equal type without anonymous recursion at its top level, or undefined if that would be long. */
export function readable(type: Type, keyOf: (item: Item) => string): Type | undefined {
  const plain = withoutAnonymous(type, []);
  if (plain) return plain;
  const vertices = determinise(type, keyOf);
  return vertices && eliminate(vertices, minimise(vertices));
}

/** Sees through the wrappers that only delay a definition. */
function withoutAnonymous(type: Type, path: readonly Type[]): Type | undefined {
  if (type.kind === 'deferred' && type.name === undefined)
    return path.length > 2 ? undefined : withoutAnonymous(type.target, [...path, type]);
  const seen = new Set([type]);
  for (const term of seen) {
    if (term.kind !== 'deferred') for (const operand of operandsOf(term)) seen.add(operand);
    else if (term.name === undefined) return undefined;
  }
  return type;
}

/** Items that print alike count as one letter. */
function determinise(start: Type, keyOf: (item: Item) => string): Vertex[] | undefined {
  const letters = new Map<string, Item>();
  const numbers = new Map([[start, 0]]);
  const vertices: Vertex[] = [];
  for (const state of numbers.keys()) {
    if (numbers.size > MOST_STATES) return undefined;
    const { nullable, edges } = expand(state);
    const nexts = new Map<Item, Type>();
    for (const { item, next } of edges) {
      if (!isInhabited(item) || !isInhabited(next)) continue;
      const letter = cached(letters, keyOf(item), () => item);
      nexts.set(letter, alt(nexts.get(letter) ?? NONE, next));
    }
    vertices.push({
      accepting: nullable,
      edges: new Map([...nexts].map(([item, next]) => [item, cached(numbers, next, () => numbers.size)])),
    });
  }
  return vertices;
}

/** For each vertex, the first one that is equivalent to it. */
function minimise(vertices: readonly Vertex[]): number[] {
  let classes = vertices.map(() => 0);
  for (let count = 0; ; ) {
    const firsts = new Map<string, number>();
    const before = classes;
    classes = vertices.map(({ accepting, edges }, i) =>
      cached(firsts, `${accepting} ${[...edges].map(([item, next]) => `${item.id}:${before[next]}`).sort()}`, () => i),
    );
    if (firsts.size === count) return classes;
    count = firsts.size;
  }
}

/** Arden's rule, from the last state to the first. Column -1 is the end. */
function eliminate(vertices: readonly Vertex[], classes: readonly number[]): Type {
  const rows = new Map<number, Map<number, Type>>();
  for (const i of new Set(classes)) {
    const row = new Map<number, Type>(vertices[i].accepting ? [[-1, EMPTY]] : []);
    for (const [item, next] of vertices[i].edges) row.set(classes[next], alt(row.get(classes[next]) ?? NONE, item));
    rows.set(i, row);
  }
  let result = NONE;
  for (const [i, row] of [...rows].reverse()) {
    rows.delete(i);
    const loop = star(row.get(i) ?? NONE);
    row.delete(i);
    result = then(loop, row.get(-1) ?? NONE);
    for (const other of rows.values()) {
      const arrival = other.get(i) ?? NONE;
      other.delete(i);
      if (arrival !== NONE)
        for (const [j, rest] of row) other.set(j, either(other.get(j) ?? NONE, then(then(arrival, loop), rest)));
    }
  }
  return result;
}

/** A sequence in which `x, x*` is `x+`. */
function then(a: Type, b: Type): Type {
  if (b.kind !== 'repeat' || b.min > 0) return seq(a, b);
  const [parts, body] = [partsOf(a), partsOf(b.body)];
  const kept = parts.slice(0, -body.length);
  return seqOf(parts.slice(kept.length)) === b.body ? seqOf([...kept, plus(b.body)]) : seq(a, b);
}

/** A union with a common end taken out, in which `x+ | ()` is `x*`. */
function either(a: Type, b: Type): Type {
  if (a === NONE) return b;
  const [left, right] = [partsOf(a), partsOf(b)];
  const last = left[left.length - 1];
  if (last !== EMPTY && last === right.at(-1))
    return seq(either(seqOf(left.slice(0, -1)), seqOf(right.slice(0, -1))), last);
  const members = membersOf(alt(a, b));
  const loop = members.find((member) => member.kind === 'repeat' && member.min === 1);
  if (loop?.kind !== 'repeat' || !members.includes(EMPTY)) return alt(a, b);
  return altOf(members.map((member) => (member === loop ? star(loop.body) : member === EMPTY ? NONE : member)));
}
