import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { resolveLocation } from '../../src/xml/files.js';
import { parseXml } from '../../src/xml/reader.js';
import { diagnosticsOf } from '../support/documents.js';
import { sandbox } from '../support/sandbox.js';

test.each([
  ['b.xml', 'dir/a.xml', 'dir/b.xml'],
  ['../../b.xml', 'dir/a.xml', '../b.xml'],
  ['caf%C3%A9 100%25/./b.xml', '/x/a.xml', '/x/café 100%/b.xml'],
  ['file:///x/../y/b.xml', 'a.xml', '/y/b.xml'],
  ['file:///C:/b.xml', 'a.xml', 'C:/b.xml'],
  ['../b.xml', 'https://example.org/x/a.xml', 'https://example.org/b.xml'],
  ['urn:x:y', 'dir/a.xml', 'urn:x:y'],
])('%s from %s is %s', (reference, base, expected) => {
  expect(resolveLocation(reference, base)).toBe(expected);
});

const entity = (id: string) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${id}">]><a>&e;</a>`;

function inbox() {
  const box = sandbox({
    'private.txt': 'walnut <',
    'inbox-2/near.txt': 'walnut <',
    'lib/open.dtd': '<!ENTITY % hook ""> %hook; <!ENTITY % name "\'text.ent\'"> <!ENTITY e SYSTEM %name;>',
    'lib/text.ent': 'fine',
    'inbox/my pärts/one.xml': 'fine',
    'inbox/local.ent': '<!ENTITY e SYSTEM "../private.txt">',
    'catalog.xml':
      '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><rewriteSystem systemIdStartString="http://example.org/" rewritePrefix="lib/"/></catalog>',
  });
  symlinkSync('../private.txt', box.path('inbox/link.txt'));
  symlinkSync('..', box.path('inbox/up'));
  const read = (document: string, ...flags: string[]) => {
    box.write('inbox/d.xml', document);
    return box.pleach('validate', '--well-formed', '--xinclude', '--catalog', 'catalog.xml', ...flags, 'inbox/d.xml');
  };
  return { box, read };
}

test('a document reads what is under its folder, in a catalog, allowed, or named by its DTD', () => {
  const { read } = inbox();
  expect(read(entity('my%20pärts/one.xml')).stderr).toBe('');
  expect(read(entity('http://example.org/text.ent')).stderr).toBe('');
  expect(read(entity('../lib/text.ent'), '--allow', 'lib').stderr).toBe('');
  expect(read('<!DOCTYPE a SYSTEM "../lib/open.dtd"><a>&e;</a>').stderr).toBe('');
});

test('a document reads nothing else', () => {
  const { box, read } = inbox();
  const documents = [
    ...[
      '../private.txt',
      '%2e%2e/private.txt',
      '../inbox-2/near.txt',
      'link.txt',
      'up/private.txt',
      `file://${box.path('private.txt')}`,
    ].map(entity),
    entity('http://example.org/../private.txt'),
    '<!DOCTYPE a [<!ENTITY % p SYSTEM "../private.txt">%p;]><a/>',
    '<!DOCTYPE a [<!ENTITY % p SYSTEM "local.ent">%p;]><a>&e;</a>',
    `<!DOCTYPE a SYSTEM "../lib/open.dtd" [<!ENTITY % hook "<!ENTITY e SYSTEM '../private.txt'>">]><a>&e;</a>`,
    `<!DOCTYPE a SYSTEM "../lib/open.dtd" [<!ENTITY % name "'../private.txt'">]><a>&e;</a>`,
    '<a><include xmlns="http://www.w3.org/2001/XInclude" parse="text" href="link.txt"/></a>',
  ];
  for (const document of documents) {
    const { status, stderr } = read(document);
    expect([status, stderr.includes('walnut')], document).toEqual([2, false]);
  }
  expect(read('<!DOCTYPE a SYSTEM "../private.txt"><a/>').stderr).toMatch(
    /^private.txt:1:1: error: this file is not a DTD\n$/,
  );
});

test("the resolver is never asked for a URL that the document's own entity names", () => {
  const asked: string[] = [];
  const resolver = { read: (location: string) => void asked.push(location) };
  const [error] = diagnosticsOf(() => parseXml('in.xml', entity('http://example.org/e.xml'), { resolver }));
  expect([asked, error.undecided, error.notes]).toEqual([[], true, [expect.stringContaining('nothing is fetched')]]);
});
