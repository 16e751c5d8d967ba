import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { checkProgram } from '../../src/check/check.js';
import { check, messagesOf, optionsWith } from '../support/language.js';

const FILES = {
  'zoo.dtd': `<!ELEMENT zoo (pen+)><!ELEMENT pen (animal+, keeper?)><!ELEMENT animal (#PCDATA)><!ELEMENT keeper EMPTY>
    <!ATTLIST animal diet (meat|leaves) #REQUIRED awake (yes|no) "yes">`,
  'lib.pleach': 'type Pair = p[Text, q[]]\nfun twice(Text as t): Text = t, t',
  'loop.pleach': 'import "main.pleach" as main',
  'main.pleach': '',
};
const ZOO = 'import "zoo.dtd" as z\n';

const PROGRAMS = {
  'a constructor deep inside is blamed': `${ZOO}fun f(Text* as names): z.zoo =\n  zoo[\n    pen[\n      animal[@diet["fish"], names]\n    ]\n  ]`,
  'a missing attribute': `${ZOO}fun f(): z.animal = animal["ibex"]`,
  'a misspelt attribute': `${ZOO}fun f(): z.animal = animal[@diet["meat"], @awak["no"]]`,
  'a misspelt element': `${ZOO}fun f(z.animal as a): z.pen = pen[a, keper[]]`,
  'an edit that can empty a list shows its input': `${ZOO}fun f(z.zoo as zoo): z.zoo = deep zoo { animal[@diet["meat"], Any] { () } }`,
  'a wrong argument': 'fun f(Integer as n): Any = n\nfun g(String as s): Any = f(s)',
  'a missed case inside an element': `${ZOO}fun f(z.pen as p): Any = filter p { pen[animal[Any]+] }`,
  'a clause shadowed by an earlier one': 'fun f(a[] as v): Any = filter v { Any { () } || a[] { "x" } }',
  'a pattern that forgets the content': `${ZOO}fun f(z.zoo as zoo): Any = deep zoo { pen[] { () } }`,
  'a value that an attribute never has': `${ZOO}fun f(z.zoo as zoo): Any = deep zoo { animal[@diet["meet"], Any] { () } }`,
  'a misspelt renaming': `${ZOO}fun f(z.zoo as zoo): Any = deep zoo { anmial -> beast }`,
  'misspelt paths': `${ZOO}fun f(z.zoo as zoo): Any = zoo/pens, zoo//keper, zoo/pen/animal/@deit`,
  'a loop that never runs': `${ZOO}fun f(z.zoo as zoo): Any = for Context(cage[Any] as c) in zoo { c }`,
  'unknown names': `${ZOO}fun f(z.anmal as a, pen as p, Strng as s): Any = txt(a), b, a-1, q:x[]`,
  'a binder outside a clause': 'fun f((a[], b[]) as v): Any = filter v { a[] as x, b[] as y { y } }',
  'patterns that are not linear':
    'fun f(a[]* as v): Any = filter v { (a[] as x, Any as x) { x } || (a[] as y)? { y } || (a[] as z)* { z } }',
  'irregular recursion': 'type T = (T, a[])?\nrule r = r*\ntype U = U',
  'clauses and rules in the wrong place':
    'rule r = a[]\ntype T = a[] { () }\nfun f(Any as v): Any = filter v { r { () } || self }',
  'holes that do not add up':
    'type T = Hole | a[]\nfun f(Any as v): Any = for Context(a[], b[]) in v { () }\nfun g(Context as c): Any = c',
  'a context without its patterns': 'fun f(Any as v): Any = filter v { Context as c { () } || Any }',
  'attributes without an element': 'fun f(): Any = @a["1"]\nfun g(Any as v): Any = a[@b[v]]',
  'content for an attribute': 'fun f(a[@n[String]] as v): Any = filter v { a[@n[String] { "1" }] }',
  'conditions and numbers': 'fun f(String as s): Any = (if s then 1 else 2), s + 1',
  'a forbidden character': 'fun f(): String = "\\u0000"',
  'imports that fail':
    'import "none.dtd" as a\nimport "none.pleach" as b\nimport "loop.pleach" as c\nfun f(a.x as x): b.T = b.g(x)',
  "a module's types keep their names": 'import "lib.pleach" as l\nfun f(): l.Pair = p[l.twice("a")]',
  'declarations made twice':
    'type T = a[]\ntype T = b[]\nnamespace p = "u"\nnamespace p = "v"\nfun f(T as x, T as x): Any = ()',
  'a second document for main': 'fun main(a[] as x, b[] as y): Any = x',
  'a generic body that assumes too much': 'fun first<T>(T* as xs): T = filter xs { (AnyOne as x, Any) { x } }',
  'a generic body that fails for one call':
    'fun f<T>(T+ as xs): T+ = filter xs { (a[] { () } || AnyOne)* }\nfun g(): Any = f(a[])',
};

test.each(Object.entries(PROGRAMS))('%s', (_, program) => {
  const messages = messagesOf(program, FILES);
  expect(messages).not.toBe('');
  expect(`\n${program}\n\n${messages}`).toMatchSnapshot();
});

test('a question that blows up names its construct and is undecided', () => {
  const tail = Array(14).fill('(a[] | b[])').join(', ');
  const text = `fun f((a[] | b[])* as v): ((a[] | b[])*, a[], ${tail}) | ((a[] | b[])* \\ ((a[] | b[])*, a[], ${tail})) = v`;
  const { diagnostics } = checkProgram(
    { file: 'main.pleach', text },
    { ...optionsWith(), limits: { ...DEFAULT_LIMITS, states: 2000 } },
  );
  expect(diagnostics).toMatchObject([{ undecided: true, message: expect.stringContaining('limit of 2000') }]);
});

test('inferred types are short and use the names of the schema', () => {
  const { inferred } = check(
    `${ZOO}fun main(z.zoo as zoo): Any = filter zoo/pen {
      (pen[animal[@awake[String as awake], Any] as first, Any as rest] { row[awake, count(rest)] })* }
    fun f((a[], b[]+, c[])* as v): Any = for (Any as left, c[], Any as right) in v { let all = (left, right) in () }`,
    FILES,
  );
  expect(inferred().map(({ name, type }) => `${name}: ${type}`)).toMatchSnapshot();
});

test.each([
  ['deep d { a -> b }', true],
  ['filter d { k[Any as all { all }] || Any }', 'takes the whole document'],
  ['deep d { a[] { count(d) } }', '`d` is used again'],
  ['out[d/@n, deep d/a { b -> c }]', true],
  ['out[filter d/a { (AnyOne { d/@n })* }]', '`d` is used again'],
  ['out[d]', 'is not a `filter` or `deep`'],
])('whether %s streams', (body, verdict) => {
  const { streaming } = check(`fun main(Any as d): Any = ${body}`);
  expect(streaming).toMatchObject(
    verdict === true ? { streams: true } : { streams: false, reason: expect.stringContaining(verdict) },
  );
});
