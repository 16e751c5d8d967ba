import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { renderDiagnostic } from '../../src/base/render.js';
import { parseExpression, parseModule, parseShape } from '../../src/syntax/parser.js';
import { bare, programs } from '../support/programs.js';

const source = (text: string) => ({ file: 'main.pleach', text });
const parse = (text: string) => parseModule(source(text), DEFAULT_LIMITS);

/** A tree as nested calls, with names and literals as they are. */
function outline(node): string {
  if (Array.isArray(node)) return node.map(outline).join(' ');
  if (typeof node !== 'object') return String(node);
  const { kind, ...fields } = node;
  const parts = Object.values(fields).map(outline).filter(Boolean);
  const isLeaf = !kind || (['variable', 'number', 'name', 'reference'].includes(kind) && parts.length === 1);
  return isLeaf ? parts.join(':') : parts.length ? `${kind}(${parts.join(' ')})` : kind;
}

test.each([
  ['A, B* as x { y }', 'sequence(A clause(bind(repeat(B *) x) y))'],
  ['A || B | C & D, E \\ F', 'first(A union(B difference(intersection(C sequence(D E)) F)))'],
  ['(a|b)[] | (A|B)', 'union(element(union(a b) empty) union(A B))'],
  ['^(a|m:~)[Any]', 'element(except(union(a any(m))) Any)'],
  ['a->b', 'element(a b)'],
  ['a[@n[T]? { () }, @..rest, B | C,]', 'element(a attribute(n T true empty) others(rest) union(B C))'],
  ['C as c(P | Q, R)', 'fill(C c union(P Q) R)'],
  ['(C)(P)', 'fill(C P)'],
  ['m.section(depth + 1)', 'reference(m.section binary(+ depth 1))'],
  ['content(jats.mml:math)', 'content(jats.mml:math)'],
  ['List<A, B*>', 'reference(List A repeat(B *))'],
  ['/[/]\\/\\d+/', 'regex([/]/\\d+)'],
  ['名前["\\u00e9"]', 'element(名前 literal(é))'],
])('the shape %s', (text, expected) => {
  const { shape, diagnostics } = parseShape(source(text), DEFAULT_LIMITS);
  expect([outline(bare(shape)), diagnostics]).toEqual([expected, []]);
});

test.each([
  ['not a < 1 + 2 * -b or c', 'binary(or not(binary(< a binary(+ 1 binary(* 2 negate(b))))) c)'],
  ['a-b - c', 'binary(- a-b c)'],
  ['d/type//(in|for)/@rule', 'value(rule descendants(union(in for) children(type d)))'],
  ['if c then a, b else x, y', 'if(c sequence(a b) sequence(x y))'],
  ['f(let x = 1, 2 in x, y)', 'call(f let(x sequence(1 2) x) y)'],
  ['fold(xs, (T as a, x) => a, 0)', 'call(fold xs lambda(T:a x a) 0)'],
  ['filter filter { A }', 'filter(filter A)'],
  ['let read = deep in for[read]', 'let(read deep element(for read))'],
  ['for A as in, B in x where y { in }', 'for(sequence(bind(A in) B) x y in)'],
  ['validate x with A | B*, y', 'sequence(validate(x union(A repeat(B *))) y)'],
  ['validate x with Integer + 1', 'binary(+ validate(x Integer) 1)'],
  ['validate x with /a+/', 'validate(x regex(a+))'],
  ['a[@..x/b, @n[]]', 'element(a sequence(attributes(children(b x)) attribute(n empty)))'],
])('the expression %s', (text, expected) => {
  const { expression, diagnostics } = parseExpression(source(text), DEFAULT_LIMITS);
  expect([outline(bare(expression)), diagnostics]).toEqual([expected, []]);
});

