import type { NameSet } from '../automata/name-set.js';
import type { Type } from '../automata/type.js';
import { type Name, XML_NAMESPACE, XSI_NAMESPACE } from '../base/names.js';
import type { Schema } from '../schema/schema.js';
import { describeText } from '../text/describe.js';
import type { TextSet } from '../text/text-set.js';

/** Names that the same elements have lost are reported together. */
export interface Removal {
  readonly kind: 'attribute' | 'child';
  readonly shown: string;
}

export function describeRemovals(kind: Removal['kind'], shown: readonly string[]): string {
  const list = shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)} are` : `${shown[0]} is`;
  if (kind === 'attribute') return `the attribute${shown.length > 1 ? 's' : ''} ${list} no longer allowed`;
  return `${list} no longer allowed as ${shown.length > 1 ? 'children' : 'a child'}`;
}

export const removal = (kind: Removal['kind'], shown: string): Pick<Finding, 'message' | 'removal'> => ({
  message: describeRemovals(kind, [shown]),
  removal: { kind, shown },
});

/** A way in which an old element may fail every new element of its name. A document still has to bear it out. */
export interface Finding<Evidence = Type> {
  /** The break in words. It leaves the element unnamed, so that one change to many elements reads as one. */
  readonly message: string;
  readonly removal?: Removal;
  /** What is left open if no document bears it out, to follow "could not tell whether". */
  readonly question?: string;
  /** The old values that fail in this way. */
  readonly evidence: () => Evidence;
}

/** A name as the schemas spell it. */
export type Speller = (name: Name) => string;

export function spellerFor(schemas: readonly Schema[]): Speller {
  return ({ uri, local }) => {
    const own = schemas.find(({ prefixes }) => prefixes.has(uri))?.prefixes.get(uri);
    const prefix = uri === XML_NAMESPACE ? 'xml' : uri === XSI_NAMESPACE ? 'xsi' : own;
    return prefix ? `${prefix}:${local}` : local;
  };
}

export function spellNames(names: NameSet, spell: Speller): string {
  return names.finite ? [...names.names].map(spell).join('|') : '*';
}

export function showValues(set: TextSet): string {
  return describeText(set.kind === 'spaced' ? set.body : set);
}

export function showString(text: string): string {
  return text.length > 60 ? `of ${[...text].length} characters` : JSON.stringify(text);
}
