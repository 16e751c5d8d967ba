/**
 * Sets of strings, as extended regular expressions. Constructors simplify and intern, so equal terms are the same
 * object, and a term has finitely many derivatives (Brzozowski; Owens, Reppy and Turon).
 */
import { cached } from '../base/memo.js';
import { CODE_POINTS, combineRanges, type Ranges } from './ranges.js';

/** A test that no automaton makes, such as "a date after 2000-01-01". It never holds of the empty string. */
export interface Predicate {
  /** Identifies the predicate, and rebuilds it in a built module. */
  readonly data: readonly string[];
  /** A regular set that includes every string of which it holds. */
  readonly within: TextSet;
  /** A regular set of strings of which it holds. */
  readonly surely: TextSet;
  holds(text: string): boolean;
  /** What the other says of every string of which this one holds, if that is known. */
  decides(other: Predicate): boolean | undefined;
  /** Strings at the edge of the set, on either side. */
  edges(): readonly string[];
}

/** How far a reader that normalises whitespace has come. `collapse` is before the first word. */
export type Phase = 'replace' | 'collapse' | 'word' | 'gap';

type Shape =
  | { readonly kind: 'finite'; readonly strings: ReadonlySet<string> }
  | { readonly kind: 'chars'; readonly ranges: Ranges }
  | { readonly kind: 'category'; readonly name: string; readonly pattern: RegExp }
  | { readonly kind: 'concat'; readonly first: TextSet; readonly rest: TextSet }
  | { readonly kind: 'repeat'; readonly body: TextSet; readonly min: number; readonly max: number }
  /** `written` are the operands before they were flattened, which read better. */
  | { readonly kind: 'or' | 'and'; readonly members: readonly TextSet[]; readonly written: readonly TextSet[] }
  | { readonly kind: 'not'; readonly body: TextSet }
  /** The strings that are in `body` once normalised. */
  | { readonly kind: 'spaced'; readonly body: TextSet; readonly phase: Phase }
  | { readonly kind: 'test'; readonly predicate: Predicate };

export type TextSet = Shape & {
  readonly id: number;
  readonly nullable: boolean;
  /** There is no predicate inside, so the term has an automaton. */
  readonly regular: boolean;
  /** What to call it in a message. */
  label: string | undefined;
  /** Members that read better than the shortest. */
  examples: readonly string[] | undefined;
  /** Set by membership.ts on first use. */
  accepts: ((text: string) => boolean) | undefined;
};

const interned = new Map<string, TextSet>();

function intern(key: string, nullable: boolean, shape: Shape): TextSet {
  return cached(interned, key, () => ({
    id: interned.size,
    nullable,
    regular: shape.kind !== 'test' && operandsOf(shape).every((operand) => operand.regular),
    label: undefined,
    examples: undefined,
    accepts: undefined,
    ...shape,
  }));
}

export function operandsOf(set: Shape): readonly TextSet[] {
  if (set.kind === 'concat') return [set.first, set.rest];
  if ('members' in set) return set.members;
  return 'body' in set ? [set.body] : [];
}

/** Every term that the roots are made of, themselves included. */
export function subtermsOf(roots: Iterable<TextSet>): Set<TextSet> {
  const seen = new Set(roots);
  for (const set of seen) for (const operand of operandsOf(set)) seen.add(operand);
  return seen;
}

export function finite(members: Iterable<string>): TextSet {
  const strings = new Set(members);
  return intern(JSON.stringify([...strings].sort()), strings.has(''), { kind: 'finite', strings });
}

export const NO_STRING = finite([]);
export const EMPTY_STRING = finite(['']);

/** One character. */
export function chars(ranges: Ranges): TextSet {
  return ranges.length === 0 ? NO_STRING : intern(`c${ranges}`, false, { kind: 'chars', ranges });
}

/** One character of a Unicode general category, such as `Lu`. */
export function category(name: string): TextSet {
  return intern(`p${name}`, false, { kind: 'category', name, pattern: new RegExp(`\\p{${name}}`, 'u') });
}

export function satisfying(predicate: Predicate): TextSet {
  return intern(`t${JSON.stringify(predicate.data)}`, false, { kind: 'test', predicate });
}

export const ANY_CHAR = chars([0, CODE_POINTS]);
export const ANY_STRING = counted(ANY_CHAR, 0, Infinity);

function counted(body: TextSet, min: number, max: number): TextSet {
  return intern(`r${body.id} ${min} ${max}`, min === 0, { kind: 'repeat', body, min, max });
}

/** From `min` to `max` members in a row, counted down on demand and never unrolled. */
export function repeatText(body: TextSet, min: number, max: number): TextSet {
  if (min > max) return NO_STRING;
  if (max === 0 || body === EMPTY_STRING) return EMPTY_STRING;
  if (body === NO_STRING) return min === 0 ? EMPTY_STRING : NO_STRING;
  if (max === 1 && (min === 1 || body.nullable)) return body;
  if (body.kind === 'repeat' && body.min <= 1 && (max === Infinity || body.max === Infinity)) {
    return repeatText(body.body, min * body.min, Infinity);
  }
  return counted(body, body.nullable ? 0 : min, max);
}