test.each([
  ['\uFEFFfun f(A, B as x,\r\n C as y): A, B = x # end', 'fun(f sequence(A B):x C:y sequence(A B) x)'],
  ['type List<T>= T*', 'type(List T repeat(T *))'],
  ['extern fun f(): A output { method = "csv" }', 'fun(f A) output(method:csv)'],
  ['rule r = box(A) type box = Hole', 'rule(r fill(box A)) type(box Hole)'],
  ['fun read(): A = read(1)', 'fun(read A call(read 1))'],
])('the program %j', (text, expected) => {
  const { module, diagnostics } = parse(text);
  expect([outline(bare(module.declarations)), diagnostics]).toEqual([expected, []]);
});

test('a span covers its phrase', () => {
  const text = ' (a + b) * c ';
  const { span } = parseExpression(source(text), DEFAULT_LIMITS).expression;
  expect(text.slice(span.start, span.end)).toBe('(a + b) * c');
});

describe('errors', () => {
  test('each broken declaration has one, and keeps what was read of it', () => {
    const { module, diagnostics } = parse(
      'fun f(A as x): B = a[x, , ]\ntype T = (a[]\nfun g(A): B = 1\nrule r = ok[]\nfun h(): B = x +\nfun i(): B = 1',
    );
    expect(diagnostics.map(({ line }) => line)).toEqual([1, 2, 3, 5]);
    expect(outline(bare(module.declarations))).toBe(
      'fun(f A:x B invalid) type(T invalid) fun(g invalid invalid) rule(r element(ok empty)) fun(h B invalid) fun(i B 1)',
    );
  });

  test('they name the cause and the cure', () => {
    const bodies = [
      ...["'text'", '"open', '"C:\\dir"', 'a[] b[]', 'a[b[x)]', '<p>hi</p>', '$x', 'x;', 'x\u00a0'],
      ...['if a = b then 1 else 2', 'if a && b then 1 else 2', 'if a then b', '1 < x < 3', 'x / 2', '/doc/a'],
      ...[
        'x/*',
        'x/a[1]',
        'x//@id',
        'x/text()',
        '@id',
        'let x = 1',
        'filter x { a[] => b[] }',
        'for A as x { x }',
        'x]',
      ],
    ];
    const types = ['a[B, @id[String]]', 'a[@id]', 'a[@id[String] as x]', '*[Any]', '(a, b)[]', '~', 'a[1]', '| a[]'];
    const texts = [
      ...bodies.map((body) => `fun f(): Any = ${body}`),
      ...types.map((type) => `type T = ${type}`),
      ...['fun f(x: A): B = x', 'fun f(A as x) = x', 'fun f(): A { x }', 'function f(): A = x', 'tpye T = A'],
      ...['// note', 'import a.dtd', 'import "a.dtd"', 'namespace x "u"', 'extern fun f(): A = 1', 'output { a = b }'],
    ];
    const rendered = texts.map((text) => parse(text).diagnostics.map((error) => renderDiagnostic(error)));
    expect(rendered.map(({ length }) => length)).toEqual(texts.map(() => 1));
    expect(rendered.join('')).toMatchSnapshot();
  });

  test.each(['(', 'a[', '-', 'not ', '1 + ', 'let x = 1 in ', 'f(', '@..', 'filter x { a[] { '])(
    'endless %j meets the limit',
    (piece) => {
      const { diagnostics } = parse(`fun f(): Any = ${piece.repeat(20_000)}x`);
      expect(diagnostics).toMatchObject([{ undecided: true, message: expect.stringContaining('--max-nesting') }]);
    },
  );

  test('a mutated program ends in a tree or in errors that lie inside it', () => {
    const mutation = fc.tuple(fc.nat(), fc.nat(5), fc.string({ maxLength: 3 }));
    fc.assert(
      fc.property(programs, fc.array(mutation), (program, mutations) => {
        const text = mutations.reduce((text, [place, length, insert]) => {
          const at = place % (text.length + 1);
          return text.slice(0, at) + insert + text.slice(at + length);
        }, program);
        const { module, diagnostics } = parse(text);
        expect(diagnostics.filter(({ line }) => line < 1 || line > text.split('\n').length)).toEqual([]);
        if (diagnostics.length === 0) expect(JSON.stringify(bare(module))).not.toContain('"kind":"invalid"');
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
