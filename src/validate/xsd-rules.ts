/** What XML Schema demands of an element beyond its type. Plain data, since built modules carry it. */
import type { Declaration } from '../automata/declaration.js';
import type { NameSet } from '../automata/name-set.js';
import type { Type } from '../automata/type.js';
import type { Name } from '../base/names.js';
import type { Datatype } from '../datatypes/datatype.js';

/** One alternative of a selector or a field. */
export interface Path {
  /** It begins with `.//`. */
  readonly deep: boolean;
  readonly steps: readonly NameSet[];
  readonly attribute?: NameSet;
}

export interface KeyField {
  readonly xpath: string;
  readonly paths: readonly Path[];
}

export interface IdentityConstraint {
  readonly kind: 'unique' | 'key' | 'keyref';
  readonly name: Name;
  readonly selector: readonly Path[];
  readonly fields: readonly KeyField[];
  /** The key to which a keyref refers. */
  readonly refer?: Name;
}

export interface XsdRules {
  /** The `xsi:type` that selects this element type. */
  readonly type?: Name;
  /** For each other `xsi:type` that has no variant of its own in the static type, what to validate the element by. */
  readonly substitutes?: ReadonlyMap<Name, Type>;
  /** Of simple content. */
  readonly value?: Datatype;
  /** Whether `xsi:nil` is true; undefined if the element is not nillable. */
  readonly nil?: boolean;
  readonly attributes: ReadonlyMap<Name, Datatype>;
  readonly constraints: readonly IdentityConstraint[];
}

export interface XsdDeclaration extends Declaration {
  readonly xsd: XsdRules;
}

export function rulesOf(declaration: Declaration | undefined): XsdRules | undefined {
  return (declaration as XsdDeclaration | undefined)?.xsd;
}
