import { cached } from '../base/memo.js';
import { type Name, nameOf } from '../base/names.js';

/**
 * A set of names, closed under the Boolean operations: all or nothing, flipped for some namespaces,
 * flipped again for some names. Interned.
 */
export interface NameSet {
  readonly id: number;
  readonly all: boolean;
  readonly namespaces: ReadonlySet<string>;
  readonly names: ReadonlySet<Name>;
  /** Whether `names` lists the members. */
  readonly finite: boolean;
  /** The member, if there is exactly one. */
  readonly only: Name | undefined;
}

const interned = new Map<string, NameSet>();
const singletons = new Map<Name, NameSet>();

export function nameSet(all: boolean, namespaces: readonly string[], names: readonly Name[]): NameSet {
  const key = JSON.stringify([all, namespaces.toSorted(), names.map((name) => name.id).sort()]);
  const finite = !all && namespaces.length === 0;
  return cached(interned, key, () => ({
    id: interned.size,
    all,
    namespaces: new Set(namespaces),
    names: new Set(names),
    finite,
    only: finite && names.length === 1 ? names[0] : undefined,
  }));
}

export const NO_NAME = nameSet(false, [], []);
export const ANY_NAME = nameSet(true, [], []);

export function oneName(name: Name): NameSet {
  return cached(singletons, name, () => nameSet(false, [], [name]));
}

export function inNamespace(uri: string): NameSet {
  return nameSet(false, [uri], []);
}

/** HTML's `data-…` names count as a namespace within the empty one. No URI has this character. */
export const DATA_SPACE = '\0data-';
export const DATA_NAMES = inNamespace(DATA_SPACE);

const spaceOf = ({ uri, local }: Name): string => (uri === '' && /^data-[^A-Z]+$/.test(local) ? DATA_SPACE : uri);

function hasSpace(set: NameSet, space: string): boolean {
  return (space === DATA_SPACE ? hasSpace(set, '') : set.all) !== set.namespaces.has(space);
}

export function hasName(set: NameSet, name: Name): boolean {
  if (set.only) return set.only === name;
  return (set.namespaces.size === 0 ? set.all : hasSpace(set, spaceOf(name))) !== set.names.has(name);
}

function combine(a: NameSet, b: NameSet, keep: (inA: boolean, inB: boolean) => boolean): NameSet {
  const all = keep(a.all, b.all);
  const keeps = (space: string): boolean => keep(hasSpace(a, space), hasSpace(b, space));
  return nameSet(
    all,
    [...new Set([...a.namespaces, ...b.namespaces])].filter(
      (space) => keeps(space) !== (space === DATA_SPACE ? keeps('') : all),
    ),
    [...new Set([...a.names, ...b.names])].filter(
      (name) => keep(hasName(a, name), hasName(b, name)) !== keeps(spaceOf(name)),
    ),
  );
}

export function uniteNames(a: NameSet, b: NameSet): NameSet {
  return combine(a, b, (inA, inB) => inA || inB);
}

export function intersectNames(a: NameSet, b: NameSet): NameSet {
  if (a.only) return hasName(b, a.only) ? a : NO_NAME;
  if (b.only) return hasName(a, b.only) ? b : NO_NAME;
  return a === b ? a : combine(a, b, (inA, inB) => inA && inB);
}

export function subtractNames(a: NameSet, b: NameSet): NameSet {
  if (a.only) return hasName(b, a.only) ? NO_NAME : a;
  return a === b ? NO_NAME : combine(a, b, (inA, inB) => inA && !inB);
}

/** A member of a set that is not empty: a listed one, else an invented one. */
export function sampleName(set: NameSet): Name {
  for (const name of set.names) if (hasName(set, name)) return name;
  for (let n = 0; ; n++) {
    const suffix = n === 0 ? '' : String(n);
    for (const uri of ['', ...set.namespaces, `urn:other${suffix}`]) {
      const name = uri === DATA_SPACE ? nameOf('', `data-other${suffix}`) : nameOf(uri, `other${suffix}`);
      if (hasName(set, name)) return name;
    }
  }
}
