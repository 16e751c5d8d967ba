/**
 * Filter automata, after section 4 and appendix A of Hosoya's "Regular expression filters for XML", built on demand
 * and free of empty transitions.
 *
 * A state is a continuation: the list of filters that are still to match. A move consumes one item, and carries the
 * actions (the paper's `in` and `out`, and the edges of variables) that lie before and after it. For
 * `((a[], b[]) as x { e })*`:
 *
 *     s0 ── open clause, open x ── a[] ──▶ s1 ── b[] ── close x, close clause ──▶ s0        s0 may also end
 *
 * Moves are listed in order of preference: leftmost alternative first, one more repetition before stopping.
 */
import { intersect, intersectItems, subtract } from '../automata/boolean.js';
import { holesIn } from '../automata/emptiness.js';
import { expand, isNullable } from '../automata/expansion.js';
import { ANY, alt, altOf, EMPTY, type Item, isItem, NONE, type Type } from '../automata/type.js';
import { spend } from '../base/budget.js';
import { cached } from '../base/memo.js';
import {
  type Action,
  Continuation,
  type Hole,
  isAction,
  isClosing,
  type Scope,
  type Star,
  type Task,
  UNGUARD,
} from './continuation.js';
import { domainOf } from './domain.js';
import { type ContextRest, type ElementFilter, type Fill, type Filter, hasContext, type RuleCall } from './filter.js';
import { FilterState, type Finish, type Move, type Step } from './filter-state.js';

/**
 * - `infer` and `search` guard the later members of `||`. A run needs no guard: it prefers the earlier member anyway.
 * - `run` and `stream` match a clause with a context pattern by its domain, and leave its variables to a search.
 * - `infer` and `run` leap over a plain remainder with one `Finish`.
 * - `search` puts all actions before the next item, so that equal solutions have equal moves.
 */
export type Purpose = 'infer' | 'run' | 'stream' | 'search';

/** A point in the search for the moves of one state. */
interface Thread {
  readonly rest: Continuation;
  readonly guards: readonly Type[];
  readonly before: readonly Action[];
  /** The repetitions and rules entered since the last item. Coming round to one would be an empty step. */
  readonly entered: readonly (Star | Continuation)[];
}

export class FilterAutomaton {
  private readonly end = new Continuation();
  private readonly states = new Map<Continuation, Map<string, FilterState>>();
  private readonly starts = new Map<Filter, FilterState>();
  private readonly tasks = new Map<object, Map<string, Task>>();
  private readonly holes = new Map<Fill, Hole[]>();
  private readonly serials = new Map<object, number>();

  private readonly runs: boolean;

  constructor(private readonly purpose: Purpose) {
    this.runs = purpose === 'run' || purpose === 'stream';
  }

  start(filter: Filter): FilterState {
    return this.starts.get(filter) ?? cached(this.starts, filter, () => this.state(this.end.push(filter), []));
  }

  private state(continuation: Continuation, guards: readonly Type[]): FilterState {
    // Unfolding what involves no choice makes the start of a loop and its later rounds one state.
    let rest = continuation;
    for (let top = rest.top; top; top = rest.top) {
      const { task } = top;
      if (task.kind === 'again') rest = top.rest.push(task.star);
      else if (task.kind === 'seq') rest = top.rest.push(...task.members);
      else if (task.kind === 'rule' && task.arguments.length === 0) rest = top.rest.push(task.rule.filter);
      else break;
    }
    return cached(
      cached(this.states, rest, () => new Map()),
      guards.map((guard) => guard.id).join(),
      () => {
        spend();
        return new FilterState((state) => this.movesFrom(state), rest, guards);
      },
    );
  }

  /** The one task that `key` names among those derived from `owner`. */
  private task<T extends Task>(owner: object, key: string, make: () => T): T {
    return cached(
      cached(this.tasks, owner, () => new Map()),
      key,
      make,
    ) as T;
  }

