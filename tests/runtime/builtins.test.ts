import { describe, expect, test } from 'vitest';
import type { Type } from '../../src/automata/type.js';
import { BUILTINS as TYPED } from '../../src/check/builtins/index.js';
import { BUILTINS } from '../../src/runtime/builtins/index.js';
import { check, compiled, execute, messagesOf, run } from '../support/language.js';
import { isOfType, PRELUDE, SMALL_VALUES, show, toXml } from '../support/model.js';
import { rounds } from '../support/random.js';

const ITEMS = 'let xs = (a[@k["x"], "10"], b[@k["y"], "9"], a[@k["y"], "-2.50"], a[@k["x"], "10"]) in';
const programFor = (expression: string) => `namespace p = "urn:p"\nfun main(): Any = ${ITEMS} ${expression}`;
const outputOf = (expression: string) => run(programFor(expression)).trimEnd();

test('each built-in has both its halves', () => {
  expect(Object.keys(BUILTINS).sort()).toEqual([...TYPED.keys()].sort());
});

test.each([
  ['length("a😀b"), substring("a😀bc", 2, 2), substring("abc", 0, 2), substring("abc", 3)', '3😀bac'],
  ['substring-before("k=v=w", "="), "|", substring-after("k12v", /\\d+/), "|", substring-after("k", "=")', 'k|v|'],
  [
    'contains("a.c", "."), contains("abc", /^b/), starts-with("abc", "ab"), ends-with("abc", "b")',
    'truefalsetruefalse',
  ],
  ['upper-case("straße"), lower-case("É"), translate("a-b_c", "-_-", "+")', 'STRASSEéa+bc'],
  ['"[", trim(" a  b\\n"), "|", normalize-space(" a \\t b\\u00a0"), "]"', '[a  b|a b\u00a0]'],
  ['encode-for-uri("a b/é!")', 'a%20b%2F%C3%A9%21'],
  [
    'replace("a.b.", ".", "$1"), "|", replace("😀b", "", "-"), "|", replace("aab", /a*?/, "-")',
    'a$1b$1|-😀-b-|-a-a-b-',
  ],
  ['replace("3-4 5", /(\\d)(?:-(\\d))?/, (all, from, to) => r[to, from])', '<r>43</r> <r>5</r>'],
  [
    'split(",a, b,", /, ?/, (part, n) => (n, part, ";")), split("x😀", "", c => c[c]), split("", ",", c => c[])',
    '1;2a;3b;4;<c>x</c><c>😀</c>',
  ],
  ['round(2.5), " ", round(-2.5), " ", round(1.005, 2), " ", round(1250, -2), " ", round(-0.2)', '3 -3 1.01 1300 0'],
  [
    'floor(-1.2), " ", ceiling(-1.2), " ", ceiling(1.21, 1), " ", abs(-0.50), " ", number(" +007.10 ")',
    '-2 -1 1.3 0.5 7.1',
  ],
  [
    'format-number(-1234567.895, "$#,##0.00"), " ", format-number(0.256, "0.#%"), " ", format-number(7, "000")',
    '-$1,234,567.90 25.6% 007',
  ],
  ['format-number(-0.001, "0.00"), " ", format-number(2, "0.## kg.")', '0.00 2 kg.'],
  [
    'format-integer(1994, "I"), format-integer(28, "a"), format-integer(0, "A"), format-integer(4000, "i")',
    'MCMXCIVab04000',
  ],
  [
    'sum(xs), " ", sum(xs/c), " ", sum(range(1, 10, n => n[]), n => 0.1), " ", min(xs), " ", max(xs, x => x/@k)',
    '26.5 0 1 -2.50 y',
  ],
  ['join(sort(xs), " ", x => text(x))', '-2.50 9 10 10'],
  ['join(sort(xs, "descending"), " ", x => text(x))', '10 10 9 -2.50'],
  ['join(sort(xs, x => x/@k, "descending", x => x), " ", x => text(x))', '-2.50 9 10 10'],
  ['join(sort(xs, x => name(x), "descending"), " ", x => text(x))', '9 10 -2.50 10'],
  ['text(join(sort((k["b"], k["2"], k[], k["10"], k["1x"])), ","))', ',2,10,1x,b'],
  ['group(xs, x => x/@k, (members, key, n) => (n, key, count(members)))', '1x22y2'],
  ['group-adjacent(xs, x => x/@k, (members, key) => (key, count(members)))', 'x1y2x1'],
  ['count(distinct(xs)), count(distinct(xs, x => name(x))), text(lookup(xs, x => x/@k, "y"))', '329-2.50'],
  ['text((first(xs), last(slice(xs, 2, 2)), first(()))), reverse(("a", b[], "c"))', '10-2.50c<b/>a'],
  ['map(select(xs, (x, n) => n mod 2 == 0), (x, n) => (n, name(x))), exists(xs), empty("")', '1b2atruetrue'],
  ['join(xs, "+", x => if name(x) == "a" then x/@k else ())', 'x+y+x'],
  ['fold(xs, 1, (Decimal as product, x) => product * number(x))', '-2250'],
  ['name(p:a[]), " ", local-name(p:a[]), " ", namespace-uri(p:a[]), name(())', '{urn:p}a a urn:p'],
  [
    'element("p:a", (attribute("{urn:p}k", "v"), "t")), element(p:b[], ())',
    '<p:a xmlns:p="urn:p" p:k="v">t</p:a><p:b xmlns:p="urn:p"/>',
  ],
  [
    'r[map-attributes(a[@x["1"], @y["2"]], (name, value) => (attribute((name, name), value), name))]',
    '<r xx="1" yy="2">xy</r>',
  ],
])('%s', (expression, expected) => {
  expect(outputOf(expression)).toBe(expected);
});

