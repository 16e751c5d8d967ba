/** The first index below `count` whose key is at least `wanted`, or `count`. Keys must not fall. */
export function firstAtLeast(count: number, keyAt: (index: number) => number, wanted: number): number {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >> 1;
    if (keyAt(middle) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}
