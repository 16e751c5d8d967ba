/** An engine that runs out of memory ends the process. A host that can see it coming lets a long evaluation stop first. */

import { type Place, type PleachError, undecided } from './diagnostic.js';

const STEPS_PER_LOOK = 4096;

let isLow = (): boolean => false;
let steps = 0;

export function watchMemory(probe: () => boolean): void {
  isLow = probe;
}

export function outOfMemory(place: Place): PleachError {
  const cure = 'if it does come to an end, raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES';
  return undecided(place, 'this needs more memory than the limit of the JavaScript heap', cure);
}

/** To be asked at each step of work that has no bound. */
export function isMemoryLow(): boolean {
  steps = (steps + 1) % STEPS_PER_LOOK;
  return steps === 0 && isLow();
}