test.each([
  ['number("1e3")', '"1e3" is not a number'],
  ['element(substring("1a", 1), ())', '"1a" is not an XML name'],
  ['a[attribute(substring("xmlns", 1), "u")]', 'reserved for namespace declarations'],
  ['format-number(1, substring("x", 1))', '"x" is not a picture'],
  ['error("no such plant")', 'no such plant'],
])('%s stops the run', (expression, message) => {
  const program = compiled(programFor(expression));
  expect(() => execute(program)).toThrow(message);
});

test('what the checker says of built-ins', () => {
  const mistakes = [
    'sum(xs/@k)',
    'sum(xs, x => x/@k)',
    'sort(xs, "name")',
    'fold(xs, 0, (total, x) => total)',
    'map(xs, text(xs))',
    'replace("a", /(a)/, "$1")',
    'replace("a", /a/, (all, one) => one)',
    'contains("a", /a(/)',
    'contains("a", /(a{999}){999}/)',
    'length(/a/)',
    'upper-case(xs)',
    'name(xs)',
    'element("q:a", ())',
    'format-integer(1, "x")',
    'substring("a")',
  ];
  expect(mistakes.map((mistake) => messagesOf(programFor(`\n${mistake}`))).join('')).toMatchSnapshot();
});

test.each([
  ['a[]+', 'sort(xs)', 'a[]+'],
  [
    '(a[] | b[])+',
    'group(xs, x => name(x), (members, key) => g[@key[key], members])',
    'g[@key["a" | "b"], (a[] | b[])+]+',
  ],
  ['a[], b[]?, c[]', 'first(xs), last(xs), map(xs, x => d[])', 'a[], c[], d[], d[], d[]?'],
  ['n[xs:positiveInteger & /[0-9]+/]+', 'max(xs)', '/[0-9]+/'],
  ['a[] | b[]', 'element(upper-case(name(xs)), ())', 'A[] | B[]'],
  ['(a["x"] | b["y"])*', 'map(xs, x => element(name(x), text(x)))', '(a["x"] | b["y"])*'],
  ['a[@k["x"]?, @l["y"]?]', 'b[map-attributes(xs, (name, value) => attribute(name, value))]', 'b[@k["x"]?, @l["y"]?]'],
])('for %s, %s is a %s', (input, expression, result) => {
  expect(messagesOf(`fun f(${input} as xs): ${result} = ${expression}`)).toBe('');
});

test.each([
  ['a[]*', 'sort(xs)', 'a[]+'],
  ['a[], b[]', 'reverse(xs)', 'a[], b[]'],
  ['a[]+', 'select(xs, x => true)', 'a[]+'],
  ['Text', 'element(xs, ())', 'a[]'],
])('for %s, %s need not be a %s', (input, expression, result) => {
  expect(messagesOf(`fun f(${input} as xs): ${result} = ${expression}`)).toContain('does not always fit');
});

