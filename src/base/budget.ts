import { DEFAULT_LIMITS } from './limits.js';

/** A construction that can be exponential has used up its states. The caller knows which construct to blame. */
export class BudgetExceeded extends Error {
  constructor(readonly limit: number) {
    super(`this needs more than the limit of ${limit} automaton states (--max-states)`);
  }
}

let limit = DEFAULT_LIMITS.states;
let left = Number.POSITIVE_INFINITY;

export function spend(states = 1): void {
  left -= states;
  if (left < 0) throw new BudgetExceeded(limit);
}

/** Runs `work` with a budget of its own. Outside any such call, spending is free. */
export function withBudget<T>(states: number, work: () => T): T {
  const outer = [limit, left];
  limit = left = states;
  try {
    return work();
  } finally {
    [limit, left] = outer;
  }
}
