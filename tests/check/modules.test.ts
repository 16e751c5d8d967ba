/** What larger programs are built with: modules, parameters of rules and types, attribute groups, and cases. */
import { expect, test } from 'vitest';
import { messagesOf, run } from '../support/language.js';

const FILES = {
  'lib/list.pleach': `import "../names.pleach" as names
    type List<T> = list[T*]
    fun wrap<T>(T* as items): List<T> = list[sort(items)]
    fun pairs<A, B>(A+ as left, B as right): pair[A, B]+ = map(left, one => pair[one, right])
    rule numbered(Integer as depth) = (s[@depth[String]? { @depth[depth] }, numbered(depth + 1)] || AnyOne)*`,
  'names.pleach': 'namespace = "urn:n" namespace p = "urn:p" fun make(String as name): ~[] = element(name, ())',
};
const IMPORTS = 'import "lib/list.pleach" as list import "names.pleach" as names\n';

test.each([
  ['list.List<a[] | b[]>', 'list.wrap((b[], a[]))', '<list><b/><a/></list>'],
  ['pair[a[], b[Integer]]+', 'list.pairs((a[], a[]), b[1])', '<pair><a/><b>1</b></pair>'.repeat(2)],
  ['Any', 'filter s[s[], t[]] { list.numbered(1) }', '<s depth="1"><s depth="2"/><t/></s>'],
  ['Any', 'names.make("a"), names.make("p:a")', '<a xmlns="urn:n"/><p:a xmlns:p="urn:p"/>'],
])('a %s from another module: %s', (type, body, expected) => {
  expect(run(`${IMPORTS}fun main(): ${type} = ${body}`, undefined, FILES)).toBe(`${expected}\n`);
});

test('a generic function keeps its argument type, and no more', () => {
  expect(messagesOf(`${IMPORTS}fun main(): list.List<a[]> = list.wrap((b[], a[]))`, FILES)).toContain(
    '<b> is not allowed',
  );
});

test('a generic clause rebuilds each element of a schema under its own name', () => {
  const files = {
    's.dtd': `<!ELEMENT r (n | w)*> <!ATTLIST r xmlns CDATA #FIXED "urn:s">
      <!ELEMENT n (#PCDATA)> <!ATTLIST n unit CDATA #REQUIRED> <!ELEMENT w (n)>`,
  };
  const program = (name: string) => `import "s.dtd" as s
    fun main(s.r as d): s.r = filter d { ~[(~[@..all, Any as c] as e { element(${name}, (@..all, c)) })*] }`;
  const input = '<r xmlns="urn:s"><n unit="m">1</n><w><n unit="g"/></w></r>';
  for (const name of ['e', 'name(e)']) expect(run(program(name), input, files)).toBe(input);
  expect(messagesOf(program('local-name(e)'), files)).toContain('does not always fit');
});

test('an attribute group adds its attributes, and the own ones win', () => {
  const types = 'type G = ~[@id[Integer]?, @k[String]?] type T = t[@..G, @k["x"]]\n';
  const verdict = (body: string) => messagesOf(`${types}fun f(): T = ${body}`) === '';
  expect(['t[@k["x"], @id[1]]', 't[]', 't[@k["y"]]', 't[@k["x"], @id["a"]]'].map(verdict)).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect(messagesOf('type T = t[@..Text]')).toContain('needs an element type');
  expect(messagesOf('type T = t[@..T]')).toContain('needed for its own definition');
});

test('`else ()` ends at its comma, and another branch that runs on gets a warning', () => {
  expect(run('fun main(): String = if true then "a" else (), "b"')).toBe('ab');
  expect(messagesOf('fun main(): String =\n  if true then "a" else "b",\n  "c"')).toContain('still part of the `else`');
  expect(messagesOf('fun main(): String =\n  if true then "a" else "b",\n    "c"')).toBe('');
  expect(messagesOf('fun main(): Any = p["x", if true then "a" else "b", "c"]')).toContain('still part of the `else`');
  expect(messagesOf('fun main(): Any = p["x", if true then "a" else ("b", "c")]')).toBe('');
});

test('a long run of texts is checked without a search of its automaton', () => {
  const part = '(x, " (", x, ")", map(xs, y => (", ", text(y), ":", x)), ". ")';
  expect(messagesOf(`fun f(Text as x, a[Text]* as xs): p[String] = p[join(xs, ". ", y => (${part}, ${part}))]`)).toBe(
    '',
  );
});
