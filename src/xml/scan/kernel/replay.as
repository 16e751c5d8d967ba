// Turns runs of tokens into rows, as builder.ts would, by moves that replay.ts has worked out. It takes only whole
// elements, and gives up on one as soon as anything in it has no move, so there is never a half-done step to hand over.
import {
  AFTER, AS_LAYOUT, AS_TEXT, AT_END_SHIFT, CONTENT_END, CONTENT_START, END, END_TAG, FLAGS, GAP_SPACE, GAP_TEXT,
  MAX_PROBES, MIXED, MOVE_SLOTS, MOVES, NEEDS_DOCTYPE, OPENERS, PARENT, RESULTS, ROW_SIZE, ROWS, RULING, SCHEMA_LAYOUT,
  STACK, START, START_TAG, TOKENS, UNRULED,
} from './layout';

// A move is eight integers. The first two are its key: the state, and the shape (0 for an end tag) with the gap.
const MOVE_SIZE: usize = 32;
// The ruling of the gap with any other flags of the new row, or -1 if the builder must see this tag.
const MOVE_FLAGS: usize = 8;
const MOVE_INNER: usize = 12;
const MOVE_AFTER: usize = 16;
const MOVE_ELEMENT: usize = 20;

// Fills in the move whose key has just been stored.
@external('host', 'workOut')
declare function workOut(slot: usize, state: u32, shape: u32, gap: u32): void;

// The address of the move, or 0.
@inline function moveOf(state: u32, shape: u32, gap: u32): usize {
  const key = (<u64>state << 32) | <u64>((shape << 4) | gap);
  let slot = <usize>((key * 0x9e3779b97f4a7c15) >> 51);
  for (const last = slot + MAX_PROBES; slot < last; slot++) {
    const move = MOVES + MOVE_SIZE * slot;
    if (load<u64>(move) == 0) {
      store<u64>(move, key);
      store<i32>(move, -1, MOVE_FLAGS);
      workOut(slot, state, shape, gap);
    }
    if (load<u64>(move) == key) return load<i32>(move, MOVE_FLAGS) < 0 ? 0 : move;
  }
  return 0;
}

export function forgetMoves(): void {
  memory.fill(MOVES, 0, MOVE_SIZE * (MOVE_SLOTS + MAX_PROBES));
}

// Rows are numbered as in the tree. The first in ROWS stands for the parent, and only its flags are used.
@inline function rowAt(row: u32, firstRow: u32): usize {
  return ROWS + ROW_SIZE * (row - firstRow + 1);
}

// The rule for documents without a type. A window is shorter than the lookahead.
function rule(parent: usize, next: usize, gap: u32, firstRow: u32): u32 {
  const flags = load<u32>(parent, FLAGS);
  if (flags & MIXED) return gap & (GAP_SPACE | GAP_TEXT) ? AS_TEXT : AS_LAYOUT;
  if (!(gap & GAP_TEXT)) return gap & GAP_SPACE ? UNRULED : AS_LAYOUT;
  store<u32>(parent, flags | MIXED, FLAGS);
  for (let child = parent + ROW_SIZE; child < next; child = rowAt(load<u32>(child, AFTER), firstRow)) {
    const own = load<u32>(child, FLAGS);
    if ((own & RULING) == UNRULED) store<u32>(child, own ^ UNRULED ^ AS_TEXT, FLAGS);
  }
  return AS_TEXT;
}

@inline function raise(row: usize, flags: u32): void {
  store<u32>(row, load<u32>(row, FLAGS) | flags, FLAGS);
}

// Takes as many siblings as it can from token `first` on, and gives the number of their rows. RESULTS then has the
// first token not taken, the parent's flags, and the last sibling's place in OPENERS.
export function replay(first: u32, count: u32, state: u32, parent: u32, flags: u32, firstRow: u32, maxDepth: u32): u32 {
  let rows: u32 = 0;
  let taken: u32 = 0;
  let depth: u32 = 0;
  // The innermost open element, as a number and as an address.
  let open = parent;
  let row = ROWS;
  store<u32>(row, flags, FLAGS);
  for (let i = first; i < count; i++) {
    const token = TOKENS + 16 * i;
    const shape = load<u32>(token) >> 2;
    const kind = load<u32>(token) & 3;
    const end = load<u32>(token, 12);
    let gap = load<u32>(token, 4);
    let start = load<u32>(token, 8);
    if (kind != END_TAG) {
      const move = depth < maxDepth ? moveOf(state, shape, gap) : 0;
      if (move == 0) break;
      const child = rowAt(firstRow + rows, firstRow);
      let own = load<u32>(move, MOVE_FLAGS);
      if ((own & RULING) != UNRULED) raise(row, SCHEMA_LAYOUT);
      // The parent's first text changes rows that are not here.
      else if (depth == 0 && gap & GAP_TEXT && !(flags & MIXED)) break;
      else own = (own & ~RULING) | rule(row, child, gap, firstRow);
      store<u32>(child, start, START);
      store<u32>(child, end, CONTENT_START);
      store<u32>(child, open, PARENT);
      store<u32>(child, own, FLAGS);
      store<u32>(4 * rows, (move - MOVES) / MOVE_SIZE, OPENERS);
      store<usize>(4 * depth++, move, STACK);
      open = firstRow + rows++;
      row = child;
      state = load<u32>(move, MOVE_INNER);
      if (kind == START_TAG) continue;
      gap = 0;
      start = end;
    }
    if (depth == 0) break;
    const opener = load<usize>(4 * --depth, STACK);
    if (kind == END_TAG && load<u32>(opener, MOVE_ELEMENT) != shape) break;
    const move = moveOf(state, 0, gap);
    if (move == 0) break;
    const after = firstRow + rows;
    let ruling = load<u32>(move, MOVE_FLAGS);
    if (ruling != UNRULED) raise(row, SCHEMA_LAYOUT);
    else if (after > open + 1) ruling = rule(row, rowAt(after, firstRow), gap, firstRow);
    else ruling = gap & (GAP_SPACE | GAP_TEXT) ? AS_TEXT : AS_LAYOUT;
    raise(row, ruling << AT_END_SHIFT);
    store<u32>(row, start, CONTENT_END);
    store<u32>(row, end, END);
    store<u32>(row, after, AFTER);
    const closed = open;
    const inherited = load<u32>(row, FLAGS) & NEEDS_DOCTYPE;
    open = load<u32>(row, PARENT);
    row = depth > 0 ? rowAt(open, firstRow) : ROWS;
    raise(row, inherited);
    state = load<u32>(opener, MOVE_AFTER);
    if (depth > 0) continue;
    taken = rows;
    store<u32>(RESULTS, i + 1);
    store<u32>(RESULTS, load<u32>(ROWS, FLAGS), 4);
    store<u32>(RESULTS, closed - firstRow, 8);
  }
  return taken;
}
