// Finds tags, sixteen bytes at a time. It reads what is common (text, character references, comments, CDATA, and tags
// whose shape it has been taught) and stops before anything else, sound or not, so it never has to explain a fault.
// A zero byte follows the input. No rule accepts one, so no loop needs another test for the end.
import {
  EMPTY_TAG, END_TAG, GAP_MARKUP, GAP_SPACE, GAP_SPELLED, GAP_TEXT, GUESS_SIZE, GUESSES, KEYS, MAX_NAME, MAX_PROBES,
  NAMES, SCRATCH, START_TAG, TABLE, TOKENS, WINDOW,
} from './layout';

const LT: u32 = 0x3c;
const GT: u32 = 0x3e;
const AMP: u32 = 0x26;
const SLASH: u32 = 0x2f;
const EQUALS: u32 = 0x3d;
const HYPHEN: u32 = 0x2d;
const BRACKET: u32 = 0x5d;
const SEMICOLON: u32 = 0x3b;
const QUOTE: u32 = 0x22;
const APOSTROPHE: u32 = 0x27;
// "<!--" and "<![CDATA", as little-endian words.
const COMMENT_START: u32 = 0x2d2d213c;
const CDATA_START: u64 = 0x41544144435b213c;

@inline function byte(p: usize): u32 {
  return load<u8>(p);
}

@inline function equal(bytes: v128, wanted: u32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>wanted));
}

@inline function isSpace(code: u32): bool {
  return code <= 32 && ((<u64>0x100002600 >> code) & 1) != 0;
}

// The first byte that is one of the three, or a control character other than whitespace, or not ASCII.
@inline function seek(p: usize, a: u32, b: u32, c: u32): usize {
  while (true) {
    const bytes = v128.load(p);
    const breaks = v128.or(equal(bytes, 10), v128.or(equal(bytes, 9), equal(bytes, 13)));
    const odd = v128.andnot(i8x16.lt_s(bytes, i8x16.splat(32)), breaks);
    const found = i8x16.bitmask(v128.or(v128.or(odd, equal(bytes, a)), v128.or(equal(bytes, b), equal(bytes, c))));
    if (found) return p + ctz(found);
    p += 16;
  }
}

@inline function skipSpace(p: usize): usize {
  while (isSpace(byte(p))) p++;
  return p;
}

// Past a run of characters beyond ASCII that XML allows, and the single spaces between them.
function skipWide(p: usize): usize {
  while (true) {
    const word = load<u32>(p);
    if ((word & 0xc0e0) == 0x80c0) {
      if ((word & 0x1e) == 0) return p;
      p += 2;
    } else if ((word & 0xc0c0f0) == 0x8080e0) {
      const code = ((word & 0x0f) << 12) | ((word & 0x3f00) >> 2) | ((word >> 16) & 0x3f);
      if (code < 0x800 || code - 0xd800 < 0x800 || code >= 0xfffe) return p;
      p += 3;
    } else if ((word & 0xc0c0c0f8) == 0x808080f0) {
      if ((((word & 7) << 2) | ((word >> 12) & 3)) - 1 > 15) return p;
      p += 4;
    } else if ((word & 0x80ff) == 0x8020) p++;
    else return p;
  }
}

// Past a predefined or numeric reference to a character that is not whitespace, or 0.
function skipReference(p: usize): usize {
  const word = load<u32>(p + 1);
  // "lt;", "gt;", "amp;", "quot", "apos"
  if ((word & 0xffffff) == 0x3b746c || (word & 0xffffff) == 0x3b7467) return p + 4;
  if (word == 0x3b706d61) return p + 5;
  if (word == 0x746f7571 || word == 0x736f7061) return byte(p + 5) == SEMICOLON ? p + 6 : 0;
  if (byte(p + 1) != 0x23) return 0;
  const hex = byte(p + 2) == 0x78;
  const limit = p + 12;
  let code: u32 = 0;
  for (p += hex ? 3 : 2; byte(p) != SEMICOLON; p++) {
    let digit = byte(p) - 0x30;
    if (digit > 9) {
      digit = (byte(p) | 0x20) - 0x61;
      if (!hex || digit > 5) return 0;
      digit += 10;
    }
    code = code * (hex ? 16 : 10) + digit;
    if (code > 0x10ffff || p > limit) return 0;
  }
  return code <= 32 || code - 0xd800 < 0x800 || code - 0xfffe < 2 ? 0 : p + 1;
}

