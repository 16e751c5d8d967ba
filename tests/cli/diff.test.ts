import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unifiedDiff } from '../../src/cli/diff.js';

const diff = (before: string, after: string) => [...unifiedDiff(before, after)].join('');
const numbered = (count: number) => Array.from({ length: count }, (_, line) => `${line + 1}\n`);

test('hunks have three lines of context, and join when those touch', () => {
  const before = numbered(30).join('');
  const after = before.replace('\n2\n', '\ntwo\n').replace('\n9\n', '\n').replace('\n30\n', '\n30');
  expect(diff(before, after).split('\n').join('|')).toBe(
    '@@ -1,12 +1,11 @@| 1|-2|+two| 3| 4| 5| 6| 7| 8|-9| 10| 11| 12|' +
      '@@ -27,4 +26,4 @@| 27| 28| 29|-30|+30|\\ No newline at end of file|',
  );
});

test('a deletion longer than the first window is one plain hunk', () => {
  const lines = numbered(2000);
  const marks = diff(lines.join(''), lines.toSpliced(100, 700).join('')).match(/^./gm);
  expect(marks?.join('')).toBe(`@   ${'-'.repeat(700)}   `);
});

test('the diff turns the old text into the new', () => {
  const text = fc.array(fc.constantFrom('a\n', 'b\n', 'c\n', 'd'), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(text, text, fc.nat(300), (lines, inserted, at) => {
      const [before, after] = [lines.join(''), lines.toSpliced(at, at % 90, ...inserted).join('')];
      expect(applyPatch(before, `--- a\n+++ a\n${diff(before, after)}`)).toBe(after);
    }),
    { seed: 1, numRuns: 200 },
  );
});
