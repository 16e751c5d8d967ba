/** Bounds on floating-point numbers, dates and durations: the only sets here that are not regular. */
import { NO_STRING, type Predicate, satisfying, type TextSet } from '../text/terms.js';
import { compareValues, isFloating, type Order, type Relation, relates } from './order.js';

const ORDERS: readonly Order[] = [-1, 0, 1, undefined];

class Comparison implements Predicate {
  readonly data: readonly string[];

  constructor(
    readonly within: TextSet,
    readonly surely: TextSet,
    private readonly primitive: string,
    private readonly relation: Relation,
    private readonly bound: string,
  ) {
    this.data = [primitive, relation, bound];
  }

  holds(text: string): boolean {
    return relates(this.relation, compareValues(this.primitive, text, this.bound));
  }

  /** By transitivity, from how the two bounds compare. */
  decides(other: Predicate): boolean | undefined {
    if (!(other instanceof Comparison) || other.primitive !== this.primitive) return undefined;
    const bounds = compareValues(this.primitive, this.bound, other.bound);
    const possible = ORDERS.filter((order) => relates(this.relation, order)).flatMap((order) => {
      if (order === 0) return [bounds];
      return bounds === 0 || bounds === order ? [order] : ORDERS;
    });
    const verdicts = new Set(possible.map((order) => relates(other.relation, order)));
    return verdicts.size === 1 ? verdicts.has(true) : undefined;
  }

  edges(): readonly string[] {
    const { bound } = this;
    if (isFloating(this.primitive)) {
      const value = Number(bound);
      const steps = [1, 0.1, 0.001, 1e-9, Math.abs(value) / 2, Math.abs(value) / 1e6];
      return [bound, ...steps.flatMap((step) => [value + step, value - step]).map(String)];
    }
    const nudged = Array.from(bound.matchAll(/\d+/g), ({ 0: digits, index }) =>
      [1n, -1n].map((step) => {
        const field = String(BigInt(digits) + step).padStart(digits.length, '0');
        return bound.slice(0, index) + field + bound.slice(index + digits.length);
      }),
    );
    const near = [bound, ...nudged.reverse().flat()];
    // Two dates a day apart have only dates in other zones between them.
    return [...near, ...near.flatMap((text) => [`${text}Z`, `${text}-01:00`, `${text}+01:00`])];
  }
}

/** The literals of a primitive type (all of them are `within`) whose value stands in a relation to a bound. */
export function comparison(
  within: TextSet,
  primitive: string,
  relation: Relation,
  bound: string,
  surely = NO_STRING,
): TextSet {
  return satisfying(new Comparison(within, surely, primitive, relation, bound));
}