// Past the next two of `mark` in a row, or 0.
function skipToPair(p: usize, mark: u32): usize {
  while (true) {
    p = seek(p, mark, mark, mark);
    if (byte(p) != mark) {
      const next = skipWide(p);
      if (next == p) return 0;
      p = next;
    } else if (byte(++p) == mark) return p + 1;
  }
}

// Past the comment whose text starts here, or 0.
function skipComment(p: usize): usize {
  p = skipToPair(p, HYPHEN);
  return p != 0 && byte(p) == GT ? p + 1 : 0;
}

// Past the CDATA section whose text starts here, or 0 if it may be blank.
function skipSection(p: usize): usize {
  if (byte(skipSpace(p)) == BRACKET) return 0;
  for (p = skipToPair(p, BRACKET); p != 0; p = skipToPair(p - 1, BRACKET)) if (byte(p) == GT) return p + 1;
  return 0;
}

// Past the value that starts here, after its quote, or 0.
@inline function skipValue(p: usize): usize {
  const quote = byte(p - 1);
  const quotes = v128.load8_splat(p - 1);
  while (true) {
    const bytes = v128.load(p);
    const marks = v128.or(i8x16.eq(bytes, quotes), v128.or(equal(bytes, LT), equal(bytes, AMP)));
    const found = i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, i8x16.splat(32))));
    if (!found) {
      p += 16;
      continue;
    }
    p += ctz(found);
    const code = byte(p);
    if (code == quote) return p + 1;
    const next = code == AMP ? skipReference(p) : isSpace(code) ? p + 1 : skipWide(p);
    if (next <= p) return 0;
    p = next;
  }
}

@inline function nameLength(start: usize): usize {
  let p = start;
  while (true) {
    const bytes = v128.load(p);
    const marks = v128.or(equal(bytes, EQUALS), v128.or(equal(bytes, GT), equal(bytes, SLASH)));
    const found = i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, i8x16.splat(32))));
    if (found) return p + ctz(found) - start;
    p += 16;
  }
}

@inline function keyOf(shorter: u32, length: usize): u32 {
  return (shorter << 8) | <u32>length;
}

@inline function firstSlot(key: u32, name: usize, length: usize): usize {
  const head = load<u64>(name);
  const sample = length >= 8 ? head ^ rotl<u64>(load<u64>(name + length - 8), 29) : head << (64 - 8 * <u64>length);
  return <usize>(((sample ^ (sample >> 32) ^ key) * 0x9e3779b97f4a7c15) >> 48);
}

@inline function commonLength(a: v128, b: v128): usize {
  return <usize>ctz(~i8x16.bitmask(i8x16.eq(a, b)));
}

@inline function sameBytes(a: usize, b: usize, length: usize): bool {
  let same: usize = 0;
  while (true) {
    const more = commonLength(v128.load(a + same), v128.load(b + same));
    same += more;
    if (same >= length) return true;
    if (more < 16) return false;
  }
}

// The shape that this name makes of a shorter one, or 0.
@inline function lookUp(shorter: u32, name: usize, length: usize): u32 {
  if (length - 1 >= MAX_NAME) return 0;
  const key = keyOf(shorter, length);
  let slot = firstSlot(key, name, length);
  for (const last = slot + MAX_PROBES; slot < last; slot++) {
    const shape = <u32>load<u16>(2 * slot, TABLE);
    if (shape == 0) break;
    if (load<u32>(4 * shape, KEYS) == key && sameBytes(name, NAMES + MAX_NAME * shape, length)) return shape;
  }
  return 0;
}

// Adds a shape whose last name is in SCRATCH. One that does not fit is left to the other scanner.
export function learn(shape: u32, shorter: u32, length: usize): void {
  if (length > MAX_NAME) return;
  const key = keyOf(shorter, length);
  store<u32>(4 * shape, key, KEYS);
  memory.copy(NAMES + MAX_NAME * shape, SCRATCH, length);
  let slot = firstSlot(key, SCRATCH, length);
  for (const last = slot + MAX_PROBES; slot < last; slot++) {
    if (load<u16>(2 * slot, TABLE) != 0) continue;
    store<u16>(2 * slot, shape, TABLE);
    return;
  }
}

export function forget(): void {
  memory.fill(TABLE, 0, NAMES - TABLE);
}