  private action(kind: Action['kind'], scope: Scope): Action {
    return this.task(scope, kind, () => ({ kind, scope }));
  }

  private within(scope: Scope, filter: Filter): Task[] {
    return [this.action('open', scope), filter, this.action('close', scope)];
  }

  private plain(type: Type): Filter {
    return this.task(type, 'type', () => ({ kind: 'type', type }));
  }

  private context(type: Type, fill: Fill, index: number): Filter {
    if (holesIn(type) <= 0) return this.plain(type);
    return this.task(fill, `${type.id} ${index}`, () => ({ kind: 'context', type, fill, index }));
  }

  private keyOf({ rest, guards, before, entered }: Thread): string {
    const serial = (object: object): number => cached(this.serials, object, () => this.serials.size);
    return [[rest], guards, before, entered].map((objects) => objects.map(serial)).join(' ');
  }

  private movesFrom(state: FilterState): Move[] {
    const moves: Move[] = [];
    const seen = new Set<string>();
    const pending: (Thread | Move)[] = [{ rest: state.continuation, guards: state.guards, before: [], entered: [] }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if ('kind' in next) moves.push(next);
      else if (seen.size < seen.add(this.keyOf(next)).size) {
        spend();
        pending.push(...this.advance(next).reverse());
      }
    }
    return moves;
  }

  /** What a thread can do next, best first. */
  private advance(thread: Thread): (Thread | Move)[] {
    const { guards, before, entered } = thread;
    if (!thread.rest.top || this.canLeap(thread)) return this.finish(thread);
    const { task, rest } = thread.rest.top;
    const then = (...tasks: Task[]): Thread => ({ ...thread, rest: rest.push(...tasks) });
    // Guards that end together become one, so that a rule may recur in tail position under `||`.
    const guarded = (filter: Filter, type: Type): Thread =>
      rest.top?.task === UNGUARD
        ? { ...then(filter), guards: guards.with(-1, intersect(guards[guards.length - 1], type)) }
        : { ...then(filter, UNGUARD), guards: [...guards, type] };
    switch (task.kind) {
      case 'open':
      case 'close':
      case 'jump':
        return [{ ...thread, rest, before: [...before, task] }];
      case 'unguard':
        return isNullable(guards[guards.length - 1]) ? [{ ...thread, rest, guards: guards.slice(0, -1) }] : [];
      case 'guard':
        return [guarded(task.body, task.type)];
      case 'seq':
        return [then(...task.members)];
      case 'alt':
        return task.members.map((member, i) =>
          task.exclusive && !this.runs && i > 0
            ? guarded(member, subtract(ANY, altOf(task.members.slice(0, i).map(domainOf))))
            : then(member),
        );
      case 'star': {
        const again = this.task(task, 'again', () => ({ kind: 'again', star: task }));
        return [{ ...then(task.body, again), entered: [...entered, task] }, then()];
      }
      case 'again':
        return entered.includes(task.star) ? [] : [then(task.star)];
      case 'bind':
        return [then(...this.within(task, task.pattern))];
      case 'clause': {
        const opaque = this.runs && hasContext(task.pattern);
        return [then(...this.within(task, opaque ? this.plain(domainOf(task)) : task.pattern))];
      }
      case 'fill':
        return [then(...this.within(task, this.context(task.context, task, 0)))];
      case 'rule':
        return this.call(task, thread, rest);
      case 'element':
        return this.steps(thread, domainOf(task), task, rest);
      case 'type':
        return this.typeMoves(task.type, thread, rest);
      case 'context':
        return this.contextMoves(task, thread, rest);
    }
  }

  private call(call: RuleCall, thread: Thread, rest: Continuation): Thread[] {
    const { filter } = call.rule;
    const caller = rest.top?.task;
    let body: Continuation;
    if (call.arguments.length === 0 || !this.runs) body = rest.push(filter);
    else if (caller?.kind === 'close' && caller.scope.kind === 'rule')
      body = rest.push(this.action('jump', call), filter);
    else body = rest.push(...this.within(call, filter));
    return thread.entered.includes(body) ? [] : [{ ...thread, rest: body, entered: [...thread.entered, body] }];
  }

