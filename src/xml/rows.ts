/** The layout of a tree's index, and the flags that the scanners, the builder and its observer pass to each other. */

/** The columns of a row. END is -1 while the element is open. */
export const START = 0;
export const CONTENT_START = 1;
export const CONTENT_END = 2;
export const END = 3;
export const AFTER = 4;
export const PARENT = 5;
export const FLAGS = 6;
export const COLUMNS = 7;

/** How a gap between tags is read. It takes three bits, and FLAGS holds two: before the element, and at its end. */
export const AS_LAYOUT = 0;
export const AS_TEXT = 1;
export const AS_REPLACED = 2;
export const AS_COLLAPSED = 3;
/** Whitespace that is layout unless text follows in the same element. */
export const UNRULED = 4;
export const RULING = 7;
export const AT_END_SHIFT = 3;

/** The other bits of FLAGS. */
export const MIXED = 1 << 6;
export const SCHEMA_LAYOUT = 1 << 7;
export const TAG_NEEDS_DOCTYPE = 1 << 8;
export const NEEDS_DOCTYPE = 1 << 9;

/** What a gap holds. */
export const GAP_SPACE = 1;
export const GAP_TEXT = 2;
/** A comment, an instruction, or a reference to an entity. */
export const GAP_MARKUP = 4;
/** A character reference or a CDATA section. */
export const GAP_SPELLED = 8;

/** Only text that begins this early in an element makes the whitespace before it text. */
export const LOOKAHEAD = 1 << 20;
