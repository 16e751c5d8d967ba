/** `xs:complexType`, with what it inherits (XML Schema Part 1, section 3.4.2). */
import type { Datatype } from '../../datatypes/datatype.js';
import { extendUses, restrictUses } from './attribute-uses.js';
import type { Components } from './components.js';
import { ANY_TYPE, type ComplexType, type Particle, type TypeDefinition, typeLabel } from './model.js';
import type { XsdNode } from './node.js';
import { isEmptiable, readParticle } from './particles.js';
import { refuseIfFinal, restrictBy } from './simple-types.js';

type Content = Pick<ComplexType, 'datatype' | 'particle' | 'mixed'>;

export function readComplexType(node: XsdNode, components: Components): ComplexType {
  const wrapper = node.child('simpleContent', 'complexContent');
  const body = wrapper?.children[0] ?? node;
  const base = wrapper ? components.typeNamed(body.get('base') ?? '', body) : ANY_TYPE;
  const method = body.tag === 'extension' ? 'extension' : 'restriction';
  refuseIfFinal(base, method, body);
  const isSimple = wrapper?.tag === 'simpleContent';
  if (base.kind === 'simple' && !(isSimple && method === 'extension')) {
    throw body.broken(
      `${typeLabel(base)} is a simple type: to give it attributes, use xs:extension in xs:simpleContent`,
    );
  }
  const inherited = base.kind === 'complex' ? base : { ...ANY_TYPE, wildcard: undefined };
  const mixed = wrapper?.flag('mixed') ?? node.flag('mixed') ?? false;
  return {
    kind: 'complex',
    name: node.isGlobal ? node.name : undefined,
    node,
    base,
    method,
    ...(method === 'extension' ? extendUses : restrictUses)(inherited, body, components),
    ...(isSimple
      ? { datatype: simpleContent(base, body, components), mixed: false }
      : complexContent(inherited, body, mixed, components)),
  };
}

function simpleContent(base: TypeDefinition, body: XsdNode, components: Components): Datatype {
  const inner = body.child('simpleType');
  const mayBeText = base.kind === 'complex' && base.mixed && (!base.particle || isEmptiable(base.particle));
  const datatype = inner && (base.datatype || mayBeText) ? components.type(inner).datatype : base.datatype;
  if (!datatype) throw body.broken(`${typeLabel(base)} has no simple content; derive from it in xs:complexContent`);
  return restrictBy(datatype, body);
}

/** A group without children counts as no content at all, except a choice that must be made. */
function ownParticle(body: XsdNode, components: Components): Particle | undefined {
  const node = body.child('group', 'all', 'choice', 'sequence');
  if (!node) return undefined;
  const particle = readParticle(node, components);
  const isBare = node.tag !== 'group' && node.children.length === 0 && (node.tag !== 'choice' || particle.min === 0);
  return isBare || particle.max === 0 ? undefined : particle;
}

function complexContent(base: ComplexType, body: XsdNode, mixed: boolean, components: Components): Content {
  const particle = ownParticle(body, components);
  const refuse = (why: string): Error => body.broken(`${typeLabel(base)} ${why}`);
  if (body.tag !== 'extension') {
    if (mixed && !base.mixed) throw refuse('is not mixed, so a restriction of it cannot be');
    return { particle, mixed };
  }
  if (!particle && (!mixed || base.mixed || base.datatype)) {
    return { datatype: base.datatype, particle: base.particle, mixed: base.mixed };
  }
  if (base.datatype) throw refuse('has simple content, so an extension cannot add elements');
  if ((base.particle || base.mixed) && mixed !== base.mixed) {
    throw refuse(
      base.mixed ? 'is mixed, so an extension must say mixed="true"' : 'is not mixed, so an extension cannot be',
    );
  }
  if (!base.particle || !particle) return { particle: particle ?? base.particle, mixed };
  if ([particle, base.particle].some(({ term }) => term.kind === 'all' && term.particles.length > 0)) {
    throw refuse('cannot be extended so: in XML Schema 1.0 an xs:all group must be a whole content model');
  }
  return { particle: { term: { kind: 'sequence', particles: [base.particle, particle] }, min: 1, max: 1 }, mixed };
}
