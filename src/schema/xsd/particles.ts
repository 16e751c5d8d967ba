/** Content models: elements, wildcards and groups, each with its count. */
import { ANY_NAME, nameSet } from '../../automata/name-set.js';
import type { Components } from './components.js';
import type { Particle, Term, Wildcard } from './model.js';
import type { XsdNode } from './node.js';
import { newer } from './structure.js';

export function readWildcard(node: XsdNode): Wildcard {
  const words = node.words('namespace') ?? ['##any'];
  const process = node.get('processContents') ?? 'strict';
  const { uri } = node.target;
  if (words.join() === '##any') return { names: ANY_NAME, process };
  if (words.join() === '##other') return { names: nameSet(true, [...new Set([uri, ''])], []), process };
  const namespaces = words.map((word) => {
    if (word === '##targetNamespace') return uri;
    if (word === '##local') return '';
    if (!word.startsWith('##')) return word;
    throw node.broken(
      `${word} cannot stand here: namespace is ##any, ##other, or a list of URIs, ##targetNamespace and ##local`,
    );
  });
  return { names: nameSet(false, [...new Set(namespaces)], []), process };
}

function readTerm(node: XsdNode, components: Components): Term {
  const { tag } = node;
  const reference = node.get('ref');
  if (tag === 'any') return { kind: 'any', wildcard: readWildcard(node) };
  if (tag === 'element') {
    return {
      kind: 'element',
      node: reference === undefined ? node : components.definitions.find('element', reference, node),
    };
  }
  if (reference !== undefined) return components.group(components.definitions.find('group', reference, node));
  const particles = node.children.map((child) => {
    const particle = readParticle(child, components);
    if (tag === 'all' && particle.max > 1) throw child.broken(newer('maxOccurs above 1 inside xs:all'));
    if (particle.term.kind === 'all')
      throw child.broken(`an xs:all group must be a whole content model, not part of xs:${tag}`);
    return particle;
  });
  return {
    kind: tag as 'sequence' | 'choice' | 'all',
    particles: particles.filter(({ max }) => max > 0),
    group: node.parent?.tag === 'group' ? node.parent : undefined,
  };
}

export function readGroup(definition: XsdNode, components: Components): Term {
  return readTerm(definition.children[0], components);
}

export function readParticle(node: XsdNode, components: Components): Particle {
  const [min, max] = ['minOccurs', 'maxOccurs'].map((bound) =>
    Number(node.get(bound)?.replace('unbounded', 'Infinity') ?? 1),
  );
  if (min > max) throw node.broken(`minOccurs ${min} is above maxOccurs ${max}`);
  const term = readTerm(node, components);
  if (term.kind === 'all' && max > 1) throw node.broken('an xs:all group cannot be repeated');
  return { term, min, max };
}

export function isEmptiable({ term, min }: Particle): boolean {
  if (min === 0 || !('particles' in term)) return min === 0;
  return term.kind === 'choice' ? term.particles.some(isEmptiable) : term.particles.every(isEmptiable);
}
