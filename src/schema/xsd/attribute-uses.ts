/** The attributes of a complex type or an attribute group, and how derivation passes them on. */
import { hasName, intersectNames, uniteNames } from '../../automata/name-set.js';
import { fixedAt } from '../../datatypes/derive.js';
import { normalize } from '../../text/text-set.js';
import type { Components } from './components.js';
import { type AttributeUse, type AttributeUses, type ComplexType, typeLabel } from './model.js';
import type { XsdNode } from './node.js';
import { readWildcard } from './particles.js';
import { builtinType, checkPreset, presetOf } from './simple-types.js';

function declarationOf(node: XsdNode, components: Components): XsdNode {
  const reference = node.get('ref');
  return reference === undefined ? node : components.definitions.find('attribute', reference, node);
}

export function readAttribute(use: XsdNode, components: Components): AttributeUse {
  const node = declarationOf(use, components);
  if (node.name.local === 'xmlns') throw node.broken('xmlns cannot be declared as an attribute');
  let { datatype } = components.simple(components.typeGiven(node, 'type') ?? builtinType('anySimpleType'), node);
  const required = use.get('use') === 'required';
  if (required && presetOf(use)?.fixed === false) throw use.broken('a required attribute cannot have a default');
  let fallback: string | undefined;
  for (const holder of new Set([node, use])) {
    const preset = presetOf(holder);
    if (!preset) continue;
    checkPreset(holder, datatype, preset);
    if (preset.fixed) datatype = fixedAt(datatype, preset.value, holder.namespaces);
    fallback = required ? undefined : normalize(preset.value, datatype.whitespace);
  }
  return { datatype, required, fallback, node };
}

const isProhibited = (node: XsdNode): boolean => node.get('use') === 'prohibited';

function merge(owner: XsdNode, uses: readonly AttributeUse[]): AttributeUses['uses'] {
  const merged = new Map(uses.map((use) => [use.node.name, use]));
  const clash = uses.find(({ node }) => merged.get(node.name)?.node !== node);
  if (clash) throw owner.broken(`the attribute ${clash.node.name.local} is declared twice for this xs:${owner.tag}`);
  return merged;
}

/** What the node's own children declare. */
export function readAttributeUses(owner: XsdNode, components: Components): AttributeUses {
  const uses: AttributeUse[] = [];
  const any = owner.child('anyAttribute');
  let wildcard = any && readWildcard(any);
  for (const node of owner.all('attribute', 'attributeGroup')) {
    if (node.tag === 'attribute') {
      if (!isProhibited(node)) uses.push(readAttribute(node, components));
      continue;
    }
    const group = components.attributeGroup(components.definitions.find('attributeGroup', node.get('ref') ?? '', node));
    uses.push(...group.uses.values());
    if (wildcard && group.wildcard)
      wildcard = { ...wildcard, names: intersectNames(wildcard.names, group.wildcard.names) };
    else wildcard ??= group.wildcard;
  }
  return { uses: merge(owner, uses), wildcard };
}

export function extendUses(base: AttributeUses, extension: XsdNode, components: Components): AttributeUses {
  const { uses, wildcard } = readAttributeUses(extension, components);
  const both = wildcard && base.wildcard && { ...wildcard, names: uniteNames(wildcard.names, base.wildcard.names) };
  return {
    uses: merge(extension, [...base.uses.values(), ...uses.values()]),
    wildcard: both ?? wildcard ?? base.wildcard,
  };
}

export function restrictUses(base: ComplexType, restriction: XsdNode, components: Components): AttributeUses {
  const own = readAttributeUses(restriction, components);
  const uses = new Map(base.uses);
  for (const node of restriction.all('attribute').filter(isProhibited))
    uses.delete(declarationOf(node, components).name);
  for (const [name, use] of own.uses) {
    if (!base.uses.has(name) && !(base.wildcard && hasName(base.wildcard.names, name))) {
      throw restriction.broken(
        `${typeLabel(base)} has no attribute ${name.local}, and a restriction cannot add one; use xs:extension`,
      );
    }
    uses.set(name, use);
  }
  for (const [name, { required }] of base.uses) {
    if (required && !uses.get(name)?.required) {
      throw restriction.broken(`${typeLabel(base)} requires the attribute ${name.local}, so a restriction must too`);
    }
  }
  return { uses, wildcard: own.wildcard };
}
