/**
 * Explains content that does not fit, and finds where to go on. Which slip was made cannot be known, so validation
 * goes on from the union of the guesses: the element is extra, it stands for another, or others are missing before
 * it. Then one fault gives one error, and the next fault still shows.
 */
import { ANY_ATTRIBUTES } from '../automata/attributes.js';
import { stateOf } from '../automata/dfa.js';
import { expand } from '../automata/expansion.js';
import { hasName, nameSet } from '../automata/name-set.js';
import { alphabetOf, elementsOf, itemsWithin } from '../automata/traverse.js';
import { altOf, deferred, type ElementType, element, NONE, star, TEXT, type Type } from '../automata/type.js';
import { cached } from '../base/memo.js';
import type { Name } from '../base/names.js';
import { nearest } from '../base/nearest.js';
import { literalsOf, uniteText } from '../text/text-set.js';
import { codeName } from '../xml/chars.js';
import type { Scope } from '../xml/scope.js';
import type { Tag } from '../xml/tag.js';
import { findRoute, mayPrecede, type Route, unavoidable } from './routes.js';
import { type Frame, type Position, positionOf } from './steps.js';
import {
  describeItem,
  describeNext,
  describeValues,
  firstItems,
  listedNames,
  listOf,
  namespaceOf,
  quoted,
  spell,
  suggestion,
} from './wording.js';

/** A message and its notes. */
export type Complaint = readonly [string, ...string[]];

/** The elements of a whole schema. Finding them builds all of it, so that waits for the first fault. */
export class Vocabulary {
  private static readonly known = new WeakMap<Type, Vocabulary>();

  readonly elements: readonly ElementType[];
  readonly names: ReadonlySet<Name>;
  /** Takes any element, and holds those that the schema has to one of their types. */
  readonly lax: Position;

  private constructor(root: Type) {
    this.elements = elementsOf(itemsWithin(root)).filter(({ names }) => names.finite);
    this.names = new Set(listedNames(this.elements));
    const lax: Type = deferred(() => star(altOf([TEXT, ...this.elements, unknown])));
    const unknown = element(nameSet(true, [], [...this.names]), ANY_ATTRIBUTES, lax);
    this.lax = positionOf(stateOf([lax]));
  }

  static of(root: Type): Vocabulary {
    return cached(Vocabulary.known, root, () => new Vocabulary(root));
  }
}

const holds = (type: Type, name: Name): boolean =>
  elementsOf(alphabetOf(type)).some(({ names }) => hasName(names, name));
const nextOf = (edges: readonly { next: Type }[]): Type[] => edges.map(({ next }) => next);

/** Where to go on after an element of this name, or a text, that was not allowed. */
export function resumeAfter({ state }: Position, name: Name | undefined): Position {
  const guesses = (type: Type): Type => {
    const route = name && findRoute(type, name);
    return altOf([type, ...nextOf(expand(type).edges), ...(route ? nextOf(expand(route.goal).named(name)) : [])]);
  };
  return positionOf(stateOf(state.types.map(guesses)));
}

/** A place in the content of an element, at which something is wrong. */
export class Site {
  private readonly rest: Type;
  private readonly parent: string;
  private readonly scope: Scope;
  private readonly contents: readonly Type[];

  constructor(
    private readonly position: Position,
    frame: Frame,
    /** What has been reported in this element. It grows with each complaint. */
    private readonly excused: Set<Name | 'text'>,
  ) {
    this.rest = altOf(position.state.types);
    this.parent = frame.tags[0].qualified;
    this.scope = frame.tags[0].scope;
    this.contents = frame.entry.candidates.map(({ content }) => content);
  }

  private expected(): string {
    return `expected ${describeNext([this.rest], this.scope, `</${this.parent}>`)}`;
  }

  private tags(names: readonly Name[], conjunction: 'and' | 'or'): string {
    return listOf([...new Set(names.map((name) => `<${spell(name, this.scope)}>`))], conjunction);
  }

  /** Whether all that is lacking is what was already reported as out of place. */
  private isExcused(name: Name | undefined): boolean {
    const { excused } = this;
    return findRoute(this.rest, name, ({ item }) => listedNames([item]).some((one) => excused.has(one))) !== undefined;
  }

  /** What is lacking on the way, in words. */
  private lacking(name: Name | undefined, route: Route): string {
    const needed = unavoidable(this.rest, name, route);
    if (needed.length > 0) return this.tags(needed, 'and');
    const length = (from: Type): number => findRoute(from, name)?.items.length ?? Infinity;
    const helpful = expand(this.rest).edges.filter(({ next }) => length(next) < route.items.length);
    return listOf([...new Set(helpful.flatMap(({ item }) => describeItem(item, this.scope)))].sort(), 'or');
  }

  element(tag: Tag, name: Name, previous: Name | undefined, vocabulary: Vocabulary): Complaint | undefined {
    const { parent, excused } = this;
    const shown = `<${tag.qualified}>`;
    if (!this.contents.some((content) => holds(content, name))) return this.foreign(shown, name, vocabulary);
    const route = findRoute(this.rest, name);
    if (route ? this.isExcused(name) : excused.has(name)) return undefined;
    excused.add(name);
    if (route) {
      // Whatever it has overtaken is not too late.
      for (const skipped of listedNames(alphabetOf(this.rest)))
        if (!findRoute(route.goal, skipped)) excused.add(skipped);
      return [`${shown} comes too early in <${parent}>: ${this.lacking(name, route)} must come first`, this.expected()];
    }
    return [this.surplus(shown, name, previous), this.expected()];
  }