describe('results are of their inferred types', () => {
  const key = 'x => filter x { ~[Any] as e { name(e) } || Text }';
  const expressions = [
    ...['first', 'last', 'reverse', 'sort', 'distinct', 'min', 'max', 'count', 'exists'].map((name) => `${name}(xs)`),
    ...['sort', 'distinct', 'max', 'map'].map((name) => `${name}(xs, ${key})`),
    ...['upper-case', 'trim', 'normalize-space', 'encode-for-uri', 'length'].map((name) => `${name}(text(xs))`),
    ...['group', 'group-adjacent'].map((name) => `${name}(xs, ${key}, (m, k, n) => (g[@k[k], @n[n], m], k))`),
    ...['slice(xs, 2)', 'slice(xs, 2, 1)', 'select(xs, (x, n) => n != 2)', `lookup(xs, ${key}, "a")`],
    ...['join(xs, "x")', 'join(xs, b[], x => text(x))', 'map(xs, x => (x, x))', 'sum(xs, x => count(text(x)))'],
    ...['replace(text(xs), "x", b[])', 'split(text(xs), /y/, part => (part, a[]))', 'range(0, count(xs), n => n)'],
    'fold(xs, (), (AnyOne? as all, x) => x)',
    'abs(1 - count(xs) div 2), ";", floor(count(xs) div -2), ";", round(count(xs) div 3, 1)',
    'map(xs, x => filter x { ~[Any] as e { element(name(e), (@..e, local-name(e), generate-id(e))) } || Text })',
    'map(xs//~, e => r[map-attributes(e, (name, value) => (attribute(("n", value), name), value))])',
  ];
  /** Only the checker's second attempt proves this, so the expression after it is typed both ways. */
  const retry = 'let z = same(map((a[], b[]), e => element(e, name(e)))) in';

  test.each(expressions)('%s', (expression) => {
    let runs = 0;
    for (const random of rounds(10)) {
      const input = random.type(1 + random.below(3));
      const checked = check(`${PRELUDE}fun same((a["a"] | b["b"])* as x): () = ()
        fun main(r[${show(input)}] as d): Any =
          let xs = filter d { r[Any as all] { all } } in ${retry} validate (${expression}) with Any`);
      const program = checked.program();
      expect(program, checked.diagnostics[0]?.message).toBeDefined();
      let node = program?.main.body;
      while (node?.kind === 'let') node = node.body;
      if (!program || node?.kind !== 'validate') throw new Error('the program has changed its form');
      const values = SMALL_VALUES.filter((value) => isOfType(value, input));
      for (const type of checked.facts.types.get(node.value.span) ?? []) {
        (node as { type: Type }).type = type;
        for (let i = 0; i < 6 && values.length > 0; i++, runs++)
          execute(program, `<r>${toXml(random.pick(...values))}</r>`);
      }
    }
    expect(runs).toBeGreaterThan(20);
  });
});

test('lookup builds one index for each value of the variables that it uses', () => {
  const program = compiled(`extern fun seen(String as key): String
    fun find(Any as doc, String as prefix, String as id): Any = lookup(doc//a, a => seen((prefix, a/@k)), id)
    fun main(Any as doc): String =
      let one = "1" in
      map(doc//a, a => count(find(doc, one, (one, a/@k)))), count(find(doc, "2", "2x")), count(find(doc, one, "2x"))`);
  const seen: string[] = [];
  const functions = { seen: (key: string) => (seen.push(key) ? key : '') };
  expect(execute(program, '<r><a k="x"/><a k="y"/><a k="x"/></r>', { functions })).toBe('21220');
  expect(seen).toEqual(['1x', '1y', '1x', '2x', '2y', '2x']);
});

test('lookup keeps no index whose items come through `self`', () => {
  const inner = 'deep c { k[] { k[n] } | g[Any as x] { lookup(filter k[] { self }, k => k, n) } }';
  expect(run(`fun main(): Any = let c = g[] in range(1, 2, n => ${inner})`)).toBe('<k>1</k><k>2</k>\n');
});

test('generate-id tells equal elements apart, and knows one however it is reached', () => {
  const body = 'join((d/a, d//a, filter d { r[Any as all] { all } }), " ", e => generate-id(e))';
  expect(run(`fun main(r[a[]*] as d): String = ${body}`, '<r><a/><a/></r>')).toBe('_e1 _e2 _e1 _e2 _e1 _e2');
});
