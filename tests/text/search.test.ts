import { expect, test } from 'vitest';
import { Searcher } from '../../src/text/search.js';
import { type Random, rounds } from '../support/random.js';

/** A loop's body takes a character and has no group, since engines differ on the rest. */
function patternOf(random: Random, depth: number, groups = true): string {
  const atom = () => random.pick('a', 'b', '.', '[^a]', '😀');
  if (depth === 0) return random.pick(atom(), atom(), atom(), '^', '$');
  const inner = () => patternOf(random, depth - 1, groups);
  return random.pick(
    () => inner() + inner(),
    () => `(${groups ? '' : '?:'}${inner()}|${inner()})`,
    () =>
      `(?:${atom()}${random.pick('', patternOf(random, depth - 1, false))})` +
      random.pick('*', '+', '?', '{2}', '{1,2}') +
      random.pick('', '?'),
  )();
}

test('a search finds what backtracking finds', () => {
  let found = 0;
  for (const random of rounds(400)) {
    const pattern = patternOf(random, 1 + random.below(4));
    const searcher = new Searcher(pattern);
    for (let i = 0; i < 8; i++) {
      const text = Array.from({ length: random.below(8) }, () => random.pick('a', 'a', 'b', '😀')).join('');
      const expected = new RegExp(pattern, 'du').exec(text)?.indices?.flatMap((range) => range ?? [-1, -1]);
      expect(searcher.find(text, 0), `/${pattern}/ in ${text}`).toEqual(expected);
      if (expected) found++;
    }
  }
  expect(found).toBeGreaterThan(800);
});

test('a pattern on which backtracking would never end is searched in one pass', () => {
  expect(new Searcher('(a*)*(a|aa)+b').find('a'.repeat(20_000), 0)).toBeUndefined();
});
