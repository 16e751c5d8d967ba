/** Emptiness, with a witness. Exact for regular sets, up to a bound; sound for those with predicates. */
import { cached } from '../base/memo.js';
import { alphabetOf } from './alphabet.js';
import { approximate } from './approximate.js';
import { startOf, type TextState } from './automaton.js';
import { COLLAPSED, WORD } from './classes.js';
import { hasString } from './membership.js';
import { ANY_STRING, and, EMPTY_STRING, factorsOf, NO_STRING, not, or, subtermsOf, type TextSet } from './terms.js';

export interface StringSample {
  readonly text: string;
  /** If false, the set may be empty after all, and `text` need not be in it. */
  readonly proved: boolean;
}

/** States that one search may visit. */
const MAX_STATES = 35_000;
/** Combinations of predicates that one question may consider. */
const MAX_CASES = 2_000;
/** A set of more terms than this is first tried without a search. */
const MOST_SEARCHED = 24;
const UNPROVED: StringSample = { text: '…', proved: false };

const samples = new Map<TextSet, StringSample | null>();

/** A short, readable member, or undefined if there is provably none. */
export function sampleString(set: TextSet): StringSample | undefined {
  return cached(samples, set, () => find(set) ?? null) ?? undefined;
}

function find(set: TextSet): StringSample | undefined {
  if (set === NO_STRING) return undefined;
  if (set.kind === 'finite') return { text: [...set.strings].find((text) => text !== '') ?? '', proved: true };
  if (set.kind === 'spaced' && (set.phase === 'collapse' || set.phase === 'replace')) {
    const normal = sampleString(set.body);
    if (!normal || (normal.proved && hasString(set, normal.text))) return normal;
  }
  const text = hintsOf(set).find((hint) => hasString(set, hint));
  if (text !== undefined) return { text, proved: true };
  const built = subtermsOf([set]).size > MOST_SEARCHED ? assemble(set) : undefined;
  if (built !== undefined) return { text: built, proved: true };
  if (set.regular) return searchRegular(set);
  const collapsed = leavesOf(set).some(isCollapsing) && hasCollapsedMember(set) && and([asCollapsed(set), COLLAPSED]);
  return collapsed ? sampleString(collapsed) : searchCases(set);
}

/** A member put together from members of the parts. It takes no automaton, which for a long concatenation may be huge. */
function assemble(set: TextSet): string | undefined {
  const textOf = (part: TextSet): string | undefined => {
    const sample = sampleString(part);
    return sample?.proved ? sample.text : undefined;
  };
  if (set.kind === 'or') return set.members.map(textOf).find((text) => text !== undefined);
  if (set.kind === 'repeat')
    return set.min < MOST_SEARCHED ? textOf(set.body)?.repeat(Math.max(1, set.min)) : undefined;
  const parts = set.kind === 'concat' ? factorsOf(set).map(textOf) : [undefined];
  return parts.includes(undefined) ? undefined : parts.join('');
}

function hintsOf(set: TextSet): string[] {
  const terms = [...subtermsOf([set])];
  return [
    'a',
    ...terms.flatMap((term) => term.examples ?? []),
    ...terms.flatMap((term) => (term.kind === 'test' ? term.predicate.edges() : [])),
  ];
}

/** Prefers a string that every reader leaves alone, since the sample will be shown to other validators. */
function searchRegular(set: TextSet): StringSample | undefined {
  const plain = shortest(and([set, COLLAPSED, not(EMPTY_STRING)]), false);
  if (plain?.proved) return plain;
  if (set.nullable) return { text: '', proved: true };
  if (plain) return plain;
  const any = shortest(set, true);
  if (!any?.proved || hasString(WORD, any.text)) return any;
  const collapsed = shortest(and([set, COLLAPSED]), true);
  return collapsed?.proved ? collapsed : any;
}

/** Breadth-first search of the automaton. */
function shortest(set: TextSet, wholeAlphabet: boolean): StringSample | undefined {
  if (set === NO_STRING) return undefined;
  const alphabet = alphabetOf(set, wholeAlphabet);
  const paths = new Map<TextState, string>([[startOf(set), '']]);
  for (const [state, text] of paths) {
    if (state.accepting) return { text, proved: true };
    if (paths.size > MAX_STATES) return UNPROVED;
    for (const code of alphabet) {
      const next = state.after(code);
      if (!paths.has(next)) paths.set(next, text + String.fromCodePoint(code));
    }
  }
  return undefined;
}

/** The terms under the Boolean operators. */
function leavesOf(set: TextSet): readonly TextSet[] {
  if (set.kind === 'not') return leavesOf(set.body);
  return 'members' in set ? set.members.flatMap(leavesOf) : [set];
}

function mapLeaves(set: TextSet, replace: (leaf: TextSet) => TextSet): TextSet {
  if (set.kind === 'not') return not(mapLeaves(set.body, replace));
  if (!('members' in set)) return replace(set);
  return (set.kind === 'or' ? or : and)(set.members.map((member) => mapLeaves(member, replace)));
}

const isCollapsing = (set: TextSet): set is TextSet & { kind: 'spaced' } =>
  set.kind === 'spaced' && set.phase === 'collapse';

/** The same set, among the strings that collapsing leaves alone. */
const asCollapsed = (set: TextSet): TextSet => mapLeaves(set, (leaf) => (isCollapsing(leaf) ? leaf.body : leaf));

/** Whether the set, if it has a member, has a collapsed one. */
function hasCollapsedMember(set: TextSet): boolean {
  return leavesOf(set).every(isCollapsing) || !sampleString(and([approximate(set, true), not(COLLAPSED)]));
}

/** A leaf as it is among the strings that are in `atom` (if `holds`), or among those that are not. */
function assume(set: TextSet, atom: TextSet, holds: boolean): TextSet {
  if (set === atom) return holds ? ANY_STRING : NO_STRING;
  if (set.kind !== 'test' || atom.kind !== 'test') return set;
  if (!holds) return set.predicate.decides(atom.predicate) ? NO_STRING : set;
  const verdict = atom.predicate.decides(set.predicate);
  if (verdict === undefined) return set;
  return verdict ? ANY_STRING : NO_STRING;
}

/** Splits on each irregular atom. The set is empty if the regular outline of every consistent case is. */
function searchCases(set: TextSet): StringSample | undefined {
  let doubt: StringSample | undefined;
  const pending = [{ rest: set, outline: ANY_STRING }];
  for (let cases = 0, top = pending.pop(); top; top = pending.pop(), cases++) {
    if (cases > MAX_CASES) return UNPROVED;
    const { rest, outline } = top;
    if (rest.regular) {
      const sample = sampleString(and([rest, outline]));
      if (sample?.proved && hasString(set, sample.text)) return sample;
      if (sample) doubt ??= { text: sample.text, proved: false };
      continue;
    }
    const [atom] = leavesOf(rest).filter((leaf) => !leaf.regular);
    const given = (holds: boolean): TextSet => mapLeaves(rest, (leaf) => assume(leaf, atom, holds));
    pending.push(
      { rest: given(true), outline: and([outline, approximate(atom, true)]) },
      { rest: given(false), outline: and([outline, not(approximate(atom, false))]) },
    );
  }
  if (!doubt) return undefined;
  const certain = sampleString(approximate(set, false));
  return certain?.proved ? certain : doubt;
}
