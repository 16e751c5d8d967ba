/** Whether a string is in a set. Linear in the string for regular sets and for lists. */
import { cached } from '../base/memo.js';
import { approximate, withoutCountsFrom } from './approximate.js';
import { startOf, type TextState } from './automaton.js';
import { ANY_CHAR, ANY_STRING, and, subtermsOf, type TextSet } from './terms.js';
import { normalize } from './whitespace.js';

const LARGE = 500;

export function hasString(set: TextSet, text: string): boolean {
  set.accepts ??= compile(set);
  return set.accepts(text);
}

/** Lengths are counted, since an automaton would need a state for each. */
const needsAutomaton = (set: TextSet): boolean => set.regular && !(set.kind === 'repeat' && set.body === ANY_CHAR);

function compile(set: TextSet): (text: string) => boolean {
  if (set === ANY_STRING) return () => true;
  if (set.kind === 'finite') return (text) => set.strings.has(text);
  if (set.kind === 'test') return (text) => hasString(set.predicate.within, text) && set.predicate.holds(text);
  if (set.kind === 'not') return (text) => !hasString(set.body, text);
  if (set.kind === 'repeat' && set.body === ANY_CHAR) return (text) => hasLength(text, set.min, set.max);
  if (set.kind === 'spaced') {
    return (text) => hasString(set.body, normalize(text, set.phase === 'replace' ? 'replace' : 'collapse'));
  }
  if (set.kind === 'and' && !set.members.every(needsAutomaton)) {
    const parts = [and(set.members.filter(needsAutomaton)), ...set.members.filter((part) => !needsAutomaton(part))];
    return (text) => parts.every((part) => hasString(part, text));
  }
  if (set.regular) return compileRegular(set);
  if (set.kind === 'or') return (text) => set.members.some((member) => hasString(member, text));
  return (text) => endsOf(set, text, [0]).includes(text.length);
}

/** An automaton has a state for each count, so large maximums are left out for the strings that cannot reach them. */
function compileRegular(set: TextSet): (text: string) => boolean {
  const start = startOf(set);
  let limit = Infinity;
  for (const term of subtermsOf([set]))
    if (term.kind === 'repeat' && term.max > LARGE) limit = Math.min(limit, term.max);
  if (limit === Infinity) return (text) => run(start, text);
  const uncounted = startOf(withoutCountsFrom(set, limit));
  return (text) => run(text.length <= limit ? uncounted : start, text);
}

function hasLength(text: string, min: number, max: number): boolean {
  if (text.length <= max && text.length >= 2 * min) return true;
  const length = text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
  return length >= min && length <= max;
}

function run(start: TextState, text: string): boolean {
  let state = start;
  for (let i = 0; i < text.length && !state.settled; i++) {
    const code = text.codePointAt(i) as number;
    if (code > 0xffff) i++;
    state = state.after(code);
  }
  return state.accepting;
}

const outlines = new Map<TextSet, TextState>();

/** The offsets at which a member of the set can end, having begun at one of `starts`. */
function endsOf(set: TextSet, text: string, starts: readonly number[]): readonly number[] {
  if (!set.regular && set.kind === 'concat') return endsOf(set.rest, text, endsOf(set.first, text, starts));
  const ends = new Set<number>();
  if (!set.regular && set.kind === 'repeat') {
    for (let count = 0, frontier = starts; count <= set.max && frontier.length > 0; count++) {
      if (count >= set.min) for (const end of frontier) ends.add(end);
      frontier = endsOf(set.body, text, frontier).filter((end) => !ends.has(end));
    }
    return [...ends];
  }
  const outline = cached(outlines, set, () => startOf(approximate(set, true)));
  for (const start of starts) {
    for (let state = outline, end = start; state.accepting || !state.settled; ) {
      if (state.accepting && (set.regular || hasString(set, text.slice(start, end)))) ends.add(end);
      const code = text.codePointAt(end);
      if (code === undefined) break;
      state = state.after(code);
      end += code > 0xffff ? 2 : 1;
    }
  }
  return [...ends];
}
