/** Simple types as plain data, and the values of their literals. A built module carries these for its keys. */
import { hasString, normalize, type TextSet, type Whitespace } from '../text/text-set.js';
import { isOrdered, orderedKey } from './order.js';

export type Role = 'ID' | 'IDREF' | 'IDREFS' | 'ENTITY' | 'ENTITIES';

/** Atomic if it has neither `item` nor `members`. */
export interface Datatype {
  /** The valid literals, once normalised. Normalising a member gives a member. */
  readonly values: TextSet;
  readonly whitespace: Whitespace;
  /** The built-in primitive that it restricts, or `list` or `union`. */
  readonly primitive: string;
  readonly item?: Datatype;
  /** A literal belongs to the first that admits it. */
  readonly members?: readonly Datatype[];
  readonly role?: Role;
  /** The keys of an enumeration that holds QNames, of which `values` knows only the local parts. */
  readonly qualified?: readonly string[];
}

/** The namespace of a prefix, or of the empty one. */
export type Namespaces = (prefix: string) => string | undefined;

/** A normalised literal, with the atomic or list type that reads it. */
export interface Literal {
  readonly type: Datatype;
  readonly text: string;
}

export function admits(type: Datatype, written: string): boolean {
  return hasString(type.values, normalize(written, type.whitespace));
}

export function literalOf(type: Datatype, written: string): Literal {
  const member = type.members?.find((candidate) => admits(candidate, written));
  return member ? literalOf(member, written) : { type, text: normalize(written, type.whitespace) };
}

export function itemsOf(list: string): string[] {
  return list === '' ? [] : list.split(' ');
}

const isQualified = ({ primitive }: Datatype): boolean => primitive === 'QName' || primitive === 'NOTATION';

/** Whether the type, its items or its members are such that `test` holds. */
export function involves(type: Datatype, test: (part: Datatype) => boolean): boolean {
  return test(type) || (type.item ? [type.item] : (type.members ?? [])).some((part) => involves(part, test));
}

/** Whether the meaning of a literal can depend on the prefixes in scope. */
export function usesNamespaces(type: Datatype): boolean {
  return involves(type, isQualified);
}

/**
 * A string that two valid literals share just when their values are equal. Undefined for a QName whose prefix is
 * not bound.
 */
export function valueKey(declared: Datatype, written: string, namespaces: Namespaces): string | undefined {
  const { type, text } = literalOf(declared, written);
  const { primitive, item } = type;
  if (item) {
    const keys = itemsOf(text).map((part) => valueKey(item, part, namespaces));
    return keys.includes(undefined) ? undefined : JSON.stringify(keys);
  }
  if (isQualified(type)) {
    const colon = text.indexOf(':');
    const uri = colon < 0 ? (namespaces('') ?? '') : namespaces(text.slice(0, colon));
    return uri === undefined ? undefined : `${primitive} {${uri}}${text.slice(colon + 1)}`;
  }
  return `${primitive === 'anySimpleType' ? 'string' : primitive} ${atomKey(primitive, text)}`;
}

function atomKey(primitive: string, text: string): string {
  if (primitive === 'boolean') return String(text === 'true' || text === '1');
  if (primitive === 'hexBinary') return text.toUpperCase();
  if (primitive === 'base64Binary') return text.replaceAll(' ', '');
  return isOrdered(primitive) ? orderedKey(primitive, text) : text;
}
