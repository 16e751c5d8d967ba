import { expect, test } from 'vitest';
import { holding, load, xsd } from './support.js';

function refusal(files) {
  try {
    load(files);
  } catch (error) {
    expect(error.diagnostics).toEqual([expect.objectContaining({ undecided: true, line: 1 })]);
    return error.diagnostics[0].message;
  }
  return 'accepted';
}

const extending = (base, body = '') =>
  holding('r', `<complexContent><extension base="${base}">${body}</extension></complexContent>`);

test.each([
  [holding('r', '<assert test="true()"/>'), 'xs:assert'],
  ['<element name="r"><alternative type="xs:int"/></element>', 'xs:alternative'],
  ['<override schemaLocation="a.xsd"/>', 'xs:override'],
  [holding('r', '<anyAttribute notNamespace="##local"/>'), 'notNamespace on xs:anyAttribute'],
  [holding('r', '<all><any/></all>'), 'xs:any inside xs:all'],
  [holding('r', '<all><element name="a" maxOccurs="2"/></all>'), 'maxOccurs above 1 inside xs:all'],
  ['<element name="r" type="xs:dateTimeStamp"/>', 'xs:dateTimeStamp'],
  ['<element name="a"/><element name="r" substitutionGroup="a a"/>', 'an element in several substitution groups'],
])('a construct of 1.1 is refused by name %#', (body, construct) => {
  expect(refusal(body)).toBe(`${construct} belongs to XML Schema 1.1; only 1.0 is supported`);
});

test('broken schemas', () => {
  const schemas = [
    { 'main.xsd': '<schema/>' },
    '<elment name="r"/>',
    '<element nme="r"/>',
    '<element name="r" minOccurs="0"/>',
    '<element name="a b"/>',
    '<element name="r"/><element name="r"/>',
    '<element name="r" type="string"/>',
    '<element name="r" type="xs:strng"/>',
    '<element name="r" type="u:T"/>',
    '<element name="r" type="xs:int" default="x"/>',
    '<element name="r" type="xs:int"><complexType/></element>',
    '<element name="r" substitutionGroup="r"/>',
    '<element name="h" type="xs:int"/><element name="r" type="xs:date" substitutionGroup="h"/>',
    holding('r', '<attribute name="a"/><sequence/>'),
    holding('r', '<attribute name="a"/><attribute name="a"/>'),
    holding('r', '<attribute name="a" use="needed"/>'),
    holding('r', '<sequence minOccurs="3" maxOccurs="2"/>'),
    holding('r', '<sequence><element ref="missing"/></sequence>'),
    '<group name="g"><sequence><group ref="g"/></sequence></group>',
    '<simpleType name="T"><restriction base="T"/></simpleType>',
    '<simpleType name="T"><restriction base="xs:string"><pattern value="[a"/></restriction></simpleType>',
    '<simpleType name="T"><list itemType="xs:NMTOKENS"/></simpleType>',
    extending('xs:int'),
    `<complexType name="B" final="#all"/>${extending('B')}`,
    `<complexType name="B" mixed="true"/>${extending('B', '<sequence><any/></sequence>')}`,
    `<complexType name="B"/>${holding('r', '<complexContent><restriction base="B"><attribute name="a"/></restriction></complexContent>')}`,
    holding('r', '', '<key name="k"><selector xpath="../a"/><field xpath="."/></key>'),
    holding('r', '', '<keyref name="k" refer="j"><selector xpath="a"/><field xpath="."/></keyref>'),
    '<include schemaLocation="gone.xsd"/>',
    '<import namespace="urn:t" schemaLocation="gone.xsd"/><element name="r" type="t:T"/>',
    { 'main.xsd': xsd('<include schemaLocation="t.xsd"/>'), 't.xsd': xsd('', 'targetNamespace="urn:t"') },
    holding('r', `${'<sequence>'.repeat(5000)}${'</sequence>'.repeat(5000)}`),
  ];
  expect(schemas.map(refusal)).toMatchInlineSnapshot(`
    [
      "this is not an XML Schema: its root must be schema, in the namespace http://www.w3.org/2001/XMLSchema",
      "xs:schema cannot hold xs:elment; did you mean element?",
      "a top-level xs:element cannot have the attribute nme; did you mean name?",
      "a top-level xs:element cannot have the attribute minOccurs; it takes name, type, default, fixed, nillable, block, substitutionGroup, abstract, final",
      ""a b" cannot be a name here: it must be an XML name without a colon",
      "the element r is defined twice",
      "the type string is not defined: this name is in no namespace, but there is one in the namespace http://www.w3.org/2001/XMLSchema",
      "the type xs:strng is not defined; did you mean string?",
      "the prefix of u:T is not declared; add xmlns:u="…"",
      "the default value "x" is not of the type xs:int",
      "xs:element cannot have both type="xs:int" and an xs:complexType inside",
      "xs:element r is defined in terms of itself",
      "r cannot substitute for h: its type does not derive from xs:int",
      "xs:sequence must come before xs:attribute",
      "the attribute a is declared twice for this xs:complexType",
      "use must be optional, required or prohibited, not "needed"",
      "minOccurs 3 is above maxOccurs 2",
      "the element missing is not defined",
      "xs:group g is defined in terms of itself",
      "xs:simpleType T is defined in terms of itself",
      "the pattern [a is broken at character 1: this [ has no closing ]",
      "the items of a list cannot be lists",
      "xs:int is a simple type: to give it attributes, use xs:extension in xs:simpleContent",
      "B is final for extension",
      "B is mixed, so an extension must say mixed="true"",
      "B has no attribute a, and a restriction cannot add one; use xs:extension",
      ""../a" is not a path that xs:selector allows",
      "the key j is not defined",
      "cannot include gone.xsd: there is no file gone.xsd",
      "the type t:T is not defined: cannot import gone.xsd, since there is no file gone.xsd",
      "t.xsd is for the namespace urn:t, not no namespace; use xs:import",
      "the schema's elements are nested more than 300 deep",
    ]
  `);
});
