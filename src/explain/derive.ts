/** The search tree of the six rules, depth first. */
import { spend } from '../base/budget.js';
import type { Variable } from '../core/expression.js';
import type { Filter } from '../core/filter.js';
import type { Hedge } from '../runtime/hedge.js';
import { type Transformation, transformations } from './rules.js';
import { ground, hedgeOf, type Problem, substitute, type Term, unknownsIn } from './terms.js';
import { translate } from './translate.js';

export interface Derivation {
  readonly problem: Problem;
  readonly steps: readonly Transformation[];
  /** Undefined if no rule applies to the last problem. */
  readonly solution: ReadonlyMap<Variable, Hedge> | undefined;
}

/** All derivations that end, in success or in failure. An ambiguous type reaches one solution by several. */
export function* derivations(pattern: Filter, value: Hedge): Generator<Derivation> {
  for (const { problem, unknowns } of translate(pattern, ground(value))) {
    const pending: (readonly Transformation[])[] = [[]];
    for (let steps = pending.pop(); steps; steps = pending.pop()) {
      const current = steps.at(-1)?.problem ?? problem;
      spend(1 + steps.length / 16);
      const numbered = unknownsIn(steps.flatMap(({ substitution }) => substitution?.term ?? [])).length;
      const next = current.length > 0 ? transformations(current, numbered) : [];
      if (next.length > 0) pending.push(...next.map((step) => [...steps, step]).reverse());
      else {
        const solve = (term: readonly Term[]): Hedge =>
          hedgeOf(
            steps.reduce((parts, { substitution }) => (substitution ? substitute(parts, substitution) : parts), term),
          );
        const solution =
          current.length > 0
            ? undefined
            : new Map(
                [...unknowns].map(([variable, unknown]) => [variable, solve([{ kind: 'unknown', unknown, args: [] }])]),
              );
        yield { problem, steps, solution };
      }
    }
  }
}
