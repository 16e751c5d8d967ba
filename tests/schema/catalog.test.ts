import { expect, test } from 'vitest';
import { SchemaLoader } from '../../src/schema/load.js';

const catalog = (entries: string) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

const FILES = {
  '/c/main.xml': `<!DOCTYPE catalog PUBLIC "-//Any//DTD Catalog//EN" "http://example.org/catalog.dtd">${catalog(`
    <public publicId="-//Shop//DTD  Order//EN" uri="order.dtd"/>
    <system systemId="http://example.org/order.dtd" uri="by-system.dtd"/>
    <system systemId="http://example.org/caf%C3%A9 menu.dtd" uri="menu.dtd"/>
    <rewriteSystem systemIdStartString="http://example.org/lib/" rewritePrefix="lib/"/>
    <rewriteSystem systemIdStartString="http://example.org/lib/old/" rewritePrefix="file:///attic/"/>
    <systemSuffix systemIdSuffix="/note.dtd" uri="note.dtd"/>
    <uri name="urn:shop:order" uri="order.rnc"/>
    <rewriteURI uriStartString="https://example.org/" rewritePrefix="./"/>
    <uriSuffix uriSuffix="/latest.rnc" uri="order.rnc"/>
    <group xml:base="sub/" prefer="system"><public publicId="-//Shop//DTD Shy//EN" uri="shy.dtd"/></group>
    <delegatePublic publicIdStartString="-//Far//" catalog="short.xml"/>
    <delegatePublic publicIdStartString="-//Far//DTD" catalog="long.xml"/>
    <other xmlns="urn:other"><public xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog" publicId="hidden" uri="x"/></other>
    <nextCatalog catalog="missing.xml"/>
    <nextCatalog catalog="next.xml"/>`)}`,
  '/c/short.xml': catalog(
    '<public publicId="-//Far//DTD A//EN" uri="short.dtd"/><public publicId="-//Far//DTD B//EN" uri="b.dtd"/>',
  ),
  '/c/long.xml': catalog('<public publicId="-//Far//DTD A//EN" uri="long.dtd"/>'),
  '/c/next.xml': catalog('<public publicId="-//Next//EN" uri="next.dtd"/><nextCatalog catalog="main.xml"/>'),
  '/c/order.dtd': '<!ELEMENT order EMPTY>',
  '/c/order.rnc': 'element order { empty }',
};

function loader(files: Record<string, string> = FILES, reads: string[] = []) {
  const read = (location: string) => {
    reads.push(location);
    return files[location];
  };
  return new SchemaLoader({ resolver: { read }, catalogs: ['file:///c/main.xml'] });
}

test.each([
  ['-//Shop//DTD Order//EN', undefined, '/c/order.dtd'],
  [' -//Shop//DTD\nOrder//EN', 'elsewhere.dtd', '/c/order.dtd'],
  ['-//Shop//DTD Order//EN', 'http://example.org/order.dtd', '/c/by-system.dtd'],
  [undefined, 'urn:publicid:-:Shop:DTD+Order:EN', '/c/order.dtd'],
  [undefined, 'http://example.org/café%20menu.dtd', '/c/menu.dtd'],
  [undefined, 'http://example.org/lib/a/b.dtd', '/c/lib/a/b.dtd'],
  [undefined, 'http://example.org/lib/old/b.dtd', '/attic/b.dtd'],
  [undefined, 'http://example.com/v3/note.dtd', '/c/note.dtd'],
  ['-//Shop//DTD Shy//EN', undefined, '/c/sub/shy.dtd'],
  ['-//Shop//DTD Shy//EN', 'own.dtd', undefined],
  ['-//Far//DTD A//EN', undefined, '/c/long.dtd'],
  ['-//Far//DTD B//EN', undefined, '/c/b.dtd'],
  ['-//Next//EN', undefined, '/c/next.dtd'],
  ['hidden', undefined, undefined],
  ['-//Nowhere//EN', 'nowhere.dtd', undefined],
])('the public id %j with the system id %j is at %j', (publicId, systemId, location) => {
  expect(loader().locate(publicId, systemId)).toBe(location);
});

test.each([
  ['-//Shop//DTD Order//EN', '/c/order.dtd'],
  ['urn:shop:order', '/c/order.rnc'],
  ['https://example.org/order.rnc', '/c/order.rnc'],
  ['http://example.net/latest.rnc', '/c/order.rnc'],
])('the schema %s is %s', (reference, file) => {
  expect(loader().load(reference, '/p/main.pleach').file).toBe(file);
});

test('a catalog is read only when a look-up gets as far as it', () => {
  const reads: string[] = [];
  const schemas = loader(FILES, reads);
  schemas.load('../c/order.dtd', '/p/main.pleach');
  expect(reads).toEqual(['/c/order.dtd']);
  schemas.locate('-//Far//DTD A//EN', undefined);
  expect(reads).toEqual(['/c/order.dtd', '/c/main.xml', '/c/long.xml']);
});

test.each(['<catalog/>', '<catalog'])('the broken catalog %s leaves the question open', (text) => {
  expect(() => loader({ '/c/main.xml': text }).locate('a', undefined)).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ file: '/c/main.xml', undecided: true })] }),
  );
});

test("a DTD's own module wins over the one that a catalog lists under its public id", () => {
  const files = {
    ...FILES,
    '/p/main.dtd': '<!ENTITY % module PUBLIC "-//Shop//DTD Order//EN" "module.dtd">%module;',
    '/p/module.dtd': '<!ELEMENT own EMPTY>',
  };
  expect(loader(files).load('/p/main.dtd').names()).toEqual(['own']);
});
