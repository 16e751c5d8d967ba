import { expect, test } from 'vitest';
import { alphabetOf } from '../../src/automata/traverse.js';
import { unfold } from '../../src/automata/type.js';
import { nameOf } from '../../src/base/names.js';
import { SchemaLoader } from '../../src/schema/load.js';
import { accepted, inMemory } from '../support/schemas.js';

const PAGE = `
  <!ELEMENT page (note | picture | m:sum)*>
  <!ATTLIST page xmlns CDATA #FIXED "urn:page" xmlns:l CDATA "urn:link">
  <!ELEMENT note (#PCDATA)>
  <!ATTLIST note l:to CDATA #IMPLIED xml:lang NMTOKEN #IMPLIED tone (calm | loud) "calm">
  <!ELEMENT picture (note?)>
  <!ATTLIST picture xmlns CDATA #FIXED "urn:picture">
  <!ELEMENT m:sum (#PCDATA)>
  <!ATTLIST m:sum xmlns:m CDATA #FIXED "urn:math">`;

const load = (text: string, file = 's.dtd') => new SchemaLoader(inMemory({ [file]: text })).load(file);

test('fixed and defaulted xmlns attributes give names their namespaces', () => {
  const schema = load(PAGE);
  const type = (name: string) => unfold(schema.lookup(name));
  expect(schema.names().map((name) => type(name).names.only)).toEqual([
    nameOf('urn:page', 'page'),
    nameOf('urn:page', 'note'),
    nameOf('urn:picture', 'picture'),
    nameOf('urn:math', 'sum'),
  ]);
  expect(alphabetOf(type('picture').content)[0].names.only).toBe(nameOf('urn:picture', 'note'));
  expect([...type('note').attributes.fields.keys()].map(({ uri }) => uri)).toEqual([
    'urn:link',
    'http://www.w3.org/XML/1998/namespace',
    '',
  ]);
  expect(Object.fromEntries(schema.prefixes)).toEqual({
    'urn:page': '',
    'urn:picture': '',
    'urn:math': 'm',
    'urn:link': 'l',
  });
  expect(type('page').declaration.bindings).toEqual([
    { prefix: '', uri: 'urn:page', required: false },
    { prefix: 'l', required: false },
  ]);
});

test('an attribute with a default is optional, and equal content models are one term', () => {
  const schema = load(PAGE);
  const note = unfold(schema.lookup('note'));
  expect(note.attributes.fields.get(nameOf('', 'tone'))).toMatchObject({ optional: true, fallback: 'calm' });
  expect(unfold(schema.lookup('m:sum')).content).toBe(note.content);
});

test('a DOCTYPE validates by qualified name, xmlns attributes included', async () => {
  const valid = [
    '<page/>',
    '<page><note l:to="a"/><m:sum/></page>',
    '<page xmlns:l="urn:other"><note l:to="a"/></page>',
  ];
  const invalid = [
    '<page xmlns="urn:other"/>',
    '<page xmlns:m="urn:math"/>',
    '<page><x:sum xmlns:x="urn:math"/></page>',
    '<note/>',
  ];
  const whole = (documents: string[]) => documents.map((document) => `<!DOCTYPE page SYSTEM "s.dtd">${document}`);
  expect(await accepted(inMemory({ 's.dtd': PAGE }), undefined, whole([...valid, ...invalid]))).toEqual(whole(valid));
});

test('ANY admits text and declared elements, and an undeclared element can never occur', async () => {
  const files = inMemory({ 's.dtd': '<!ELEMENT box ANY><!ELEMENT lid (ghost?)>' });
  const valid = ['<box>a<lid/><box/></box>'];
  expect(await accepted(files, 's.dtd', [...valid, '<box><ghost/></box>', '<lid><ghost/></lid>'])).toEqual(valid);
});

test.each([
  ['dtd', '<?xml version="1.0" encoding="UTF-8"?><!-- <a> --><!ELEMENT a EMPTY>'],
  ['rng', 'element a { empty }'],
  ['rng', '<element name="a" xmlns="http://relaxng.org/ns/structure/1.0"><empty/></element>'],
  ['xsd', '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>'],
])('a file without a known ending is told by its content: %s', (language, text) => {
  expect(load(text, 'schema.txt').language).toBe(language);
});

test('a document cannot have a file that is no schema quoted back', async () => {
  const document = '<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="diary"/>';
  const error = await accepted(inMemory({ diary: 'private words' }), undefined, [document]).catch(String);
  expect(error).toContain('"diary" is not an XML Schema');
  expect(error).not.toContain('private');
});
