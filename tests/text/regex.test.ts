import { expect, test } from 'vitest';
import { regexSet } from '../../src/text/regex.js';
import { hasString } from '../../src/text/text-set.js';

test.each([
  ['a|', ['a', ''], ['aa']],
  ['^a$', ['^a$'], ['a']],
  ['(ab){2,3}', ['abab', 'ababab'], ['ab', 'abababab']],
  ['.', ['😀', '\t'], ['\n', '']],
  ['[a-z-[aeiou]]+', ['xyz'], ['say']],
  ['[^a-c-[x]]', ['d'], ['a', 'x']],
  ['[-a][a-]', ['--', 'aa'], ['ba']],
  ['[\\--/]', ['.'], [',']],
  ['\\i\\c*', ['é-1', ':'], ['1a']],
  ['[\\i-[:]]', ['a'], [':']],
  ['\\d\\D', ['٣x'], ['11']],
  ['\\w\\W', ['a_', '$ '], ['_a']],
  ['[\\P{L}\\p{Lu}]', ['A', '1'], ['a']],
  ['\\p{IsGreek}\\P{IsBasicLatin}', ['λé'], ['λe']],
  ['[😀-😂]', ['😁'], ['a']],
])('/%s/', (pattern, members, others) => {
  const set = regexSet(pattern);
  expect([...members, ...others].filter((text) => hasString(set, text))).toEqual(members);
});

test('a pattern that makes backtracking explode is matched in one pass', () => {
  expect(hasString(regexSet('(a+)+b'), 'a'.repeat(1_000_000))).toBe(false);
});

test.each([
  ['a(b', 1, 'no closing )'],
  ['ab)', 2, 'closes no group'],
  ['[ab', 0, 'no closing ]'],
  ['[]', 1, 'at least one character'],
  ['a+?', 2, 'nothing to repeat'],
  ['a{3,1}', 1, 'runs backwards'],
  ['a{x}', 1, 'a count is'],
  ['[z-a]', 1, 'runs backwards'],
  ['(?:a)', 0, 'no (?…) groups'],
  ['a\\b', 1, 'no escape \\b'],
  ['\\p{Greek}', 0, 'IsGreek'],
  ['('.repeat(5000), 201, 'nested'],
])('broken pattern %#', (pattern, offset, words) => {
  expect(() => regexSet(pattern)).toThrow(expect.objectContaining({ offset, message: expect.stringContaining(words) }));
});
