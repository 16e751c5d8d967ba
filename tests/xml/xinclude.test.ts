import { expect, test } from 'vitest';
import { Reader } from '../../src/xml/reader.js';
import { brief, diagnosticsOf, feed, outline, withFiles } from '../support/documents.js';

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const files = withFiles({
  'parts/one.xml': `<!DOCTYPE one [<!ENTITY e "é"><!ATTLIST one n CDATA "1">]><one ${XI}>&e;<xi:include href="two.xml"/></one>`,
  'parts/two.xml': '<two xmlns:p="u"><p:x xml:id="x"><y/></p:x></two>',
  'code.txt': 'a < b\r\n',
  'latin.txt': Uint8Array.of(0xe9),
  'loop.xml': `<loop ${XI}><xi:include href="loop.xml"/></loop>`,
  'broken.xml': '<a>\n<b></a>',
});
const read = (content: string, size = Infinity) =>
  outline(feed(new Reader('in.xml', { ...files, xinclude: true }), `<a ${XI}>${content}</a>`, [size]));

test.each([
  [
    '<xi:include href="parts/one.xml"/>',
    'a[one[@n="1", "é", two[{u}x[@{http://www.w3.org/XML/1998/namespace}id="x", y[]]]]]',
  ],
  ['<b xmlns="v"><xi:include href="parts/two.xml" xpointer="element(x/1)"/></b>', 'a[{v}b[y[]]]'],
  ['<xi:include href="parts/two.xml" xpointer="x"/>', 'a[{u}x[@{http://www.w3.org/XML/1998/namespace}id="x", y[]]]'],
  ['[<xi:include href="code.txt" parse="text"></xi:include>]', 'a["[a < b\\r\\n]"]'],
  ['<xi:include href="latin.txt" parse="text" encoding="ISO-8859-1"/>', 'a["é"]'],
  ['<xi:include href="none.xml" xmlns:q="w"> <xi:fallback>x<q:b/></xi:fallback></xi:include>', 'a["x", {w}b[]]'],
  ['<xi:include href="parts/two.xml" xpointer="none"><xi:fallback/></xi:include>', 'a[]'],
  [
    `<xi:include href="parts/two.xml" xpointer="xpointer(id('x'))"/>`,
    'a[{u}x[@{http://www.w3.org/XML/1998/namespace}id="x", y[]]]',
  ],
  ['<include href="none.xml"/>', 'a[include[@href="none.xml"]]'],
])('%s', (content, expected) => {
  expect([read(content), read(content, 1)]).toEqual([expected, expected]);
});

test.each([
  ['<xi:include href="none.xml"/>', 'cannot find the included file "none.xml"'],
  ['<xi:include href="loop.xml"/>', 'includes itself'],
  ['<xi:include href="broken.xml"><xi:fallback/></xi:include>', 'broken.xml:2:4'],
  ['<xi:include href="../up.xml"><xi:fallback/></xi:include>', "outside the document's folder"],
  ['<xi:include href="parts/two.xml" xpointer="xpointer(//y)"/>', 'not supported'],
  ['<xi:fallback/>', 'child of an include'],
])('%s is refused', (content, message) => {
  expect(diagnosticsOf(() => read(content)).map(brief)).toEqual([expect.stringContaining(message)]);
});
