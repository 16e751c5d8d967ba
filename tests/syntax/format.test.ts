import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { format } from '../../src/syntax/format.js';
import { parseModule } from '../../src/syntax/parser.js';
import { bare, programs } from '../support/programs.js';

const formatted = (text: string) => format({ file: 'p', text }, DEFAULT_LIMITS);
const treeOf = (text: string) => bare(parseModule({ file: 'p', text }, DEFAULT_LIMITS));

test.each([
  ['type  A=( a | b ) [ @ n [ String ] ? ,@.. ] *|^ c[]', 'type A = (a|b)[@n[String]?, @..]* | ^c[]\n'],
  ['fun f <T>( T + as x ):List<T>=g (x / a,- 1*2)<3', 'fun f<T>(T+ as x): List<T> = g(x/a, -1 * 2) < 3\n'],
  ['rule r=a->b||C as c(x[]){c(())}|y[]{ }', 'rule r = a -> b || C as c(x[]) { c(()) } | y[] {}\n'],
  ['type A=a[] type B=b[]', 'type A = a[]\ntype B = b[]\n'],
  ['\n\n  # top\n\n\ntype A = a[]   # why \n\n\n # end', '# top\n\ntype A = a[]  # why\n\n# end\n'],
  ['type A = a[\r\n\r\nB\r\n\r\n]', 'type A = a[\r\n  B\r\n]\r\n'],
  ['type A = List<b- >', 'type A = List<b- >\n'],
  ['', ''],
])('%j', (text, expected) => {
  expect(formatted(text)).toBe(expected);
});

test('indentation follows brackets and branches', () => {
  const expected = `fun page(doc[Any] as d,
  String as title): Any =
  let rows =
    filter d/row {
      # none at all
      ()
      | AnyOne+ as some { table[tbody[
        some
        # more to come
      ]] }
    }
  in
  if count(rows) == 0 then
    p["empty"]
  else if title == "" then rows
  else
    h1[title],
    rows
`;
  expect(formatted(expected.replace(/^ +/gm, ''))).toBe(expected);
});

test('a broken program is refused', () => {
  expect(() => formatted('type A = a[B')).toThrow('never closed');
});

test('formatting keeps the tree and the comments, and a second time changes nothing', () => {
  const commentsOf = (text: string) => text.match(/(?<=^|\s)#(?: \w+)?(?= *$)/gm);
  fc.assert(
    fc.property(programs, (text) => {
      const once = formatted(text);
      expect(treeOf(once)).toEqual(treeOf(text));
      expect(commentsOf(once)).toEqual(commentsOf(text));
      expect(formatted(once)).toBe(once);
    }),
    { seed: 1, numRuns: 400 },
  );
});
