import { expect, test } from 'vitest';
import { diagnosticsOf } from '../support/documents.js';
import { compiled, execute, messagesOf } from '../support/language.js';

const element = (name: string, min = 1, max: number | string = 1) =>
  `<element name="${name}" minOccurs="${min}" maxOccurs="${max}"><complexType/></element>`;
const group = (body: string, min = 1, max: number | string = 1) =>
  `<sequence minOccurs="${min}" maxOccurs="${max}">${body}</sequence>`;
const schema = (body: string) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="k"><complexType>${group(body)}</complexType></element></schema>`;

const a = (n: number) => 'a'.repeat(n);

/** Each model with the same language as a regular expression, and words at its bounds. */
const MODELS: [string, RegExp, string[]][] = [
  [element('a', 0, 5000), /^a{0,5000}$/, ['', a(4999), a(5000), a(5001)]],
  [element('a', 2500, 'unbounded') + element('b'), /^a{2500,}b$/, [2, 2499, 2500, 6000].map((n) => `${a(n)}b`)],
  [
    group(element('a', 2100, 2200) + element('b'), 0, 'unbounded'),
    /^(a{2100,2200}b)*$/,
    [2099, 2100, 2200, 2201].map((n) => `${a(2150)}b${a(n)}b`),
  ],
  [
    group(element('b') + element('a', 0, 3000), 2, 2500),
    /^(ba{0,3000}){2,2500}$/,
    ['ba', 'ba'.repeat(2500), 'ba'.repeat(2501), `bb${a(3000)}b`, `bb${a(3001)}b`, `b${a(50)}${'b'.repeat(2500)}`],
  ],
  [group(element('a', 1, 2), 1, 2001), /^a{1,4002}$/, [a(1), a(40)]],
];

test.each(MODELS)('long repetitions are counted exactly: %#', (model, language, words) => {
  const program = compiled('import "s.xsd" as s\nfun main(s as d): String = ""', { 's.xsd': schema(model) });
  for (const word of words) {
    const faults = diagnosticsOf(() => execute(program, `<k>${word.replace(/./g, '<$&/>')}</k>`));
    expect([word.length, faults.length === 0]).toEqual([word.length, language.test(word)]);
  }
});

test.each([
  ['old', 'deep d { a[Any] { a[] } }', ''],
  ['wider', 'd', ''],
  ['wider', 'deep d { a[Any] { () } }', ''],
  ['k[a[]+, b[]]', 'd', ''],
  ['old', 'deep d { a[Any] { () } }', 'does not always fit'],
  ['old', 'deep d { a -> c }', 'does not always fit'],
  ['old', 'deep d { b -> c }', 'does not always fit'],
  ['k[a[], a[]?, b[]]', 'd', 'does not always fit'],
])('inclusion does not walk through a count: %s = %s', (result, body, error) => {
  const files = {
    'old.xsd': schema(element('a', 1, 5_000_000) + element('b')),
    'wider.xsd': schema(element('a', 0, 6_000_000) + element('b', 0)),
  };
  const imports = 'import "old.xsd" as old\nimport "wider.xsd" as wider\n';
  const messages = messagesOf(`${imports}fun f(old as d): ${result} = ${body}`, files);
  if (error) expect(messages).toContain(error);
  else expect(messages).toBe('');
});
