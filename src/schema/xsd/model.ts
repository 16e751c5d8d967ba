/** The components of a schema (XML Schema Part 1, section 3), with references followed and inheritance applied. */
import { ANY_NAME, type NameSet } from '../../automata/name-set.js';
import { type Name, nameOf } from '../../base/names.js';
import { XSD_NAMESPACE } from '../../datatypes/builtin.js';
import type { Datatype } from '../../datatypes/datatype.js';
import type { XsdNode } from './node.js';

interface Derived {
  readonly name?: Name;
  /** Built-in types have none. */
  readonly node?: XsdNode;
  /** Only `anyType` has none. */
  readonly base?: TypeDefinition;
  readonly method: 'extension' | 'restriction';
}

export interface SimpleType extends Derived {
  readonly kind: 'simple';
  readonly datatype: Datatype;
  /** Of a union. */
  readonly members?: readonly SimpleType[];
}

export interface ComplexType extends Derived, AttributeUses {
  readonly kind: 'complex';
  /** Of simple content. Content with neither this, a particle nor `mixed` is empty. */
  readonly datatype?: Datatype;
  readonly particle?: Particle;
  readonly mixed: boolean;
}

export type TypeDefinition = SimpleType | ComplexType;

export interface Wildcard {
  readonly names: NameSet;
  readonly process: string;
}

export interface AttributeUse {
  /** Narrowed to the fixed value, if there is one. */
  readonly datatype: Datatype;
  readonly required: boolean;
  readonly fallback?: string;
  /** The declaration. */
  readonly node: XsdNode;
}

export interface AttributeUses {
  readonly uses: ReadonlyMap<Name, AttributeUse>;
  readonly wildcard?: Wildcard;
}

export type Term =
  | { readonly kind: 'element'; readonly node: XsdNode }
  | { readonly kind: 'any'; readonly wildcard: Wildcard }
  | { readonly kind: 'sequence' | 'choice' | 'all'; readonly particles: readonly Particle[]; readonly group?: XsdNode };

export interface Particle {
  readonly term: Term;
  readonly min: number;
  readonly max: number;
}

const LAX: Wildcard = { names: ANY_NAME, process: 'lax' };

export const ANY_TYPE: ComplexType = {
  kind: 'complex',
  name: nameOf(XSD_NAMESPACE, 'anyType'),
  method: 'restriction',
  uses: new Map(),
  wildcard: LAX,
  particle: { term: { kind: 'any', wildcard: LAX }, min: 0, max: Infinity },
  mixed: true,
};

export function typeLabel({ name }: TypeDefinition): string {
  if (!name) return 'an unnamed type';
  return name.uri === XSD_NAMESPACE ? `xs:${name.local}` : name.local;
}

/** The types on the way from `type` up to `ancestor`, which is left out; undefined if it is none. */
export function derivationOf(type: TypeDefinition, ancestor: TypeDefinition): TypeDefinition[] | undefined {
  const steps: TypeDefinition[] = [];
  for (let step: TypeDefinition | undefined = type; step; step = step.base) {
    if (step === ancestor) return steps;
    steps.push(step);
  }
  const members = (ancestor.kind === 'simple' && ancestor.members) || [];
  for (const member of members) {
    const toMember = derivationOf(type, member);
    if (toMember) return [...toMember, member];
  }
  return undefined;
}
