import { fault, type Place, type PleachError, undecided } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import { codeName } from './chars.js';

/** A fatal error on its way to the caller that can tell its place. */
export class Flaw extends Error {
  readonly notes: readonly string[];
  /** Set for "could not tell", as in a diagnostic. */
  undecided = false;
  /** The range to blame, in the caller's units. Without one, the caller blames what it was reading. */
  start: number | undefined = undefined;
  end: number | undefined = undefined;

  constructor(message: string, ...notes: string[]) {
    super(message);
    this.notes = notes;
  }

  at(start: number, end?: number): this {
    this.start = start;
    this.end = end;
    return this;
  }

  placed(place: Place): PleachError {
    return (this.undecided ? undecided : fault)(place, this.message, ...this.notes);
  }
}

/** The document may be sound, but it cannot or may not be read. */
export function obstacle(message: string, ...notes: string[]): Flaw {
  return Object.assign(new Flaw(message, ...notes), { undecided: true });
}

const EXCESSES = {
  depth: ['elements are nested deeper', 'levels'],
  expansion: ['entities and includes add more', 'bytes'],
  attributes: ['this element has more attributes', ''],
  name: ['this name is longer', 'bytes'],
  text: ['this text or markup is longer', 'bytes'],
  nesting: ['entities, includes or groups are nested deeper', 'levels'],
} as const;

export function pastLimit(limits: Limits, limit: keyof typeof EXCESSES): Flaw {
  const [excess, unit] = EXCESSES[limit];
  return obstacle(
    `${excess} than the limit of ${limits[limit]} ${unit}`.trimEnd(),
    `if you trust this file, raise the limit with --max-${limit}`,
  );
}

export function forbiddenChar(code: number): Flaw {
  const cure =
    code === 0
      ? 'this may be a binary file, or UTF-16 without its byte-order mark'
      : 'remove it: not even a character reference can stand for it';
  return new Flaw(`the character ${codeName(code)} is not allowed in XML`, cure);
}
