/** The attributes of an element as a record, with those of the `xsi` namespace. */
import { type Attributes, attributes, type Field } from '../../automata/attributes.js';
import { hasName, nameSet, subtractNames } from '../../automata/name-set.js';
import { cached } from '../../base/memo.js';
import { type Name, XSI_LOCATIONS, XSI_NIL, XSI_TYPE } from '../../base/names.js';
import type { Datatype } from '../../datatypes/datatype.js';
import { lexicalSpace } from '../../datatypes/lexical.js';
import { OPTIONAL_PREFIX } from '../../datatypes/names.js';
import { finite } from '../../text/terms.js';
import { ANY_STRING, concatText, labelled, literal, type TextSet } from '../../text/text-set.js';
import { readAttribute } from './attribute-uses.js';
import type { Components } from './components.js';
import { ANY_TYPE, type AttributeUse, type TypeDefinition } from './model.js';

const XSI_NAMES = nameSet(false, [], [XSI_TYPE, XSI_NIL, ...XSI_LOCATIONS]);

const hint = (values: TextSet): Field => ({ values, optional: true, whitespace: 'collapse', hint: true });
const demand = (values: TextSet): Field => ({ values, optional: false, whitespace: 'collapse' });

/** How one variant of an element uses the `xsi` attributes. */
export interface Instance {
  /** The type is not the declared one, so `xsi:type` must name it. */
  readonly retyped: boolean;
  /** Undefined if the element is not nillable. One that has no declaration may say what it likes. */
  readonly nil: boolean | 'ignored' | undefined;
}

/** An `xsi:type` that adds no structure is a hint, checked while reading. */
function typeField(type: TypeDefinition, retyped: boolean): Field | undefined {
  if (type.kind === 'simple' || type === ANY_TYPE) return (retyped ? demand : hint)(lexicalSpace('QName'));
  if (!type.name) return undefined;
  const { local } = type.name;
  return (retyped ? demand : hint)(labelled(concatText(OPTIONAL_PREFIX, literal(local)), `/(.*:)?${local}/`, [local]));
}

export class Records {
  private readonly uses = new Map<TypeDefinition, ReadonlyMap<Name, AttributeUse>>();
  private readonly datatypes = new Map<TypeDefinition, ReadonlyMap<Name, Datatype>>();

  constructor(private readonly components: Components) {}

  /** The type's own attributes, and the global ones that its wildcard validates. */
  private usesOf(type: TypeDefinition): ReadonlyMap<Name, AttributeUse> {
    return cached(this.uses, type, () => {
      if (type.kind === 'simple') return new Map();
      const { wildcard } = type;
      if (!wildcard || wildcard.process === 'skip') return type.uses;
      const uses = new Map(type.uses);
      for (const [name, node] of this.components.definitions.named('attribute')) {
        if (uses.has(name) || !hasName(wildcard.names, name)) continue;
        uses.set(name, { ...readAttribute(node, this.components), fallback: undefined });
      }
      return uses;
    });
  }

  datatypesOf(type: TypeDefinition): ReadonlyMap<Name, Datatype> {
    return cached(
      this.datatypes,
      type,
      () => new Map(Array.from(this.usesOf(type), ([name, use]) => [name, use.datatype])),
    );
  }

  of(type: TypeDefinition, { retyped, nil }: Instance): Attributes {
    const fields = new Map<Name, Field>();
    for (const [name, { datatype, required, fallback }] of this.usesOf(type)) {
      const { values, whitespace, role } = datatype;
      fields.set(name, {
        values,
        optional: !required,
        whitespace: whitespace === 'preserve' ? undefined : whitespace,
        fallback,
        role,
      });
    }
    for (const name of XSI_LOCATIONS) if (fields.get(name)?.optional !== false) fields.set(name, hint(ANY_STRING));
    const named = typeField(type, retyped);
    if (named) fields.set(XSI_TYPE, named);
    if (nil === 'ignored') fields.set(XSI_NIL, hint(lexicalSpace('boolean')));
    else if (nil !== undefined) fields.set(XSI_NIL, nil ? demand(finite(['true', '1'])) : hint(finite(['false', '0'])));
    const wildcard = type.kind === 'complex' ? type.wildcard : undefined;
    const isOpen = wildcard && wildcard.process !== 'strict';
    return attributes(fields, isOpen ? [{ names: subtractNames(wildcard.names, XSI_NAMES), values: ANY_STRING }] : []);
  }
}
