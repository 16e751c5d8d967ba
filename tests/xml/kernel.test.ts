import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileKernel } from '../../scripts/build-kernel.mjs';
import { ANY } from '../../src/automata/type.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { SchemaLoader } from '../../src/schema/load.js';
import { readDocument } from '../../src/validate/validator.js';
import { parseXml, Reader } from '../../src/xml/reader.js';
import { COLUMNS } from '../../src/xml/rows.js';
import { kernel } from '../../src/xml/scan/kernel/instance.js';
import { MAX_SHAPES } from '../../src/xml/shape.js';
import type { Tree } from '../../src/xml/tree.js';
import { brief, diagnosticsOf, feed, outline, WITHOUT_KERNEL } from '../support/documents.js';

test('the embedded kernel is the one that its source compiles to, and it loads', async () => {
  expect(readFileSync(new URL('../../src/xml/scan/kernel/bytes.ts', import.meta.url), 'utf8')).toBe(
    await compileKernel(),
  );
  expect(kernel()?.capacity).toBeGreaterThan(WITHOUT_KERNEL.text);
});

test('the kernel and the plain scanner agree, on sound and on broken content', () => {
  const words = (list: string) => fc.constantFrom(...list.split('|').map((word) => Buffer.from(word)));
  const sound = words(
    "x| |\n|\t|\r|é|語 語|😀|\uD7FF|\uFFFD|\u{10FFFF}|]|]]|>|-|'|&lt;|&apos;|&#32;|&#65;|&#xe9;|&#x000000000041;|0123456789abcdef",
  );
  const odd = fc.oneof(
    words('"|<|&|&l;|&quot|&#;|&#x;|&#0;|&#xD800;|&#xFFFE;|&#1114112;|&#1a;|&#X41;|]]>|--|\0|\u001f|\uFFFE|\uFFFF'),
    fc
      .constantFrom('80', 'c080', 'c1bf', 'c3', 'e09fbf', 'eda080', 'f08fbfbf', 'f4908080', 'f8808080', 'e381')
      .map((hex) => Buffer.from(hex, 'hex')),
  );
  const chars = fc.array(fc.oneof({ arbitrary: sound, weight: 30 }, { arbitrary: odd, weight: 1 }), { maxLength: 6 });
  const frames = [
    '|',
    '<!--|-->',
    '<![CDATA[|]]>',
    '<b c="|"/>',
    '<b c="1" d="|" ></b\n>',
    '<b  c = "|"></b>',
    '<b c="1"|d="2"/>',
    '<b|/>',
    '<b></b|>',
    '<a-rather-long-element-name>|</a-rather-long-element-name>',
  ];
  const part = fc.tuple(fc.constantFrom(...frames), chars).map(([frame, inner]) => {
    const [before, after] = frame.split('|');
    return Buffer.concat([Buffer.from(before), ...inner, Buffer.from(after)]);
  });
  fc.assert(
    fc.property(fc.array(part, { maxLength: 4 }), fc.integer({ min: 1, max: 200 }), (parts, size) => {
      const bytes = Buffer.concat([Buffer.from('<a>'), ...parts, Buffer.from('</a>')]);
      const outcome = (limits: typeof DEFAULT_LIMITS) => {
        let read = '';
        const errors = diagnosticsOf(() => {
          const tree = feed(new Reader('in.xml', { limits }), bytes, [size]);
          read = outline(tree);
        });
        return [read, ...errors.map(brief)];
      };
      expect(outcome(DEFAULT_LIMITS)).toEqual(outcome(WITHOUT_KERNEL));
    }),
    { seed: 1, numRuns: 2500 },
  );
});

test('rows that the kernel builds and validates are those of the builder and the validator', () => {
  const doctype = `<!DOCTYPE a [<!ELEMENT a (a | b | c | d)*><!ELEMENT b (#PCDATA | a | b | c | d)*><!ELEMENT c (b?, (a | d)*)>
    <!ELEMENT d ANY><!ATTLIST b n CDATA "1" k (x | y) #IMPLIED><!ATTLIST d xmlns CDATA "u">]>`;
  const gap = fc.constantFrom('', '', '', ' ', '\n ', ' ', '<!---->', 'text', '<![CDATA[x]]>');
  const { element } = fc.letrec<{ element: string }>((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('a', 'b', 'c', 'd', 'b n=""', 'b k="x"'),
        fc.oneof({ maxDepth: 4 }, fc.constant([]), fc.array(fc.tuple(gap, tie('element')), { maxLength: 4 })),
        gap,
      )
      .map(([tag, children, last]) =>
        `<${tag}>${children.flat().join('')}${last}</${tag[0]}>`.replace(/^(<[^>]*)><\/.>$/, '$1/>'),
      ),
  }));
  const schemas = new SchemaLoader({});
  fc.assert(
    fc.property(
      element,
      fc.constantFrom('none', 'any', 'dtd'),
      fc.integer({ min: 20, max: 2000 }),
      (body, schema, size) => {
        const outcome = (limits: typeof DEFAULT_LIMITS) => {
          const typeOf = (tree: Tree) =>
            schema === 'dtd' ? schemas.forDocument(tree) : schema === 'any' ? ANY : undefined;
          const reader = readDocument('in.xml', typeOf, { limits });
          const errors = diagnosticsOf(() => feed(reader, `${doctype}<a>${body}${body}</a>`, [size]));
          return [
            errors.map(brief),
            outline(reader.tree),
            [...reader.tree.index.subarray(0, reader.tree.rows * COLUMNS)],
          ];
        };
        expect(outcome(DEFAULT_LIMITS)).toEqual(outcome(WITHOUT_KERNEL));
      },
    ),
    { seed: 1, numRuns: 400 },
  );
});

test('readers may take turns', () => {
  const readers = [new Reader('one.xml'), new Reader('two.xml')];
  for (const parts of [
    ['<a><b>1', '<b><a>2'],
    ['</b><b c="', '</a><a'],
    ['3"/></a>', '/></b>'],
  ]) {
    for (const [i, part] of parts.entries()) readers[i].push(part);
  }
  expect(readers.map((reader) => outline(reader.end()))).toEqual(['a[b["1"], b[@c="3"]]', 'b[a["2"], a[]]']);
});

test('a document may have more shapes than are remembered, and so may the next', () => {
  for (const letter of ['e', 'f']) {
    const names = Array.from({ length: MAX_SHAPES + 10 }, (_, i) => letter + i);
    const tree = parseXml('in.xml', `<a>${names.map((name) => `<${name}></${name}>`).join('')}</a>`);
    expect(names.every((name, i) => tree.name(i + 1).local === name)).toBe(true);
  }
});
