/** Sets of code points. */

/** Ascending points at which membership flips: `[48, 58]` is the ten digits. */
export type Ranges = readonly number[];

export const CODE_POINTS = 0x110000;

export function inRanges(ranges: Ranges, code: number): boolean {
  let low = 0;
  for (let high = ranges.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (ranges[middle] <= code) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}

export function combineRanges(a: Ranges, b: Ranges, keep: (inA: boolean, inB: boolean) => boolean): Ranges {
  const flips: number[] = [];
  for (const point of [...new Set([...a, ...b])].sort((x, y) => x - y)) {
    if (keep(inRanges(a, point), inRanges(b, point)) !== (flips.length % 2 === 1)) flips.push(point);
  }
  return flips;
}

export function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}
