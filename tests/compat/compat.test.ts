import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compat } from '../../src/api/index.js';
import { compact, DOCUMENTS, matches, randomPattern } from '../support/patterns.js';
import { sandbox } from '../support/sandbox.js';
import { accepted, inMemory } from '../support/schemas.js';

function compare(old: string, next: string, options = {}) {
  const [a, b] = [old, next].map(
    (text, i) => `${i}.${text.startsWith('<!') ? 'dtd' : text.startsWith('<') ? 'xsd' : 'rnc'}`,
  );
  const environment = inMemory({ [a]: old, [b]: next });
  return { ...compat(a, b, { ...environment, root: 'r', ...options }), environment, a, b };
}

const xsd = (body: string) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`;
const simple = (type: string) => xsd(`<xs:element name="r" type="xs:${type}"/>`);
const rows = (key: string, type = 'string', max = 'unbounded') =>
  xsd(`<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="row" maxOccurs="${max}"><xs:complexType>
    <xs:attribute name="k" type="xs:${type}"/></xs:complexType></xs:element></xs:sequence></xs:complexType>${key}</xs:element>`);
const key = (kind: string, name = 'u') =>
  `<xs:${kind} name="${name}"><xs:selector xpath="row"/><xs:field xpath="@k"/></xs:${kind}>`;
const shapes = (extra: string) =>
  xsd(`<xs:element name="r" type="shape"/><xs:complexType name="shape"/>${extra}`).replace(
    '<xs:schema',
    '$& xmlns="urn:s" targetNamespace="urn:s"',
  );
const items = (attributes: string) => `<!ELEMENT r (i*)><!ELEMENT i EMPTY><!ATTLIST i ${attributes}>`;
const LEAVES = '<!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY>';
const model = (content: string) => `<!ELEMENT r ${content}>${LEAVES}`;
const shuffle = (count: number) =>
  `element r { ${Array.from({ length: count }, (_, i) => `element e${i} { empty }?`).join(' & ')} }`;

test.each([
  ['a wider model', model('(a, b?)'), model('(a | b | c)+')],
  ['an element that can never occur', `${model('(a | loop)')}<!ELEMENT loop (loop)>`, model('(a)')],
  [
    'a DTD and its plain RELAX NG equivalent',
    items('id ID #REQUIRED to IDREFS #IMPLIED n NMTOKEN #IMPLIED c (x | y) "x"'),
    `element r { element i { attribute id { xsd:ID }, attribute to { xsd:IDREFS }?, attribute n { xsd:NMTOKEN }?,
      attribute c { "x" | "y" }? }* }`,
  ],
  [
    'values that a DTD has normalised',
    items('c (x) #IMPLIED'),
    'element r { element i { attribute c { string "x" }? }* }',
  ],
  ['an ID that nothing refers to becomes text', items('id ID #IMPLIED'), items('id CDATA #IMPLIED')],
  ['a wider number', simple('byte'), simple('decimal')],
  ['a number becomes text, in another language', simple('int'), 'element r { text }'],
  [
    'a later bound',
    'element r { xsd:date { minInclusive = "2020-01-01" } }',
    'element r { xsd:date { minInclusive = "2010-01-01" } }',
  ],
  ['a key is renamed', rows(key('key')), rows(key('key', 'v'))],
  ['a key becomes merely unique', rows(key('key')), rows(key('unique'))],
  ['a wide interleave grows', shuffle(40), shuffle(41)],
  [
    'a choice moves into the children',
    'element r { element a { "1" | "2" } }',
    'element r { element a { "1" } | element a { "2" } }',
  ],
])('compatible: %s', (_, old, next) => {
  expect(compare(old, next)).toMatchObject({ compatible: true, breaks: [], diagnostics: [] });
});

test.each([
  [model('(a | b | c)*'), model('(a)*'), ['/r: `b` and `c` are no longer allowed as children']],
  [model('(a?, b?, c)'), model('(a, b, c)'), ['/r: `a` is now required', '/r: `b` is now required before `c`']],
  [model('(a, b)'), model('(b, a)'), ['/r: `a` can no longer come first']],
  [model('(a+)'), model('(a)'), ['/r: `a` can no longer be repeated']],
  [rows('', 'string', '30'), rows('', 'string', '29'), ['/r: `row` can now occur at most 29 times in a row']],
  [model('(#PCDATA | a)*'), model('(a*)'), ['/r: text is no longer allowed']],
  [
    items('a CDATA #IMPLIED b CDATA #IMPLIED c (x | y) #IMPLIED'),
    items('a CDATA #REQUIRED c (x) #IMPLIED'),
    [
      '/r/i: the attribute `a` is now required',
      '/r/i: the attribute `b` is no longer allowed',
      '/r/i: the attribute `c` can no longer be "y"',
    ],
  ],
  [simple('int'), simple('byte'), ['/r: its text must now be xs:byte']],
  ['element r { "on" }', 'element r { string "on" }', ['/r: its text must now be "on"']],
  ['element r { empty }', '<!ELEMENT r EMPTY>', ['/r: it must now be entirely empty']],
  [
    'element r { empty }',
    xsd('<xs:element name="r"><xs:complexType/></xs:element>'),
    ['/r: it must now be entirely empty'],
  ],
  [
    items('id NMTOKEN #IMPLIED'),
    items('id ID #IMPLIED'),
    ['/r/i: the attribute `id` must now be', '/r/i: the attribute `id` is now an ID'],
  ],
  [items('to (x) #IMPLIED'), items('to IDREF #IMPLIED'), ['/r/i: the attribute `to` must now refer to an ID']],
  [
    items('id ID #IMPLIED to IDREF #IMPLIED'),
    items('id CDATA #IMPLIED to IDREF #IMPLIED'),
    ['/r/i: the attribute `id` is no longer an ID'],
  ],
  [rows(''), rows(key('unique')), ['/r: the xs:unique `u` is new']],
  [rows(key('unique')), rows(key('key')), ['/r: the xs:key `u` is new']],
  [
    shapes(
      '<xs:complexType name="ring"><xs:complexContent><xs:extension base="shape"/></xs:complexContent></xs:complexType>',
    ),
    shapes(''),
    ['/r: the attribute `xsi:type`'],
  ],
  [
    'default namespace = "urn:1" element r { empty }',
    'default namespace = "urn:2" element r { empty }',
    ['/r: `r` in the namespace "urn:1" is no longer'],
  ],
  [
    'element r { attribute * { text }* }',
    'element r { attribute a { text }? }',
    ['/r: fewer attributes are allowed by wildcard'],
  ],
  [
    'element r { attribute a { text }?, attribute b { text }? }',
    'element r { attribute a { text }? | attribute b { text } }',
    ['/r: this combination of attributes is no longer allowed: `a`, `b`'],
  ],
  [
    'element r { element a { "1" | "2" }, element a { "1" | "2" } }',
    'element r { element a { "1" }, element a { "1" | "2" } }',
    ['/r/a: the text "2" is not allowed here'],
  ],
  [shuffle(40), shuffle(39), ['/r: `e39` is no longer allowed as a child']],
  [
    `${items('l:to CDATA #IMPLIED')}<!ATTLIST r xmlns:l CDATA #FIXED "urn:l" xmlns CDATA #FIXED "urn:r">`,
    `${items('')}<!ATTLIST r xmlns:l CDATA #FIXED "urn:l" xmlns CDATA #FIXED "urn:r">`,
    ['/r/i: the attribute `l:to` is no longer allowed'],
  ],
  [
    `<!ELEMENT r (a, a, b?, c)>${LEAVES}<!ATTLIST a id ID #REQUIRED><!ATTLIST c to IDREF #REQUIRED>`,
    'element r { element a { attribute id { text } }+ }',
    ['/r: `b` and `c` are no longer'],
  ],
  [
    `${model('(a, b?)')}<!ATTLIST a to IDREFS #REQUIRED gone CDATA #IMPLIED><!ATTLIST b id ID #IMPLIED>`,
    `${model('(a, b?)')}<!ATTLIST a to IDREFS #REQUIRED><!ATTLIST b id ID #IMPLIED>`,
    ['/r/a: the attribute `gone` is no longer allowed'],
  ],
  [items('e ENTITY #IMPLIED'), items(''), ['/r/i: the attribute `e` is no longer allowed']],
])('incompatible %#: %s', async (old, next, messages) => {
  const { compatible, breaks, diagnostics, environment, a, b } = compare(old, next);
  expect({ compatible, diagnostics }).toEqual({ compatible: false, diagnostics: [] });
  expect(breaks.map(({ message }) => message)).toEqual(messages.map((message) => expect.stringContaining(message)));
  const documents = breaks.map(({ counterexample }) => counterexample);
  expect(await accepted(environment, a, documents)).toEqual(documents);
  expect(await accepted(environment, b, documents)).toEqual([]);
});

