/** The built-in datatypes of XML Schema 1.0, each built when it is first named. */
import { cached } from '../base/memo.js';
import { parseRegex } from '../text/regex.js';
import { labelled, type TextSet } from '../text/text-set.js';
import type { Datatype, Role } from './datatype.js';
import { INTEGER } from './decimal.js';
import { listType, restrict } from './derive.js';
import type { Facet } from './facets.js';
import { lexicalSpace, PRIMITIVE_NAMES } from './lexical.js';
import { NAME, NCNAME, NCNAMES, NMTOKEN, NMTOKENS } from './names.js';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

type Derivation = readonly [base: string, derive: (base: Datatype, label: string) => Datatype];

function faceted(base: string, ...facets: Facet[]): Derivation {
  return [base, (type, label) => restrict(type, facets, label)];
}

const atLeast = (bound: bigint): Facet => ({ name: 'minInclusive', value: String(bound) });
const atMost = (bound: bigint): Facet => ({ name: 'maxInclusive', value: String(bound) });
const signed = (base: string, bits: bigint): Derivation =>
  faceted(base, atLeast(-(1n << (bits - 1n))), atMost((1n << (bits - 1n)) - 1n));
const unsigned = (base: string, bits: bigint): Derivation => faceted(base, atMost((1n << bits) - 1n));
const narrowed = (base: string, values: TextSet, role?: Role): Derivation => [
  base,
  (type) => ({ ...type, values, role }),
];
const someOf = (item: string, values: TextSet): Derivation => [
  'anySimpleType',
  () => ({ ...listType(build(item)), values }),
];
const languages = (): TextSet => labelled(parseRegex('[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*'), 'xs:language', ['en']);

const DERIVED = new Map<string, Derivation>([
  ['normalizedString', faceted('string', { name: 'whiteSpace', value: 'replace' })],
  ['token', faceted('normalizedString', { name: 'whiteSpace', value: 'collapse' })],
  ['language', ['token', (token) => ({ ...token, values: languages() })]],
  ['NMTOKEN', narrowed('token', NMTOKEN)],
  ['Name', narrowed('token', NAME)],
  ['NCName', narrowed('Name', NCNAME)],
  ['ID', narrowed('NCName', NCNAME, 'ID')],
  ['IDREF', narrowed('NCName', NCNAME, 'IDREF')],
  ['ENTITY', narrowed('NCName', NCNAME, 'ENTITY')],
  ['NMTOKENS', someOf('NMTOKEN', NMTOKENS)],
  ['IDREFS', someOf('IDREF', NCNAMES)],
  ['ENTITIES', someOf('ENTITY', NCNAMES)],
  ['integer', narrowed('decimal', INTEGER)],
  ['nonPositiveInteger', faceted('integer', atMost(0n))],
  ['negativeInteger', faceted('nonPositiveInteger', atMost(-1n))],
  ['nonNegativeInteger', faceted('integer', atLeast(0n))],
  ['positiveInteger', faceted('nonNegativeInteger', atLeast(1n))],
  ['long', signed('integer', 64n)],
  ['int', signed('long', 32n)],
  ['short', signed('int', 16n)],
  ['byte', signed('short', 8n)],
  ['unsignedLong', unsigned('nonNegativeInteger', 64n)],
  ['unsignedInt', unsigned('unsignedLong', 32n)],
  ['unsignedShort', unsigned('unsignedInt', 16n)],
  ['unsignedByte', unsigned('unsignedShort', 8n)],
]);

export const BUILTIN_NAMES: readonly string[] = [...PRIMITIVE_NAMES, ...DERIVED.keys()];

const built = new Map<string, Datatype>();

function build(local: string): Datatype {
  return cached(built, local, () => {
    const derivation = DERIVED.get(local);
    if (derivation) return derivation[1](build(derivation[0]), `xs:${local}`);
    const whitespace = local === 'string' || local === 'anySimpleType' ? 'preserve' : 'collapse';
    return { values: lexicalSpace(local), whitespace, primitive: local };
  });
}

export function builtinDatatype(local: string): Datatype | undefined {
  return BUILTIN_NAMES.includes(local) ? build(local) : undefined;
}

/** The built-in type from which this one derives. That of `anySimpleType` is `anyType`. */
export function builtinBase(local: string): string {
  return DERIVED.get(local)?.[0] ?? (local === 'anySimpleType' ? 'anyType' : 'anySimpleType');
}
