/**
 * The deterministic automaton of a type, built on demand. The validator runs it while reading and the matcher
 * runs it on values.
 *
 * An element may fit several element types, and which ones is known only at its end. So a state tracks one
 * type for each candidate of the enclosing element:
 *
 *     opening = state.open(name)                   at a start tag
 *     entry   = opening.enter(fits)                fits[i]: the attributes suit opening.candidates[i]
 *     inner   = entry.start, stepped through the content
 *     state   = entry.leave(inner)                 at the end tag
 */
import { cached } from '../base/memo.js';
import type { Name } from '../base/names.js';
import { ANY_STRING, hasString } from '../text/text-set.js';
import { hasAttributes } from './attributes.js';
import { type Edge, expand, isNullable } from './expansion.js';
import { altOf, type ElementType, HOLE, type Item, NONE, TEXT, type TextType, type Type } from './type.js';
import { isUniversal } from './universal.js';

const states = new WeakMap<Type, Map<string, State>>();

export function stateOf(types: readonly Type[]): State {
  const youngest = types.reduce((a, b) => (a.id > b.id ? a : b), NONE);
  const table = cached(states, youngest, () => new Map());
  return cached(table, types.map((type) => type.id).join(), () => new State(types));
}

type Key = number | string;

function keyOf(flags: readonly boolean[]): Key {
  if (flags.length > 30) return flags.map(Number).join('');
  let mask = 0;
  for (let i = 0; i < flags.length; i++) if (flags[i]) mask |= 1 << i;
  return mask;
}

export class State {
  /** No tracked type can accept any more. */
  readonly dead: boolean;
  /** For each tracked type, whether the content may end here. */
  readonly accepting: readonly boolean[];
  /** No further input can change `accepting`. */
  readonly settled: boolean;
  /** The text types that may come next. */
  readonly texts: readonly TextType[];
  private readonly openings: (Opening | undefined)[] = [];
  private readonly afterTexts = new Map<Key, State>();
  /** Set once it is known that all texts lead to the same state. */
  afterAnyText: State | undefined = undefined;

  constructor(readonly types: readonly Type[]) {
    this.dead = types.every((type) => type === NONE);
    this.accepting = types.map(isNullable);
    this.settled = types.every((type) => type === NONE || isUniversal(type));
    const items = types.flatMap((type) =>
      expand(type)
        .meeting(TEXT)
        .map((edge) => edge.item as TextType),
    );
    this.texts = [...new Set(items)];
  }

  open(name: Name): Opening {
    return this.openings[name.id] ?? this.firstOpen(name);
  }

  // The `first` methods stand apart because a function with closures allocates on every call.
  private firstOpen(name: Name): Opening {
    const opening = new Opening(this.types.map((type) => expand(type).named(name)));
    this.openings[name.id] = opening;
    return opening;
  }

  /** The state after a text node that fits just those of `texts` that `fits` marks. */
  afterTextFitting(fits: readonly boolean[]): State {
    return cached(this.afterTexts, keyOf(fits), () =>
      advance(
        this.types.map((type) => expand(type).edges),
        (item) => fits[this.texts.indexOf(item as TextType)],
      ),
    );
  }

  /** The state after a text node, which is decoded only if that matters. */
  afterText(node: { readonly value: string }): State {
    return this.afterAnyText ?? this.firstAfterText(node);
  }

  private firstAfterText(node: { readonly value: string }): State {
    const next = this.afterTextFitting(
      this.texts.map(({ strings }) => strings === ANY_STRING || hasString(strings, node.value)),
    );
    if (this.texts.every(({ strings }) => strings === ANY_STRING)) this.afterAnyText = next;
    return next;
  }

  afterHole(): State {
    return advance(
      this.types.map((type) => expand(type).edges),
      (item) => item === HOLE,
    );
  }
}

function advance(edges: readonly (readonly Edge[])[], taken: (item: Item) => boolean): State {
  return stateOf(edges.map((own) => altOf(own.filter((edge) => taken(edge.item)).map((edge) => edge.next))));
}

/** A state and a name. */
export class Opening {
  readonly candidates: readonly ElementType[];
  private readonly entries = new Map<Key, Entry>();
  private withoutAttributes: Entry | undefined = undefined;
  private everyFit: Entry | undefined = undefined;

  constructor(private readonly edges: readonly (readonly Edge[])[]) {
    this.candidates = [...new Set(edges.flat().map((edge) => edge.item as ElementType))];
  }

  /** The entry for a start tag that has no attribute. */
  get bare(): Entry {
    this.withoutAttributes ??= this.enter(this.candidates.map(({ attributes }) => hasAttributes(attributes, [])));
    return this.withoutAttributes;
  }

  /** Without `fits`, the attributes suit every candidate. */
  enter(fits?: readonly boolean[]): Entry {
    if (fits)
      return cached(
        this.entries,
        keyOf(fits),
        () =>
          new Entry(
            this.edges,
            this.candidates.filter((_, i) => fits[i]),
          ),
      );
    this.everyFit ??= new Entry(this.edges, this.candidates);
    return this.everyFit;
  }
}

/** A state and a whole start tag. */
export class Entry {
  private inner: State | undefined = undefined;
  private readonly exits = new Map<Key, State>();
  private onlyExit: State | undefined = undefined;

  constructor(
    private readonly edges: readonly (readonly Edge[])[],
    readonly candidates: readonly ElementType[],
  ) {}

  /** The state before the content; it tracks the content type of each candidate. */
  get start(): State {
    this.inner ??= stateOf(this.candidates.map((candidate) => candidate.content));
    return this.inner;
  }

  leave(end: State): State {
    if (this.candidates.length > 1 || !end.accepting[0])
      return this.exits.get(keyOf(end.accepting)) ?? this.leaveFitting(end.accepting);
    this.onlyExit ??= this.leaveFitting(end.accepting);
    return this.onlyExit;
  }

  /** The state after an element that fits just those of `candidates` that `fits` marks. */
  leaveFitting(fits: readonly boolean[]): State {
    return cached(this.exits, keyOf(fits), () =>
      advance(this.edges, (item) => fits[this.candidates.indexOf(item as ElementType)]),
    );
  }
}
