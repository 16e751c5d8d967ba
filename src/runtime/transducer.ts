/**
 * Runs a filter in linear time, without backtracking.
 *
 * At each item it takes the first move from which the rest of the input can be matched, which it learns by looking
 * ahead with a deterministic automaton (cursor.ts). The checker has proved that some move succeeds, so the last
 * candidate is taken on trust: where the name decides, nothing is tested and nothing is scanned.
 */
import type { Action } from '../core/continuation.js';
import type { Expression } from '../core/expression.js';
import type { Clause, ElementFilter, Filter, RuleCall } from '../core/filter.js';
import type { FilterAutomaton } from '../core/filter-automaton.js';
import type { FilterState, Move, Step } from '../core/filter-state.js';
import { Builder } from './builder.js';
import { traitsOf } from './clause-traits.js';
import { Hedge } from './hedge.js';
import { Level } from './level.js';
import { fits } from './membership.js';
import { NameFinder } from './name-finder.js';
import { type Attribute, Element, type LazyContent, type Node, textHedge } from './nodes.js';
import { type Triggers, triggersOf } from './triggers.js';
import { type Frame, textOf } from './values.js';

/** What a filter needs of the rest of the runtime. */
export interface Machine {
  readonly automaton: FilterAutomaton;
  evaluate(expression: Expression, frame: Frame): Hedge;
  /** Binds the variables of a clause whose pattern has a context. */
  bindFirst(clause: Clause, hedge: Hedge, frame: Frame): void;
}

/** The body of a filter's last clause, left for the caller to evaluate so that a call in it takes no stack. */
export interface Tail {
  readonly body: Expression;
  readonly frame: Frame;
  /** The layout that follows its value. */
  readonly trailer: Hedge;
}

/** Moves that were chosen beforehand, for a hedge that is only the next part of its level. */
export interface Plan {
  readonly moves: readonly Move[];
  /** An element that is still being read: its tag is filtered, and its content is not entered. */
  readonly open?: Element;
}

export function candidatesFor(state: FilterState, node: Node | undefined): readonly Move[] {
  if (!node) return state.movesOnEnd;
  return node.kind === 'element' ? state.movesOnElement(node.name) : state.movesOnText;
}

/** Whether the candidates from `index` on all go to the same state, so that only the item can tell them apart. */
export function converge(moves: readonly Move[], index: number, next: FilterState): boolean {
  for (let i = index + 1; i < moves.length; i++) {
    const move = moves[i];
    if (move.kind !== 'step' || move.next !== next) return false;
  }
  return true;
}

function choose(level: Level, index: number): Move {
  const node = index < level.hedge.length ? level.at(index) : undefined;
  const moves = candidatesFor(level.state, node);
  for (let i = 0; i < moves.length - 1; i++) {
    const move = moves[i];
    if (move.kind === 'finish') {
      if (level.continuesAs(move.rest, index)) return move;
    } else if (
      node &&
      fits(move.item, node) &&
      (converge(moves, i, move.next) || level.continuesAs(move.next.domain, index + 1))
    )
      return move;
  }
  if (moves.length === 0) throw new Error('a filter met a value that its type does not allow');
  return moves[moves.length - 1];
}

interface Search {
  readonly finder: NameFinder;
  readonly sparse: boolean;
}

const triggers = new WeakMap<Filter, Triggers | undefined>();

export class Transducer {
  /** Clauses that have fired and elements that were renamed. */
  changes = 0;
  private searches: Map<Filter, Search | undefined> | undefined = undefined;
  private tail: Tail | undefined = undefined;
  /** The level whose last clause may be left as a `Tail`. */
  private tailLevel: Level | undefined = undefined;

  constructor(private readonly machine: Machine) {}

  /** Filters the hedge. A pattern binds its variables in `frame`. */
  apply(filter: Filter, hedge: Hedge, frame: Frame): Hedge {
    return this.resume(this.machine.automaton.start(filter), hedge, frame);
  }

  resume(state: FilterState, hedge: Hedge, frame: Frame, plan?: Plan): Hedge {
    return this.traverse(new Level(hedge, state, frame, undefined), plan);
  }

  /** Appends the result to `out`, except perhaps for a tail. */
  applyInTail(filter: Filter, hedge: Hedge, frame: Frame, out: Builder): Tail | undefined {
    this.tailLevel = new Level(hedge, this.machine.automaton.start(filter), frame, undefined);
    out.append(this.traverse(this.tailLevel));
    return this.tail;
  }

  private traverse(top: Level, plan?: Plan): Hedge {
    let level = top;
    let planned = 0;
    for (;;) {
      const index = level.itemFrom(level.position);
      const move = plan && level === top ? plan.moves[planned++] : choose(level, index);
      if (!move) return top.result();
      if (move.before.length > 0)
        this.act(level, move.before, move.kind === 'finish' && index === level.hedge.length && move.after.length === 0);
      if (move.kind === 'step') {
        const node = level.at(index);
        level.position = index + 1;
        const inner: Level | undefined =
          move.element && node !== plan?.open ? this.enter(level, move.element, node as Element) : undefined;
        level.step = move;
        if (inner) level = inner;
        else this.complete(level, move, undefined);
        continue;
      }
      level.position = level.itemsEnd(level.hedge.length, level.position);
      if (move.after.length > 0) this.act(level, move.after, true);
      const { parent } = level;
      if (!parent?.step) return level.result();
      this.complete(parent, parent.step, level.change());
      level = parent;
    }
  }

