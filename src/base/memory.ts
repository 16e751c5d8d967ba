/** An engine that runs out of memory ends the process. A host that can see it coming lets a long evaluation stop first. */

const STEPS_PER_LOOK = 4096;

let isLow = (): boolean => false;
let steps = 0;

export function watchMemory(probe: () => boolean): void {
  isLow = probe;
}

/** To be asked at each step of work that has no bound. */
export function isMemoryLow(): boolean {
  steps = (steps + 1) % STEPS_PER_LOOK;
  return steps === 0 && isLow();
}
