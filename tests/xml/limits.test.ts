import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { parseXml, Reader } from '../../src/xml/reader.js';
import { diagnosticsOf, feed } from '../support/documents.js';
import { sandbox } from '../support/sandbox.js';

const times = (count: number, make: (i: number) => string) => Array.from({ length: count }, (_, i) => make(i)).join('');
const nested = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
const attributes = (count: number) => `<a${times(count, (i) => ` a${i}=""`)}/>`;
const laughs = (sign: string, leaf: string) =>
  `<!ENTITY ${sign && '% '}e0 "${leaf}">${times(12, (i) => `<!ENTITY ${sign && '% '}e${i + 1} "${`${sign || '&'}e${i};`.repeat(10)}">`)}`;

test.each([
  ['depth', 50, nested],
  ['attributes', 70, attributes],
  ['name', 80, (length: number) => `<${'n'.repeat(length)}/>`],
  ['text', 70_000, (length: number) => `<a><a>${'x'.repeat(length)}</a></a>`],
  ['text', 70_000, (length: number) => `<a b="${'x'.repeat(length - 9)}"/>`],
  ['nesting', 20, (depth: number) => `<!DOCTYPE a [<!ELEMENT a ${'('.repeat(depth)}b${')'.repeat(depth)}>]><a/>`],
  [
    'nesting',
    20,
    (depth: number) =>
      `<!DOCTYPE a [${times(depth, (i) => `<!ENTITY e${i} "${i ? `&e${i - 1};` : ''}">`)}]><a>&e${depth - 1};</a>`,
  ],
])('--max-%s %d admits that much and no more, wherever the chunks are cut', (limit, size, make) => {
  const limits = { ...DEFAULT_LIMITS, [limit]: size };
  for (const chunk of [7, Infinity]) {
    const read = (document: string) => diagnosticsOf(() => feed(new Reader('in.xml', { limits }), document, [chunk]));
    expect(read(make(size))).toEqual([]);
    expect(read(make(size + 1))).toMatchObject([
      { undecided: true, notes: [expect.stringContaining(`--max-${limit}`)] },
    ]);
  }
});

test('a large document may use entities in proportion to its size', () => {
  const limits = { ...DEFAULT_LIMITS, expansion: 1000 };
  expect(
    parseXml('in.xml', `<!DOCTYPE a [<!ENTITY e "<b/>">]><a>${'word &e;'.repeat(5000)}</a>`, { limits }).rows,
  ).toBe(5001);
});

test('the default limits refuse runaway documents within a small heap', () => {
  const include = (i: number) => `<include xmlns="http://www.w3.org/2001/XInclude" href="i${i}.txt"/>`.repeat(10);
  const documents = {
    'deep.xml': nested(1_000_000),
    'attributes.xml': attributes(150_000),
    'name.xml': `<${'n'.repeat(1_000_000)}/>`,
    'text.xml': `<!DOCTYPE a [${laughs('', 'ha')}]><a>&e12;</a>`,
    'markup.xml': `<!DOCTYPE a [${laughs('', '<b/>')}]><a>&e12;</a>`,
    'empty.xml': `<!DOCTYPE a [${laughs('', '')}]><a b="&e12;"/>`,
    'default.xml': `<!DOCTYPE a [${laughs('', 'ha')}<!ATTLIST a b CDATA "&e12;">]><a/>`,
    'wide.xml': `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(100_000)}">]><a>${'&e;'.repeat(100_000)}</a>`,
    'parameters.xml': '<!DOCTYPE a SYSTEM "laughs.dtd"><a/>',
    'includes.xml': `<a>${include(8)}</a>`,
  };
  const parts = Object.fromEntries(
    Array.from({ length: 9 }, (_, i) => [`i${i}.txt`, `<a>${i ? include(i - 1) : 'ha'.repeat(500)}</a>`]),
  );
  const box = sandbox({ ...documents, ...parts, 'laughs.dtd': laughs('%', 'ha'.repeat(50)) });
  const { status, stderr } = box.shell('pleach validate --well-formed --xinclude --jobs 1 *.xml', {
    env: { NODE_OPTIONS: '--max-old-space-size=128' },
  });
  expect(status).toBe(2);
  expect(stderr.match(/error: .* than the limit of/g)).toHaveLength(Object.keys(documents).length);
});

test('a discarding reader holds a bounded window', () => {
  const reader = new Reader('in.xml', { discard: true });
  const tree = feed(reader, `<a>${'<b c="1">text</b>\n'.repeat(400_000)}</a>`, [100_000]);
  expect(tree.bytes.buffer.byteLength + tree.index.byteLength + 8 * tree.tags.length).toBeLessThan(4_000_000);
});