  /** The pass over an element's content, unless it is sure to do nothing. */
  private enter(outer: Level, { content, rewrites }: ElementFilter, element: Element): Level | undefined {
    if (content.kind === 'type') return undefined;
    const state = this.machine.automaton.start(content);
    const { tree, row } = element;
    const search = rewrites && element.contentIntact ? this.searchFor(content) : undefined;
    if (!tree || !search) return new Level(element.children, state, outer.frame, outer);
    const end = tree.after(row);
    let found = search.finder.next(tree, row + 1, end);
    if (found === end) return undefined;
    if (!search.sparse) return new Level(element.peek(), state, outer.frame, outer);
    const targets: Element[] = [];
    for (; found < end; found = search.finder.next(tree, tree.after(found), end)) targets.push(Element.at(tree, found));
    return new Level(Hedge.of(targets), state, outer.frame, outer, element);
  }

  private searchFor(filter: Filter): Search | undefined {
    this.searches ??= new Map();
    if (!this.searches.has(filter)) {
      if (!triggers.has(filter)) triggers.set(filter, triggersOf(filter, this.machine.automaton));
      const known = triggers.get(filter);
      this.searches.set(filter, known && { finder: new NameFinder(known.names), sparse: known.sparse });
    }
    return this.searches.get(filter);
  }

  /** Ends a step. `children` is the element's new content, if that has changed. */
  private complete(level: Level, step: Step, children: Hedge | LazyContent | undefined): void {
    const filter = step.element;
    if (filter) {
      const element = level.at(level.position - 1) as Element;
      const attributes =
        filter.attributes.length > 0 || filter.others ? this.filterAttributes(filter, element, level.frame) : undefined;
      if (children || attributes || filter.rename) {
        const { name, prefix } = filter.rename ?? element;
        if (filter.rename) this.changes++;
        level.put(element.changed(name, prefix, attributes, children));
      }
    }
    level.state = step.next;
    if (step.after.length > 0) this.act(level, step.after, level === this.tailLevel && isLast(level));
  }

  /** Binds what the filter binds, and gives the new attributes if they differ. */
  filterAttributes(filter: ElementFilter, element: Element, frame: Frame): readonly Attribute[] | undefined {
    if (filter.others) {
      const list = element.attributes.filter(({ name }) =>
        filter.attributes.every((mentioned) => mentioned.name !== name),
      );
      frame[filter.others.slot] = Hedge.of([{ kind: 'attributes', list }]);
    }
    let changed: Map<Attribute['name'], readonly Attribute[]> | undefined;
    for (const attribute of filter.attributes) {
      const { name, value: inner, replacement } = attribute;
      if (inner.kind === 'type' && !replacement) continue;
      const value = element.attribute(name);
      const own = replacement ? frame.slice() : frame;
      const hedge = textHedge(value ?? '');
      let result = hedge;
      if (value === undefined) for (const { slot } of traitsOf(inner).variables) own[slot] = Hedge.EMPTY;
      else if (inner.kind === 'bind' && inner.pattern.kind === 'type') own[inner.variable.slot] = hedge;
      else result = this.apply(inner, hedge, own);
      if (replacement) {
        const out = new Builder();
        out.append(this.machine.evaluate(replacement.body, own));
        this.changes++;
        changed = (changed ?? new Map()).set(
          name,
          out.attributes.map((made, i) => (i === 0 ? { ...made, replaces: name } : made)),
        );
      } else if (result !== hedge) {
        const { prefix } = element.attributes.find((old) => old.name === name) ?? { prefix: '' };
        changed = (changed ?? new Map()).set(name, [{ name, prefix, value: textOf(result) }]);
      }
    }
    if (!changed) return undefined;
    const out = new Builder();
    out.addAttributes(element.attributes.filter(({ name }) => !changed.has(name)));
    out.addAttributes([...changed.values()].flat());
    return out.attributes;
  }

  /** With `last`, nothing follows these actions on this level. */
  private act(level: Level, actions: readonly Action[], last: boolean): void {
    for (let i = 0; i < actions.length; i++) {
      const { kind, scope } = actions[i];
      const { opened, frame, position } = level;
      if (kind !== 'close' || !opened) {
        if (kind === 'open') level.opened = { position, frame, outer: opened };
        if (scope.kind === 'clause') level.frame = frame.slice();
        else if (scope.kind === 'rule') level.frame = this.frameFor(scope, frame);
        continue;
      }
      level.opened = opened.outer;
      level.frame = opened.frame;
      const start = Math.min(level.itemFrom(opened.position), position);
      if (scope.kind === 'bind')
        frame[scope.variable.slot] = scope.whole ? level.hedge : level.hedge.slice(start, position);
      else if (scope.kind === 'clause') this.fire(level, scope, start, frame, last && i === actions.length - 1);
    }
  }

  private frameFor({ rule, arguments: args }: RuleCall, caller: Frame): Frame {
    const frame: Frame = [];
    rule.parameters.forEach(({ slot }, i) => {
      frame[slot] = this.machine.evaluate(args[i], caller);
    });
    return frame;
  }

  private fire(level: Level, clause: Clause, start: number, frame: Frame, last: boolean): void {
    const { hedge, position } = level;
    const traits = traitsOf(clause);
    if (traits.searches) this.machine.bindFirst(clause, hedge.slice(start, position), frame);
    this.changes++;
    if (last && level === this.tailLevel && traits.callsAtTop) {
      level.cut(start);
      this.tail = { body: clause.body, frame, trailer: hedge.slice(position) };
    } else level.replace(start, this.machine.evaluate(clause.body, frame), !traits.spansItems);
  }
}

/** No item is left, and the end will bring no action. */
function isLast(level: Level): boolean {
  if (level.itemFrom(level.position) < level.hedge.length) return false;
  const [end] = level.state.movesOnEnd;
  return end.before.length + end.after.length === 0;
}
