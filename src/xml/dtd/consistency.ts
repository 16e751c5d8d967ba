/** The validity constraints that need whole declarations, or all of them. */
import type { Span } from '../../base/diagnostic.js';
import { isName, isNameToken } from '../chars.js';
import type { AttributeDeclaration, Dtd } from './dtd.js';

type Report = (message: string, span: Span) => void;

function suitsType({ type, values }: AttributeDeclaration, value: string): boolean {
  if (type === 'CDATA') return true;
  if (type === 'enumeration' || type === 'NOTATION') return values.includes(value);
  const tokens = type.endsWith('S') ? value.split(' ') : [value];
  return tokens.every(type.startsWith('NMTOKEN') ? isNameToken : isName);
}

function checkAttribute(dtd: Dtd, element: string, attribute: AttributeDeclaration, report: Report): void {
  const { name, type, value, values, span } = attribute;
  if (value !== undefined && type === 'ID') report(`the ID attribute "${name}" must be #IMPLIED or #REQUIRED`, span);
  else if (value !== undefined && !suitsType(attribute, value)) {
    report(`the default "${value}" is not a value that the attribute "${name}" may have`, span);
  }
  if (
    name === 'xml:space' &&
    (type !== 'enumeration' || values.some((word) => word !== 'default' && word !== 'preserve'))
  ) {
    report('xml:space must be declared as (default | preserve), or as one of the two', span);
  }
  if (type !== 'NOTATION') return;
  if (dtd.elements.get(element)?.content.kind === 'empty') {
    report(`the EMPTY element "${element}" cannot have the NOTATION attribute "${name}"`, span);
  }
  for (const notation of values)
    if (!dtd.notations.has(notation)) report(`the notation "${notation}" is not declared`, span);
}

export function checkConsistency(dtd: Dtd, report: Report): void {
  dtd.attributes.forEach((list, element) => {
    const seen = new Set<string>();
    list.forEach((attribute) => {
      const { type, name, span } = attribute;
      if (type === 'CDATA' && name !== 'xml:space') return;
      checkAttribute(dtd, element, attribute, report);
      if (type !== 'ID' && type !== 'NOTATION') return;
      if (seen.has(type)) report(`"${name}" is a second ${type} attribute of the element "${element}"`, span);
      seen.add(type);
    });
  });
  dtd.entities.forEach(({ notation, span }) => {
    if (notation && !dtd.notations.has(notation)) report(`the notation "${notation}" is not declared`, span);
  });
}
