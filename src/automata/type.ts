/**
 * Types are regular expressions over items (elements, texts, holes). Each is also a state of a hedge
 * automaton, whose transitions expansion.ts finds on demand.
 *
 * Constructors simplify and intern, so equal terms are the same object. A word with two texts side by
 * side is no value and is ignored; seams.ts keeps types closed under joining them.
 */
import { spend } from '../base/budget.js';
import type { Span } from '../base/diagnostic.js';
import { ANY_STRING, hasString, literal, NO_STRING, type TextSet, type Whitespace } from '../text/text-set.js';
import { ANY_ATTRIBUTES, type Attributes } from './attributes.js';
import type { Declaration } from './declaration.js';
import type { Expansion } from './expansion.js';
import { ANY_NAME, type NameSet, NO_NAME } from './name-set.js';

let count = 0;
const MEMBERS_PER_STATE = 32;

abstract class Term {
  readonly id = count++;
  /** Terms whose youngest operand this is. Keeping them here lets a dropped schema be collected. */
  parents: Map<number | string, Type> | undefined = undefined;
  expansion: Expansion | undefined = undefined;
  /** Set by emptiness.ts once it is known: the number of holes in some value, or -1 if there is no value. */
  holes: number | undefined = undefined;
}

class Constant<Kind extends string> extends Term {
  constructor(readonly kind: Kind) {
    super();
  }
}

/** One text node: a member of `strings` other than the empty one. */
export class TextType extends Term {
  readonly kind = 'text';
  constructor(
    readonly strings: TextSet,
    /** Applied by a reader before the text is tested or seen. */
    readonly whitespace: Whitespace,
  ) {
    super();
  }
}

export class ElementType extends Term {
  readonly kind = 'element';
  /** A type that is known to include this one. It saves a proof. */
  within: ElementType | undefined = undefined;
  constructor(
    readonly names: NameSet,
    readonly attributes: Attributes,
    readonly content: Type,
    readonly declaration: Declaration | undefined,
  ) {
    super();
  }
}

class Sequence extends Term {
  readonly kind = 'seq';
  constructor(
    readonly first: Type,
    readonly rest: Type,
  ) {
    super();
  }
}

class Group<Kind extends string> extends Term {
  constructor(
    readonly kind: Kind,
    readonly members: readonly Type[],
  ) {
    super();
  }
}

class Repetition extends Term {
  readonly kind = 'repeat';
  constructor(
    readonly body: Type,
    readonly min: number,
    readonly max: number,
  ) {
    super();
  }
}

/** A definition was asked for while it was being made. */
export class CircularDefinition extends Error {}

/** A type defined on first use. It may reach itself under a label or in tail position. */
export class Deferred extends Term {
  readonly kind = 'deferred';
  private defined: Type | undefined = undefined;
  private defining = false;
  /** A type that has a value if this one has, and is easier to decide. */
  guard: Type | undefined = undefined;
  /** Whether the empty hedge is a value, where that is quicker to tell than the definition is to make. */
  holdsEmpty: (() => boolean) | undefined = undefined;
  constructor(
    private readonly define: () => Type,
    /** What the user or the schema calls it. */
    readonly name?: string,
    readonly span?: Span,
  ) {
    super();
  }

  get target(): Type {
    if (this.defined) return this.defined;
    if (this.defining) throw new CircularDefinition();
    this.defining = true;
    try {
      this.defined = this.define();
      return this.defined;
    } finally {
      this.defining = false;
    }
  }
}

export type Item = TextType | ElementType | Constant<'hole'>;
export type Type =
  Item | Constant<'none'> | Constant<'empty'> | Sequence | Group<'alt'> | Group<'interleave'> | Repetition | Deferred;

export const NONE: Type = new Constant('none');
export const EMPTY: Type = new Constant('empty');
export const HOLE: Item = new Constant('hole');

/** The one term that `key` names among those built on `owner`. */
export function intern<T extends Type>(owner: Type, key: number | string, make: () => T): T {
  owner.parents ??= new Map();
  let term = owner.parents.get(key);
  if (!term) {
    spend();
    term = make();
    owner.parents.set(key, term);
  }
  return term as T;
}

export function deferred(define: () => Type, name?: string, span?: Span): Type {
  return new Deferred(define, name, span);
}

export function guarded(type: Type, guard: Type): Type {
  const term = new Deferred(() => type);
  term.guard = guard;
  return term;
}

export function textNode(strings: TextSet, whitespace: Whitespace = 'preserve'): TextType {
  return intern(EMPTY, `t${strings.id}${whitespace}`, () => new TextType(strings, whitespace));
}

/** The hedges whose whole text is in `strings`: one text node, or nothing for the empty string. */
export function textual(strings: TextSet, whitespace: Whitespace = 'preserve'): Type {
  if (strings === NO_STRING) return NONE;
  if (strings === literal('')) return EMPTY;
  const node = textNode(strings, whitespace);
  return hasString(strings, '') ? optional(node) : node;
}

