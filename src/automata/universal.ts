import { cached } from '../base/memo.js';
import { ANY_STRING } from '../text/text-set.js';
import { ANY_ATTRIBUTES } from './attributes.js';
import { type Edge, expand, isNullable } from './expansion.js';
import { ANY_NAME } from './name-set.js';
import { ANY, type Type } from './type.js';

const universal = new WeakMap<Type, boolean>([[ANY, true]]);

/** A quick proof that a type holds every hedge without holes. False only means that none was found. */
export function isUniversal(type: Type): boolean {
  return cached(universal, type, () => holdsAll(type, []));
}

function holdsAll(type: Type, assumed: readonly Type[]): boolean {
  if (assumed.includes(type)) return true;
  const known = universal.get(type);
  if (known !== undefined) return known;
  if (type.kind === 'deferred' && type.holdsEmpty?.() === false) return false;
  if (assumed.length > 6 || !isNullable(type)) return false;
  const holds = (other: Type): boolean => holdsAll(other, [...assumed, type]);
  const { edges } = expand(type);
  const takesElements = ({ item, next }: Edge): boolean =>
    item.kind === 'element' &&
    item.names === ANY_NAME &&
    item.attributes === ANY_ATTRIBUTES &&
    holds(item.content) &&
    holds(next);
  const takesTexts = ({ item, next }: Edge): boolean =>
    item.kind === 'text' && item.strings === ANY_STRING && holds(next);
  return edges.some(takesElements) && edges.some(takesTexts);
}