test('a counterexample does without entities where it can', () => {
  const dtd = (more: string) => `${model('(a | (b, c))')}<!ATTLIST a e ENTITY #REQUIRED><!ATTLIST r ${more}>`;
  expect(compare(dtd('x CDATA #IMPLIED'), dtd('')).counterexample).toBe('<r x="a">\n  <b/>\n  <c/>\n</r>\n');
});

test.each([
  [
    'a key over another type',
    rows(key('unique'), 'token'),
    rows(key('unique'), 'string'),
    {},
    'the keys that use its values',
  ],
  ['a limit', rows('', 'string', '5000'), rows('', 'string', '4999'), { limits: { states: 1000 } }, '--max-states'],
])('not proved: %s', (_, old, next, options, words) => {
  const diagnostics = [{ undecided: true, file: '1.xsd', message: expect.stringContaining(words) }];
  expect(compare(old, next, options)).toMatchObject({ compatible: null, breaks: [], diagnostics });
});

test('the verdict agrees with the standard on every small document', () => {
  const edited = fc
    .tuple(randomPattern, randomPattern, fc.constantFrom('|', ',', '&', ''))
    .map(([a, b, kind]) => [a, kind ? { ...a, body: { kind, left: a.body, right: b.body } } : b]);
  fc.assert(
    fc.property(edited, fc.boolean(), (pair, isSwapped) => {
      const [old, next] = isSwapped ? pair.toReversed() : pair;
      const { compatible, diagnostics } = compare(compact(old), compact(next));
      fc.pre(compatible !== null || diagnostics[0].message.includes('not proved'));
      const differs = DOCUMENTS.some((document) => matches(old, [], [document]) && !matches(next, [], [document]));
      const about = `${compact(old)}\n${compact(next)}`;
      expect(diagnostics, about).toEqual([]);
      if (differs) expect(compatible, about).toBe(false);
    }),
    { seed: 11, numRuns: 200 },
  );
});

test('the command groups one change to many elements, and prints JSON', () => {
  const dtd = (inline: string) =>
    `<!ELEMENT r (p | q)*>\n<!ELEMENT p (${inline})*>\n<!ELEMENT q (${inline})*>${LEAVES}`;
  const { pleach } = sandbox({ 'old.dtd': dtd('a | b'), 'new.dtd': dtd('a') });
  const { status, stdout, stderr } = pleach('compat', '--json', '--root', 'r', 'old.dtd', 'new.dtd');
  const counterexample = '<r>\n  <p>\n    <b/>\n  </p>\n</r>\n';
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(JSON.parse(stdout)).toMatchObject({
    compatible: false,
    counterexample,
    breaks: [{ file: 'new.dtd', line: 2, paths: ['/r/p', '/r/q'], counterexample }],
    undecided: [],
  });
  expect(pleach('compat', '--root', 'x', 'old.dtd', 'new.dtd')).toMatchObject({ status: 2, stdout: '' });
  expect(pleach('compat', '--root', 'r', 'new.dtd', 'old.dtd')).toMatchObject({ status: 0, stdout: '' });
});
