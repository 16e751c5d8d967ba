/**
 * An element as a union of element types: its declared type, the types that `xsi:type` may put in its place and, if it
 * is nillable, each of those with `xsi:nil`.
 *
 * Most derivation is reuse, not polymorphism: every string could be an `xs:token`, and every empty element one with
 * more attributes. As variants these would refute plain programs over documents that nobody writes. So they are
 * "substitutes", which only the validator knows.
 */
import { ANY_NAME, type NameSet } from '../../automata/name-set.js';
import { altOf, deferred, EMPTY, element, optional, type Type, textual } from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import type { Name } from '../../base/names.js';
import type { Datatype } from '../../datatypes/datatype.js';
import { fixedAt } from '../../datatypes/derive.js';
import { ANY_STRING, hasString, normalize } from '../../text/text-set.js';
import type { IdentityConstraint, XsdDeclaration } from '../../validate/xsd-rules.js';
import type { Components } from './components.js';
import { ANY_TYPE, type TypeDefinition } from './model.js';
import type { Names } from './names.js';
import type { XsdNode } from './node.js';
import { Records } from './records.js';
import { builtinType, presetOf } from './simple-types.js';

/** A place in a content model. `node` is its declaration, which an element under a wildcard may lack. */
export interface Site {
  readonly names: NameSet;
  readonly node?: XsdNode;
  readonly declared: TypeDefinition;
  /** It has no declaration, and so must have an `xsi:type`. */
  readonly strict?: boolean;
}

interface Content {
  readonly type: Type;
  readonly value: Datatype | undefined;
  readonly fallback?: string;
}

export class Variants {
  private readonly records: Records;
  private readonly substitutes = new Map<XsdNode | string, ReadonlyMap<Name, Type>>();
  private readonly typeIds = new Map<TypeDefinition, number>();

  constructor(
    private readonly components: Components,
    private readonly names: Names,
    private readonly constraints: ReadonlyMap<XsdNode, readonly IdentityConstraint[]>,
    private readonly contentOf: (type: TypeDefinition, element: Name | undefined) => Type,
  ) {
    this.records = new Records(components);
  }

  /** Equal for sites that differ only in name. A declaration with keys is like no other. */
  likeness({ node, declared }: Site): XsdNode | string {
    if (node && this.constraints.has(node)) return node;
    const blocks = ['extension', 'restriction'].map((method) => node?.bars('block', method));
    const type = cached(this.typeIds, declared, () => this.typeIds.size);
    return JSON.stringify([type, blocks, node?.flag('nillable'), node && presetOf(node)]);
  }

  of(site: Site): Type {
    const { node, declared } = site;
    const alternatives = this.components.alternativesTo(declared, node);
    const isVariant = (type: TypeDefinition): boolean => this.isPolymorphic(declared, type);
    const substitutes = cached(this.substitutes, this.likeness(site), () => {
      const substitute = (type: TypeDefinition): Type =>
        deferred(() => this.variant({ ...site, names: ANY_NAME }, type));
      return new Map(
        alternatives.filter((type) => !isVariant(type)).map((type) => [type.name as Name, substitute(type)]),
      );
    });
    const own = declared.node?.flag('abstract') ? [] : [this.variant(site, declared, substitutes)];
    return altOf([...own, ...alternatives.filter(isVariant).map((type) => this.variant(site, type))]);
  }

  /** The derived type is needed, has other children, or can be reached only through `xsi:type`. */
  private isPolymorphic(declared: TypeDefinition, type: TypeDefinition): boolean {
    if (declared.kind === 'simple' || declared === ANY_TYPE || type.kind === 'simple') return false;
    const isAlike = type.particle === declared.particle && type.mixed === declared.mixed;
    return declared.node?.flag('abstract') === true || !isAlike || !this.components.isDeclared(type);
  }

  /** The type's content, with the declaration's default or fixed value. */
  private content({ names, node }: Site, type: TypeDefinition): Content {
    const plain = { type: this.contentOf(type, names.only), value: type.datatype };
    const preset = node && presetOf(node);
    if (!preset || !(type.datatype || (type.kind === 'complex' && type.mixed))) return plain;
    const datatype = type.datatype ?? builtinType('string').datatype;
    const value = preset.fixed ? fixedAt(datatype, preset.value, node.namespaces) : type.datatype;
    const text = value && preset.fixed ? textual(value.values, value.whitespace) : plain.type;
    const fallback = normalize(preset.value, datatype.whitespace);
    return { type: value && hasString(value.values, fallback) ? optional(text) : text, value, fallback };
  }

  private variant(site: Site, type: TypeDefinition, substitutes?: ReadonlyMap<Name, Type>): Type {
    const { names, node, declared, strict = false } = site;
    const { type: content, value, fallback } = this.content(site, type);
    const nil = node?.flag('nillable') ? false : undefined;
    const constraints = (node && this.constraints.get(node)) ?? [];
    const xsd = { type: type.name, substitutes, value, nil, attributes: this.records.datatypesOf(type), constraints };
    const common = { name: names.only ? this.names.spell(names.only) : '~', span: node?.span };
    const retyped = strict || type !== declared;

    const forbids = refusesWhitespace(type, value) ? 'whitespace' : undefined;
    const filled: XsdDeclaration = { ...common, forbids, fallback, xsd };
    const usual = element(names, this.records.of(type, { retyped, nil: node ? nil : 'ignored' }), content, filled);
    if (!node || nil === undefined || presetOf(node)?.fixed) return usual;
    const nilled: XsdDeclaration = { ...common, forbids: 'whitespace', xsd: { ...xsd, nil: true } };
    return altOf([usual, element(names, this.records.of(type, { retyped, nil: true }), EMPTY, nilled)]);
  }
}

/** Whitespace is layout between elements, and where it collapses to a valid empty value. */
function refusesWhitespace(type: TypeDefinition, value: Datatype | undefined): boolean {
  if (value) return value.whitespace === 'collapse' ? !value.values.nullable : value.values !== ANY_STRING;
  return type.kind === 'complex' && !type.particle && !type.mixed;
}
