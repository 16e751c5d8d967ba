/**
 * Whether a value is of a type. The type's deterministic automaton runs over the rope, and each part of the rope
 * remembers where it took each state. So no part is read twice from the same state, and after a change only the
 * path to the change is read again.
 */
import { ANY_ATTRIBUTES, type Attributes, EVERY_OTHER, hasAttributes, NO_ATTRIBUTES } from '../automata/attributes.js';
import { type Entry, type State, stateOf } from '../automata/dfa.js';
import { hasName } from '../automata/name-set.js';
import type { ElementType, Item, Type } from '../automata/type.js';
import { ANY_STRING, hasString } from '../text/text-set.js';
import type { Hedge } from './hedge.js';
import type { Element, Node } from './nodes.js';

const starts = new WeakMap<Type, State>();

export function startOf(type: Type): State {
  let state = starts.get(type);
  if (!state) {
    state = stateOf([type]);
    starts.set(type, state);
  }
  return state;
}

export function fitsAttributes(record: Attributes, element: Element): boolean {
  if (record === ANY_ATTRIBUTES) return true;
  if (record === NO_ATTRIBUTES && element.isBare) return true;
  const wildcard = record.wildcards.at(0);
  const open =
    wildcard?.names === EVERY_OTHER[0].names && wildcard.values === ANY_STRING && record.demands.length === 0;
  if (!open) return hasAttributes(record, element.attributes);
  for (const [name, { values, optional }] of record.fields) {
    if (!element.has(name)) {
      if (!optional) return false;
    } else if (values !== ANY_STRING && !hasString(values, element.attribute(name) ?? '')) return false;
  }
  return true;
}

function enter(state: State, element: Element): Entry {
  const opening = state.open(element.name);
  if (element.isBare) return opening.bare;
  const { candidates } = opening;
  for (let i = 0; i < candidates.length; i++) {
    if (!fitsAttributes(candidates[i].attributes, element)) return opening.enter(fitsOf(candidates, element));
  }
  return opening.enter();
}

function fitsOf(candidates: readonly ElementType[], element: Element): boolean[] {
  return candidates.map(({ attributes }) => fitsAttributes(attributes, element));
}

export function step(state: State, node: Node): State {
  if (state.settled) return state;
  if (node.kind === 'text') return state.afterText(node);
  if (node.kind !== 'element') return node.kind === 'hole' ? state.afterHole() : state;
  const entry = enter(state, node);
  return entry.leave(glance(entry.start, node) ?? run(entry.start, node.children));
}

/** The state after an element's content, if that can be told without making nodes of it. */
function glance(start: State, { content, tree, row }: Element): State | undefined {
  if (start.settled) return start;
  if (content || !tree || tree.after(row) > row + 1) return undefined;
  return tree.textAtEnd(row) ? start.afterAnyText : start;
}

interface Visit {
  readonly hedge: Hedge;
  readonly from: State;
  readonly parent: Visit | undefined;
  /** The next node of a leaf, or the next half of an inner node. */
  index: number;
  /** The element whose content is being read. */
  entry: Entry | undefined;
}

/** The state after the whole hedge. */
export function run(start: State, hedge: Hedge): State {
  if (start.settled || hedge.length === 0) return start;
  return (hedge.recall(start) as State | undefined) ?? read(start, hedge);
}

function read(start: State, root: Hedge): State {
  let state = start;
  let visit: Visit | undefined;
  let next: Hedge | undefined = root;
  for (;;) {
    if (next && next.length > 0 && !state.settled) {
      const known = next.recall(state) as State | undefined;
      if (known) state = known;
      else visit = { hedge: next, from: state, parent: visit, index: 0, entry: undefined };
    }
    if (!visit) return state;
    if (visit.entry) state = visit.entry.leave(state);
    visit.entry = undefined;
    const { nodes, left, right }: Hedge = visit.hedge;
    next = left && visit.index < 2 ? (visit.index++ === 0 ? left : right) : undefined;
    while (!next && visit.index < nodes.length && !state.settled) {
      const node: Node = nodes[visit.index++];
      if (node.kind !== 'element') state = step(state, node);
      else {
        const entry = enter(state, node);
        const inner = glance(entry.start, node) ?? (node.children.recall(entry.start) as State | undefined);
        if (inner) state = entry.leave(inner);
        else {
          visit.entry = entry;
          state = entry.start;
          next = node.children;
        }
      }
    }
    if (!next) {
      visit.hedge.remember(visit.from, state);
      visit = visit.parent;
    }
  }
}

export function isOfType(hedge: Hedge, type: Type): boolean {
  return run(startOf(type), hedge).accepting[0];
}

/** Whether the name and the attributes suit the item. */
export function fitsTag(item: Item, element: Element): boolean {
  return item.kind === 'element' && hasName(item.names, element.name) && fitsAttributes(item.attributes, element);
}

export function fits(item: Item, node: Node): boolean {
  if (node.kind === 'text')
    return item.kind === 'text' && (item.strings === ANY_STRING || hasString(item.strings, node.value));
  if (node.kind !== 'element' || item.kind !== 'element' || !fitsTag(item, node)) return false;
  const start = startOf(item.content);
  return (glance(start, node) ?? run(start, node.children)).accepting[0];
}
