import { expect, test } from 'vitest';
import { messagesOf } from '../support/language.js';

const wide = Array.from({ length: 30 }, (_, i) => `element e${i} { text }?`);
const FILES = {
  'lamp.dtd': '<!ELEMENT lamp (bulb*)><!ELEMENT bulb EMPTY><!ATTLIST bulb lit (on|off) "off">',
  'wide.rnc': `element all { ${wide.join(' & ')} & element must { text } }`,
  'row.rnc': `element all { ${wide.join(', ')}, element must { text } }`,
};
const WIDE = 'import "wide.rnc" as w\nimport "row.rnc" as r\n';

/** Each row is a program with a gap, what passes there, and what does not. */
const ROWS = [
  ['texts join', 'fun f(): "abc" = %', '"a", "", "bc"', '"a", "c"'],
  ['written types join too', 'fun f(Text as a, b[]? as b): Text, b[]?, Text = %', 'a, b, a', 'b, a'],
  ['a sign and digits', 'fun f(/[0-9]+/ as d, Integer as i): Integer = %', '"-", d', '"-", i'],
  ['runs of texts', 'fun f(a[]+ as v): /x(,x)*/ = filter v { % }', 'a[] { "x" }, (a[] { ",x" })*', '(a[] { "x," })*'],
  ['a pattern takes a text whole', 'fun f(Text as t): Any = filter (t, t) { % }', 'Text', 'Text, Text'],
  [
    'a clause on text fires once',
    'fun f(Any as v): a[]? = filter text(v) { % }',
    '(Text { a[] })*',
    '(Text { a[], a[] })*',
  ],
  ['the later attribute wins', 'fun f(): e[@n["2"]] = e[%]', '@n["1"], @n["2"]', '@n["2"], @n["1"]'],
  ['a conditional attribute', 'fun f(Boolean as b): e[%] = e[if b then @n["1"] else ()]', '@n["1"]?', '@n["1"]'],
  [
    'the other attributes',
    'fun f(e[@a[Text], @b[Text]] as v): g[@b[Text]] = filter v { e[%] { g[@..r] } }',
    '@a[Any], @..r',
    '@..r',
  ],
  ['an open record is not a closed one', 'fun f(e[@..] as v): e[%] = v', '@n[String]?, @..', '@n[String]?'],
  [
    'an attribute is renamed',
    'fun f(e[@a[Integer]] as v): e[%] = filter v { e[@a[Any as x] { @b[x] }] }',
    '@b[Integer]',
    '@a[Integer]',
  ],
  [
    'main sees defaults',
    'import "lamp.dtd" as l\nfun %(l.lamp as v): ("on" | "off")* = filter v/bulb { (bulb[@lit[Any as s]] { s })* }',
    'main',
    'other',
  ],
  ['content types', 'import "lamp.dtd" as l\nfun f(): content(l.lamp) = %', 'bulb[], bulb[]', 'lamp[]'],
  ['children keep their order', 'fun f(k[a[], b[]+, c[]] as v): % = v/(a|c)', 'a[], c[]', 'c[], a[]'],
  ['descendants of a flat type', 'fun f(k[j[a[]], a[]?] as v): % = v//a', 'a[], a[]?', 'a[]'],
  ['descendants of a recursive type', 'type N = n[N | a[]]\nfun f(N as v): % = v//a', 'a[]+', 'a[], a[]'],
  ['the text of an element', 'fun f(y[Integer] as v, y[Text] as w): Integer = text(%)', 'v', 'w'],
  ['arithmetic keeps integers', 'fun f(Integer as i): Integer = i % 2', 'mod', 'div'],
  ['counts fit datatypes', 'fun f(a[]% as v): xs:positiveInteger = count(v)', '+', '*'],
  ['literals are checked against datatypes', 'fun f(): xs:date = %', '"2024-02-29"', '"2023-02-29"'],
  ['a loop that must run', 'fun f(k[a[]%] as v): b[]+ = for Context(a[] as x) in v { b[] }', '+', '*'],
  [
    'a context is returned and filled',
    'fun c(): k[Hole, Hole] = k[Hole, Hole]\nfun f(): k[a[], "xy"] = let h = c() in h(%)',
    '(a[], "x"), "y"',
    '"x", a[]',
  ],
  ['contexts are subtypes', 'fun f(k[a[], Hole] as c): % = c', 'Context', 'Context, Context'],
  ['a filled type', 'type Frame = f[Hole]\nfun f(): Frame(a[]) = %', 'f[a[]]', 'f[]'],
  [
    'tail recursion under ||',
    'rule r = () || (a[] { b[] }, r) || (AnyOne, r)\nfun f((a[] | c[])* as v): % = filter v { r }',
    '(b[] | c[])*',
    'b[]*',
  ],
  [
    'the arguments of a rule',
    'rule r(Integer as n) = (a[r(%)] | Text { n })*\nfun f(a[Text] as v): Any = filter v { r(0) }',
    'n + 1',
    '"x"',
  ],
  [
    'a body that applies its own filter',
    'fun f(Any as v): Any = deep v { a[Any as c] { b[filter c { self }], % } }',
    '1 + 1',
    'c + 1',
  ],
  [
    'a case for each kind of element',
    'fun f((a[x[]] | b[y[]]) as v): a[c[x[]]] | b[c[%]] = filter v { ~[Any as inner { c[inner] }] }',
    'y[]',
    'x[]',
  ],
  [
    'type parameters',
    'fun last<T>(T+ as xs): T = filter xs { (Any, AnyOne as x) { x } }\nfun f(a[]+ as v): % = last((b[], v))',
    'a[] | b[]',
    'b[]',
  ],
  [
    'a recursive generic function',
    'fun back<T>(T* as xs): T* = filter xs { () | (AnyOne as x, Any as r) { back(r), x } }\nfun f(a[]* as v): % = back(v)',
    'a[]*',
    'a[]+',
  ],
  [
    'a type with parameters',
    'type Box<T> = box[T]\nfun open<T>(Box<T> as b): T = filter b { box[Any as x] { x } }\nfun f(): % = open(box[a[], b[]])',
    'a[], b[]',
    'a[]',
  ],
  ['a wide interleave is edited', `${WIDE}fun f(w as v): w = deep v { %[Any] { () } }`, 'e17', 'must'],
  ['a sequence fits a wide interleave', `${WIDE}fun f(%): w = v`, 'r as v', 'all[e3[], e3[], must[]] as v'],
  ['a wide interleave is covered', `${WIDE}fun f(w as v): Any = filter v { all[(%)*] }`, '~[String]', '^e9[String]'],
];

test.each(ROWS)('%s', (_, template, passes, fails) => {
  expect(messagesOf(template.replace('%', passes), FILES)).toBe('');
  const refusal = messagesOf(template.replace('%', fails), FILES);
  expect(refusal).toContain('error: ');
  expect(refusal).not.toContain('limit');
});
