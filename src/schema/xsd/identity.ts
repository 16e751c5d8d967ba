/** `xs:key`, `xs:keyref` and `xs:unique`, with their subset of XPath (XML Schema Part 1, section 3.11.6). */
import { ANY_NAME, inNamespace, type NameSet, oneName } from '../../automata/name-set.js';
import { type Name, nameOf } from '../../base/names.js';
import { NCNAME } from '../../datatypes/names.js';
import { hasString } from '../../text/text-set.js';
import type { IdentityConstraint, Path } from '../../validate/xsd-rules.js';
import type { Definitions } from './definitions.js';
import type { XsdNode } from './node.js';

const STEP = /^(child ?::|attribute ?::|@)? ?(?:([^ :]+):)?([^ :]+)$/;

function readPaths(node: XsdNode): Path[] {
  const xpath = node.get('xpath') ?? '';
  const refuse = (): Error =>
    node.broken(
      `${JSON.stringify(xpath)} is not a path that xs:${node.tag} allows`,
      `A path is names or * joined by /, and may begin with .//${node.tag === 'field' ? ' and end in an @attribute' : ''}; | separates alternatives.`,
    );
  const namesOf = (prefix: string | undefined, local: string): NameSet => {
    if (local !== '*' && !hasString(NCNAME, local)) throw refuse();
    const uri = prefix === undefined ? '' : node.namespaces(prefix);
    if (uri === undefined) throw node.broken(`the prefix ${prefix} in ${JSON.stringify(xpath)} is not declared`);
    if (local !== '*') return oneName(nameOf(uri, local));
    return prefix === undefined ? ANY_NAME : inNamespace(uri);
  };
  return xpath.split('|').map((written) => {
    const relative = written.replace(/^ ?\. ?\/\//, '');
    const steps: NameSet[] = [];
    let attribute: NameSet | undefined;
    for (const step of relative.split('/').map((part) => part.trim())) {
      const found = STEP.exec(step);
      if (!found || attribute) throw refuse();
      const [, axis, prefix, local] = found;
      if (axis && !axis.startsWith('child')) attribute = namesOf(prefix, local);
      else if (step !== '.') steps.push(namesOf(prefix, local));
    }
    if (attribute && node.tag === 'selector') throw refuse();
    return { deep: relative !== written, steps, attribute };
  });
}

function referredBy(keyref: XsdNode, definitions: Definitions): Name {
  const key = definitions.find('key', keyref.get('refer') ?? '', keyref);
  if (key.tag === 'keyref') throw keyref.broken(`${key.name.local} is a keyref; refer must name a key or a unique`);
  const [own, wanted] = [keyref, key].map((node) => node.all('field').length);
  if (own !== wanted)
    throw keyref.broken(`a keyref needs as many fields as its key: ${key.name.local} has ${wanted}, not ${own}`);
  return key.name;
}

/** The constraints of each element declaration that has any. */
export function readConstraints(definitions: Definitions): Map<XsdNode, IdentityConstraint[]> {
  const read = (node: XsdNode): IdentityConstraint => ({
    kind: node.tag as IdentityConstraint['kind'],
    name: node.name,
    selector: node.all('selector').flatMap(readPaths),
    fields: node.all('field').map((field) => ({ xpath: field.get('xpath') ?? '', paths: readPaths(field) })),
    refer: node.tag === 'keyref' ? referredBy(node, definitions) : undefined,
  });
  const owners = definitions.nodes.filter((node) => node.child('unique', 'key', 'keyref'));
  return new Map(owners.map((node) => [node, node.all('unique', 'key', 'keyref').map(read)]));
}
