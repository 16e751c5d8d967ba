/** Differences that involve a wide interleave, taken part by part instead of through its 2ⁿ states. */
import { ANY_ATTRIBUTES } from './attributes.js';
import { isNullable } from './expansion.js';
import { ANY_NAME, intersectNames, type NameSet, NO_NAME, subtractNames, uniteNames } from './name-set.js';
import { alphabetOf } from './traverse.js';
import {
  ANY,
  alt,
  altOf,
  deferred,
  EMPTY,
  element,
  interleave,
  isItem,
  membersOf,
  NONE,
  star,
  TEXT,
  type Type,
  unfold,
} from './type.js';

type Subtract = (a: Type, b: Type) => Type;

/** Below this, exploring the states is cheap. */
const WIDE = 4;

/** The kinds of item that a type uses. */
interface Range {
  readonly names: NameSet;
  readonly text: boolean;
}

function rangeOf(type: Type): Range {
  const items = alphabetOf(type);
  return {
    names: items.reduce((names, item) => (item.kind === 'element' ? uniteNames(names, item.names) : names), NO_NAME),
    text: items.some((item) => item.kind === 'text'),
  };
}

const overlap = (a: Range, b: Range): boolean => (a.text && b.text) || intersectNames(a.names, b.names) !== NO_NAME;
const complement = ({ names, text }: Range): Range => ({ names: subtractNames(ANY_NAME, names), text: !text });

/** The parts of a wide interleave, which may be optional as a whole. */
function shuffleOf(type: Type): { parts: readonly Type[]; optional: boolean } | undefined {
  const members = membersOf(unfold(type));
  const solid = members.filter((member) => member !== EMPTY);
  const core = solid.length === 1 ? unfold(solid[0]) : NONE;
  if (core.kind !== 'interleave' || core.members.length < WIDE) return undefined;
  return { parts: core.members, optional: members.length > 1 };
}

/** `a \ b`, or undefined where neither shortcut applies. */
export function subtractFromShuffles(a: Type, b: Type, subtract: Subtract): Type | undefined {
  const target = shuffleOf(b);
  if (target) {
    const rest = subtractShuffle(a, target.parts, subtract);
    return rest && target.optional
      ? subtract(
          deferred(() => rest),
          EMPTY,
        )
      : rest;
  }
  const source = shuffleOf(a);
  const loop = source && unfold(b);
  if (loop?.kind !== 'repeat' || loop.min > 0 || loop.max < Infinity) return undefined;
  if (!source || !membersOf(loop.body).map(unfold).every(isItem)) return undefined;
  return altOf(source.parts.map((part, i) => interleave(source.parts.with(i, subtract(part, b)))));
}

/** Where the parts use disjoint names, a value fits iff for each part, its items of those names do. */
function subtractShuffle(a: Type, parts: readonly Type[], subtract: Subtract): Type | undefined {
  const ranges = parts.map(rangeOf);
  let used: Range = { names: NO_NAME, text: false };
  for (const range of ranges) {
    if (overlap(used, range)) return undefined;
    used = { names: uniteNames(used.names, range.names), text: used.text || range.text };
  }
  const strays = subtractProjection(a, EMPTY, complement(used), subtract);
  return altOf([
    strays,
    ...parts.map((part, i) => (part === star(TEXT) ? NONE : subtractProjection(a, part, ranges[i], subtract))),
  ]);
}

/** The values of `a` whose items within `range` do not form a value of `part`. */
function subtractProjection(a: Type, part: Type, range: Range, subtract: Subtract): Type {
  const others = complement(range);
  const rival = interleave([part, star(alt(element(others.names, ANY_ATTRIBUTES, ANY), others.text ? TEXT : NONE))]);
  const source = shuffleOf(a);
  if (!source) return subtract(a, rival);
  const concerned = source.parts.filter((member) => overlap(rangeOf(member), range));
  // Texts that are adjacent in one part need not be in the shuffle, so such a part cannot be taken alone.
  if (concerned.some((member) => rangeOf(member).text)) return subtract(a, rival);
  const unconcerned = source.parts.filter((member) => !concerned.includes(member));
  const rest = interleave([...unconcerned, subtract(interleave(concerned), rival)]);
  return source.optional && !isNullable(part) ? alt(rest, EMPTY) : rest;
}
