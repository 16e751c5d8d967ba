import { EMPTY, seq, type Type } from '../automata/type.js';
import { cached } from '../base/memo.js';
import { domainOf } from './domain.js';
import type { Binder, Clause, Fill, Filter, RuleCall } from './filter.js';

export interface Hole {
  readonly kind: 'hole';
  readonly fill: Fill;
  readonly index: number;
}

/** What a stretch of the input can belong to. */
export type Scope = Clause | Binder | Fill | Hole | RuleCall;

export interface Action {
  /** `jump` opens a rule in tail position, in place of its caller. */
  readonly kind: 'open' | 'close' | 'jump';
  readonly scope: Scope;
}

export type Star = Filter & { kind: 'star' };
export type Task = Filter | Action | { readonly kind: 'again'; readonly star: Star } | { readonly kind: 'unguard' };

export const UNGUARD: Task = { kind: 'unguard' };
export const isAction = (task: Task): task is Action => 'scope' in task;

export const isClosing = (task: Task): boolean => task.kind === 'close' || task.kind === 'unguard';

const isPlain = (filter: Filter): boolean =>
  filter.kind === 'type' ||
  (filter.kind === 'star' && isPlain(filter.body)) ||
  ((filter.kind === 'seq' || filter.kind === 'alt') && filter.members.every(isPlain));

/** An interned list of tasks. */
export class Continuation {
  private readonly longer = new Map<Task, Continuation>();
  /** Only closing actions are left. */
  readonly closing: boolean;
  /** Plain types are left, and after them only closing actions. */
  readonly plain: boolean;

  constructor(readonly top?: { readonly task: Task; readonly rest: Continuation }) {
    if (!top) this.closing = this.plain = true;
    else {
      const { task, rest } = top;
      const closes = task.kind === 'close' || task.kind === 'unguard';
      this.closing = closes && rest.closing;
      this.plain = closes
        ? rest.closing
        : rest.plain && !isAction(task) && isPlain(task.kind === 'again' ? task.star : task);
    }
  }

  push(...tasks: readonly Task[]): Continuation {
    return tasks.reduceRight<Continuation>(
      (rest, task) => cached(rest.longer, task, () => new Continuation({ task, rest })),
      this,
    );
  }

  tasks(): Task[] {
    const tasks: Task[] = [];
    for (let top = this.top; top; top = top.rest.top) tasks.push(top.task);
    return tasks;
  }

  /** The hedges that the tasks match, guards aside. */
  domain(): Type {
    return this.tasks().reduceRight((rest, task) => {
      if (isAction(task) || task.kind === 'unguard') return rest;
      return seq(domainOf(task.kind === 'again' ? task.star : task), rest);
    }, EMPTY);
  }
}
