import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nameOf } from '../../src/base/names.js';
import { parseXml, Reader } from '../../src/xml/reader.js';
import { spellText, spellValue } from '../../src/xml/references.js';
import { LOOKAHEAD } from '../../src/xml/rows.js';
import { Scope } from '../../src/xml/scope.js';
import { brief, copyOf, diagnosticsOf, feed, outline, rendered, withFiles } from '../support/documents.js';

test.each([
  ['<a/>', 'a[]'],
  ['<a> </a>', 'a[" "]'],
  ['<a>\n <b/> <!-- c --> <b/>\n</a>', 'a[b[], b[]]'],
  ['<a> <b/> <b/>x<b/> </a>', 'a[" ", b[], " ", b[], "x", b[], " "]'],
  ['<a>x<!-- c -->y<?p ?><![CDATA[<&]]>&#x1F600;&amp;lt;</a>', 'a["xy<&😀&lt;"]'],
  ['<a>1\r\n2\r3&#13;</a>', 'a["1\\n2\\n3\\r"]'],
  ['<a b="1\r\n2\t3&#10;" c=\'"\'/>', 'a[@b="1 2 3\\n", @c="\\""]'],
  ['<a xmlns="u" xmlns:p="v" p:b="1" b="2"><p:c/><c xmlns=""/></a>', '{u}a[@{v}b="1", @b="2", {v}c[], c[]]'],
  [
    '<!DOCTYPE a [<!ATTLIST a xmlns CDATA "u" b NMTOKENS #IMPLIED c CDATA " d ">]><a b=" 1  2 "/>',
    '{u}a[@b="1 2", @c=" d "]',
  ],
  ['<!DOCTYPE a [<!ENTITY e "1&f;"><!ENTITY f "&#38;#60;">]><a b="&e;">&e;</a>', 'a[@b="1<", "1<"]'],
  ['<!DOCTYPE a [<!ENTITY e "x<b>&#13;</b>y">]><a>1&e;2</a>', 'a["1x", b["\\r"], "y2"]'],
  ['<!DOCTYPE a [<!ENTITY e "first"><!ENTITY e "second">]><a>&e;</a>', 'a["first"]'],
])('%j is read as %s', (document, expected) => {
  expect(outline(parseXml('in.xml', document))).toBe(expected);
  expect(outline(feed(new Reader('in.xml'), document, [1]))).toBe(expected);
});

test('broken documents are told their cause and cure', () => {
  const broken = [
    '',
    '<!-- only -->',
    '{"a": 1}',
    'Warning: x\n<a/>',
    '<a/>b',
    '<a/><a/>',
    '\n<?xml version="1.0"?><a/>',
    '<?xml encoding="UTF-8" version="1.0"?><a/>',
    '<a>fish & chips</a>',
    '<a href="?x=1&y=2"/>',
    '<a>&nbsp;</a>',
    '<a>&#1;</a>',
    '<a>\u001b</a>',
    '<a>1 < 2</a>',
    '<a>]]></a>',
    '<a><!-- x -- y --></a>',
    '<a><!-- x</a>',
    '<a>\n<b>\n</a>',
    '<a></A>',
    '<a>\n<b>',
    '<!doctype html><p>',
    '<p>one<br>two</p>',
    '<p class=x/>',
    '<input checked/>',
    '<a b="1" b="2"/>',
    '<a b="1"c="2"/>',
    '<a b="1><c/></a>',
    '<a b=“1”/>',
    '<a xlink:href="x"/>',
    '<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>',
    '<a:b:c/>',
    '<a\u00a0b="1"/>',
    '<!DOCTYPE a PUBLIC "-//X//EN"><a/>',
    '<!DOCTYPE a [<!ELEMENT a (b, c | d)>]><a/>',
    '<!DOCTYPE a [<!ATTLIST a b STRING #IMPLIED>]><a/>',
    '<!DOCTYPE a [<!ENTITY e "<b>">]><a>&e;</b></a>',
    '<!DOCTYPE a [<!ENTITY e "&f;"><!ENTITY f "&e;">]><a>&e;</a>',
    '<!DOCTYPE a [<!ENTITY product "x">]><a>&prodcut;</a>',
    '<!DOCTYPE a SYSTEM "http://example.org/a.dtd"><a>&e;</a>',
  ];
  const told = broken.map(
    (document) => `${JSON.stringify(document)}\n${rendered(() => parseXml('in.xml', document, withFiles({})))}`,
  );
  expect(told.filter((text) => !text.includes('error:'))).toEqual([]);
  expect(told.join('\n')).toMatchSnapshot();
});

