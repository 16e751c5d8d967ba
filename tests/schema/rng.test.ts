import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { renderDiagnostic } from '../../src/api/index.js';
import { alphabetOf } from '../../src/automata/traverse.js';
import { SchemaLoader } from '../../src/schema/load.js';
import { compact, DOCUMENTS, matches, randomPattern, xml } from '../support/patterns.js';
import { accepted, inMemory } from '../support/schemas.js';

const NS = 'xmlns="http://relaxng.org/ns/structure/1.0"';
type Files = string | Record<string, string>;

function filesOf(files: Files) {
  const all = typeof files === 'string' ? { [files.startsWith('<') ? 's.rng' : 's.rnc']: files } : files;
  return { environment: inMemory(all), main: Object.keys(all)[0] };
}

function load(files: Files) {
  const { environment, main } = filesOf(files);
  return new SchemaLoader(environment).load(main);
}

const EXAMPLES: [string, Files, string[], string[]][] = [
  [
    'attributes decide content',
    'element door { (attribute kind { "locked" }, element key { text }) | attribute kind { "open" }? }',
    ['<door/>', '<door kind=" open "/>', '<door kind="locked"><key/></door>'],
    ['<door kind="locked"/>', '<door kind="open"><key/></door>'],
  ],
  [
    'lists',
    'element at { list { xsd:int, xsd:int?, ("m" | "ft")* } }',
    ['<at>1</at>', '<at> 1\n-2 </at>', '<at>1 m ft</at>'],
    ['<at/>', '<at>1 2 3</at>', '<at>m</at>', '<at>1m</at>'],
  ],
  [
    'each datatype of a choice keeps its own way with whitespace',
    'element a { attribute b { string "x" | "y" } }',
    ['<a b="x"/>', '<a b=" y "/>'],
    ['<a b=" x "/>'],
  ],
  [
    'parameters and exceptions',
    'element a { xsd:string { pattern = "a.*" pattern = ".*z" maxLength = "3" } - "abz" }',
    ['<a>az</a>', '<a>a z</a>'],
    ['<a>a</a>', '<a>z</a>', '<a>abz</a>', '<a>accz</a>'],
  ],
  ['values compare by value', 'element a { xsd:decimal "1.5" }', ['<a>+01.50</a>'], ['<a>1.51</a>']],
  ['the empty string is not whitespace', 'element a { string "" }', ['<a/>'], ['<a> </a>']],
  ['whitespace is empty', 'element a { attribute b { empty } }', ['<a b=" "> </a>'], ['<a b="c"/>', '<a b="">c</a>']],
  [
    'QNames compare by namespace',
    'namespace p = "urn:p" element a { xsd:QName "p:one" | xsd:QName "two" }',
    ['<a xmlns:q="urn:p">q:one</a>', '<a>two</a>'],
    ['<a xmlns:p="urn:q">p:one</a>', '<a>one</a>', '<a>p:one</a>'],
  ],
  [
    'name classes',
    'namespace p = "urn:p" element * - (p:* - p:ok) { attribute p:* - p:no { text }+ }',
    ['<a xmlns:p="urn:p" p:x="" p:y=""/>', '<p:ok xmlns:p="urn:p" p:x=""/>'],
    ['<a/>', '<a xmlns:p="urn:p" p:no=""/>', '<p:a xmlns:p="urn:p" p:x=""/>'],
  ],
  [
    'IDs and references',
    'element a { element b { attribute id { xsd:ID }, attribute to { xsd:IDREF }? }* }',
    ['<a><b id="x" to="y"/><b id="y"/></a>'],
    ['<a><b id="x"/><b id="x"/></a>', '<a><b id="x" to="y"/></a>'],
  ],
  [
    'includes override, combine and inherit a namespace',
    {
      's.rnc':
        'default namespace = "urn:n" include "lib/base.rnc" { head = element h { empty } } item |= element j { empty }',
      'lib/base.rnc': 'start = element a { head, item* } head = element old { empty } item = external "item.rng"',
      'lib/item.rng': `<element name="i" ${NS}><empty/></element>`,
    },
    ['<a xmlns="urn:n"><h/><j/><i/></a>'],
    ['<a xmlns="urn:n"><old/></a>', '<a><h/></a>'],
  ],
  [
    'nested grammars',
    'start = element a { grammar { start = x, parent x  x = element inner { empty } } } x = element outer { empty }',
    ['<a><inner/><outer/></a>'],
    ['<a><inner/><inner/></a>'],
  ],
  [
    'annotations, escapes and quoting',
    String.raw`namespace d = "urn:d" ## about
      [ d:x = "]" d:y [ "z" ] ] start = \element >> d:z [ ] d:note [ a = '1' ] div {
      \element = element \x{61} { attribute text { string '''it's''' ~ "\x{A}" } } }`,
    [`<a text="it's&#10;"/>`],
    [`<a text="it's"/>`],
  ],
  [
    'the XML syntax inherits ns, datatypeLibrary and xml:base',
    {
      's.rng': `<element name=" a " ns="urn:n" ${NS} xmlns:d="urn:d" d:x="" xml:base="lib/"
          datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"><d:note>any<empty/></d:note>
        <attribute name="n"><data type="byte"/></attribute><mixed><externalRef href="b.rng"/></mixed></element>`,
      'lib/b.rng': `<element ${NS}><choice><name>b</name><nsName ns="urn:o"/></choice><empty/></element>`,
    },
    ['<a xmlns="urn:n" n="1">x<b/>y</a>', '<a xmlns="urn:n" n="1"><c xmlns="urn:o"/></a>'],
    ['<a xmlns="urn:n" n="300"><b/></a>', '<a xmlns="urn:n" n="1"><b xmlns=""/></a>'],
  ],
  [
    'restrictions apply only to what simplification leaves',
    'start = element a { empty | (notAllowed, attribute b { element c { empty } }) } unused = unused',
    ['<a/>'],
    ['<a b=""/>'],
  ],
];

