// The kernel is the WebAssembly half of the reader, in AssemblyScript. `npm run build:kernel` compiles it into bytes.ts.
// This file has its memory map, and its copy of the constants in shape.ts and rows.ts.

export const MAX_SHAPES: usize = 1 << 15;
export const MAX_NAME: usize = 64;
export const MAX_PROBES: usize = 8;

export const CAPACITY: usize = 17 << 14;
const PADDED: usize = CAPACITY + 128;

export const WINDOW: usize = 1024;
// Holds a name to be learnt or bytes to be counted, which may be wanted while the window is in use.
export const SCRATCH: usize = WINDOW + PADDED;
// Four integers for each tag: shape * 4 + kind, the flags of the gap before it, start, end. No tag is under 3 bytes.
export const TOKENS: usize = SCRATCH + PADDED;

// The trie of shapes, as a hash table from a shorter shape and a name to the longer one.
export const TABLE: usize = TOKENS + 6 * PADDED;
export const KEYS: usize = TABLE + 2 * PADDED;
// For each shape, what led to the next value last time: sixteen bytes, how many of them it took, and the longer shape.
// Attributes mostly come in the same order, so one comparison usually replaces the look-up.
export const GUESS_SIZE: usize = 32;
export const GUESSES: usize = KEYS + 4 * MAX_SHAPES;
export const NAMES: usize = GUESSES + GUESS_SIZE * MAX_SHAPES;

// What replay.as knows, and what it makes: rows, the move that opened each, its stack and its results.
export const MOVE_SLOTS: usize = 1 << 13;
export const MOVES: usize = NAMES + MAX_NAME * MAX_SHAPES;
export const ROWS: usize = MOVES + 32 * (MOVE_SLOTS + MAX_PROBES);
export const OPENERS: usize = ROWS + 10 * PADDED;
export const STACK: usize = OPENERS + 2 * PADDED;
export const RESULTS: usize = STACK + 1024;

export const START_TAG: u32 = 0;
export const EMPTY_TAG: u32 = 1;
export const END_TAG: u32 = 2;

export const GAP_SPACE: u32 = 1;
export const GAP_TEXT: u32 = 2;
export const GAP_MARKUP: u32 = 4;
export const GAP_SPELLED: u32 = 8;

// In bytes.
export const START: usize = 0;
export const CONTENT_START: usize = 4;
export const CONTENT_END: usize = 8;
export const END: usize = 12;
export const AFTER: usize = 16;
export const PARENT: usize = 20;
export const FLAGS: usize = 24;
export const ROW_SIZE: usize = 28;

export const AS_LAYOUT: u32 = 0;
export const AS_TEXT: u32 = 1;
export const UNRULED: u32 = 4;
export const RULING: u32 = 7;
export const AT_END_SHIFT: u32 = 3;
export const MIXED: u32 = 1 << 6;
export const SCHEMA_LAYOUT: u32 = 1 << 7;
export const NEEDS_DOCTYPE: u32 = 1 << 9;