// Past the tag that starts here, or 0. It stores the first integer of the token.
@inline function skipTag(p: usize, token: usize): usize {
  let kind = byte(++p) == SLASH ? END_TAG : START_TAG;
  if (kind == END_TAG) p++;
  let length = nameLength(p);
  let shape = lookUp(0, p, length);
  if (shape == 0) return 0;
  p += length;
  if (kind == END_TAG && byte(p) != GT) {
    p = skipSpace(p);
    if (byte(p) != GT) return 0;
  }
  while (byte(p) != GT) {
    const guess = GUESS_SIZE * shape;
    const guessed = <usize>load<u32>(guess, GUESSES + 16);
    if (guessed - 1 < commonLength(v128.load(p), v128.load(guess, GUESSES))) {
      shape = load<u32>(guess, GUESSES + 20);
      p += guessed;
    } else {
      const start = p;
      p = skipSpace(p);
      if (byte(p) == GT) break;
      if (byte(p) == SLASH) {
        if (byte(++p) != GT) return 0;
        kind = EMPTY_TAG;
        break;
      }
      if (p == start) return 0;
      length = nameLength(p);
      shape = lookUp(shape, p, length);
      p = skipSpace(p + length);
      if (shape == 0 || byte(p) != EQUALS) return 0;
      p = skipSpace(p + 1) + 1;
      if (byte(p - 1) != QUOTE && byte(p - 1) != APOSTROPHE) return 0;
      v128.store(guess, v128.load(start), GUESSES);
      store<u32>(guess, p - start, GUESSES + 16);
      store<u32>(guess, shape, GUESSES + 20);
    }
    p = skipValue(p);
    if (p == 0) return 0;
  }
  store<u32>(token, 4 * shape + kind);
  return p + 1;
}

// Reads the window from `from` for as long as it can, and gives the number of tags. `base` is added to offsets.
// One more token follows them, with the flags of the unfinished gap and the offset at which reading stopped.
export function scan(from: usize, base: usize, gap: u32): u32 {
  let p = WINDOW + from;
  let token = TOKENS;
  const shift = base - WINDOW;
  while (true) {
    if (byte(p) != LT) {
      if (!(gap & GAP_TEXT)) {
        const start = p;
        p = skipSpace(p);
        if (p > start) gap |= GAP_SPACE;
      }
      if (byte(p) != LT) {
        const start = p;
        p = seek(p, LT, AMP, BRACKET);
        if (p > start) gap |= GAP_TEXT;
      }
    }
    const code = byte(p);
    let next: usize;
    if (code != LT) {
      if (code == AMP) next = skipReference(p);
      else if (code != BRACKET) next = skipWide(p);
      else next = byte(p + 1) == 0 || (byte(p + 1) == BRACKET && (byte(p + 2) == GT || byte(p + 2) == 0)) ? 0 : p + 1;
      if (next <= p) break;
      gap |= code == AMP ? GAP_TEXT | GAP_SPELLED : GAP_TEXT;
    } else if (load<u64>(p) == CDATA_START && byte(p + 8) == 0x5b) {
      next = skipSection(p + 9);
      if (next == 0) break;
      gap |= GAP_TEXT | GAP_SPELLED | GAP_MARKUP;
    } else if (load<u32>(p) == COMMENT_START) {
      next = skipComment(p + 4);
      if (next == 0) break;
      gap |= GAP_MARKUP;
    } else {
      next = skipTag(p, token);
      if (next == 0) break;
      store<u32>(token, gap, 4);
      store<u32>(token, p + shift, 8);
      store<u32>(token, next + shift, 12);
      token += 16;
      gap = 0;
    }
    p = next;
  }
  store<u32>(token, gap, 4);
  store<u32>(token, p + shift, 8);
  return <u32>((token - TOKENS) >> 4);
}

// The line breaks in the first 16 * `blocks` bytes of SCRATCH: each LF, and each CR that no LF follows.
export function countBreaks(blocks: usize): u32 {
  let count: u32 = 0;
  for (let p = SCRATCH, end = p + 16 * blocks; p < end; p += 16) {
    const bytes = v128.load(p);
    count += popcnt(i8x16.bitmask(v128.or(equal(bytes, 10), v128.andnot(equal(bytes, 13), equal(v128.load(p, 1), 10)))));
  }
  return count;
}

// The same for characters: every byte but those that continue one.
export function countChars(blocks: usize): u32 {
  let count: u32 = 0;
  for (let p = SCRATCH, end = p + 16 * blocks; p < end; p += 16) {
    count += popcnt(i8x16.bitmask(i8x16.gt_s(v128.load(p), i8x16.splat(-65))));
  }
  return count;
}
