/** Sets of strings, for text nodes and attribute values. Operations simplify cheaply and never search; sample.ts does. */
import { hasString } from './membership.js';
import {
  ANY_CHAR,
  ANY_STRING,
  and,
  concat,
  EMPTY_STRING,
  finite,
  membersOf,
  NO_STRING,
  not,
  or,
  repeatText,
  spaced,
  type TextSet,
} from './terms.js';
import type { Whitespace } from './whitespace.js';

export { normalize, type Whitespace } from './whitespace.js';
export { ANY_STRING, hasString, NO_STRING, repeatText, type TextSet };

/** Two finite sets are multiplied out up to this many strings. */
const SMALL = 64;

export function literal(text: string): TextSet {
  return finite([text]);
}

/** The members, if the set is plainly finite. */
export function literalsOf(set: TextSet): string[] | undefined {
  return set.kind === 'finite' ? [...set.strings] : undefined;
}

export function uniteText(sets: readonly TextSet[]): TextSet {
  return or(sets);
}

function filter(strings: ReadonlySet<string>, other: TextSet, wanted: boolean): TextSet {
  return finite([...strings].filter((text) => hasString(other, text) === wanted));
}

export function intersectText(a: TextSet, b: TextSet): TextSet {
  if (a === b || b === ANY_STRING) return a;
  if (a === ANY_STRING) return b;
  if (a.kind === 'finite') return filter(a.strings, b, true);
  return b.kind === 'finite' ? filter(b.strings, a, true) : and([a, b]);
}

export function subtractText(a: TextSet, b: TextSet): TextSet {
  if (a === b || b === ANY_STRING) return NO_STRING;
  if (b === NO_STRING) return a;
  if (a.kind === 'finite') return filter(a.strings, b, false);
  if (a.kind === 'spaced' && b.kind === 'spaced' && a.phase === b.phase) {
    return spaced(subtractText(a.body, b.body), a.phase);
  }
  if (membersOf('or', a).every((member) => membersOf('or', b).includes(member))) return NO_STRING;
  const removed = b.kind === 'finite' ? filter(b.strings, a, true) : b;
  return and([a, not(removed)]);
}

export function nonEmpty(set: TextSet): TextSet {
  return set === ANY_STRING ? repeatText(ANY_CHAR, 1, Infinity) : subtractText(set, EMPTY_STRING);
}

export function concatText(a: TextSet, b: TextSet): TextSet {
  if (a.kind !== 'finite' || b.kind !== 'finite' || a.strings.size * b.strings.size > SMALL) return concat(a, b);
  return finite([...a.strings].flatMap((head) => [...b.strings].map((tail) => head + tail)));
}

export function starText(set: TextSet): TextSet {
  return repeatText(set, 0, Infinity);
}

/** Every way to write a member: the strings that are in the set once normalised. */
export function spellingsOf(set: TextSet, whitespace: Whitespace): TextSet {
  return whitespace === 'preserve' ? set : spaced(set, whitespace);
}

/** Gives the set a name for messages, unless it has one or speaks for itself. */
export function labelled(set: TextSet, label: string, examples?: readonly string[]): TextSet {
  if (set.kind === 'finite' || set === ANY_STRING) return set;
  set.label ??= label;
  set.examples ??= examples;
  return set;
}
