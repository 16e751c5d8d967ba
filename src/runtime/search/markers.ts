/**
 * A solution of a pattern is a way to put markers into the value: where each variable begins and ends, and where the
 * holes of each context variable are. Two solutions differ when their markers do.
 */
import { holesIn } from '../../automata/emptiness.js';
import { cached } from '../../base/memo.js';
import type { Action } from '../../core/continuation.js';
import type { Variable } from '../../core/expression.js';
import { type ElementFilter, type Filter, partsOfFilter, variableOf, variablesOf } from '../../core/filter.js';
import type { Move } from '../../core/filter-state.js';

/** The nth place where a variable is bound, reading the pattern from left to right. Alternatives share their places. */
export interface Occurrence {
  readonly variable: Variable;
  /** Begin and end of the whole, then of each hole. For a variable in a start tag, the one marker before the element. */
  readonly markers: readonly Marker[];
  readonly kind: 'hedge' | 'whole' | 'context' | 'tag';
}

export interface Marker {
  readonly id: number;
  readonly closes: boolean;
}

/** The variables of a start tag, each with a key for its attribute. */
const tagVariables = (filter: ElementFilter): [Variable, number][] => [
  ...filter.attributes.flatMap(({ name, value }) =>
    variablesOf(value).map((variable): [Variable, number] => [variable, name.id]),
  ),
  ...(filter.others ? [[filter.others, -1] satisfies [Variable, number]] : []),
];

export class Markers {
  readonly occurrences: Occurrence[] = [];
  readonly all: Marker[] = [];
  /** Every solution puts every marker. It does not where alternatives bind a variable in different kinds of place. */
  readonly uniform: boolean;
  private readonly byKey = new Map<string, Occurrence>();
  private readonly serials = new Map<Variable, number>();
  private readonly owned = new Map<Filter, Occurrence[]>();

  constructor(pattern: Filter) {
    const counts = new Map<Variable, number>();
    this.number(pattern, counts);
    this.uniform = [...counts.values()].reduce((sum, count) => sum + count, 0) === this.occurrences.length;
  }

  private number(filter: Filter, counts: Map<Variable, number>): void {
    if (filter.kind === 'alt') {
      const before = new Map(counts);
      filter.members.forEach((member, i) => {
        this.number(member, i === 0 ? counts : new Map(before));
      });
      return;
    }
    const own = (variable: Variable, kind: Occurrence['kind'], size: number, attribute?: number): Occurrence => {
      const count = counts.get(variable) ?? 0;
      counts.set(variable, count + 1);
      const serial = cached(this.serials, variable, () => this.serials.size);
      return cached(this.byKey, `${serial} ${count} ${kind} ${attribute}`, () => {
        const markers = Array.from({ length: size }, (_, i) => ({ id: this.all.length + i, closes: i % 2 === 1 }));
        this.all.push(...markers);
        this.occurrences.push({ variable, markers, kind });
        return this.occurrences[this.occurrences.length - 1];
      });
    };
    const variable = variableOf(filter);
    if (filter.kind === 'element')
      this.owned.set(
        filter,
        tagVariables(filter).map(([inner, attribute]) => own(inner, 'tag', 1, attribute)),
      );
    else if (variable && filter.kind === 'fill')
      this.owned.set(filter, [own(variable, 'context', 2 + 2 * filter.holes.length)]);
    else if (variable && filter.kind === 'bind')
      this.owned.set(filter, [own(variable, filter.whole ? 'whole' : 'hedge', 2)]);
    for (const part of filter.kind === 'element' ? [filter.content] : partsOfFilter(filter)) this.number(part, counts);
  }

  private ownedBy(filter: Filter): Marker[] {
    return (this.owned.get(filter) ?? []).flatMap(({ markers }) => markers);
  }

  private ofAction({ kind, scope }: Action): Marker[] {
    const index = (scope.kind === 'hole' ? 2 + 2 * scope.index : 0) + (kind === 'close' ? 1 : 0);
    return this.ownedBy(scope.kind === 'hole' ? scope.fill : scope).slice(index, index + 1);
  }

  /** The markers that a move puts before its item, or at the end. */
  ofMove(move: Move): Marker[] {
    const tag = move.kind === 'step' && move.element ? this.ownedBy(move.element) : [];
    return [...move.before.flatMap((action) => this.ofAction(action)), ...tag];
  }

  /** The markers that matching this filter may put. */
  within(filter: Filter): Marker[] {
    if (filter.kind !== 'context')
      return [...this.ownedBy(filter), ...partsOfFilter(filter).flatMap((part) => this.within(part))];
    const end = filter.index + holesIn(filter.type);
    const inner = filter.fill.holes.slice(filter.index, end).flatMap((hole) => this.within(hole));
    return [...this.ownedBy(filter.fill).slice(2 + 2 * filter.index, 2 + 2 * end), ...inner];
  }

  /** The markers that these tasks of a continuation may put. */
  ahead(tasks: readonly (Filter | Action)[]): Marker[] {
    return tasks.flatMap((task) => ('scope' in task ? this.ofAction(task) : this.within(task)));
  }
}