export function element(names: NameSet, attributes: Attributes, content: Type, declaration?: Declaration): Type {
  if (names === NO_NAME || content === NONE) return NONE;
  const make = (): ElementType => new ElementType(names, attributes, content, declaration);
  return declaration ? make() : intern(content, `e${names.id} ${attributes.id}`, make);
}

function pair(first: Type, rest: Type): Type {
  if (first === EMPTY) return rest;
  if (rest === EMPTY) return first;
  const make = (): Type => new Sequence(first, rest);
  return first.id > rest.id ? intern(first, 2 * rest.id, make) : intern(rest, 2 * first.id + 1, make);
}

/** Sequences lean right, so that equal continuations are one state. */
export function seq(first: Type, rest: Type): Type {
  if (first === NONE || rest === NONE) return NONE;
  if (first.kind !== 'seq' || rest === EMPTY) return pair(first, rest);
  return partsOf(first).reduceRight((tail, part) => pair(part, tail), rest);
}

export function seqOf(parts: readonly Type[]): Type {
  return parts.reduceRight((rest, part) => seq(part, rest), EMPTY);
}

/** The factors of a sequence. */
export function partsOf(type: Type): Type[] {
  const parts: Type[] = [];
  let rest = type;
  for (; rest.kind === 'seq'; rest = rest.rest) parts.push(rest.first);
  return [...parts, rest];
}

function group(kind: 'alt' | 'interleave', members: Type[], unit: Type): Type {
  if (members.length < 2) return members[0] ?? unit;
  // A wide union takes time even when it is known already.
  spend(members.length / MEMBERS_PER_STATE);
  members.sort((a, b) => a.id - b.id);
  const make = (): Type => new Group(kind, members) as Type;
  return intern(members[members.length - 1], kind + members.map((member) => member.id).join(), make);
}

export function altOf(types: Iterable<Type>): Type {
  const members = new Set<Type>();
  for (const type of types) {
    if (type.kind === 'alt') for (const member of type.members) members.add(member);
    else if (type !== NONE) members.add(type);
  }
  return group('alt', [...members], NONE);
}

export function alt(a: Type, b: Type): Type {
  if (a === b || b === NONE) return a;
  return a === NONE ? b : altOf([a, b]);
}

/** The alternatives of a union. */
export function membersOf(type: Type): readonly Type[] {
  if (type.kind === 'alt') return type.members;
  return type === NONE ? [] : [type];
}

/** Every shuffle of one value from each part. Never expanded further than a question needs. */
export function interleave(parts: readonly Type[]): Type {
  if (parts.includes(NONE)) return NONE;
  const members = parts.flatMap((part) => (part.kind === 'interleave' ? part.members : part === EMPTY ? [] : [part]));
  return group('interleave', members, EMPTY);
}

/** From `min` to `max` values in a row, counted down on demand and never unrolled. */
export function repeat(type: Type, min: number, max: number): Type {
  if (max === 0 || type === EMPTY) return EMPTY;
  if (type === NONE) return min === 0 ? EMPTY : NONE;
  if (max === 1) return min === 0 ? optional(type) : type;
  const isStar = min === 0 && max === Infinity;
  const body = isStar ? altOf(membersOf(type).flatMap(underStar)) : type;
  return body === NONE ? EMPTY : intern(body, `r${min} ${max}`, () => new Repetition(body, min, max));
}

function underStar(type: Type): readonly Type[] {
  if (type === EMPTY) return [];
  return type.kind === 'repeat' && type.min <= 1 ? membersOf(type.body).flatMap(underStar) : [type];
}

export const optional = (type: Type): Type => alt(type, EMPTY);
export const star = (type: Type): Type => repeat(type, 0, Infinity);
export const plus = (type: Type): Type => repeat(type, 1, Infinity);

export const TEXT: TextType = textNode(ANY_STRING);
export const STRING: Type = optional(TEXT);
export const ANY: Type = deferred(() => star(ANY_ONE), 'Any');
export const ANY_ELEMENT: Type = element(ANY_NAME, ANY_ATTRIBUTES, ANY);
export const ANY_ONE: Type = alt(ANY_ELEMENT, TEXT);
export const CONTEXT: Type = deferred(
  () => seqOf([ANY, alt(HOLE, element(ANY_NAME, ANY_ATTRIBUTES, CONTEXT)), ANY]),
  'Context',
);

export function isItem(type: Type): type is Item {
  return type.kind === 'element' || type.kind === 'text' || type.kind === 'hole';
}

/** The type behind any names. */
export function unfold(type: Type): Type {
  let inner = type;
  for (let steps = 0; inner.kind === 'deferred' && steps < 100; steps++) inner = inner.target;
  return inner;
}
