import { expect, test } from 'vitest';
import { attributes, NO_ATTRIBUTES } from '../../../src/automata/attributes.js';
import { isSubtype } from '../../../src/automata/boolean.js';
import { oneName } from '../../../src/automata/name-set.js';
import { ANY, EMPTY, element, STRING, textual } from '../../../src/automata/type.js';
import { nameOf, XSI_TYPE } from '../../../src/base/names.js';
import { INTEGER } from '../../../src/datatypes/decimal.js';
import { literal } from '../../../src/text/text-set.js';
import { holding, load } from './support.js';

const plain = (name, content) => element(oneName(nameOf('', name)), NO_ATTRIBUTES, content);
const extension = (name, body) =>
  `<complexType name="${name}"><complexContent><extension base="Bare">${body}</extension></complexContent></complexType>`;

test('a name means an element before a type or a group', () => {
  const schema =
    load(`${holding('r', '<sequence><element name="cell" type="cell"/><element name="r" type="xs:int"/></sequence>')}
    <simpleType name="cell"><restriction base="xs:integer"/></simpleType>
    <group name="cell"><sequence/></group><complexType name="Row"/>`);
  expect(schema.names()).toEqual(['r', 'cell', 'local:r', 'type:cell', 'Row', 'group:cell']);
  expect(schema.lookup('type:Row')).toBe(schema.lookup('Row'));
  expect(isSubtype(schema.lookup('cell'), plain('cell', textual(INTEGER)))).toBe(true);
  expect(isSubtype(textual(INTEGER), schema.lookup('type:cell'))).toBe(true);
});

test('xsi attributes that add no structure do not stand in the way of inclusion', () => {
  const { root } = load('<element name="v" type="xs:string" nillable="true"/>');
  expect(isSubtype(plain('v', STRING), root)).toBe(true);
  expect(isSubtype(root, plain('v', STRING))).toBe(false);
  expect(isSubtype(load('<element name="v" type="xs:int"/>').root, plain('v', STRING))).toBe(true);
  expect(isSubtype(load('<element name="v" type="xs:int"/>').root, root)).toBe(true);
});

test('derivation for reuse makes no variant, and polymorphism does', () => {
  const bare = '<complexType name="Bare"/><element name="v" type="Bare"/>';
  const isBare = (more) => isSubtype(load(bare + more).lookup('v'), plain('v', EMPTY));
  const marked = extension('Marked', '<attribute name="mark"/>');
  expect(isBare(`${marked}<element name="w" type="Marked"/>`)).toBe(true);
  expect(isBare(marked)).toBe(false);
  expect(isBare(`${extension('Full', '<sequence><any/></sequence>')}<element name="w" type="Full"/>`)).toBe(false);
});

test('a variant must have the content of its type', () => {
  const schema = load(
    `<complexType name="Bare"/><element name="v" type="Bare"/>${extension('Full', '<sequence><element name="a"/></sequence>')}`,
  );
  const full = (content) =>
    element(oneName(nameOf('', 'v')), attributes([[XSI_TYPE, { values: literal('Full'), optional: false }]]), content);
  expect([plain('a', EMPTY), EMPTY, ANY].map((content) => isSubtype(full(content), schema.root))).toEqual([
    true,
    false,
    false,
  ]);
});

test('wide all groups are compared without their subsets', () => {
  const wide = (count) =>
    load(
      holding(
        'r',
        `<all>${Array.from({ length: count }, (_, i) => `<element name="e${i}" type="xs:string" minOccurs="0"/>`).join('')}</all>`,
      ),
    ).root;
  expect([isSubtype(wide(40), wide(41)), isSubtype(wide(41), wide(40))]).toEqual([true, false]);
});
