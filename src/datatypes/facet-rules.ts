/** The rules that make a restriction meaningful: each facet applies, has a proper value, and only narrows. */
import { nearest } from '../base/nearest.js';
import { describeText } from '../text/describe.js';
import { hasString } from '../text/text-set.js';
import { admits, type Datatype } from './datatype.js';
import { BOUNDS, FACET_NAMES, type Facet, FacetError, facetsOf } from './facets.js';
import { lexicalSpace } from './lexical.js';
import { compareValues, type Relation, relates } from './order.js';

/** The facets in force on a type, without patterns and enumerations. */
export type Limits = ReadonlyMap<string, Facet>;

const WHITESPACE = ['preserve', 'replace', 'collapse'];

/** Pairs that contradict each other when the first stands in this relation to the second. */
const CONTRADICTIONS: readonly (readonly [string, Relation, string])[] = [
  ['minLength', '>', 'maxLength'],
  ['minLength', '>', 'length'],
  ['length', '>', 'maxLength'],
  ['fractionDigits', '>', 'totalDigits'],
  ['minInclusive', '>', 'maxInclusive'],
  ['minInclusive', '>=', 'maxExclusive'],
  ['minExclusive', '>=', 'maxInclusive'],
  ['minExclusive', '>', 'maxExclusive'],
];

function kindOf({ primitive }: Datatype): string {
  return primitive === 'list' || primitive === 'union' ? `a ${primitive}` : `xs:${primitive}`;
}

/** What is wrong with a facet by itself, if anything. */
function flawOf(base: Datatype, { name, value }: Facet): string | undefined {
  const allowed = facetsOf(base.primitive);
  if (!FACET_NAMES.includes(name)) {
    const near = nearest(name, allowed);
    return `there is no facet ${name}${near ? `; did you mean ${near}?` : ''}`;
  }
  if (!allowed.includes(name)) return `${name} does not apply to ${kindOf(base)}, which takes ${allowed.join(', ')}`;
  const expected = (what: string): string => `${name} must be ${what}, not ${JSON.stringify(value)}`;
  if (name === 'pattern') return undefined;
  if (name === 'enumeration')
    return admits(base, value) ? undefined : expected(`a value of ${describeText(base.values)}`);
  if (name === 'whiteSpace') {
    const stricter = WHITESPACE.slice(WHITESPACE.indexOf(base.whitespace));
    return stricter.includes(value) ? undefined : expected(`${stricter.join(' or ')} here`);
  }
  if (BOUNDS.has(name)) {
    return hasString(lexicalSpace(base.primitive), value) ? undefined : expected(`an ${kindOf(base)}`);
  }
  if (name === 'totalDigits') return /^\+?0*[1-9]\d*$/.test(value) ? undefined : expected('a whole number above 0');
  return /^(\+?\d+|-0+)$/.test(value) ? undefined : expected('a whole number');
}

function holds(base: Datatype, a: Facet, relation: Relation, b: Facet): boolean {
  if (a.name === 'whiteSpace') return a.value === b.value;
  return relates(relation, compareValues(BOUNDS.has(a.name) ? base.primitive : 'decimal', a.value, b.value));
}

/** How a facet conflicts with the base type, if it does. */
function wideningOf(base: Datatype, facet: Facet, inherited: Facet | undefined): string | undefined {
  const { name, value } = facet;
  if (inherited && holds(base, facet, '=', inherited)) return undefined;
  if (inherited && (inherited.fixed || name === 'length')) return `the base type fixes ${name} at ${inherited.value}`;
  if (name === 'whiteSpace') return undefined;
  if (inherited && holds(base, facet, name.startsWith('min') ? '<' : '>', inherited)) {
    return `${name} ${value} is wider than the base type's ${inherited.value}; a restriction can only narrow`;
  }
  return undefined;
}

/** The limits of the restricted type. Throws a `FacetError` if the restriction is not allowed. */
export function checkFacets(base: Datatype, inherited: Limits, facets: readonly Facet[]): Limits {
  const limits = new Map(inherited);
  const own = new Set<string>();
  for (const facet of facets) {
    const refuse = (message: string | undefined): void => {
      if (message) throw new FacetError(message, facet);
    };
    const { name } = facet;
    refuse(flawOf(base, facet));
    if (name === 'pattern' || name === 'enumeration') continue;
    const side = BOUNDS.has(name) ? `${name.slice(0, 3)}imum` : name;
    if (own.has(side)) refuse(`this restriction already has a ${side}`);
    own.add(side);
    refuse(wideningOf(base, facet, inherited.get(name)));
    limits.set(name, facet);
    for (const [low, relation, high] of CONTRADICTIONS) {
      const [a, b] = [limits.get(low), limits.get(high)];
      if (a && b && holds(base, a, relation, b)) refuse(`${low} ${a.value} contradicts ${high} ${b.value}`);
    }
  }
  return limits;
}
