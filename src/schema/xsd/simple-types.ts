/** `xs:simpleType`, and the default and fixed values of elements and attributes. */
import { cached } from '../../base/memo.js';
import { nameOf } from '../../base/names.js';
import { builtinBase, builtinDatatype, XSD_NAMESPACE } from '../../datatypes/builtin.js';
import { admits, type Datatype, involves } from '../../datatypes/datatype.js';
import { listType, restrict, unionType } from '../../datatypes/derive.js';
import { FACET_NAMES, FacetError } from '../../datatypes/facets.js';
import { describeText } from '../../text/describe.js';
import type { Components } from './components.js';
import { ANY_TYPE, type SimpleType, type TypeDefinition, typeLabel } from './model.js';
import type { XsdNode } from './node.js';

const builtins = new Map<string, SimpleType>();

export function builtinType(local: string): SimpleType {
  return cached(builtins, local, () => ({
    kind: 'simple',
    name: nameOf(XSD_NAMESPACE, local),
    base: local === 'anySimpleType' ? ANY_TYPE : builtinType(builtinBase(local)),
    method: 'restriction',
    get datatype(): Datatype {
      return builtinDatatype(local) as Datatype;
    },
  }));
}

export function refuseIfFinal(base: TypeDefinition, method: string, from: XsdNode): void {
  if (base.name && base.node?.bars('final', method)) throw from.broken(`${typeLabel(base)} is final for ${method}`);
}

/** Applies the facets among the node's children. */
export function restrictBy(base: Datatype, restriction: XsdNode): Datatype {
  const nodes = restriction.all(...FACET_NAMES);
  if (nodes.length === 0) return base;
  const facets = nodes.map((node) => ({
    name: node.tag,
    value: node.attributes.get('value') ?? '',
    fixed: node.flag('fixed'),
    namespaces: node.namespaces,
  }));
  try {
    return restrict(base, facets);
  } catch (error) {
    if (!(error instanceof FacetError)) throw error;
    const index = facets.findIndex(({ namespaces }) => namespaces === error.facet.namespaces);
    throw nodes[index].broken(error.message);
  }
}

export function readSimpleType(node: XsdNode, components: Components): SimpleType {
  const [body] = node.children;
  const common = { kind: 'simple', name: node.isGlobal ? node.name : undefined, node, method: 'restriction' } as const;
  const operand = (type: TypeDefinition | undefined, attribute: string): SimpleType => {
    if (!type) throw body.broken(`xs:${body.tag} needs the attribute ${attribute} or an xs:simpleType inside`);
    refuseIfFinal(type, body.tag, body);
    return components.simple(type, body);
  };
  if (body.tag === 'restriction') {
    const base = operand(components.typeGiven(body, 'base'), 'base');
    return { ...common, base, datatype: restrictBy(base.datatype, body), members: base.members };
  }
  const base = builtinType('anySimpleType');
  if (body.tag === 'list') {
    const { datatype } = operand(components.typeGiven(body, 'itemType'), 'itemType');
    if (involves(datatype, ({ item }) => item !== undefined)) throw body.broken('the items of a list cannot be lists');
    return { ...common, base, datatype: listType(datatype) };
  }
  const [first, ...others] = [
    ...(body.words('memberTypes') ?? []).map((written) => components.typeNamed(written, body)),
    ...body.children.map((inner) => components.type(inner)),
  ];
  const members = [first, ...others].map((type) => operand(type, 'memberTypes'));
  return { ...common, base, datatype: unionType(members.map(({ datatype }) => datatype)), members };
}

/** What a `default` or `fixed` attribute says. */
export interface Preset {
  readonly value: string;
  readonly fixed: boolean;
}

export function presetOf(node: XsdNode): Preset | undefined {
  const [fallback, fixed] = [node.attributes.get('default'), node.attributes.get('fixed')];
  if (fallback !== undefined && fixed !== undefined)
    throw node.broken(`xs:${node.tag} cannot have both default and fixed`);
  const value = fallback ?? fixed;
  return value === undefined ? undefined : { value, fixed: fixed !== undefined };
}

export function checkPreset(node: XsdNode, datatype: Datatype, { value, fixed }: Preset): void {
  if (admits(datatype, value)) return;
  throw node.broken(
    `the ${fixed ? 'fixed' : 'default'} value ${JSON.stringify(value)} is not of the type ${describeText(datatype.values)}`,
  );
}
