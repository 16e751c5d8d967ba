/** XML Schema 1.0. Every component is checked at once, so that a broken schema is refused; types wait until used. */
import { XSI_TYPE } from '../../base/names.js';
import type { SchemaFiles } from '../files.js';
import type { Schema } from '../schema.js';
import { readAttribute } from './attribute-uses.js';
import { Components } from './components.js';
import { Definitions } from './definitions.js';
import { readConstraints } from './identity.js';
import { typeLabel } from './model.js';
import { Names, prefixesOf } from './names.js';
import type { XsdNode } from './node.js';
import { isEmptiable } from './particles.js';
import { checkPreset, presetOf } from './simple-types.js';
import { Translation } from './types.js';

function checkElement(node: XsdNode, components: Components): void {
  const type = components.typeOfElement(node);
  const preset = presetOf(node);
  if (!preset) return;
  if (type.datatype) checkPreset(node, type.datatype, preset);
  else if (type.kind === 'complex' && !(type.mixed && (!type.particle || isEmptiable(type.particle)))) {
    throw node.broken(`${node.name.local} cannot have a default or fixed value, since ${typeLabel(type)} is not text`);
  }
}

function check(node: XsdNode, components: Components): void {
  const { tag } = node;
  if (tag === 'simpleType' || tag === 'complexType') components.type(node);
  else if (node.get('name') === undefined) return;
  else if (tag === 'element') checkElement(node, components);
  else if (tag === 'attribute') readAttribute(node, components);
  else if (tag === 'group') components.group(node);
  else if (tag === 'attributeGroup') components.attributeGroup(node);
}

/** The schema that the documents at these locations make together. */
export function loadXsd(locations: readonly string[], files: SchemaFiles): Schema {
  const definitions = new Definitions(locations, files);
  const components = new Components(definitions);
  for (const node of definitions.nodes) check(node, components);
  const names = new Names(definitions, prefixesOf(definitions));
  const constraints = readConstraints(definitions);
  const [translation, validation] = [false, true].map((open) => new Translation(components, names, constraints, open));
  return {
    file: locations[0],
    language: 'xsd',
    root: translation.declaredRoot,
    validatorFor: (tree) => (tree.attribute(0, XSI_TYPE) === undefined ? validation.declaredRoot : validation.anyRoot),
    lookup: (name) => translation.lookup(name),
    names: () => [...names.meanings.keys()],
    prefixes: names.prefixes,
  };
}
