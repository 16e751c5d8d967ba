import { expect, test } from 'vitest';
import { find } from '../../src/api/find.js';
import { diagnosticsOf } from '../support/documents.js';
import { messagesOf, run } from '../support/language.js';

const FILES = {
  'one.dtd': '<!ELEMENT row (pot*)><!ELEMENT pot EMPTY><!ATTLIST pot size CDATA "9">',
  'two.dtd': '<!ELEMENT row (pot*)><!ELEMENT pot EMPTY><!ATTLIST pot width CDATA #IMPLIED>',
  'two.rnc': 'start = row\nrow = element row { empty }',
};
const IMPORTS = 'import "one.dtd" as one\nimport "two.dtd" as two\nimport "two.rnc" as bare\n';

test('a DOCTYPE goes if its defaults would break the result type, and only then', () => {
  const input = '<!DOCTYPE row SYSTEM "one.dtd"><row><pot/></row>';
  const migrate = (result: string) =>
    run(`${IMPORTS}fun main(one.row as r): ${result} = deep r { pot[@size[Any as v] { @width[v] }] }`, input, FILES);
  expect(migrate('two.row')).toBe('<row><pot width="9"/></row>\n');
  expect(migrate('row[pot[@..]*]')).toBe('<!DOCTYPE row SYSTEM "one.dtd"><row><pot width="9"/></row>');
});

test.each(['xml:lang', 'g:lang'])('so it does for a default of %s', (name) => {
  const doctype = `<!DOCTYPE row [<!ATTLIST pot ${name} CDATA "la">]>`;
  const strip = (pot: string) =>
    run(
      `namespace g = "urn:g"
      fun main(row[pot[@${name}[String]]*] as r): row[${pot}*] = deep r { pot[@${name}[Any] { () }] }`,
      `${doctype}<row xmlns:g="urn:g"><pot/></row>`,
    );
  expect(strip('pot[]')).toBe('<row xmlns:g="urn:g"><pot/></row>\n');
  expect(strip(`pot[@${name}[String]?]`)).toContain(doctype);
});

test('whitespace that is spelled out does not reach the element content of a DTD', () => {
  const input = '<row>&#32;<pot/><!--&#32;--> <pot/><![CDATA[ ]]><!--x--></row>';
  expect(run(`${IMPORTS}fun main(row[pot[]*] as r): two.row = r`, input, FILES)).toBe(
    '<row><pot/><!--&#32;--> <pot/><!--x--></row>',
  );
});

test('a message names the schema that a type comes from, though another has the name too', () => {
  expect(messagesOf(`${IMPORTS}fun f(): bare.row = pot[]`, FILES)).toContain('does not always fit bare.row');
});

test('a call before the end of a sequence does not use the stack of the engine', () => {
  const program = `fun back(Any as v): Any = filter v { () | (AnyOne as h, Any as t) { "(", back(t), text(h) } }
fun main(Any as d): String = text(back(d/n))`;
  expect(run(program, `<k><n>1</n>${'<n>2</n>'.repeat(30_000)}</k>`)).toBe(
    `${'('.repeat(30_001)}${'2'.repeat(30_000)}1`,
  );
});

test('find joins siblings at any distance, and gives the longest match from each', async () => {
  const values = [1, 2, ...Array.from({ length: 3000 }, (_, i) => i + 3), 1, 2, 1];
  const input = `<k>\n${values.map((value) => `<n>${value}</n>\n`).join('')}</k>`;
  const { matches } = await find('n[String as v], Any, n[String as v]', input);
  expect(matches.map(({ line, text }) => [line, text.split('\n').length])).toEqual([
    [2, 3005],
    [3, 3003],
    [3004, 3],
  ]);
});

test.each([
  ['//pot', 'XPath'],
  ['row/pot', 'XPath'],
  ['pot[@size="9"]', 'XPath'],
  ['pot[]', 'put `Any` in them'],
])('find explains why %s finds nothing', async (pattern, advice) => {
  const { hint, diagnostics } = await find(pattern, '<row><pot size="9">fern</pot></row>');
  expect(hint ?? diagnostics[0].message).toContain(advice);
});

test('a context that is filled with contexts has their holes, in order', () => {
  const program = (result: string) => `fun main(): ${result} =
  let outer = a[Hole, "-", b[Hole]] in
  let both = outer(("<", Hole, c[Hole]), Hole) in
  both("1", "2", "3")`;
  expect(run(program('a["<1", c["2"], "-", b["3"]]'))).toBe('<a>&lt;1<c>2</c>-<b>3</b></a>\n');
  expect(messagesOf(program('a["<1", c["3"], "-", b["2"]]'))).toContain('does not always fit');
});

test.each([
  ['string ""', '<a/>', true],
  ['string ""', '<a> </a>', false],
  ['string ""', '<a> <b/> </a>', true],
  ['string "" | string " "', '<a> </a>', true],
  ['string "" | empty', '<a> </a>', true],
  ['token ""', '<a> </a>', true],
])('where RELAX NG allows an element or %s, whether %s is valid', (data, document, valid) => {
  const files = { 's.rnc': `element k { element a { element b { empty } | ${data} }* }` };
  const input = `<k><a><b/></a><a/>${document}</k>`;
  const faults = diagnosticsOf(() => run('import "s.rnc" as s\nfun main(s as d): String = ""', input, files));
  expect(faults.length === 0).toBe(valid);
});
