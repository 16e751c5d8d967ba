/** `find`: each place where a match of a pattern begins, in document order, with its longest match there. */
import { subtract } from '../../automata/boolean.js';
import { expand } from '../../automata/expansion.js';
import { type NameSet, NO_NAME, uniteNames } from '../../automata/name-set.js';
import { ANY, EMPTY, seq, type Type } from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import { domainOf } from '../../core/domain.js';
import type { Variable } from '../../core/expression.js';
import { type Clause, type Filter, filtersWithin, variableOf } from '../../core/filter.js';
import { traitsOf } from '../clause-traits.js';
import { Cursor } from '../cursor.js';
import type { Hedge } from '../hedge.js';
import type { Interpreter } from '../interpreter.js';
import { fitsTag, startOf, step } from '../membership.js';
import { NameFinder } from '../name-finder.js';
import type { Element, Node, Text } from '../nodes.js';
import { Transducer } from '../transducer.js';
import { type Frame, valueAt } from '../values.js';
import type { Levels } from './window.js';

/** Valid only during the call that it is passed to. */
export interface Found {
  readonly first: Element | Text;
  hedge(): Hedge;
  bindings(): ReadonlyMap<string, Hedge>;
}

const FEW_ENDS = 4;

export class Finding implements Levels {
  count = 0;
  private readonly domain: Type;
  /** The hedges that begin with a match that is not empty. */
  private readonly prefixed: Type;
  /** The names that a match can begin with, unless it can begin with text. */
  private readonly firsts: NameSet | undefined;
  /** A variable is bound twice, so the domain alone does not decide. */
  private readonly joins: boolean;
  /** `Any, P as match, Any` */
  private readonly anywhere: Filter;
  private readonly match: Variable;
  private readonly joined = new WeakMap<Cursor, Map<Node, number>>();
  private finder: NameFinder | undefined = undefined;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly clause: Clause,
    private readonly report: ((found: Found) => void) | undefined,
  ) {
    this.domain = domainOf(clause);
    const { nullable, edges } = expand(this.domain);
    this.prefixed = seq(nullable ? subtract(this.domain, EMPTY) : this.domain, ANY);
    const items = edges.map(({ item }) => item);
    this.firsts = items.every((item) => item.kind === 'element')
      ? items.reduce((names, item) => uniteNames(names, item.names), NO_NAME)
      : undefined;
    this.joins = filtersWithin(clause).filter(variableOf).length > traitsOf(clause).variables.length;
    this.match = { name: '', slot: -1, span: clause.span };
    const any: Filter = { kind: 'type', type: ANY };
    const bound: Filter = { kind: 'bind', variable: this.match, pattern: clause.pattern, whole: false };
    this.anywhere = { kind: 'seq', members: [any, bound, any] };
  }

  part(hedge: Hedge, open: Element | undefined): number {
    const cursor = new Cursor(open ? hedge.slice(0, hedge.length - 1) : hedge);
    const { length } = cursor.hedge;
    const isSettled = (index: number): boolean =>
      expand(cursor.ahead(startOf(this.domain), index).types[0]).edges.length === 0;
    for (let index = cursor.itemFrom(0); index < length; index = cursor.itemFrom(index + 1)) {
      if (!isSettled(index)) return index;
      this.visit(cursor, index, index + 1);
    }
    return open &&
      expand(this.domain)
        .named(open.name)
        .some(({ item }) => fitsTag(item, open))
      ? length
      : hedge.length;
  }

  rest(hedge: Hedge): void {
    this.visit(new Cursor(hedge), 0, hedge.length);
  }

  pause(): void {
    this.finder = undefined;
  }

  private visit(siblings: Cursor, start: number, stop: number): void {
    const levels = [{ cursor: siblings, index: start, end: stop }];
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      const { cursor, index, end } = level;
      if (index === end) {
        levels.pop();
        continue;
      }
      const node = cursor.at(level.index++);
      if (node.kind !== 'element' && node.kind !== 'text') continue;
      if (cursor.continuesAs(this.prefixed, index)) this.consider(cursor, index, node);
      if (node.kind === 'element' && this.mayHoldMatch(node))
        levels.push({ cursor: new Cursor(node.children), index: 0, end: node.children.length });
    }
  }

  private mayHoldMatch({ tree, row }: Element): boolean {
    if (!this.firsts || !tree) return true;
    this.finder ??= new NameFinder(this.firsts);
    return this.finder.occursInside(tree, row);
  }

  /** Where the matches that begin at `start` end, the longest first. */
  private ends(cursor: Cursor, start: number): number[] {
    const ends: number[] = [];
    const { length } = cursor.hedge;
    for (
      let [index, state] = [start, startOf(this.domain)];
      index < length && !state.dead;
      index = cursor.itemFrom(index + 1)
    ) {
      state = step(state, cursor.at(index));
      if (state.settled && !state.dead && !this.joins) return [cursor.itemsEnd(length, start)];
      if (state.accepting[0]) ends.push(index + 1);
    }
    return ends.reverse();
  }

  /** The ends worth trying for a join. Where matches vary in length, one search of all the siblings finds them. */
  private joinEnds(cursor: Cursor, start: number): number[] {
    if (!this.joined.has(cursor)) {
      const ends = this.ends(cursor, start);
      if (ends.length <= FEW_ENDS) return ends;
    }
    const length = cached(this.joined, cursor, () => this.longestMatches(cursor.hedge)).get(cursor.at(start));
    return length ? [start + length] : [];
  }

  /** For each node that begins a match, the length of the longest. */
  private longestMatches(siblings: Hedge): Map<Node, number> {
    const lengths = new Map<Node, number>();
    for (const solution of this.interpreter.solutions(this.anywhere, siblings, false)) {
      const match = solution.get(this.match) as Hedge;
      if (match.length > 0) lengths.set(match.at(0), Math.max(match.length, lengths.get(match.at(0)) ?? 0));
    }
    return lengths;
  }

  private consider(cursor: Cursor, start: number, first: Element | Text): void {
    const { interpreter, clause } = this;
    const frame: Frame = [];
    const solves = (end: number): boolean => {
      const [solution] = interpreter.solutions(clause.pattern, cursor.hedge.slice(start, end), true);
      for (const [{ slot }, value] of solution ?? []) frame[slot] = value;
      return solution !== undefined;
    };
    let end = this.joins ? this.joinEnds(cursor, start).find(solves) : undefined;
    if (this.joins && end === undefined) return;
    const hedge = (): Hedge => {
      end ??= this.ends(cursor, start)[0];
      return cursor.hedge.slice(start, end);
    };
    const bindings = (): Map<string, Hedge> => {
      const { variables, searches } = traitsOf(clause);
      if (searches && !this.joins) interpreter.bindFirst(clause, hedge(), frame);
      else if (!this.joins) new Transducer(interpreter).apply(clause.pattern, hedge(), frame);
      return new Map(variables.map(({ name, slot }) => [name, valueAt(frame, slot)]));
    };
    this.count++;
    this.report?.({ first, hedge, bindings });
  }
}
