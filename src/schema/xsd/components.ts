/** Builds each component of a schema once, on demand, and refuses those that are defined in terms of themselves. */
import { cached } from '../../base/memo.js';
import { BUILTIN_NAMES, XSD_NAMESPACE } from '../../datatypes/builtin.js';
import { readAttributeUses } from './attribute-uses.js';
import { readComplexType } from './complex-types.js';
import type { Definitions } from './definitions.js';
import {
  ANY_TYPE,
  type AttributeUses,
  derivationOf,
  type SimpleType,
  type Term,
  type TypeDefinition,
  typeLabel,
} from './model.js';
import type { XsdNode } from './node.js';
import { readGroup } from './particles.js';
import { builtinType, readSimpleType } from './simple-types.js';
import { newer } from './structure.js';

const MAX_CHAIN = 400;

export class Components {
  private readonly built = new Map<XsdNode, unknown>();
  private readonly building = new Set<XsdNode>();
  private members: Map<XsdNode | undefined, XsdNode[]> | undefined = undefined;
  private descendants: Map<TypeDefinition, TypeDefinition[]> | undefined = undefined;
  private declaredTypes: Set<TypeDefinition> | undefined = undefined;

  constructor(readonly definitions: Definitions) {}

  private once<T>(node: XsdNode, build: () => T): T {
    return cached(this.built, node, () => {
      if (this.building.has(node))
        throw node.broken(`xs:${node.tag} ${node.get('name')} is defined in terms of itself`);
      if (this.building.size > MAX_CHAIN)
        throw node.broken(`definitions rest on each other more than ${MAX_CHAIN} deep`);
      this.building.add(node);
      const component = build();
      this.building.delete(node);
      return component;
    }) as T;
  }

  type(node: XsdNode): TypeDefinition {
    return this.once(node, () => (node.tag === 'simpleType' ? readSimpleType : readComplexType)(node, this));
  }

  group(node: XsdNode): Term {
    return this.once(node, () => readGroup(node, this));
  }

  attributeGroup(node: XsdNode): AttributeUses {
    return this.once(node, () => readAttributeUses(node, this));
  }

  typeNamed(written: string, from: XsdNode): TypeDefinition {
    const { uri, local } = from.expand(written);
    if (uri === XSD_NAMESPACE && local === 'anyType') return ANY_TYPE;
    if (uri === XSD_NAMESPACE && BUILTIN_NAMES.includes(local)) return builtinType(local);
    return this.type(this.definitions.find('type', written, from));
  }

  /** The type that an attribute of the node names, or that a child defines. */
  typeGiven(node: XsdNode, attribute: string): TypeDefinition | undefined {
    const [written, inner] = [node.get(attribute), node.child('simpleType', 'complexType')];
    if (written === undefined) return inner && this.type(inner);
    if (inner)
      throw node.broken(`xs:${node.tag} cannot have both ${attribute}="${written}" and an xs:${inner.tag} inside`);
    return this.typeNamed(written, node);
  }

  simple(type: TypeDefinition, from: XsdNode): SimpleType {
    if (type.kind === 'simple') return type;
    throw from.broken(`xs:${from.tag} needs a simple type here, and ${typeLabel(type)} is a complex one`);
  }

  /** The type of an element declaration, which may be that of the head of its substitution group. */
  typeOfElement(node: XsdNode): TypeDefinition {
    return this.once(node, () => {
      const head = this.headOf(node);
      const inherited = head && this.typeOfElement(head);
      const type = this.typeGiven(node, 'type') ?? inherited ?? ANY_TYPE;
      if (!head || !inherited) return type;
      const steps = derivationOf(type, inherited);
      const refusal = `${node.name.local} cannot substitute for ${head.name.local}`;
      if (!steps) throw node.broken(`${refusal}: its type does not derive from ${typeLabel(inherited)}`);
      const barred = steps.find(({ method }) => head.bars('final', method));
      if (barred) throw node.broken(`${refusal}, which is final for ${barred.method}`);
      return type;
    });
  }

  /** Whether some element is declared with this type. */
  isDeclared(type: TypeDefinition): boolean {
    this.declaredTypes ??= new Set(
      this.definitions.nodes.flatMap((node) =>
        node.tag === 'element' && node.get('type') ? this.typeOfElement(node) : [],
      ),
    );
    return this.declaredTypes.has(type);
  }

  private headOf(node: XsdNode): XsdNode | undefined {
    const [head, second] = node.words('substitutionGroup') ?? [];
    if (second) throw node.broken(newer('an element in several substitution groups'));
    return head === undefined ? undefined : this.definitions.find('element', head, node);
  }

  /** The declarations that may stand where this one is called for, itself included unless it is abstract. */
  substitutesFor(head: XsdNode): XsdNode[] {
    if (!this.members) {
      this.members = new Map();
      for (const node of this.definitions.named('element').values())
        cached(this.members, this.headOf(node), () => []).push(node);
    }
    const group = [head];
    if (!head.bars('block', 'substitution')) {
      for (const node of group) for (const member of this.members.get(node) ?? []) group.push(member);
    }
    const headType = this.typeOfElement(head);
    return group.filter((node) => {
      const steps = derivationOf(this.typeOfElement(node), headType) ?? [];
      const blockers = [head, ...[headType, ...steps.slice(1)].map(blockerOf)];
      return !node.flag('abstract') && !steps.some(({ method }) => blockers.some((by) => by?.bars('block', method)));
    });
  }

  /** The named types that derive from this one, or from a member of it. */
  private descendantsOf(ancestor: TypeDefinition): TypeDefinition[] {
    if (!this.descendants) {
      this.descendants = new Map();
      const named = Array.from(this.definitions.named('type').values(), (node) => this.type(node));
      for (const type of [...BUILTIN_NAMES.map(builtinType), ...named]) {
        for (let step: TypeDefinition | undefined = type; step; step = step.base)
          cached(this.descendants, step, () => []).push(type);
      }
    }
    const members = (ancestor.kind === 'simple' && ancestor.members) || [];
    return [...(this.descendants.get(ancestor) ?? []), ...members.flatMap((member) => this.descendantsOf(member))];
  }

  /** The types that `xsi:type` may put in place of an element's own. */
  alternativesTo(declared: TypeDefinition, element: XsdNode | undefined): TypeDefinition[] {
    const isBlocked = ({ method }: TypeDefinition): boolean =>
      [element, blockerOf(declared)].some((by) => by?.bars('block', method));
    return this.descendantsOf(declared).filter(
      (type) => type !== declared && !type.node?.flag('abstract') && !derivationOf(type, declared)?.some(isBlocked),
    );
  }
}

/** Only complex types block. */
const blockerOf = (type: TypeDefinition): XsdNode | undefined => (type.kind === 'complex' ? type.node : undefined);