test('rows and attributes give the offsets of their parts', () => {
  const text = `<?p?><a  b = 'é&amp;' xmlns:p="u"><c/></a >\n`;
  const tree = parseXml('in.xml', text);
  const part = (start: number, end: number) => copyOf(tree, true, start, end);
  const [{ start, valueStart, end, verbatim }] = tree.attributes(0);
  expect([part(start, valueStart), part(valueStart, end), verbatim]).toEqual(["  b = '", "é&amp;'", true]);
  expect([
    part(0, tree.start(0)),
    part(tree.contentStart(0), tree.contentEnd(0)),
    part(tree.contentEnd(0), tree.end(0)),
  ]).toEqual(['<?p?>', '<c/>', '</a >']);
  expect(tree.declarations(0).map(({ prefix, value }) => [prefix, value])).toEqual([['p', 'u']]);
  expect(tree.attribute(0, nameOf('', 'b'))).toBe('é&');
  expect(tree.scope(1)).toBe(tree.scope(0));
});

test('a string may be cut inside a surrogate pair, and its declared encoding is ignored', () => {
  const reader = new Reader('in.xml');
  for (const unit of '\uFEFF<?xml version="1.0" encoding="UTF-16"?><a>😀</a>'.split('')) reader.push(unit);
  expect(outline(reader.end())).toBe('a["😀"]');
});

describe('entities', () => {
  const doctype = '<!DOCTYPE a [<!ENTITY t "it\'s"><!ENTITY m "<m>&t;</m>"><!ENTITY z ""><!ATTLIST d n NMTOKEN "1">]>';
  const body = `<a><b c='&t;'/><b>&m;</b><b>]]&z;></b><d/><d n=" 2"/><d n="3"/></a>`;
  const tree = parseXml('in.xml', doctype + body);

  test('are copied as written, or spelled out', () => {
    expect(copyOf(tree, true, tree.start(0))).toBe(body);
    expect(copyOf(tree, false, tree.start(0), tree.end(4))).toBe(`<a><b c='it&#39;s'/><b><m>it's</m></b><b>]]&gt;</b>`);
  });

  test('mark what depends on the DOCTYPE', () => {
    const rows = Array.from({ length: tree.rows }, (_, row) => row);
    expect(rows.filter((row) => tree.tagNeedsDoctype(row))).toEqual([1, 5, 6]);
    expect(rows.filter((row) => !tree.needsDoctype(row))).toEqual([7]);
  });

  test('that are unknown can be kept', () => {
    const text = '<!DOCTYPE a SYSTEM "none.dtd"><a b="&x;">&y;</a>';
    expect(copyOf(parseXml('in.xml', text, { keepUnknownEntities: true }), false)).toBe(text);
  });

  test('that are unknown stay references when their text is decoded and written again', () => {
    const read = parseXml('in.xml', '<!DOCTYPE a SYSTEM "none.dtd"><a b="&x;">&y; &amp;y;</a>', {
      keepUnknownEntities: true,
    });
    expect(spellValue(read.attributes(0)[0].value)).toBe('&x;');
    expect(spellText(read.text(read.contentStart(0), read.contentEnd(0)))).toBe('&y; &amp;y;');
  });

  test('have places in their own files, and leave those after them right', () => {
    const files = withFiles({ 'c.xml': '<?xml encoding="UTF-8"?>\n\n <c/>\n' });
    const text = '<!DOCTYPE a [<!ENTITY c SYSTEM "c.xml"><!ENTITY i "\n<i/>">]>\n<a>&c; &i; <z/></a>';
    const read = parseXml('in.xml', text, files);
    expect([1, 2, 3].map((row) => read.places.position(read.start(row)))).toEqual([
      { file: 'c.xml', line: 3, column: 2 },
      { file: 'in.xml', line: 3, column: 8 },
      { file: 'in.xml', line: 3, column: 12 },
    ]);
  });
});

