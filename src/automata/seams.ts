/**
 * Text has no seams: where a concatenation puts two texts side by side, the value has one. Sealing a type
 * replaces each run of texts by one text whose set of strings is the concatenation.
 */
import { cached } from '../base/memo.js';
import { ANY_STRING, concatText, literal, nonEmpty, starText, type TextSet, uniteText } from '../text/text-set.js';
import { expand, isNullable } from './expansion.js';
import { alphabetOf, hasText } from './traverse.js';
import { altOf, deferred, EMPTY, intern, membersOf, partsOf, seq, star, TEXT, type Type, textNode } from './type.js';

/** What is known of a type's texts, erring towards true. */
interface Profile {
  readonly nullable: boolean;
  readonly starts: boolean;
  readonly ends: boolean;
  readonly seam: boolean;
}

const TEXTLESS: Profile = { nullable: true, starts: false, ends: false, seam: false };
const UNKNOWN: Profile = { nullable: true, starts: true, ends: true, seam: true };
const profiles = new WeakMap<Type, Profile>();

/** Beyond this many states in one run of texts, the run is taken to be any text. */
const LONGEST_RUN = 64;
const DEEPEST_PROFILE = 200;

function profileOf(type: Type, depth = 0): Profile {
  const known = profiles.get(type);
  if (known) return known;
  if (depth > DEEPEST_PROFILE) return UNKNOWN;
  // A cycle meets this entry.
  profiles.set(type, UNKNOWN);
  const profile = analyse(type, (operand) => profileOf(operand, depth + 1));
  profiles.set(type, profile);
  return profile;
}

function analyse(type: Type, of: (operand: Type) => Profile): Profile {
  switch (type.kind) {
    case 'empty':
      return TEXTLESS;
    case 'text':
      return { nullable: false, starts: true, ends: true, seam: false };
    case 'deferred':
      return of(type.target);
    case 'seq':
      return partsOf(type)
        .map((part) => of(part))
        .reduce((a, b) => ({
          nullable: a.nullable && b.nullable,
          starts: a.starts || (a.nullable && b.starts),
          ends: b.ends || (b.nullable && a.ends),
          seam: a.seam || b.seam || (a.ends && b.starts),
        }));
    case 'alt':
      return anyOf(type.members.map((member) => of(member)));
    case 'interleave': {
      const parts = anyOf(type.members.map((member) => of(member)));
      return { ...parts, seam: parts.seam || type.members.filter(hasText).length > 1 };
    }
    case 'repeat': {
      const body = of(type.body);
      const isPlain = (member: Type): boolean => member === TEXT || !(of(member).starts || of(member).ends);
      const mixed = type.min <= 1 && membersOf(type.body).every(isPlain);
      return {
        ...body,
        nullable: body.nullable || type.min === 0,
        seam: body.seam || (body.starts && body.ends && !mixed),
      };
    }
    default:
      return { ...TEXTLESS, nullable: false };
  }
}

function anyOf(parts: readonly Profile[]): Profile {
  const some = (key: keyof Profile): boolean => parts.some((part) => part[key]);
  return { nullable: some('nullable'), starts: some('starts'), ends: some('ends'), seam: some('seam') };
}

/** The values that the words of `type` make once their adjacent texts are joined. Only the top level is sealed. */
export function seal(type: Type): Type {
  const profile = profileOf(type);
  if (!profile.seam || !hasText(type)) return type;
  return intern(type, 'sealed', () => {
    const sealed = deferred(() => joinTexts(type));
    profiles.set(sealed, { ...profile, seam: false });
    return sealed;
  });
}

export function concat(a: Type, b: Type): Type {
  return seal(seq(a, b));
}

function joinTexts(type: Type): Type {
  const runs = textRuns(type);
  if (!runs) return star(altOf([TEXT, ...alphabetOf(type)]));
  const texts = [...runs].map(([end, strings]) => seq(textNode(strings), withoutText(end)));
  return altOf([withoutText(type), ...texts]);
}

function withoutText(type: Type): Type {
  const { nullable, edges } = expand(type);
  const terms = edges.filter(({ item }) => item.kind !== 'text').map(({ item, next }) => seq(item, seal(next)));
  return altOf(nullable ? [EMPTY, ...terms] : terms);
}

type Row = Map<Type, TextSet>;

function add(row: Row, state: Type, strings: TextSet): void {
  const before = row.get(state);
  const any = nonEmpty(ANY_STRING);
  row.set(state, before === any || strings === any ? any : uniteText(before ? [before, strings] : [strings]));
}

/** For each state that texts alone lead to, the strings that lead there. Kleene's elimination of states. */
function textRuns(start: Type): Row | undefined {
  const rowOf = (state: Type): Row => {
    const row: Row = new Map();
    for (const { item, next } of expand(state).edges) if (item.kind === 'text') add(row, next, nonEmpty(item.strings));
    return row;
  };
  const result = rowOf(start);
  const rows = new Map([...result.keys()].map((state) => [state, rowOf(state)]));
  for (const row of rows.values()) {
    for (const state of row.keys()) cached(rows, state, () => rowOf(state));
    if (rows.size > LONGEST_RUN) return undefined;
  }
  for (const [state, row] of rows) {
    rows.delete(state);
    const loop = row.get(state);
    for (const other of [result, ...rows.values()]) {
      const arrival = other.get(state);
      if (!arrival) continue;
      const stay = loop && arrival !== nonEmpty(ANY_STRING) ? concatText(arrival, starText(loop)) : arrival;
      other.set(state, stay);
      for (const [next, strings] of row) if (next !== state) add(other, next, concatText(stay, strings));
    }
  }
  return new Map(
    [...result].map(([state, strings]) => [state, strings === nonEmpty(ANY_STRING) ? ANY_STRING : strings]),
  );
}

/** The strings that are values of a sealed type. */
export function stringsOf(type: Type): TextSet {
  const { nullable, edges } = expand(type);
  const texts = edges.flatMap(({ item, next }) => (item.kind === 'text' && isNullable(next) ? [item.strings] : []));
  return nullable ? uniteText([literal(''), ...texts]) : nonEmpty(uniteText(texts));
}