test.each(EXAMPLES)('%s', async (_, files, valid, invalid) => {
  const { environment, main } = filesOf(files);
  expect(await accepted(environment, main, [...valid, ...invalid])).toEqual(valid);
});

const times = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => part(i)).join(', ');

test('broken schemas', () => {
  const schemas: Files[] = [
    'element a { b, c | d }',
    'element a { "open }',
    'start = element a { list }',
    'element p:a { empty }',
    'start = element a { itme } item = empty',
    'start = a a = element a { empty } a = empty',
    'start = a a |= element a { empty } a &= empty',
    'start = element a { loop } loop = loop?',
    'a = empty',
    'element a { xsd:integr }',
    'element a { xsd:int { length = "1" } }',
    'element a { xsd:int "one" }',
    'element a { attribute xmlns { text } }',
    'element * - * { empty }',
    'element a { attribute * { text } }',
    'element a { attribute b { text }, attribute * { text }* }',
    'element a { (attribute b { text }, element c { empty })* }',
    'element a { attribute b { element c { empty } } }',
    'element a { xsd:int, element b { empty } }',
    'element a { list { text } }',
    'element a { element b { empty } & element * { empty } }',
    'element a { mixed { text } }',
    'element a { empty }?',
    'include "s.rnc"',
    'external "gone.rnc"',
    { 's.rnc': 'include "t.rnc" { b = empty }', 't.rnc': 'start = element a { empty }' },
    '<element name="a"><empty/></element>',
    `<element name="é" ${NS}><optinal/></element>`,
    `<element name="a" ${NS}><data type="int"/></element>`,
    `<element name="a" ${NS}>text</element>`,
    `<grammar ${NS}><start combine="and"><empty/></start></grammar>`,
  ];
  const refusal = (files: Files) => {
    try {
      return `accepted: ${load(files).file}`;
    } catch (error) {
      expect(error.diagnostics).toMatchObject([{ undecided: true }]);
      return renderDiagnostic(error.diagnostics[0]);
    }
  };
  expect(schemas.map(refusal).join('')).toMatchSnapshot();
});

describe('size', () => {
  test('optional attributes make one element type', () => {
    const schema = load(`element a { ${times(60, (i) => `attribute a${i} { text }?`)} }`);
    expect(alphabetOf(schema.root)).toHaveLength(1);
  });

  test('too many independent choices between attributes name the limit', () => {
    const schema = load(`element a { ${times(30, (i) => `(attribute a${i} { text } | attribute b${i} { text })`)} }`);
    expect(() => alphabetOf(schema.root)).toThrow('--max-states');
  });

  test('deep nesting names the limit', () => {
    expect(() => load(`element a { ${'('.repeat(50_000)}empty${')'.repeat(50_000)} }`)).toThrow('--max-nesting');
  });

  test('a long chain of elements needs no stack', () => {
    const chain = Array.from({ length: 10_000 }, (_, i) => `e${i} = element e { e${i + 1}? }`).join('\n');
    expect(load(`start = e0 ${chain} e10000 = empty`).names()).toContain('e9999');
  });
});

test('a name is a pattern if there is one, else every element of that name', () => {
  const schema = load(
    'start = a a = element x { at, element b { empty }, element b { text } } at = attribute c { text }',
  );
  expect(schema.names()).toEqual(['a', 'x', 'b']);
  expect(alphabetOf(schema.lookup('b'))).toHaveLength(2);
  expect(schema.lookup('a')).toBe(schema.lookup('a'));
});

test('types hold just the documents that the standard says match', async () => {
  await fc.assert(
    fc.asyncProperty(randomPattern, async (pattern) => {
      const { environment, main } = filesOf(compact(pattern));
      try {
        load(compact(pattern));
      } catch (error) {
        fc.pre(!error.diagnostics);
      }
      const expected = DOCUMENTS.filter((document) => matches(pattern, [], [document])).map(xml);
      expect(await accepted(environment, main, DOCUMENTS.map(xml)), compact(pattern)).toEqual(expected);
    }),
    { seed: 7, numRuns: 40 },
  );
});
