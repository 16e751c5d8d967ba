/** A binary heap. Of equal priorities, the one added first comes out first. */
export class Heap<T> {
  private readonly entries: { priority: number; serial: number; value: T }[] = [];
  private added = 0;

  add(priority: number, value: T): void {
    let i = this.entries.push({ priority, serial: this.added++, value }) - 1;
    while (i > 0 && this.lift(i)) i = (i - 1) >> 1;
  }

  take(): T | undefined {
    const { entries } = this;
    const first = entries[0];
    const last = entries.pop();
    if (!last || last === first) return last?.value;
    entries[0] = last;
    for (let child = 1; child < entries.length; child = 2 * child + 1) {
      if (child + 1 < entries.length && this.precedes(child + 1, child)) child++;
      if (!this.lift(child)) break;
    }
    return first.value;
  }

  private precedes(i: number, j: number): boolean {
    const { entries } = this;
    return (entries[i].priority - entries[j].priority || entries[i].serial - entries[j].serial) < 0;
  }

  /** Swaps an entry with its parent if it belongs above it. */
  private lift(i: number): boolean {
    const parent = (i - 1) >> 1;
    if (!this.precedes(i, parent)) return false;
    [this.entries[i], this.entries[parent]] = [this.entries[parent], this.entries[i]];
    return true;
  }
}