  private typeMoves(type: Type, thread: Thread, rest: Continuation): (Thread | Move)[] {
    const { nullable, edges } = expand(type);
    const nexts = new Map<Item, Type>();
    for (const { item, next } of edges) nexts.set(item, alt(nexts.get(item) ?? NONE, next));
    const steps = [...nexts].flatMap(([item, next]) =>
      this.steps(thread, item, undefined, next === EMPTY ? rest : rest.push(this.plain(next))),
    );
    return nullable ? [...steps, { ...thread, rest }] : steps;
  }

  private contextMoves({ type, fill, index }: ContextRest, thread: Thread, rest: Continuation): (Thread | Move)[] {
    return expand(type).edges.flatMap(({ item, next }): (Thread | Move)[] => {
      const holes = holesIn(item);
      if (holes < 0 || holesIn(next) < 0) return [];
      const later = next === EMPTY ? rest : rest.push(this.context(next, fill, index + holes));
      if (item.kind === 'hole') {
        const hole = cached(this.holes, fill, () => fill.holes.map((_, i): Hole => ({ kind: 'hole', fill, index: i })))[
          index
        ];
        return [{ ...thread, rest: later.push(...this.within(hole, fill.holes[index])) }];
      }
      if (holes === 0 || item.kind !== 'element') return this.steps(thread, item, undefined, later);
      const level = this.task(fill, `${item.id} ${index} level`, (): ElementFilter => {
        const content = this.context(item.content, fill, index);
        return {
          kind: 'element',
          names: item.names,
          record: item.attributes,
          attributes: [],
          content,
          rewrites: false,
          path: fill,
        };
      });
      return this.steps(thread, domainOf(level), level, later);
    });
  }

  /** The moves that consume `own`: one for each way in which the guards can consume it too. */
  private steps({ guards, before }: Thread, own: Type, element: ElementFilter | undefined, rest: Continuation): Step[] {
    if (!isItem(own)) return [];
    let ways: { item: Item; guard: Item | undefined; guards: readonly Type[] }[] = [
      { item: own, guard: undefined, guards: [] },
    ];
    for (const type of guards) {
      ways = ways.flatMap((way) =>
        expand(type)
          .meeting(way.item)
          .flatMap((edge) => {
            const item = intersectItems(way.item, edge.item);
            const guard = way.guard ? intersectItems(way.guard, edge.item) : edge.item;
            return isItem(item) && isItem(guard) ? [{ item, guard, guards: [...way.guards, edge.next] }] : [];
          }),
      );
    }
    return ways.flatMap(({ item, guard, guards: left }): Step[] => {
      const after: Action[] = [];
      const open = [...left];
      let later = rest;
      for (; later.top && isClosing(later.top.task) && this.purpose !== 'search'; later = later.top.rest) {
        if (isAction(later.top.task)) after.push(later.top.task);
        else if (!isNullable(open.pop() ?? NONE)) return [];
      }
      return [{ kind: 'step', before, item, guard, element, after, next: this.state(later, open) }];
    });
  }

  /** A repetition that was just entered must still consume something, which a leap would not ensure. */
  private canLeap({ rest, entered }: Thread): boolean {
    if (this.purpose === 'stream' || this.purpose === 'search') return false;
    return (
      rest.plain && !rest.closing && !rest.tasks().some((task) => task.kind === 'again' && entered.includes(task.star))
    );
  }

  private finish({ rest, guards, before }: Thread): Finish[] {
    const type = guards.reduce((rest, guard) => intersect(rest, guard), rest.domain());
    return type === NONE ? [] : [{ kind: 'finish', before, rest: type, after: rest.tasks().filter(isAction) }];
  }
}
