import { DATA_SPACE, hasName, type NameSet } from '../../automata/name-set.js';
import type { Deferred, ElementType } from '../../automata/type.js';
import { type Name, XML_NAMESPACE } from '../../base/names.js';

/** The names under which the user knows things. */
export interface Vocabulary {
  /** From namespace to prefix. The empty prefix is the default namespace of elements. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** What the user calls a named type or a schema's element, where that is not its bare name. */
  callType?(type: Deferred | ElementType): string | undefined;
}

export function printName({ uri, local }: Name, { prefixes }: Vocabulary, isAttribute = false): string {
  const prefix = uri === XML_NAMESPACE ? 'xml' : prefixes.get(uri);
  if (uri === '' || (prefix === '' && !isAttribute)) return local;
  return prefix ? `${prefix}:${local}` : `{${uri}}${local}`;
}

export function printNames(set: NameSet, vocabulary: Vocabulary): string {
  const group = (parts: readonly string[]): string => (parts.length > 1 ? `(${abridge(parts).join('|')})` : parts[0]);
  const listed = (wanted: boolean): string[] =>
    [...set.names].filter((name) => hasName(set, name) === wanted).map((name) => printName(name, vocabulary));
  const spaces = [...set.namespaces].map((uri) =>
    uri === DATA_SPACE ? 'data-~' : printName({ id: 0, uri, local: '~' }, vocabulary).replace(/^~$/, `{${uri}}~`),
  );
  const [included, excluded] = set.all
    ? [listed(true), [...spaces, ...listed(false)]]
    : [[...spaces, ...listed(true)], listed(false)];
  if (set.all) return excluded.length === 0 ? '~' : group([`^${group(excluded)}`, ...included]);
  return excluded.length === 0 ? group(included) : `(${group(included)} \\ ${group(excluded)})`;
}

/** The first few, and how many more there are. */
export function abridge(parts: readonly string[], most = 8): readonly string[] {
  return parts.length > most + 1 ? [...parts.slice(0, most), `… ${parts.length - most} more`] : parts;
}

/** `a`, `a or b`, `a, b or c`. */
export function alternatives(parts: readonly string[]): string {
  const shown = abridge(parts, 12).map((part) => part.replace(/^… /, ''));
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : shown.join('');
}
