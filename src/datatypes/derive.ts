/** Datatypes made from others: by restriction, as lists and as unions. Equal derivations give the same sets. */
import { COLLAPSED, listOf, WORD } from '../text/classes.js';
import { describeText } from '../text/describe.js';
import { parseRegex, RegexError, regexSet } from '../text/regex.js';
import { and, finite } from '../text/terms.js';
import {
  ANY_STRING,
  intersectText,
  labelled,
  normalize,
  spellingsOf,
  type TextSet,
  uniteText,
  type Whitespace,
} from '../text/text-set.js';
import { type Datatype, literalOf, type Namespaces, type Role, usesNamespaces, valueKey } from './datatype.js';
import { byMember, equalTo, sameValue } from './equality.js';
import { checkFacets, type Limits } from './facet-rules.js';
import { allowedBy, type Facet, FacetError } from './facets.js';

const limitsOf = new WeakMap<Datatype, Limits>();
const LIST_ROLES: Partial<Record<Role, Role>> = { IDREF: 'IDREFS', ENTITY: 'ENTITIES' };

function patternSet(facet: Facet): TextSet {
  try {
    return regexSet(facet.value);
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    throw new FacetError(
      `the pattern ${facet.value} is broken at character ${error.offset + 1}: ${error.message}`,
      facet,
    );
  }
}

function qualifiedKey(base: Datatype, facet: Facet): string {
  const key = valueKey(base, facet.value, facet.namespaces ?? (() => ''));
  if (key === undefined) throw new FacetError(`the prefix of ${facet.value} is not declared`, facet);
  return key;
}

/** Free text may hold whitespace, so a set that normalising could lead out of keeps only its normal members. */
function closed(base: Datatype, values: TextSet, whitespace: Whitespace, facets: readonly Facet[]): TextSet {
  const isFragile = ({ name }: Facet): boolean => name !== 'maxLength' && name !== 'whiteSpace';
  if (base.primitive !== 'string' || whitespace === 'preserve') return values;
  if (!facets.some(isFragile) && (whitespace === base.whitespace || base.values === ANY_STRING)) return values;
  return intersectText(values, whitespace === 'collapse' ? COLLAPSED : parseRegex('[^\\t\\n\\r]*'));
}

function describeRestriction(base: Datatype, facets: readonly Facet[]): string {
  const limits = facets.filter(({ name }) => name !== 'pattern' && name !== 'whiteSpace');
  const patterns = facets.filter(({ name }) => name === 'pattern').map((facet) => describeText(patternSet(facet)));
  const name = describeText(base.values);
  const stem = limits.length > 0 ? `${name}(${limits.map(({ name, value }) => `${name} ${value}`).join(', ')})` : name;
  if (patterns.length === 0) return stem;
  return stem === 'String'
    ? patterns.join(' | ')
    : `${stem} & ${patterns.length > 1 ? `(${patterns.join(' | ')})` : patterns}`;
}

/**
 * One step of restriction; throws a `FacetError` if it is not allowed. As in XML Schema, a literal need match only one
 * of the step's patterns. To demand all, as RELAX NG does, take a step for each.
 */
export function restrict(base: Datatype, written: readonly Facet[], label?: string): Datatype {
  const isVerbatim = ({ name }: Facet): boolean => name === 'pattern' || name === 'enumeration';
  const facets = written.map((facet) =>
    isVerbatim(facet) ? facet : { ...facet, value: normalize(facet.value, 'collapse') },
  );
  const limits = checkFacets(base, limitsOf.get(base) ?? new Map(), facets);
  const named = (name: string): Facet[] => facets.filter((facet) => facet.name === name);
  const [patterns, enumeration] = [named('pattern').map(patternSet), named('enumeration')];
  const whitespace = (named('whiteSpace')[0]?.value ?? base.whitespace) as Whitespace;

  const bounds = facets.filter((facet) => !isVerbatim(facet) && facet.name !== 'whiteSpace');
  const parts = bounds.map(({ name, value }) => allowedBy(base, name, value));
  if (patterns.length > 0) parts.push(byMember(base, () => uniteText(patterns)));
  let values = intersectText(base.values, and(parts));
  const literals = enumeration.map(({ value }) => literalOf(base, value));
  if (literals.length > 0) values = intersectText(values, uniteText(literals.map((value) => sameValue(base, value))));
  values = closed(base, values, whitespace, facets);

  if (values !== base.values) {
    const texts = literals.map(({ text }) => text);
    label ??= texts.length > 0 ? describeText(finite(texts)) : describeRestriction(base, facets);
    labelled(values, label, texts);
  }
  const isQualified = enumeration.length > 0 && usesNamespaces(base);
  const qualified = isQualified ? enumeration.map((facet) => qualifiedKey(base, facet)) : base.qualified;
  const type = { ...base, values, whitespace, qualified };
  limitsOf.set(type, limits);
  return type;
}

/** The type narrowed to one value. */
export function fixedAt(type: Datatype, written: string, namespaces: Namespaces): Datatype {
  const key = usesNamespaces(type) ? valueKey(type, written, namespaces) : undefined;
  return { ...type, values: equalTo(type, written), qualified: key === undefined ? undefined : [key] };
}

export function listType(item: Datatype): Datatype {
  const values = listOf(intersectText(item.values, WORD), 0, Infinity);
  return {
    values: labelled(values, `list(${describeText(item.values)})`),
    whitespace: 'collapse',
    primitive: 'list',
    item,
    role: item.role && LIST_ROLES[item.role],
  };
}

/** Where the members treat whitespace differently, the union keeps it and holds every spelling of each. */
export function unionType(members: readonly Datatype[]): Datatype {
  const isUniform = members.every(({ whitespace }) => whitespace === members[0].whitespace);
  const sets = members.map(({ values, whitespace }) => (isUniform ? values : spellingsOf(values, whitespace)));
  return {
    values: uniteText(sets),
    whitespace: isUniform ? members[0].whitespace : 'preserve',
    primitive: 'union',
    members,
  };
}
