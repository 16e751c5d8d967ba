/** The terms and matching problems of the contexts paper (sections 2.1, 2.5 and 3.1). They are small, so this recurses. */
import { holesIn } from '../automata/emptiness.js';
import type { ElementType, Type } from '../automata/type.js';
import type { Name } from '../base/names.js';
import { Hedge } from '../runtime/hedge.js';
import { type Element, HOLE_NODE, type Node, type Text, textHedge } from '../runtime/nodes.js';
import { areEqual } from '../runtime/values.js';

export interface Unknown {
  readonly name: string;
  readonly type: Type;
}

/** `l[t]`, where the label is the start tag or the text of a node. */
export interface Tree {
  readonly kind: 'tree';
  readonly node: Element | Text;
  readonly content: readonly Term[];
}

export type Term =
  | Tree
  /** `L[t]`: any element whose start tag suits `item`. */
  | {
      readonly kind: 'label';
      readonly item: ElementType;
      readonly attributes: readonly { name: Name; pattern: readonly Term[] }[];
      readonly content: readonly Term[];
    }
  /** `x`, or `x{u₁…uₙ}` */
  | { readonly kind: 'unknown'; readonly unknown: Unknown; readonly args: readonly (readonly Term[])[] }
  | { readonly kind: 'hole' };

export const HOLE_TERM: Term = { kind: 'hole' };

/** The value is ground by the time that the equation comes first. */
export interface Equation {
  readonly value: readonly Term[];
  readonly pattern: readonly Term[];
}

export type Problem = readonly Equation[];

export interface Substitution {
  readonly unknown: Unknown;
  readonly term: readonly Term[];
}

export function ground(hedge: Hedge): Term[] {
  return hedge.toArray().flatMap((node): Term[] => {
    if (node.kind === 'element' || node.kind === 'text')
      return [{ kind: 'tree', node, content: node.kind === 'element' ? ground(node.children) : [] }];
    return node.kind === 'hole' ? [HOLE_TERM] : [];
  });
}

export function unknownsIn(term: readonly Term[]): Unknown[] {
  return term.flatMap((part) => {
    if (part.kind === 'unknown') return [part.unknown, ...part.args.flatMap(unknownsIn)];
    if (part.kind === 'hole') return [];
    return unknownsIn([
      ...(part.kind === 'label' ? part.attributes.flatMap(({ pattern }) => pattern) : []),
      ...part.content,
    ]);
  });
}

export const groundText = (text: string): Term[] => ground(textHedge(text));

/** The value that a term without unknowns stands for. */
export function hedgeOf(term: readonly Term[]): Hedge {
  const nodeOf = (part: Term): Node => {
    if (part.kind !== 'tree') return HOLE_NODE;
    return part.node.kind === 'element' ? part.node.withChildren(hedgeOf(part.content)) : part.node;
  };
  return Hedge.of(term.map(nodeOf));
}

export function areSameLabel(a: Element | Text, b: Element | Text): boolean {
  const [left, right] = [a, b].map((node) => hedgeOf([{ kind: 'tree', node, content: [] }]));
  return areEqual(left, right);
}

export function substitute(term: readonly Term[], substitution: Substitution): Term[] {
  const inner = (parts: readonly Term[]): Term[] => substitute(parts, substitution);
  return term.flatMap((part): Term[] => {
    switch (part.kind) {
      case 'hole':
        return [part];
      case 'tree':
        return [{ ...part, content: inner(part.content) }];
      case 'label':
        return [
          {
            ...part,
            attributes: part.attributes.map(({ name, pattern }) => ({ name, pattern: inner(pattern) })),
            content: inner(part.content),
          },
        ];
      default: {
        const args = part.args.map(inner);
        if (part.unknown !== substitution.unknown) return [{ ...part, args }];
        return args.length > 0 ? applyTo(substitution.term, args) : [...substitution.term];
      }
    }
  });
}

/** Application in canonical form: the arguments, taken from the front of the list, go to the holes from left to right. */
function applyTo(context: readonly Term[], args: Term[][]): Term[] {
  return context.flatMap((part): Term[] => {
    if (part.kind === 'hole') return args.shift() ?? [];
    return part.kind === 'unknown'
      ? [{ ...part, args: args.splice(0, holesIn(part.unknown.type)) }]
      : [{ ...part, content: applyTo(part.content, args) }];
  });
}