  /** Why an element that the content has a place for has none from here on. */
  private surplus(shown: string, name: Name, previous: Name | undefined): string {
    const { parent } = this;
    const content = altOf(this.contents);
    if (!previous || previous === name) return `there is one ${shown} too many in <${parent}>`;
    const before = `<${spell(previous, this.scope)}>`;
    if (mayPrecede(content, previous, name))
      return `there is no room for ${shown} in <${parent}>: it, or an alternative to it, has come already`;
    if (mayPrecede(content, name, previous))
      return `${shown} comes too late in <${parent}>: it cannot follow ${before}`;
    return findRoute(content, previous)
      ? `${shown} cannot go together with ${before} in <${parent}>`
      : `${shown} comes too late in <${parent}>`;
  }

  private foreign(shown: string, name: Name, vocabulary: Vocabulary): Complaint {
    const { parent, scope } = this;
    const next = listedNames(firstItems([this.rest]));
    const siblings = listedNames(this.contents.flatMap(alphabetOf));
    const twin = siblings.find(({ local }) => local === name.local);
    if (twin) return wrongNamespace(shown, name, twin, `<${parent}> takes it`);
    if (vocabulary.names.has(name)) {
      const homes = vocabulary.elements.filter(({ content }) => holds(content, name));
      const wrappers = listedNames(homes).filter((home) => next.includes(home));
      const cure =
        wrappers.length > 0
          ? `put it inside ${this.tags(wrappers, 'or')}`
          : `it belongs in ${this.tags(listedNames(homes), 'or')}`;
      return [
        `${shown} is never allowed in <${parent}>`,
        this.expected(),
        homes.length > 0 ? cure : 'it can only be the root',
      ];
    }
    const nearIn = (names: Iterable<Name>): string | undefined =>
      nearest(
        shown.slice(1, -1),
        Array.from(names, (one) => spell(one, scope)),
      );
    const near = nearIn(next) ?? nearIn(siblings) ?? nearIn(vocabulary.names);
    return [`unknown element ${shown} in <${parent}>${suggestion(near && `<${near}>`)}`, this.expected()];
  }

  text(value: string): Complaint | undefined {
    const { texts } = this.position.state;
    if (texts.length > 0) return this.badValue(value);
    if (this.excused.has('text')) return undefined;
    this.excused.add('text');
    const invisible = /^[\s\u200B]+$/.test(value)
      ? [`XML does not count ${codeName(value.replace(/^[ \t\r\n]+/, '').charCodeAt(0))} as whitespace`]
      : [];
    const where = this.contents.some((content) => alphabetOf(content).some(({ kind }) => kind === 'text'))
      ? 'at this point in'
      : 'in';
    return [`text is not allowed ${where} <${this.parent}>`, ...invisible, this.expected()];
  }

  private badValue(value: string): Complaint {
    const values = uniteText(this.position.state.texts.map(({ strings }) => strings));
    const near = nearest(value, literalsOf(values) ?? []);
    return [
      `<${this.parent}> cannot hold ${quoted(value)}${suggestion(near && quoted(near))}`,
      `expected ${describeValues(values)}`,
    ];
  }

  /** Whitespace, a comment or the like where even that is forbidden. */
  layout(spelled: boolean): Complaint {
    if (!spelled) return [`<${this.parent}> must be empty, without even whitespace`, `write it as <${this.parent}/>`];
    return [`<${this.parent}> holds only elements, so it cannot have a CDATA section or a character reference`];
  }

  end(): Complaint | undefined {
    if (this.isExcused(undefined)) return undefined;
    const route = this.rest === NONE ? undefined : findRoute(this.rest, undefined);
    if (route?.items[0].kind === 'text' && route.items.length === 1)
      return [`<${this.parent}> lacks its text`, this.expected()];
    return [
      `<${this.parent}> is incomplete${route ? `: it lacks ${this.lacking(undefined, route)}` : ''}`,
      this.expected(),
    ];
  }
}

function wrongNamespace(shown: string, name: Name, twin: Name, wanted: string): Complaint {
  const prefix = /^<([^:]+):/.exec(shown)?.[1];
  const cure =
    prefix && twin.uri === '' ? 'drop the prefix' : `write xmlns${prefix ? `:${prefix}` : ''}="${twin.uri}" on it`;
  return [`${shown} is in ${namespaceOf(name)}, but ${wanted} in ${namespaceOf(twin)}`, cure];
}

export function wrongRoot(tag: Tag, name: Name, root: Type, byDoctype: boolean): Complaint {
  const shown = `<${tag.qualified}>`;
  const roots = listedNames(firstItems([root]));
  const twin = roots.find(({ local }) => local === name.local);
  if (twin) return wrongNamespace(shown, name, twin, 'the root must be');
  const expected = describeNext([root], tag.scope, 'nothing');
  if (byDoctype) return [`the root is ${shown}, but the DOCTYPE says that it is ${expected}`];
  const near =
    roots.length > 1
      ? nearest(
          tag.qualified,
          roots.map((one) => spell(one, tag.scope)),
        )
      : undefined;
  return [`${shown} cannot be the root${suggestion(near && `<${near}>`)}`, `expected ${expected}`];
}
