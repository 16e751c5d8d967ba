import { expect, test } from 'vitest';
import { parseDtd } from '../../src/xml/dtd/load.js';
import { parseXml } from '../../src/xml/reader.js';
import { DTD, FILES } from '../fuzz/samples.js';
import { brief, diagnosticsOf, outline, withFiles } from '../support/documents.js';

test('declarations become data, through parameter entities and conditional sections', () => {
  const { elements, attributes, entities, notations, problems } = parseDtd('shelf.dtd', DTD, withFiles(FILES));
  const name = (name: string, occurs = '') => ({ kind: 'name', name, occurs });
  expect(elements.get('shelf')?.content).toEqual({
    kind: 'children',
    particle: {
      kind: 'seq',
      occurs: '',
      members: [
        name('label', '?'),
        { kind: 'choice', occurs: '+', members: [name('jar'), name('tin')] },
        name('note', '*'),
      ],
    },
  });
  expect(elements.get('label')?.content).toEqual({ kind: 'mixed', names: ['em', 'x:ref'] });
  expect(
    [...(attributes.get('shelf')?.values() ?? [])].map(({ name, type, presence, value }) => [
      name,
      type,
      presence,
      value,
    ]),
  ).toEqual([
    ['id', 'ID', 'implied', undefined],
    ['xml:lang', 'NMTOKEN', 'implied', undefined],
    ['xmlns:x', 'CDATA', 'fixed', 'urn:x'],
    ['note', 'CDATA', 'default', 'a & b'],
  ]);
  expect([entities.get('dash')?.value, entities.get('photo')?.notation, [...notations], problems]).toEqual([
    '—',
    'png',
    ['png'],
    [],
  ]);
  const span = elements.get('tin')?.span;
  expect(span?.source.text.slice(span.start, span.end)).toBe('tin');
});

test.each([
  ['<!ELEMENT a EMPTY><!ELEMENT a ANY>', 'declared twice'],
  ['<!ELEMENT a (#PCDATA | b | b)*>', 'listed twice'],
  ['<!ATTLIST a b ID #IMPLIED c ID #IMPLIED>', 'second ID'],
  ['<!ATTLIST a b ID "x">', '#IMPLIED or #REQUIRED'],
  ['<!ATTLIST a b (x | y) "z">', 'the default "z"'],
  ['<!ATTLIST a b NOTATION (n) #IMPLIED>', 'notation "n" is not declared'],
  ['<!ATTLIST a b CDATA "&late;"><!ENTITY late "">', 'before this default'],
  ['<!ENTITY % open "(b"><!ELEMENT a %open;)>', 'different parameter entities'],
  ['<!ENTITY % end "ANY>"><!ELEMENT a %end;', 'different parameter entities'],
  ['%missing;', '%missing; is not declared'],
])('%s is well formed but not valid', (text, message) => {
  expect(parseDtd('a.dtd', text).problems.map(brief)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ['<!ELEMENT a (b,\n)>', 'a.dtd:2:1: expected an element name or "(" in the DTD, but found ")"'],
  [
    '<!ENTITY % m "(b c)">\n<!ELEMENT a %m;>',
    'a.dtd:2:13: expected ",", "|" or ")" in the DTD, but found "c" (inside %m;)',
  ],
  ['<!ENTITY % half "<!ELEMENT a">%half; ANY>', 'but found the end of %half;'],
  ['<![INCLUDE[ <!ELEMENT a ANY>', 'to close the conditional section'],
  ['<!ENTITY % p "&#37;p;">%p;', 'refers to itself'],
  ['<!ENTITY e "100%">', 'write &#37;'],
])('%j is malformed', (text, message) => {
  expect(diagnosticsOf(() => parseDtd('a.dtd', text)).map(brief)).toEqual([expect.stringContaining(message)]);
});

test('documents share an external subset unless they change what it means', () => {
  const options = withFiles({ 'a.dtd': '<!ENTITY % v "\'1\'"><!ATTLIST a n CDATA %v;><!ENTITY e "outer">' });
  const read = (subset: string) => parseXml('in.xml', `<!DOCTYPE a SYSTEM "a.dtd" [${subset}]><a>&e;</a>`, options);
  const trees = ['', '<!ENTITY e "inner">', '<!ENTITY % v "\'2\'">', ''].map(read);
  expect(trees.map((tree) => outline(tree))).toEqual([
    'a[@n="1", "outer"]',
    'a[@n="1", "inner"]',
    'a[@n="2", "outer"]',
    'a[@n="1", "outer"]',
  ]);
  expect(trees.map((tree) => tree.doctype?.dtd.elements === trees[0].doctype?.dtd.elements)).toEqual([
    true,
    true,
    false,
    true,
  ]);
});
