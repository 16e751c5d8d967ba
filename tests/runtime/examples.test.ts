import { describe, expect, test } from 'vitest';
import { rendered } from '../support/documents.js';
import { compiled, execute, run } from '../support/language.js';

test.each([
  ['0.1 + 0.2, " ", 7 div 2, " ", -7 mod 3, " ", 2 * 1.50, " ", 2 div 3', '0.3 3.5 -1 3 0.666666666666666667'],
  ['"10" > "9", "b" > "a", "007" == "7", "007" == 7, "x" < 1, "x" != 1', 'truetruefalsetruefalsetrue'],
  ['a[@x["1"], @y["2"]] == a[@y["2"], @x["1"]], not (1 < 2 and 2 < 1 or false)', 'truetrue'],
  ['count(("a", "b", c[], "d")), count(""), count(k[a[a[]], b[a[]]]//a)', '303'],
  ['(k[@n["1"]], k[], k[@n["2"]])/@n', '12'],
  ['let text = "t" in text(a[text, b["u"]])', 'tu'],
  ['for (Any as l, Any as r) in (a[], a[]) { count(l), count(r), " " }', '02 11 20 '],
  ['for (Any as x, Any as x) in (a[], b[], a[], b[]) { count(x) }', '2'],
  ['for (Context as c(a[]), Context as c(b[])) in (k[a[]], k[b[]]) { "same" }', 'same'],
  ['filter (k[b[], b[], c[]]) { Context(b[]+ as run) { count(run) } }', '2'],
  ['filter (a[], a[]) { ((a[]* as x) & AnyOne?) { "no" } || ((Any as x) \\ ()) { count(x) } }', '2'],
])('%s', (expression, output) => {
  expect(run(`fun main(): String = ${expression}`)).toBe(output);
});

describe('bytes', () => {
  const FILES = {
    'out.dtd': `<!ELEMENT page (br|m:eq)*><!ELEMENT br EMPTY><!ELEMENT m:eq EMPTY>
      <!ATTLIST page xmlns CDATA #FIXED "urn:page" xmlns:m CDATA #FIXED "urn:math">`,
    'in.dtd': '<!ELEMENT k (j*)><!ELEMENT j EMPTY><!ATTLIST j size (s|l) "s">',
  };
  const deep = (filter: string) => `fun main(Any as d): Any = deep d { ${filter} }`;

  test.each([
    [
      'a renamed attribute keeps its place and quotes',
      deep('k[@a[Any as v] { @c[v] }]'),
      "<k  a = '&#49;' b='2'/>",
      "<k  c = '&#49;' b='2'/>",
    ],
    ['an absent attribute is added', deep('k[@a[Any as v]? { @a[v, "+"] }]'), '<k b="2" />', '<k b="2" a="+" />'],
    ['an empty tag gains content', deep('k[() { "x" }]'), '<k />', '<k >x</k>'],
    [
      'comments between deleted elements stay',
      deep('a[]+ { () }'),
      '<k>\n <a/>\n <!--c-->\n <a/>\n</k>',
      '<k>\n <!--c-->\n</k>',
    ],
    [
      'comments beside replaced text stay',
      deep('v[Text { "2" }]'),
      '<v><!--why-->1<?p?></v>',
      '<v><!--why-->2<?p?></v>',
    ],
    [
      'unwrapping takes the lines of the tags',
      deep('w[Any as c] { c }'),
      '<k>\r\n <w>\r\n  <a/>\r\n </w>\r\n</k>',
      '<k>\r\n  <a/>\r\n</k>',
    ],
    [
      'an empty filling deletes the line',
      'fun main(Any as d): Any = filter d { Context as c(a[]) { c(()) } || Any }',
      '<k>\n <a/>\n</k>',
      '<k>\n</k>',
    ],
    ['joined texts cannot close a CDATA section', deep('b[] { () }'), '<k>]]<b/>></k>', '<k>]]&gt;</k>'],
    ['nor make one line end of two', deep('b[] { () }'), '<k>x\r<b/>\ny</k>', '<k>x\r&#10;y</k>'],
    ['presumed layout keeps words apart', deep('b[Any as c] { c }'), '<p><b>x</b> <b>y</b></p>', '<p>x y</p>'],
    [
      'ruled layout does not run into text',
      'fun main(k[a[]*] as d): Any = deep d { a[] { "x" } }',
      '<k>\n <a/>\n <a/>\n</k>',
      '<k>xx</k>',
    ],
    [
      'entities stay while the DOCTYPE does',
      deep('a -> b'),
      '<!DOCTYPE k [<!ENTITY e "<c/>">]><k><a>&e;</a></k>',
      '<!DOCTYPE k [<!ENTITY e "<c/>">]><k><b>&e;</b></k>',
    ],
    [
      'an entity with a change inside is spelled out',
      deep('c -> d'),
      '<!DOCTYPE k [<!ENTITY e "<c/>">]><k>&e;</k>',
      '<!DOCTYPE k [<!ENTITY e "<c/>">]><k><d/></k>',
    ],
    [
      'a renamed element keeps its defaults',
      deep('a -> b'),
      '<!DOCTYPE k [<!ATTLIST a n CDATA "1">]><k><a/></k>',
      '<!DOCTYPE k [<!ATTLIST a n CDATA "1">]><k><b n="1"/></k>',
    ],
    [
      "a schema's default is spelled out in a copy",
      'import "in.dtd" as i\nfun main(i.k as d): Any = o[d/j]',
      '<k><j/><j size=" l"/></k>',
      '<o><j size="s"/><j size="l"/></o>\n',
    ],
    [
      'a copy under a new default namespace',
      'namespace = "urn:o"\nfun main(Any as d): Any = o[d/~]',
      '<k><a><b/></a></k>',
      '<o xmlns="urn:o"><a xmlns=""><b/></a></o>\n',
    ],
    [
      'a renaming out of a default namespace',
      `namespace n = "urn:n"\n${deep('n:k -> j')}`,
      '<k xmlns="urn:n"><a/></k>',
      '<j xmlns=""><a xmlns="urn:n"/></j>',
    ],
    [
      'a qualified name in a value keeps its prefix',
      'fun main(Any as d): Any = d/a',
      '<k xmlns:t="urn:t"><a is="t:x"/></k>',
      '<a is="t:x" xmlns:t="urn:t"/>\n',
    ],
    [
      'one prefix for two namespaces',
      'namespace p = "urn:1"\nfun main(Any as d): Any = p:o[@..d]',
      '<k xmlns:p="urn:2" p:a="1"/>',
      '<p:o xmlns:p="urn:1" xmlns:ns1="urn:2" ns1:a="1"/>\n',
    ],
    [
      "a DTD's prefixes, and nothing in an EMPTY element",
      'import "out.dtd" as o\nnamespace p = "urn:page"\nnamespace q = "urn:math"\nfun main(k[q:eq[]] as d): o.page = p:page[d/q:eq]',
      '<k><eq xmlns="urn:math"> <!--c--></eq></k>',
      '<page xmlns="urn:page" xmlns:m="urn:math"><m:eq></m:eq></page>\n',
    ],
    [
      'a rule counts its depth',
      'rule r(Integer as n) = (s[() { n }, r(n + 1)] | Text)*\ntype S = s[S*]\nfun main(S as d): Any = filter d { r(1) }',
      '<s><s><s/></s><s/></s>',
      '<s>1<s>2<s>3</s></s><s>2</s></s>',
    ],
    [
      'a rule with an argument in tail position',
      'rule r(Integer as n) = (a[] { i[n] }, r(n * 2))?\nfun main(k[a[]*] as d): Any = filter d { k[r(1)] }',
      '<k><a/><a/><a/></k>',
      '<k><i>1</i><i>2</i><i>4</i></k>',
    ],
    [
      'a body applies its own filter',
      deep('w[Any as c] { filter c { self } }'),
      '<k><w>a<w>b</w></w></k>',
      '<k>ab</k>',
    ],
  ])('%s', (_, program, input, output) => {
    expect(run(program, input, FILES)).toBe(output);
  });
});

