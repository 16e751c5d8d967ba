/** The converters in examples/, through the command. Schemas that cannot be shipped are installed, or stood in for. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from './support/sandbox.js';

const example = (path: string) => join(ROOT, 'examples', path);
const withoutStyle = (page: string) => page.replace(/<style>.*<\/style>/s, '<style>…</style>');
const catalog = (entries: string) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

function convert(name: string, input: string, files: Record<string, string> = {}, ...options: string[]) {
  const { stdout, stderr } = sandbox(files).pleach('run', example(`${name}/main.pleach`), input, ...options);
  expect(stderr).toBe('');
  return withoutStyle(stdout);
}

test.each([
  ['atom-html', 'atom-html/feed.xml'],
  ['csv', 'common/orders.xml'],
  ['json', 'common/orders.xml'],
  ['migration', 'migration/stock.xml'],
])('%s', (name, input) => {
  expect(convert(name, example(input))).toMatchSnapshot();
});

test('a feed gets no script into its page', () => {
  const feed = readFileSync(example('atom-html/feed.xml'), 'utf8').replace(
    '<em>',
    '<script>run()</script><a href=" JavaScript:run()" onclick="run()">x</a><em>',
  );
  expect(convert('atom-html', 'feed.xml', { 'feed.xml': feed })).not.toContain('run()');
});

test('the migration is needed, and its result is of the new version', () => {
  const box = sandbox({ 'new.xml': convert('migration', example('migration/stock.xml')) });
  expect(box.pleach('compat', example('migration/v1.rnc'), example('migration/v2.rnc')).status).toBe(1);
  expect(box.pleach('validate', '--schema', example('migration/v2.rnc'), 'new.xml').status).toBe(0);
});

const DOCBOOK = '/usr/share/xml/docbook/schema/dtd/4.5/catalog.xml';

test.skipIf(!existsSync(DOCBOOK))('docbook-html', () => {
  expect(convert('docbook-html', example('docbook-html/sample.xml'), {}, '--catalog', DOCBOOK)).toMatchSnapshot();
});

test('jats-html, under a DTD that admits the tags of its sample in any order', () => {
  const sample = example('jats-html/sample.xml');
  const tags = [...readFileSync(sample, 'utf8').matchAll(/<([a-z][\w:-]*)([^>]*)>/g)];
  const names = new Set([...tags.map(([, name]) => name), 'journal-meta', 'front-stub']);
  const dtd = [
    ...[...names].map((name) => `<!ELEMENT ${name} ANY>`),
    ...tags.flatMap(([, name, rest]) =>
      [...rest.matchAll(/(\S+)=("[^"]*")/g)].map(
        ([, key, value]) =>
          `<!ATTLIST ${name} ${key} CDATA ${key.startsWith('xmlns') ? `#FIXED ${value}` : '#IMPLIED'}>`,
      ),
    ),
    '<!ATTLIST article xml:lang CDATA #IMPLIED>',
  ];
  const ids = readFileSync(example('jats-html/main.pleach'), 'utf8').match(/"-\/\/NLM[^"]*"/g) ?? [];
  const files = {
    'jats.dtd': dtd.join('\n'),
    'catalog.xml': catalog(ids.map((id) => `<public publicId=${id} uri="jats.dtd"/>`).join('')),
  };
  expect(convert('jats-html', sample, files, '--catalog', 'catalog.xml')).toMatchSnapshot();
});

test('musicxml-timewise, under a schema with the same outline', () => {
  const element = (name: string, attribute: string, content: string, occurs = 'maxOccurs="unbounded"') =>
    `<element name="${name}" ${occurs}><complexType><sequence>${content}</sequence>
     <attribute name="${attribute}" use="required"/></complexType></element>`;
  const notes = '<element name="note" type="string" maxOccurs="unbounded"/>';
  const score = (name: string, body: string) =>
    element(name, 'version', `<element name="work" type="string"/>${body}`, '');
  const files = {
    'score.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema">
      ${score('score-partwise', element('part', 'id', element('measure', 'number', notes)))}
      ${score('score-timewise', element('measure', 'number', element('part', 'id', notes)))}</schema>`,
    'catalog.xml': catalog('<uri name="http://www.musicxml.org/xsd/musicxml.xsd" uri="score.xsd"/>'),
    'in.xml': `<score-partwise version="4.0"><work>Round</work>
      <part id="A"><measure number="1"><note>c</note></measure><measure number="1"><note>d</note></measure></part>
      <part id="B"><measure number="1"><note>e</note></measure></part></score-partwise>`,
  };
  expect(convert('musicxml-timewise', 'in.xml', files, '--catalog', 'catalog.xml')).toMatchSnapshot();
});

test('the examples are formatted', () => {
  const programs = readdirSync(example('.'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.pleach'),
  );
  expect(sandbox().pleach('fmt', '--check', ...programs.map(example))).toMatchObject({ status: 0 });
});