function pair(first: TextSet, rest: TextSet): TextSet {
  if (first === EMPTY_STRING) return rest;
  if (rest === EMPTY_STRING) return first;
  if (first === ANY_STRING && rest.kind === 'concat' && rest.first === ANY_STRING) return rest;
  if (isUnbounded(first) && isUnbounded(rest)) return counted(ANY_CHAR, first.min + rest.min, Infinity);
  if (first.nullable && rest.nullable && (first === ANY_STRING || rest === ANY_STRING)) return ANY_STRING;
  return intern(`.${first.id} ${rest.id}`, first.nullable && rest.nullable, { kind: 'concat', first, rest });
}

/** Concatenations lean right, so that equal continuations are one state. */
export function concat(first: TextSet, rest: TextSet): TextSet {
  if (first === NO_STRING || rest === NO_STRING) return NO_STRING;
  if (rest === EMPTY_STRING) return first;
  return factorsOf(first).reduceRight((tail, factor) => pair(factor, tail), rest);
}

export function factorsOf(set: TextSet): TextSet[] {
  const factors: TextSet[] = [];
  let rest = set;
  for (; rest.kind === 'concat'; rest = rest.rest) factors.push(rest.first);
  return [...factors, rest];
}

export function not(body: TextSet): TextSet {
  if (body === ANY_STRING) return NO_STRING;
  if (body === NO_STRING) return ANY_STRING;
  return body.kind === 'not' ? body.body : intern(`!${body.id}`, !body.nullable, { kind: 'not', body });
}

export function spaced(body: TextSet, phase: Phase): TextSet {
  if (body === ANY_STRING || body === NO_STRING) return body;
  return intern(`s${body.id}${phase}`, body.nullable, { kind: 'spaced', body, phase });
}

type Length = TextSet & { kind: 'repeat' };

const isLength = (set: TextSet): set is Length => set.kind === 'repeat' && set.body === ANY_CHAR;
const isUnbounded = (set: TextSet): set is Length => isLength(set) && set.max === Infinity;

/** The operands of a union or an intersection, or else the set alone. */
export function membersOf(kind: 'or' | 'and', set: TextSet): readonly TextSet[] {
  return set.kind === kind && 'members' in set ? set.members : [set];
}

function group(kind: 'or' | 'and', distinct: Set<TextSet>, written: readonly TextSet[]): TextSet {
  const [unit, zero] = kind === 'or' ? [NO_STRING, ANY_STRING] : [ANY_STRING, NO_STRING];
  distinct.delete(unit);
  if (distinct.has(zero)) return zero;
  const members = [...distinct].sort((a, b) => a.id - b.id);
  if (members.length < 2) return members[0] ?? unit;
  const opposes = (member: TextSet): boolean =>
    member.kind === 'not' && membersOf(kind, member.body).every((part) => distinct.has(part));
  if (members.some(opposes)) return zero;
  const nullable = kind === 'or' ? members.some((set) => set.nullable) : members.every((set) => set.nullable);
  return intern(kind + members.map((member) => member.id), nullable, { kind, members, written });
}

export function or(sets: readonly TextSet[]): TextSet {
  if (sets.length === 1) return sets[0];
  const members = new Set<TextSet>();
  const lists: (TextSet & { kind: 'finite' })[] = [];
  let ranges: Ranges = [];
  for (const set of sets.flatMap((operand) => membersOf('or', operand))) {
    if (set.kind === 'chars') ranges = combineRanges(ranges, set.ranges, (inA, inB) => inA || inB);
    else if (set.kind !== 'finite') members.add(set);
    else if (set !== NO_STRING) lists.push(set);
  }
  members.add(lists.length > 1 ? finite(lists.flatMap((list) => [...list.strings])) : (lists[0] ?? NO_STRING));
  return group('or', members.add(chars(ranges)), sets);
}

/** Lengths are met as intervals, so that large ones are compared without counting up to them. */
export function and(sets: readonly TextSet[]): TextSet {
  const members = new Set(sets.flatMap((operand) => membersOf('and', operand)));
  let [min, max] = [0, Infinity];
  for (const set of members) {
    if (!isLength(set)) continue;
    [min, max] = [Math.max(min, set.min), Math.min(max, set.max)];
    members.delete(set);
  }
  for (const set of members) {
    if (set.kind !== 'not' || !isLength(set.body)) continue;
    if (set.body.min <= min && set.body.max >= max) return NO_STRING;
    if (set.body.min <= min) min = Math.max(min, set.body.max + 1);
    else if (set.body.max >= max) max = Math.min(max, set.body.min - 1);
    else continue;
    members.delete(set);
  }
  if (max === 0 && min === 0) return [...members].every((set) => set.nullable) ? EMPTY_STRING : NO_STRING;
  return group('and', members.add(repeatText(ANY_CHAR, min, max)), sets);
}