describe('size and depth take no stack', () => {
  const DEEP = `${'<a>'.repeat(20_000)}<b/>${'</a>'.repeat(20_000)}`;
  const LONG = `<k>${'<a/>\n'.repeat(30_000)}</k>`;

  test.each([
    ['count(d//a), d == d, text(d)', DEEP, '19999true'],
    ['count(deep d { b -> c }//c)', DEEP, '1'],
    ['count(filter d { Context as c(b[]) { c(z[]) } || Any }//z)', DEEP, '1'],
    ['count(for Context(a[Any] as x) in d { hit[] })', DEEP, '20000'],
    ['count(for Context as c(a[Any]) in d { hit[] })', DEEP, '20000'],
    ['count(each(d/a))', LONG, '30000'],
    ['count(gather(d/a, ()))', LONG, '30000'],
    ['count(for k[Context(a[Any] as x), Context(b[Any] as x)] in d { x })', LONG, '0'],
  ])('%s', (expression, input, output) => {
    const helpers = `fun each(Any as v): Any = filter v { () | (AnyOne as x, Any as rest) { x, each(rest) } }
      fun gather(Any as v, Any as done): Any = filter v { () { done } | (AnyOne as x, Any as rest) { gather(rest, (done, x)) } }`;
    expect(run(`${helpers}\nfun main(Any as d): String = ${expression}`, input)).toBe(output);
  });
});

test('errors at run time name their place', () => {
  const FILES = {
    'ids.dtd': '<!ELEMENT k (j*)><!ELEMENT j EMPTY><!ATTLIST j id ID #REQUIRED>',
    'more.xml': '<more><x/></more>',
  };
  const failures = [
    () => run('fun main(Any as d): Any = validate d with k[j[@n[Integer]]*]', '<k>\n<j n="1"/>\n<j n="one"/></k>'),
    () => run('fun main(Any as d): Any = validate d with k[j[], j[]]', '<k><j/></k>'),
    () => run('fun main(): Any = 1 div (2 - 2)'),
    () => run('fun main(): Any = error("no way")'),
    () => run('fun down(Integer as n): Any = a[down(n + 1)]\nfun main(): Any = down(0)'),
    () => run('import "ids.dtd" as i\nfun main(): i.k = k[j[@id["a"]], j[@id["a"]]]', undefined, FILES),
    () => run('fun main(): Any = read "more.xml" with more[]', undefined, FILES),
    () => run('fun main(): Any = read "none.xml" with Any', undefined, FILES),
    ...[{}, { size: 'big' }, { sise: '1' }].map(
      (parameters) => () => execute(compiled('fun main(Integer as size): String = size'), [], { parameters }),
    ),
    ...[() => '<b/>', () => '<a>', () => undefined].map(
      (f) => () => execute(compiled('extern fun f(): a[]\nfun main(): Any = f()'), [], { functions: { f } }),
    ),
  ];
  expect(failures.map(rendered).join('\n')).toMatchSnapshot();
});