test('text makes earlier whitespace text only if it begins within the lookahead', () => {
  const spaceIsText = (filler: number) => parseXml('in.xml', `<a> <b>${'x'.repeat(filler)}</b>text</a>`).textBefore(1);
  expect([spaceIsText(LOOKAHEAD - 100), spaceIsText(LOOKAHEAD)]).toEqual([true, false]);
});

test('places are those of counting by hand, with any releases', () => {
  const piece = fc.constantFrom(
    '\n',
    '\r\n',
    '\r',
    'é😀',
    '<b/>',
    '<b>x</b>',
    '<c><b/>\n<b/></c>',
    'word\n'.repeat(9000),
    'ü'.repeat(20_000),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14 }), fc.integer({ min: 700, max: 90_000 }), (pieces, size) => {
      const text = `<a>${pieces.join('')}</a>`;
      const expected = Array.from(text.matchAll(/<[abc]/g), ({ index }) => {
        const lines = text.slice(0, index).split(/\r\n?|\n/);
        return { file: 'in.xml', line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
      });
      const reader = new Reader('in.xml');
      const { tree } = reader;
      const found: unknown[] = [];
      let seen = 0;
      const collect = () => {
        for (; seen < tree.rows; seen++) found.push(tree.places.position(tree.start(seen)));
      };
      feed(reader, text, [size], () => {
        collect();
        reader.release(tree.rows, reader.complete);
        seen = tree.rows;
      });
      collect();
      expect(found).toEqual(expected);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a release keeps the ancestors of its row, open or closed, and all that follows', () => {
  const reader = new Reader('in.xml');
  const { tree } = reader;
  reader.push('<a>\n<old/><b><old/><c n="1">x</c></b><d>');
  expect(reader.release(4, tree.start(4))).toBe(19);
  expect([0, 1, 2, 3].map((row) => [tree.name(row).local, tree.parent(row)])).toEqual([
    ['a', -1],
    ['b', 0],
    ['c', 1],
    ['d', 0],
  ]);
  expect([outline(tree, 2), tree.after(1)]).toEqual(['c[@n="1", "x"]', 3]);
  expect(diagnosticsOf(() => reader.push('</d></b>')).map(brief)).toEqual([
    'in.xml:2:41: the end tag </b> does not match <a>, opened on line 1',
  ]);
});

test('a scope finds what a list of its bindings would', () => {
  const prefixes = ['', 'a', 'b', 'c', 'd', 'e', 'f'];
  const bindings = fc.array(fc.tuple(fc.constantFrom(...prefixes), fc.constantFrom('u', 'v', 'w')), { maxLength: 20 });
  fc.assert(
    fc.property(bindings, (list) => {
      const scope = list.reduce((outer, [prefix, uri]) => outer.with(prefix, uri), Scope.EMPTY);
      const expected = new Map(list);
      expect(new Map(scope.bindings())).toEqual(expected);
      for (const prefix of prefixes) expect(scope.uriOf(prefix) || undefined).toBe(expected.get(prefix));
      for (const uri of expected.values()) expect(expected.get(scope.prefixOf(uri) ?? 'none')).toBe(uri);
    }),
    { seed: 1 },
  );
});
