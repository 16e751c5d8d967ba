/** Shows how a pattern matches a value, rule by rule, or how far it gets. */
import { BudgetExceeded, withBudget } from '../base/budget.js';
import { undecided, wholeFile } from '../base/diagnostic.js';
import type { CheckOptions } from '../check/resolve/resolution.js';
import { areEqual, walk } from '../runtime/values.js';
import { type Derivation, derivations } from './derive.js';
import { type ExplainedDerivation, TermPrinter } from './print.js';
import { pose, type Question } from './question.js';

export interface Explanation {
  readonly derivations: readonly (ExplainedDerivation & {
    readonly bindings: Readonly<Record<string, string>>;
    /** The index of an earlier derivation with the same bindings. */
    readonly repeats: number | undefined;
  })[];
  /** There are more derivations than were asked for. */
  readonly truncated: boolean;
  /** If there is no derivation, the attempt that got furthest. */
  readonly failure: (ExplainedDerivation & { readonly reason: string }) | undefined;
}

/** The rules are for reading, and take exponential time. */
const MOST_NODES = 500;

export function explain(question: Question, options: CheckOptions, most = 10): Explanation {
  const { pattern, value, vocabulary } = pose(question, options);
  let size = 0;
  walk(value, (node) => {
    if (node.kind !== 'layout') size++;
  });
  if (size > MOST_NODES)
    throw undecided(
      wholeFile(question.value.file),
      `this value has ${size} nodes, past the limit of ${MOST_NODES} that can be explained`,
      'cut it down to the part in question',
    );
  const printer = new TermPrinter(vocabulary);
  const found: Derivation[] = [];
  let furthest: Derivation | undefined;
  try {
    withBudget(options.limits.states, () => {
      for (const derivation of derivations(pattern, value)) {
        if (derivation.solution && found.push(derivation) > most) return;
        if (!furthest || progress(derivation) > progress(furthest)) furthest = derivation;
      }
    });
  } catch (error) {
    throw error instanceof BudgetExceeded ? undecided(wholeFile(question.pattern.file), error.message) : error;
  }
  const same = (a: Derivation, b: Derivation): boolean =>
    [...(a.solution ?? [])].every(([variable, hedge]) => areEqual(hedge, b.solution?.get(variable) ?? hedge));
  return {
    derivations: found.slice(0, most).map((derivation, i) => {
      const first = found.findIndex((other) => same(derivation, other));
      const bindings = Object.fromEntries(
        [...(derivation.solution ?? [])].map(([{ name }, hedge]) => [name, printer.hedge(hedge)]),
      );
      return { ...printer.derivation(derivation), bindings, repeats: first < i ? first : undefined };
    }),
    truncated: found.length > most,
    failure:
      found.length === 0 && furthest
        ? { ...printer.derivation(furthest), reason: printer.reason(furthest) }
        : undefined,
  };
}

/** Nodes matched count first, then steps. */
function progress({ steps }: Derivation): number {
  return (
    steps.filter(({ rule }) => rule === 'd' || rule === 'i' || rule === 'td').length * MOST_NODES ** 2 + steps.length
  );
}
