import { expect, test } from 'vitest';
import { types } from '../../src/api/types.js';
import { accepted, inMemory } from '../support/schemas.js';

const HERBS =
  'basil chervil chives coriander dill fennel lovage marjoram mint oregano parsley rosemary sage thyme'.split(' ');

const environment = inMemory({
  'garden.dtd': `<!ELEMENT label (#PCDATA)>
    <!ELEMENT garden (label, bed+)><!ATTLIST garden xmlns CDATA #FIXED "urn:garden" xmlns:m CDATA #FIXED "urn:map">
    <!ELEMENT bed (label?, (${HERBS.join('|')})*)>
    <!ATTLIST bed id ID #IMPLIED beside IDREF #REQUIRED m:at CDATA #REQUIRED sun (full|half) "full">
    ${HERBS.map((herb) => `<!ELEMENT ${herb} EMPTY>`).join('')}`,
  'trip.rnc': `namespace g = "urn:geo" start = trip
    trip = element trip { attribute g:zone { xsd:int }, (leg+ & element note { text }?) }
    leg = element leg { (attribute by { "foot" } | (attribute by { "rail" }, element seat { xsd:int })), attribute g:* { text }* }
    never = element never { never }`,
  'crate.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:c="urn:crate" targetNamespace="urn:crate">
    <element name="crate"><complexType><sequence><element name="item" type="c:item" minOccurs="2" maxOccurs="6"/></sequence></complexType></element>
    <complexType name="item" abstract="true"/>
    <complexType name="jar"><complexContent><extension base="c:item"><attribute name="id" type="ID" use="required"/></extension></complexContent></complexType>
  </schema>`,
});

test.each([
  ['garden.dtd', 'bed'],
  ['trip.rnc', undefined],
  ['crate.xsd', undefined],
])('the types of %s', (schema, name) => {
  expect(types(schema, { ...environment, name }).text).toMatchSnapshot();
});

test.each(['garden.dtd', 'trip.rnc', 'crate.xsd'])('a smallest document of %s', async (schema) => {
  const { text } = types(schema, { ...environment, example: true });
  expect(text).toMatchSnapshot();
  expect(await accepted(environment, schema, [text])).toEqual([text]);
});

test('a name that is unknown, or that has no instance', () => {
  expect(types('trip.rnc', { ...environment, name: 'lge' }).diagnostics).toMatchObject([
    { undecided: true, notes: ['did you mean `leg`?'] },
  ]);
  expect(types('trip.rnc', { ...environment, name: 'never', example: true }).diagnostics).toMatchObject([
    { message: '`never` has no valid instance' },
  ]);
});
