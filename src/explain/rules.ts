/**
 * The six transformation rules of Fig. 9 in Okui and Suzuki's "Pattern Matching of Incompletely RE-Typed Expressions
 * via Transformation", written as the paper has them. They take exponential time: they are what `explain` shows, and
 * the reference that the fast matcher in runtime/search is tested against.
 *
 * Beyond the paper, a text is a tree without content, and decomposition adds an equation for each attribute pattern.
 */
import { holesIn } from '../automata/emptiness.js';
import { expand } from '../automata/expansion.js';
import type { Item, Type } from '../automata/type.js';
import { fits, fitsTag } from '../runtime/membership.js';
import {
  areSameLabel,
  type Equation,
  groundText,
  HOLE_TERM,
  type Problem,
  type Substitution,
  substitute,
  type Term,
  type Tree,
  type Unknown,
} from './terms.js';

export type RuleName = 'e' | 'd' | 'p' | 'i' | 'tb' | 'td';

export interface Transformation {
  readonly rule: RuleName;
  readonly substitution?: Substitution;
  readonly problem: Problem;
}

const hasLabel = ({ node }: Tree, item: Item): boolean =>
  node.kind === 'element' ? fitsTag(item, node) : fits(item, node);
const equation = (value: readonly Term[], pattern: readonly Term[]): Equation => ({ value, pattern });
const apply = (unknown: Unknown, args: readonly (readonly Term[])[] = []): Term => ({ kind: 'unknown', unknown, args });

/** Every way to transform a problem's first equation `s ≈ t`. Fresh variables get numbers above `numbered`. */
export function transformations([{ value: s, pattern }, ...rest]: Problem, numbered: number): Transformation[] {
  const fresh = ({ name }: Unknown, type: Type, n: number): Unknown => ({
    name: `${name.replace(/\.\d+$/, '')}.${numbered + n}`,
    type,
  });
  const [first, ...s2] = s as [Tree | undefined, ...Tree[]];
  const [head, ...t] = pattern as [Term | undefined, ...Term[]];
  const results: Transformation[] = [];
  const give = (rule: RuleName, equations: Problem, substitution?: Substitution): void => {
    const problem = [...equations, ...rest];
    results.push({
      rule,
      substitution,
      problem: substitution
        ? problem.map(({ value, pattern }) =>
            equation(substitute(value, substitution), substitute(pattern, substitution)),
          )
        : problem,
    });
  };

  // [e]  () ≈ (); E  ⇒  E
  if (!first && !head) give('e', []);

  // [d]  l[s₁] s₂ ≈ l[t₁] t₂; E  ⇒  s₁ ≈ t₁; s₂ ≈ t₂; E
  if (first && head?.kind === 'tree' && areSameLabel(first.node, head.node))
    give('d', [equation(first.content, head.content), equation(s2, t)]);
  if (first?.node.kind === 'element' && head?.kind === 'label' && fitsTag(head.item, first.node)) {
    const { node } = first;
    const values = head.attributes.map(({ name, pattern }) =>
      equation(groundText(node.attribute(name) ?? ''), pattern),
    );
    give('d', [...values, equation(first.content, head.content), equation(s2, t)]);
  }

  if (head?.kind !== 'unknown') return results;
  const { unknown: x, args: u } = head;
  const { nullable, edges } = expand(x.type);

  // [p]  s ≈ x t; E  ⇒  (s ≈ t; E) {x ↦ ()}   if () ∈ τ(x)!
  if (nullable) give('p', [equation(s, t)], { unknown: x, term: [] });

  for (const { item, next } of edges) {
    if (holesIn(item) < 0 || holesIn(next) < 0) continue;
    if (item.kind === 'hole') {
      // [tb]  s ≈ x{u₁…uₙ} t; E  ⇒  (s ≈ u₁ y{u₂…uₙ} t; E) {x ↦ □ y}   if □ T ∈ τ(x)!
      const y = fresh(x, next, 1);
      give('tb', [equation(s, [...u[0], apply(y, u.slice(1)), ...t])], { unknown: x, term: [HOLE_TERM, apply(y)] });
    } else if (first && hasLabel(first, item)) {
      // [td]  l[s₁] s₂ ≈ x{u₁…uₙ} t; E  ⇒  (s₁ ≈ y{u₁…uₖ}; s₂ ≈ z{uₖ₊₁…uₙ} t; E) {x ↦ l[y] z}   if L[T₁] T₂ ∈ τ(x)!
      // [i] is the case n = 0.
      const k = holesIn(item);
      const y = item.kind === 'element' ? fresh(x, item.content, 1) : undefined;
      const z = fresh(x, next, y ? 2 : 1);
      const inner = y ? [equation(first.content, [apply(y, u.slice(0, k))])] : [];
      const term: Term[] = [{ kind: 'tree', node: first.node, content: y ? [apply(y)] : [] }, apply(z)];
      give(u.length > 0 ? 'td' : 'i', [...inner, equation(s2, [apply(z, u.slice(k)), ...t])], { unknown: x, term });
    }
  }
  return results;
}
