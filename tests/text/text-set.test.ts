import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { reviveSets } from '../../src/datatypes/revive.js';
import { SetTable } from '../../src/datatypes/serialize.js';
import { describeText } from '../../src/text/describe.js';
import { regexSet } from '../../src/text/regex.js';
import { sampleString } from '../../src/text/sample.js';
import { ANY_CHAR, satisfying } from '../../src/text/terms.js';
import {
  ANY_STRING,
  concatText,
  hasString,
  intersectText,
  literal,
  literalsOf,
  NO_STRING,
  nonEmpty,
  normalize,
  repeatText,
  spellingsOf,
  starText,
  subtractText,
  uniteText,
} from '../../src/text/text-set.js';

/** Every string of up to four characters. */
const STRINGS = [''];
for (const text of STRINGS) if (text.length < 4) STRINGS.push(`${text}a`, `${text}b`, `${text} `);

const splits = (text) => Array.from({ length: text.length + 1 }, (_, i) => [text.slice(0, i), text.slice(i)]);
const repeats = (has, min, max, text) =>
  text === ''
    ? min <= 0 || has('')
    : max > 0 && splits(text).some(([head, tail]) => head !== '' && has(head) && repeats(has, min - 1, max - 1, tail));

const isPalindrome = (text) => text !== '' && [...text].reverse().join('') === text;
const PALINDROMES = satisfying({
  data: ['palindrome'],
  within: nonEmpty(ANY_STRING),
  surely: literal('a'),
  holds: isPalindrome,
  decides: () => undefined,
  edges: () => [],
});

/** A set beside the definition of its members. */
function sets(...extra) {
  const counts = fc.tuple(fc.nat(2), fc.constantFrom(0, 1, 2, Infinity)).map(([min, more]) => [min, min + more]);
  return fc.letrec((tie) => {
    const binary = (build, has) =>
      fc
        .tuple(tie('set'), tie('set'))
        .map(([a, b]) => ({ set: build(a.set, b.set), has: (s) => has(a.has, b.has, s) }));
    return {
      set: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(
          fc
            .constantFrom('', 'a', 'b', 'ab', ' ', 'a b')
            .map((text) => ({ set: literal(text), has: (s) => s === text })),
          counts.map(([min, max]) => ({
            set: repeatText(ANY_CHAR, min, max),
            has: (s) => s.length >= min && s.length <= max,
          })),
          fc.constantFrom({ set: regexSet('\\p{L}'), has: (s) => /^[ab]$/.test(s) }, ...extra),
        ),
        binary(
          (a, b) => uniteText([a, b]),
          (a, b, s) => a(s) || b(s),
        ),
        binary(intersectText, (a, b, s) => a(s) && b(s)),
        binary(subtractText, (a, b, s) => a(s) && !b(s)),
        binary(concatText, (a, b, s) => splits(s).some(([head, tail]) => a(head) && b(tail))),
        fc
          .tuple(tie('set'), counts)
          .map(([a, [min, max]]) => ({ set: repeatText(a.set, min, max), has: (s) => repeats(a.has, min, max, s) })),
        tie('set').map((a) => ({ set: spellingsOf(a.set, 'collapse'), has: (s) => a.has(normalize(s, 'collapse')) })),
      ),
    };
  }).set;
}

const holdsOf = (arbitrary, check) => fc.assert(fc.property(arbitrary, check), { seed: 7, numRuns: 500 });
const mixed = sets({ set: PALINDROMES, has: isPalindrome });

describe('random sets', () => {
  test('hold the strings that their definitions give', () => {
    holdsOf(mixed, ({ set, has }) => {
      expect(STRINGS.filter((text) => hasString(set, text))).toEqual(STRINGS.filter(has));
    });
  });

  test('are called empty only if they are, and a proved sample is a member', () => {
    holdsOf(mixed, ({ set, has }) => {
      const sample = sampleString(set);
      if (!sample) expect(STRINGS.filter(has)).toEqual([]);
      else if (sample.proved) expect(hasString(set, sample.text)).toBe(true);
      else expect(set.regular).toBe(false);
    });
  });

  test('come back from JSON as the same term', () => {
    holdsOf(sets(), ({ set }) => {
      const table = new SetTable();
      const index = table.add(set);
      expect(reviveSets(JSON.parse(JSON.stringify(table.rows)))[index]).toBe(set);
    });
  });
});

test('constructors simplify', () => {
  const word = regexSet('[a-z]+');
  expect(uniteText([word, ANY_STRING])).toBe(ANY_STRING);
  expect(subtractText(word, word)).toBe(NO_STRING);
  expect(concatText(ANY_STRING, ANY_STRING)).toBe(ANY_STRING);
  expect(starText(ANY_STRING)).toBe(ANY_STRING);
  expect(concatText(literal('a'), literal('b'))).toBe(literal('ab'));
  expect(literalsOf(intersectText(uniteText([literal('a'), literal('1')]), word))).toEqual(['a']);
});

test('large lengths are compared without counting', () => {
  expect(sampleString(subtractText(repeatText(ANY_CHAR, 5, 1e9), repeatText(ANY_CHAR, 0, 2e9)))).toBeUndefined();
  expect(hasString(repeatText(ANY_CHAR, 2, 2), '😀😀')).toBe(true);
});

test('a large count is exact at its edge', () => {
  const set = regexSet('x[a-z]{0,600}(-[0-9]{1,9000000})?');
  expect([599, 600, 601].map((count) => hasString(set, `x${'a'.repeat(count)}`))).toEqual([true, true, false]);
});

test('a search that is too long proves nothing', () => {
  expect(sampleString(regexSet('a{1000000}'))?.proved).toBe(false);
});

test.each([
  [ANY_STRING, 'a'],
  [regexSet('\\s*|\\d\\d'), '11'],
  [regexSet('\\s+'), ' '],
  [subtractText(regexSet('\\p{Ll}'), regexSet('[a-z]')), 'é'],
  [regexSet('\\p{IsHebrew}'), '\u0590'],
])('sample %#', (set, text) => {
  expect(sampleString(set)).toEqual({ text, proved: true });
});

test.each([
  [nonEmpty(ANY_STRING), 'Text'],
  [uniteText([literal('yes'), literal('no')]), '"yes" | "no"'],
  [subtractText(regexSet('[x-z]+'), literal('x')), '/[x-z]+/ \\ "x"'],
  [concatText(literal('#'), regexSet('[x-z]+')), '"#", /[x-z]+/'],
])('description %#', (set, text) => {
  expect(describeText(set)).toBe(text);
});

test('a long enumeration is described in part', () => {
  expect(describeText(uniteText(Array.from({ length: 500 }, (_, i) => literal(`word${i}`))))).toMatch(
    /^.{80,120}\(4\d\d more\)$/,
  );
});
