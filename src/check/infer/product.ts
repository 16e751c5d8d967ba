/**
 * The product of an input type and a filter automaton, less the states that accept nothing: the automaton D of
 * section 5.1 of "Regular expression filters for XML". Only the pairs that the input reaches are built.
 */
import { fieldOf } from '../../automata/attributes.js';
import { afterText, intersect, intersectItems, isSubtype, narrow } from '../../automata/boolean.js';
import { isInhabited, liveAlphabetOf } from '../../automata/emptiness.js';
import { expand } from '../../automata/expansion.js';
import { oneName } from '../../automata/name-set.js';
import { altOf, EMPTY, type Item, isItem, type Type, textual } from '../../automata/type.js';
import { isUniversal } from '../../automata/universal.js';
import { spend } from '../../base/budget.js';
import { cached } from '../../base/memo.js';
import { isSingleItem } from '../../core/domain.js';
import { type AttributeFilter, type Clause, type Filter, filtersWithin } from '../../core/filter.js';
import type { FilterAutomaton } from '../../core/filter-automaton.js';
import type { FilterState, Finish, Step } from '../../core/filter-state.js';

/**
 * The kind of element that a clause is being checked for. In the paper's inference there is none, and each clause
 * has one type.
 */
export type Case = Item | undefined;

export interface Pair {
  readonly type: Type;
  readonly state: FilterState;
  /** Inside a clause's pattern, that clause's case. Elsewhere, the enclosing element. */
  readonly case: Case;
  readonly inPattern: boolean;
  transitions: readonly Transition[];
  /**
   * Set where the filter is a loop that takes each item of this type by itself. The result then has the shape of the
   * type, whose states need not be visited: an interleave has exponentially many.
   */
  itemwise?: ReadonlyMap<Item, readonly Transition[]>;
}

export interface Consumption {
  readonly kind: 'step';
  readonly from: Pair;
  readonly move: Step;
  /** The input's item, and the part of it that the move takes. */
  readonly source: Item;
  readonly item: Item;
  readonly next: Pair;
  readonly content?: Pair;
  readonly values?: ReadonlyMap<AttributeFilter, Pair>;
}

export interface Completion {
  readonly kind: 'finish';
  readonly from: Pair;
  readonly move: Finish;
  readonly rest: Type;
}

export type Transition = Consumption | Completion;

export class Product {
  readonly root: Pair;
  readonly pairs = new Map<string, Pair>();
  private readonly takings = new Map<string, readonly { move: Step; item: Item }[]>();
  private readonly loops = new Map<string, readonly Transition[]>();
  private readonly looping = new Map<string, boolean>();
  /** For each part of a pattern, its clause. */
  private readonly owners = new Map<Filter, Clause>();

  constructor(
    private readonly automaton: FilterAutomaton,
    input: Type,
    filter: Filter,
    /** Whether to tell cases apart. */
    private readonly split: boolean,
  ) {
    for (const clause of filtersWithin(filter)) {
      if (clause.kind === 'clause') for (const part of filtersWithin(clause)) this.owners.set(part, clause);
    }
    this.root = this.pair(input, automaton.start(filter), undefined, false);
    for (const pair of this.pairs.values()) this.explore(pair);
  }

  /** The case of the clause that `part` belongs to, when it takes part in this transition. */
  caseOf(transition: Transition, part: Filter): Case {
    const { from } = transition;
    const clause = this.owners.get(part);
    if (!this.split || from.inPattern || !clause) return from.case;
    return transition.kind === 'step' && transition.source.kind === 'element' && isSingleItem(clause)
      ? transition.source
      : from.case;
  }

  private pair(type: Type, state: FilterState, kind: Case, inPattern: boolean): Pair {
    const key = this.split ? `${type.id} ${state.id} ${kind?.id} ${inPattern}` : `${type.id} ${state.id}`;
    return cached(this.pairs, key, () => {
      spend();
      return { type, state, case: this.split ? kind : undefined, inPattern, transitions: [] };
    });
  }

  private explore(pair: Pair): void {
    const { type, state } = pair;
    pair.itemwise = type === EMPTY ? undefined : this.itemwise(pair);
    if (pair.itemwise) {
      pair.transitions = [...pair.itemwise.values()].flat();
      return;
    }
    const completions = state.moves.flatMap((move): Completion[] => {
      if (move.kind !== 'finish') return [];
      const rest = move.rest === EMPTY ? (expand(type).nullable ? EMPTY : undefined) : restrict(type, move.rest);
      return rest && isInhabited(rest) ? [{ kind: 'finish', from: pair, move, rest }] : [];
    });
    const edges = state.moves.some((move) => move.kind === 'step') ? expand(type).edges : [];
    const consumptions = edges.flatMap(({ item, next }) =>
      this.consume(pair, item, item.kind === 'text' ? afterText(next) : next),
    );
    pair.transitions = [...consumptions, ...completions];
  }

