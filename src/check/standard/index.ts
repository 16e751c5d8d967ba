import { type Source, undecided, wholeFile } from '../../base/diagnostic.js';

const SOURCES: ReadonlyMap<string, string> = new Map();

/** A module that comes with Pleach, by its `std:` name. */
export function standardModule(name: string): Source {
  const text = SOURCES.get(name);
  if (text === undefined)
    throw undecided(
      wholeFile(name),
      `there is no module "${name}"`,
      `the standard modules are ${[...SOURCES.keys()].join(', ')}`,
    );
  return { file: name, text };
}
