import { expect, test } from 'vitest';
import { faults, holding, load, xsd } from './support.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const VESSELS = `
  <complexType name="Vessel"><sequence><element name="hull" minOccurs="0"/></sequence></complexType>
  <complexType name="Ferry"><complexContent><extension base="Vessel">
    <sequence><element name="deck"/></sequence><attribute name="cars" type="xs:int"/>
  </extension></complexContent></complexType>
  <complexType name="Raft"><complexContent><restriction base="Vessel"/></complexContent></complexType>`;
const wildcard = (attributes) =>
  `${holding('r', `<sequence><any ${attributes}/></sequence>`)}<element name="n" type="xs:int"/>`;

/** Name, schema, valid documents, invalid ones. */
const CASES = [
  [
    'one file by two paths',
    {
      'main.xsd': xsd('<include schemaLocation="a.xsd"/><include schemaLocation="link/a.xsd"/>'),
      'a.xsd': xsd('<element name="r"/>'),
      'link/a.xsd': xsd('<element name="r"/>'),
    },
    ['<r/>'],
    ['<s/>'],
  ],
  [
    'a schema may demand an xsi attribute',
    `<import namespace="${XSI}"/>${holding('r', `<attribute xmlns:i="${XSI}" ref="i:schemaLocation" use="required"/>`)}`,
    ['<r xsi:schemaLocation="a b"/>'],
    ['<r/>'],
  ],
  [
    'counts are not unrolled',
    holding('r', '<sequence minOccurs="2" maxOccurs="900000000"><element name="a" maxOccurs="2"/></sequence>'),
    ['<r><a/><a/></r>', '<r><a/><a/><a/></r>'],
    ['<r><a/></r>'],
  ],
  [
    'all',
    holding('r', '<all minOccurs="0"><element name="a"/><element name="b" minOccurs="0"/></all>'),
    ['<r/>', '<r><b/><a/></r>'],
    ['<r><b/></r>', '<r><a/><a/></r>'],
  ],
  [
    'mixed content keeps its order',
    '<element name="r"><complexType mixed="true"><sequence maxOccurs="unbounded" minOccurs="0"><element name="a"/><element name="b"/></sequence></complexType></element>',
    ['<r>x<a/>y<b/>z</r>'],
    ['<r><b/><a/></r>'],
  ],
  ['empty content has no whitespace', holding('r', '<sequence/>'), ['<r><!-- --></r>'], ['<r> </r>']],
  [
    'local elements of one name',
    holding(
      'r',
      `<sequence><element name="v" type="xs:int"/>${holding('in', '<all><element name="v" type="xs:date"/></all>')}</sequence>`,
    ),
    ['<r><v>1</v><in><v>2020-01-01</v></in></r>'],
    ['<r><v>1</v><in><v>1</v></in></r>'],
  ],
  ['a default', '<element name="r" type="xs:int" default="7"/>', ['<r/>', '<r>8</r>'], ['<r> </r>']],
  [
    'a fixed value',
    '<element name="r" type="xs:decimal" fixed="1.0"/>',
    ['<r/>', '<r> 01 </r>'],
    ['<r>2</r>', '<r xsi:type="xs:int"/>'],
  ],
  ['fixed mixed content', '<element name="r" fixed="x"/>', ['<r>x</r>'], ['<r>y</r>', '<r>x<a/></r>']],
  [
    'attributes',
    `<attributeGroup name="g"><attribute name="a" use="required"/><attribute name="b" type="xs:boolean" fixed="1"/></attributeGroup>
     ${holding('r', '<attributeGroup ref="g"/>')}`,
    ['<r a="" b="true"/>', '<r a="" xsi:schemaLocation="urn:x x.xsd"/>'],
    ['<r/>', '<r a="" b="0"/>', '<r a="" c=""/>'],
  ],
  [
    'a restriction narrows text and prohibits an attribute',
    `<complexType name="B"><simpleContent><extension base="xs:int"><attribute name="a"/><attribute name="b"/></extension></simpleContent></complexType>
     ${holding('r', '<simpleContent><restriction base="B"><maxInclusive value="5"/><attribute name="a" use="prohibited"/></restriction></simpleContent>')}`,
    ['<r b="">5</r>'],
    ['<r>6</r>', '<r a="">5</r>'],
  ],
  [
    'xsi:type of complex types',
    `${VESSELS}<element name="r" type="Vessel"/>`,
    [
      '<r xsi:type="Vessel"/>',
      '<r xsi:type="Ferry" cars="1"><hull/><deck/></r>',
      '<r xsi:type="Raft"/>',
      '<any xsi:type="Raft"/>',
    ],
    ['<r><deck/></r>', '<r xsi:type="Ferry"/>', '<r xsi:type="Raft"><hull/></r>', '<r xsi:type="t:Raft"/>', '<any/>'],
  ],
  [
    'block',
    `${VESSELS}<element name="r" type="Vessel" block="restriction"/>`,
    ['<r xsi:type="Ferry"><deck/></r>'],
    ['<r xsi:type="Raft"/>'],
  ],
  [
    'an abstract type',
    `${VESSELS.replace('name="Vessel"', '$& abstract="true"')}<element name="r" type="Vessel"/>`,
    ['<r xsi:type="Raft"/>'],
    ['<r/>', '<r xsi:type="Vessel"/>'],
  ],
  [
    'xsi:type of simple types',
    '<element name="r" type="xs:decimal" nillable="true"/><complexType name="Sum"><simpleContent><extension base="xs:int"><attribute name="in"/></extension></simpleContent></complexType>',
    ['<r xsi:type="xs:byte">1</r>', '<r xsi:type="Sum" in="EUR">1</r>', '<r xsi:type="xs:int" xsi:nil="1"/>'],
    ['<r xsi:type="xs:byte">300</r>', '<r xsi:type="xs:string">1</r>', '<r in="EUR">1</r>'],
  ],
  [
    'xsi:nil',
    '<element name="r" type="xs:int" nillable="true"/><element name="s"/>',
    ['<r xsi:nil="true"/>', '<r xsi:nil="false">1</r>'],
    ['<r/>', '<r xsi:nil="true">1</r>', '<r xsi:nil="true"> </r>', '<s xsi:nil="false"/>'],
  ],
  [
    'substitution groups',
    `${holding('r', '<sequence><element ref="head"/></sequence>')}<element name="head" type="xs:decimal" abstract="true"/>
     <element name="a" substitutionGroup="head"/><element name="b" type="xs:int" substitutionGroup="a"/>`,
    ['<r><a>1.5</a></r>', '<r><b>1</b></r>'],
    ['<r><head>1</head></r>', '<r><b>1.5</b></r>', '<head>1</head>'],
  ],
  [
    'a strict wildcard',
    wildcard(''),
    ['<r><n>1</n></r>', '<r><x xsi:type="xs:int">1</x></r>'],
    ['<r><x/></r>', '<r><n/></r>'],
  ],
  ['a lax wildcard', wildcard('processContents="lax"'), ['<r><x a="">y<z/></x></r>'], ['<r><x><n/></x></r>']],
  [
    'a skip wildcard',
    wildcard('processContents="skip" namespace="##other"'),
    ['<r><t:x><n/></t:x></r>'],
    ['<r><x/></r>'],
  ],
  [
    'attribute wildcards',
    `<attribute name="n" type="xs:int"/>${holding('r', '<anyAttribute namespace="##local" processContents="lax"/>')}${holding('s', '<anyAttribute/>')}`,
    ['<r n="1" x=""/>', '<s n="1"/>'],
    ['<r n="x"/>', '<r t:x=""/>', '<s x=""/>'],
  ],
  [
    'QNames',
    '<element name="r" type="xs:QName"/><element name="s"><simpleType><restriction base="xs:QName"><enumeration value="t:a"/></restriction></simpleType></element>',
    ['<r>t:x</r>', '<s xmlns:u="urn:t">u:a</s>'],
    ['<r>u:x</r>', '<s>a</s>'],
  ],
  [
    'IDs in elements and attributes are one set',
    holding(
      'r',
      '<sequence><element name="id" type="xs:ID" maxOccurs="2"/></sequence><attribute name="to" type="xs:IDREFS"/>',
    ),
    ['<r to="a b"><id> a </id><id>b</id></r>'],
    ['<r><id>a</id><id>a</id></r>', '<r to="b"><id>a</id></r>'],
  ],
  [
    'an include takes the namespace of its includer, and paths are relative to each file',
    {
      'main.xsd': xsd('<include schemaLocation="parts/a.xsd"/>', 'targetNamespace="urn:t"'),
      'parts/a.xsd': xsd(`<include schemaLocation="b.xsd"/>${holding('r', '<all><element name="v" type="V"/></all>')}`),
      'parts/b.xsd': xsd(
        '<include schemaLocation="a.xsd"/><simpleType name="V"><list itemType="xs:int"/></simpleType>',
      ),
    },
    ['<t:r><v>1 2</v></t:r>'],
    ['<r><v/></r>', '<t:r><t:v/></t:r>'],
  ],
  [
    'imports, with the xml namespace built in',
    {
      'main.xsd':
        xsd(`<import namespace="urn:t" schemaLocation="t.xsd"/><import namespace="http://www.w3.org/XML/1998/namespace"/>
        ${holding('r', '<all><element ref="t:a"/></all><attribute ref="xml:lang"/>')}`),
      't.xsd': xsd(
        holding('a', '<all><element name="b"/></all>'),
        'targetNamespace="urn:t" elementFormDefault="qualified"',
      ),
    },
    ['<r xml:lang="en"><t:a><t:b/></t:a></r>'],
    ['<r><t:a><b/></t:a></r>', '<r xml:lang="e n"><t:a><t:b/></t:a></r>'],
  ],
  [
    'a redefinition also changes the uses in the original',
    {
      'main.xsd': xsd(
        '<redefine schemaLocation="old.xsd"><group name="g"><sequence><group ref="g"/><element name="b"/></sequence></group></redefine>',
      ),
      'old.xsd': xsd(
        `<group name="g"><sequence><element name="a"/></sequence></group>${holding('r', '<group ref="g"/>')}`,
      ),
    },
    ['<r><a/><b/></r>'],
    ['<r><a/></r>'],
  ],
];

test.each(CASES)('%s', (_, files, valid, invalid) => {
  const schema = load(files);
  expect(valid.flatMap((document) => faults(schema, document))).toEqual([]);
  expect(invalid.filter((document) => faults(schema, document).length === 0)).toEqual([]);
});

test('each fault of xsi:type gives one message', () => {
  const schema = load(
    `${VESSELS}${holding('r', '<choice maxOccurs="9"><element name="v" type="Vessel"/><element name="q" type="xs:QName"/><any namespace="urn:t"/></choice>')}`,
  );
  const lines = [
    '<r>',
    '<v xsi:type="Fery"><deck/></v>',
    '<v xsi:type="t:Ferry"/>',
    '<v xsi:type="u:Ferry"/>',
    '<v xsi:type="Ferry" car="1"><deck/></v>',
    '<t:x><y/></t:x>',
    '<q>u:a</q>',
    '</r>',
  ];
  expect(faults(schema, lines.join('\n'))).toMatchInlineSnapshot(`
    [
      "2: <v> cannot have xsi:type="Fery"; did you mean "Ferry"? / expected "Vessel", "Ferry" or "Raft"",
      "3: <v> cannot have xsi:type="t:Ferry" / this name is in the namespace urn:t, and the type is in no namespace",
      "4: the prefix "u" in xsi:type="u:Ferry" is not bound to a namespace",
      "5: <v> cannot have the attribute "car"; did you mean "cars"? / it may have "cars"",
      "6: the schema does not declare <t:x> in the namespace urn:t / the wildcard here is strict: it takes only elements that have a top-level declaration or an xsi:type",
      "7: the name "u:a" in "q" has a prefix that is not bound to a namespace",
    ]
  `);
});
