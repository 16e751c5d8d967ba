/** The options that several commands share, and what they come to. */
import { existsSync } from 'node:fs';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import type { Resolver } from '../base/resolver.js';
import { type Options, usageError, type Values } from './command.js';
import { fileResolver, pathOf, systemCatalogs } from './files/resolver.js';

const LIMITS: Record<keyof Limits, string> = {
  depth: 'levels of element nesting',
  expansion: 'bytes that entities and includes may add',
  attributes: 'attributes on one element',
  name: 'bytes in one name',
  text: 'bytes in one text, comment or attribute value',
  unzipped: 'bytes of one file after gunzip',
  errors: 'validation errors reported for one document',
  states: 'automaton states for one question about types',
  nesting: 'levels of nesting in a program',
};

const UNITS: Record<string, number> = { G: 1e9, M: 1e6, k: 1e3, '': 1 };

function abbreviated(count: number): string {
  const [unit, size] = Object.entries(UNITS).find(([, size]) => count % size === 0) ?? ['', 1];
  return `${count / size}${unit}`;
}

type LimitOptions = { readonly [K in keyof Limits as `max-${K}`]: { about: string; value: string } };

/** For every command that loads a program or a schema. */
export const LOADING = {
  catalog: {
    value: 'FILE',
    repeats: true,
    about: "an XML catalog for public ids and URLs (default: XML_CATALOG_FILES, else the system's)",
  },
  ...(Object.fromEntries(
    Object.entries(LIMITS).map(([name, about]) => [
      `max-${name}`,
      { value: 'N', group: 'Limits', about: `${about} (${abbreviated(DEFAULT_LIMITS[name as keyof Limits])})` },
    ]),
  ) as unknown as LimitOptions),
} as const satisfies Options;

/** For every command that reads documents. */
export const READING = {
  glob: { value: 'PATTERN', repeats: true, group: 'Input', about: 'the files to take from a folder (default: *.xml)' },
  'files-from': { value: 'LIST', group: 'Input', about: 'also take the files named in LIST, one a line; - for a pipe' },
  xinclude: { group: 'Input', about: 'replace xi:include elements by what they name' },
  allow: { value: 'DIR', repeats: true, group: 'Input', about: "let documents' entities and includes read from DIR" },
  jobs: { value: 'N', short: 'j', group: 'Input', about: 'work on N files at a time (default: as many as pay)' },
  ...LOADING,
} as const satisfies Options;

export const NAMING = {
  ns: {
    value: 'PREFIX=URI',
    repeats: true,
    about: "bind a prefix, or with =URI the unprefixed names (default: as the document's root does)",
  },
} as const satisfies Options;

export const WATCHING = {
  watch: { short: 'w', about: 'start again whenever a program, schema or input changes' },
} as const satisfies Options;

function positiveNumber(flag: string, text: string): number {
  const [, digits, unit] = /^(\d[\d_]*(?:e\d+)?)([kmg]?)$/i.exec(text) ?? [];
  const scale = UNITS[unit] ?? UNITS[unit?.toUpperCase()] ?? UNITS.k;
  const number = Number(digits?.replaceAll('_', '')) * scale;
  if (number >= 1) return number;
  throw usageError(`--${flag} needs a whole number above 0, such as 8, 500k or 2G, not \`${text}\``);
}

export function threadsOf({ jobs }: Values<typeof READING>): number | undefined {
  return jobs === undefined ? undefined : positiveNumber('jobs', jobs);
}

/** The values of an option that is given as `name=value`. Of two with one name the later counts. */
export function assignments(flag: string, given: readonly string[] = []): Record<string, string> {
  return Object.fromEntries(
    given.map((assignment) => {
      const at = assignment.indexOf('=');
      if (at < 0) throw usageError(`--${flag} needs a name, \`=\` and a value, not \`${assignment}\``);
      return [assignment.slice(0, at), assignment.slice(at + 1)];
    }),
  );
}

/** How to read, as plain data that can be sent to a worker. */
export interface ReadSettings {
  readonly catalogs: readonly string[];
  readonly limits: Limits;
  readonly allow: readonly string[];
  readonly xinclude: boolean;
}

export function readSettings(values: Values<typeof READING>): ReadSettings {
  const { catalog, allow = [], xinclude = false } = values;
  for (const [flag, paths] of Object.entries({ catalog, allow })) {
    const missing = paths?.find((path) => !existsSync(pathOf(path) ?? ''));
    if (missing !== undefined) throw usageError(`--${flag} names ${missing}, but there is no such file or folder`);
  }
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const given = values[`max-${name}`];
    if (given !== undefined) limits[name] = positiveNumber(`max-${name}`, given);
  }
  return { catalogs: catalog ?? systemCatalogs(), limits, allow, xinclude };
}

/** The library's options for these settings. `onDependency` hears of each file that is looked for. */
export function environmentOf(
  settings: ReadSettings,
  onDependency?: (path: string) => void,
): ReadSettings & { readonly resolver: Resolver } {
  const files = fileResolver(settings.limits);
  const read: Resolver['read'] = (location) => {
    const path = pathOf(location);
    if (path !== undefined) onDependency?.(path);
    return files.read(location);
  };
  return { ...settings, resolver: { ...files, read } };
}
