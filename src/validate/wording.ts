/** The phrases from which messages about types and documents are made. */

import { expand } from '../automata/expansion.js';
import { elementsOf } from '../automata/traverse.js';
import type { Item, Type } from '../automata/type.js';
import type { Name } from '../base/names.js';
import { describeText } from '../text/describe.js';
import { ANY_STRING, literalsOf, type TextSet } from '../text/text-set.js';
import type { Scope } from '../xml/scope.js';

const MAX_LISTED = 20;
const MAX_QUOTED = 60;

/** As in `a, b or c`. */
export function listOf(words: readonly string[], conjunction: 'and' | 'or'): string {
  const shown =
    words.length > MAX_LISTED + 1 ? [...words.slice(0, MAX_LISTED), `${words.length - MAX_LISTED} more`] : words;
  return shown.length < 2
    ? shown.join('')
    : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown[shown.length - 1]}`;
}

export const quoted = (text: string): string =>
  JSON.stringify(text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED).replace(/[\uD800-\uDBFF]$/, '')}…` : text);

export const suggestion = (near: string | undefined): string => (near ? `; did you mean ${near}?` : '');

export const namespaceOf = ({ uri }: Name): string => (uri === '' ? 'no namespace' : `the namespace ${uri}`);

/** A name as it would be written where `scope` holds. */
export function spell(name: Name, scope: Scope, forAttribute = false): string {
  const prefix = name.uri === '' ? '' : scope.prefixOf(name.uri, forAttribute);
  if (prefix === undefined) return forAttribute ? `{${name.uri}}${name.local}` : name.local;
  return prefix === '' ? name.local : `${prefix}:${name.local}`;
}

export function describeValues(set: TextSet): string {
  const literals = literalsOf(set);
  return literals?.length ? listOf(literals.map(quoted), 'or') : describeText(set);
}

/** The ways to write an item, such as `<para>` or `text`. */
export function describeItem(item: Item, scope: Scope): string[] {
  if (item.kind === 'hole') return [];
  if (item.kind === 'text') return [item.strings === ANY_STRING ? 'text' : describeValues(item.strings)];
  const { finite, all, names, namespaces } = item.names;
  if (finite) return Array.from(names, (name) => `<${spell(name, scope)}>`);
  const uris = listOf(
    Array.from(namespaces, (uri) => uri || 'no namespace'),
    'or',
  );
  return [uris === '' ? 'any element' : `any element ${all ? 'that is not in' : 'in'} ${uris}`];
}

/** The items that may come first in any of the types. */
export function firstItems(types: readonly Type[]): Item[] {
  return [...new Set(types.flatMap((type) => expand(type).edges.map(({ item }) => item)))];
}

export const listedNames = (items: readonly Item[]): Name[] =>
  elementsOf(items).flatMap(({ names }) => (names.finite ? [...names.names] : []));

/** What may come next, as in `<b>, <i>, text or </p>`. The end tag and text are never cut from a long list. */
export function describeNext(types: readonly Type[], scope: Scope, endTag: string): string {
  const words = [...new Set(firstItems(types).flatMap((item) => describeItem(item, scope)))];
  const tags = words.filter((word) => word.startsWith('<')).sort();
  const end = types.some((type) => expand(type).nullable) ? [endTag] : [];
  const others = [...words.filter((word) => !word.startsWith('<')), ...end];
  return listOf(tags.length > MAX_LISTED / 2 ? [...others, ...tags] : [...tags, ...others], 'or') || 'nothing';
}
