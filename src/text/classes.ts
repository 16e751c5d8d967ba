/** The character classes that XML and its schemas name. */
import { combineRanges, type Ranges } from './ranges.js';
import { ANY_CHAR, and, chars, concat, finite, not, or, repeatText, type TextSet } from './terms.js';

/** One character that is in `a` and not in `b`. */
export function classMinus(a: TextSet, b: TextSet): TextSet {
  if (a.kind !== 'chars' || b.kind !== 'chars') return and([a, not(b)]);
  return chars(combineRanges(a.ranges, b.ranges, (inA, inB) => inA && !inB));
}

export const XML_CHARS: Ranges = [9, 11, 13, 14, 0x20, 0xd800, 0xe000, 0xfffe, 0x10000, 0x110000];
export const SPACE = chars([9, 11, 13, 14, 32, 33]);
export const NAME_START = chars([
  0x3a, 0x3b, 0x41, 0x5b, 0x5f, 0x60, 0x61, 0x7b, 0xc0, 0xd7, 0xd8, 0xf7, 0xf8, 0x300, 0x370, 0x37e, 0x37f, 0x2000,
  0x200c, 0x200e, 0x2070, 0x2190, 0x2c00, 0x2ff0, 0x3001, 0xd800, 0xf900, 0xfdd0, 0xfdf0, 0xfffe, 0x10000, 0xf0000,
]);
export const NAME_CHAR = or([NAME_START, chars([0x2d, 0x2f, 0x30, 0x3a, 0xb7, 0xb8, 0x300, 0x370, 0x203f, 0x2041])]);

/** One or more characters, none of them whitespace. */
export const WORD = repeatText(classMinus(ANY_CHAR, SPACE), 1, Infinity);

/** From `min` to `max` items with one space between them. No item may be empty or hold whitespace. */
export function listOf(item: TextSet, min: number, max: number): TextSet {
  const some = concat(item, repeatText(concat(finite([' ']), item), Math.max(0, min - 1), max - 1));
  return min === 0 ? repeatText(some, 0, 1) : some;
}

/** The strings that collapsing leaves as they are. */
export const COLLAPSED = listOf(WORD, 0, Infinity);