  /** The steps of a state that can take some value of an item. */
  private takingsOf(source: Item, state: FilterState): readonly { move: Step; item: Item }[] {
    return cached(this.takings, `${source.id} ${state.id}`, () => {
      const only = source.kind === 'element' ? source.names.only : undefined;
      return (only ? state.movesOnElement(only) : state.moves).flatMap((move) => {
        if (move.kind !== 'step') return [];
        const item = intersectItems(source, move.item);
        return isItem(item) && isInhabited(item) ? [{ move, item }] : [];
      });
    });
  }

  private consume(from: Pair, whole: Item, rest: Type): Consumption[] {
    return (this.split ? byName(whole) : [whole]).flatMap((source) =>
      this.takingsOf(source, from.state).flatMap(({ move, item }) => {
        if (!isInhabited(restrict(rest, move.next.domain))) return [];
        const step: Consumption = {
          kind: 'step',
          from,
          move,
          source,
          item,
          next: this.pair(rest, move.next, from.case, from.inPattern),
        };
        return [this.descend(step)];
      }),
    );
  }

  private descend(step: Consumption): Consumption {
    const { from, source, item, move, next } = step;
    const filter = move.element;
    if (!filter || source.kind !== 'element' || item.kind !== 'element') return step;
    const kind = filter.rewrites ? source : this.caseOf(step, filter.path ?? filter);
    const inner = (type: Type, part: Filter, inPattern: boolean): Pair =>
      this.pair(type, this.automaton.start(part), kind, inPattern);
    // What the content filter itself demands is the business of the inner pair. Only a guard narrows the input.
    const content = move.guard?.kind === 'element' ? restrict(source.content, move.guard.content) : source.content;
    const values = filter.attributes.map((attribute): [AttributeFilter, Pair] => [
      attribute,
      inner(
        textual(fieldOf(item.attributes, attribute.name).values),
        attribute.value,
        !filter.rewrites || !!attribute.replacement,
      ),
    ]);
    const within = inner(content, filter.content, !filter.rewrites);
    // Spreading `step` would take a fifth of the time of an inference over DocBook.
    return {
      kind: 'step',
      from,
      move,
      source,
      item,
      next,
      content: within,
      values: values.length > 0 ? new Map(values) : undefined,
    };
  }

  private itemwise(pair: Pair): Map<Item, readonly Transition[]> | undefined {
    const { top } = pair.state.continuation;
    if (top?.task.kind !== 'star' || top.rest.top) return undefined;
    if (pair.state.moves.some((move) => move.kind === 'finish' && move.rest !== EMPTY)) return undefined;
    const byItem = new Map<Item, readonly Transition[]>();
    const items = liveAlphabetOf(pair.type);
    if (!items.every((item) => this.loopsOn(item, pair.state))) return undefined;
    for (const item of items) {
      const key = `${item.id} ${pair.state.id} ${pair.case?.id} ${pair.inPattern}`;
      byItem.set(
        item,
        cached(this.loops, key, () => this.consume(pair, item, EMPTY)),
      );
    }
    return byItem;
  }

  /** Whether the state takes every value of the item in one step, and comes back. */
  private loopsOn(source: Item, state: FilterState): boolean {
    return cached(this.looping, `${source.id} ${state.id}`, () => {
      const takings = this.takingsOf(source, state);
      // A type's words may have texts side by side. Copying them is harmless, but a clause would fire once too often.
      const returns = takings.every(
        ({ move }) => move.next === state && (source.kind !== 'text' || move.before.length === 0),
      );
      return returns && (isUniversal(state.domain) || isSubtype(source, altOf(takings.map(({ move }) => move.item))));
    });
  }
}

/** An intersection that keeps the type itself where the other holds everything. */
function restrict(type: Type, other: Type): Type {
  return isUniversal(other) ? type : intersect(type, other);
}

/** An element type with several names, as one type for each. */
export function byName(item: Item): Item[] {
  if (item.kind !== 'element' || !item.names.finite) return [item];
  return [...item.names.names].map((name) => narrow(item, oneName(name), item.attributes, item.content)).filter(isItem);
}
