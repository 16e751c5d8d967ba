import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { builtinDatatype } from '../../src/datatypes/builtin.js';
import { admits, valueKey } from '../../src/datatypes/datatype.js';
import { DECIMAL, INTEGER } from '../../src/datatypes/decimal.js';
import { listType, restrict, unionType } from '../../src/datatypes/derive.js';
import { equalTo } from '../../src/datatypes/equality.js';
import { compareValues } from '../../src/datatypes/order.js';
import { reviveSets } from '../../src/datatypes/revive.js';
import { SetTable } from '../../src/datatypes/serialize.js';
import { sampleString } from '../../src/text/sample.js';
import { concatText, hasString, literal, spellingsOf, subtractText } from '../../src/text/text-set.js';

/** `xs('int', 'minInclusive=1')` */
function xs(base, ...facets) {
  const type = typeof base === 'string' ? builtinDatatype(base) : base;
  return restrict(
    type,
    facets.map((facet) => ({ name: facet.slice(0, facet.indexOf('=')), value: facet.slice(facet.indexOf('=') + 1) })),
  );
}

test.each([
  [xs('boolean'), ['1', ' false '], ['True', '']],
  [xs('decimal'), ['+.5', '5.'], ['.', '1e2']],
  [xs('byte'), ['-128', '+0127'], ['128', '-129', '1.0']],
  [xs('unsignedLong'), ['18446744073709551615', '-0'], ['18446744073709551616', '-1']],
  [xs('double'), ['1E-3', '-INF', 'NaN'], ['+INF', 'e1', 'nan']],
  [
    xs('date'),
    ['2000-02-29', '12004-02-29Z', '-0044-03-15+14:00'],
    ['1900-02-29', '0000-01-01', '2001-04-31', '02001-01-01'],
  ],
  [xs('time'), ['24:00:00', '23:59:59.999-05:30'], ['24:00:01', '12:00', '12:00:00+14:01']],
  [xs('duration'), ['-P1Y2M', 'PT0.5S'], ['P', 'P1YT', 'P1S', 'P-1D']],
  [xs('gMonthDay'), ['--02-29'], ['--02-30']],
  [xs('anyURI'), ['', 'a b', 'urn:x#y', '../é?q=%20'], ['100%', 'a#b#c', ':a']],
  [xs('language'), ['de-CH-1996'], ['de_CH', '']],
  [xs('NMTOKENS'), [' a\n1 '], ['', 'a,b']],
  [xs('base64Binary', 'length=2'), ['AAA=', 'A A A ='], ['AA==', 'AAAA', 'AAB=']],
  [xs('hexBinary', 'enumeration=0aF0'), ['0Af0'], ['0af1']],
  [xs('token', 'length=3'), [' a  b '], ['a  ', 'abcd']],
  [xs('string', 'pattern=a+', 'pattern=b+'), ['aa', 'b'], ['ab', ' a']],
  [xs('decimal', 'totalDigits=3', 'fractionDigits=2'), ['001.2300', '100', '0.01'], ['0.001', '1000', '12.34']],
  [xs('float', 'maxInclusive=0.1'), ['0.100000001', '-INF'], ['0.11', 'NaN']],
  [xs('float', 'enumeration=NaN', 'enumeration=10'), ['NaN', '1e1'], ['1']],
  [
    xs('dateTime', 'minExclusive=2010-05-05T12:00:00Z'),
    ['2010-05-05T12:00:00-00:01', '2010-05-06T02:00:01'],
    ['2010-05-06T02:00:00'],
  ],
  [xs('duration', 'maxInclusive=P1M'), ['P27D', 'P0Y1M'], ['P30D', 'P32D']],
  [
    xs(listType(xs('date', 'minInclusive=2000-01-01')), 'maxLength=2'),
    ['', '2000-01-01  2001-01-01'],
    ['2000-01-01 1999-01-01'],
  ],
  [xs(listType(xs('int')), 'enumeration=1 2'), ['01 +2'], ['2 1', '1']],
  [unionType([xs('int'), xs('string', 'enumeration=none')]), [' 1 ', 'none'], [' none']],
  [xs(unionType([xs('int'), xs('string')]), 'enumeration=1', 'enumeration=x'), [' 01', 'x'], [' x', '2']],
])('literals %#', (type, valid, invalid) => {
  expect([...valid, ...invalid].filter((text) => admits(type, text))).toEqual(valid);
});

describe('against arithmetic', () => {
  const options = { seed: 11, numRuns: 600 };
  const numeral = fc.stringMatching(/^[+-]?([0189]{1,3}(\.[0189]{0,3})?|\.[0189]{1,2})$/);

  test('decimal bounds', () => {
    const check = (bound, texts) => {
      for (const text of [bound, ...texts]) {
        const [x, b] = [Number(text), Number(bound)];
        const facets = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive', 'enumeration'];
        expect(facets.map((name) => admits(xs('decimal', `${name}=${bound}`), text))).toEqual([
          x >= b,
          x > b,
          x <= b,
          x < b,
          x === b,
        ]);
      }
    };
    fc.assert(fc.property(numeral, fc.array(numeral, { maxLength: 6 }), check), { ...options, numRuns: 150 });
  });

  test('the days of the calendar', () => {
    const year = fc.oneof(
      fc.integer({ min: 1000, max: 30000 }),
      fc.integer({ min: 10, max: 300 }).map((n) => 100 * n),
    );
    const check = (y, month, day) => {
      const exists = new Date(Date.UTC(y, month - 1, day)).getUTCDate() === day;
      expect(admits(xs('date'), `${y}-0${month}-${day}`)).toBe(exists);
    };
    fc.assert(fc.property(year, fc.constantFrom(1, 2, 2, 4), fc.integer({ min: 28, max: 31 }), check), options);
  });

  test('the order of instants', () => {
    const instant = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-01-01'), noInvalidDate: true });
    const check = (date, hours) => {
      const local = new Date(date.getTime() + hours * 3600_000).toISOString().replace('Z', '+05:00');
      expect(compareValues('dateTime', local, date.toISOString())).toBe(Math.sign(hours - 5));
    };
    fc.assert(fc.property(instant, fc.integer({ min: -20, max: 2000 }), check), options);
  });
});

test.each([
  [xs('short'), xs('long')],
  [xs('int'), xs('double')],
  [xs('NCName'), xs('QName')],
  [xs('positiveInteger'), xs('float', 'minExclusive=0')],
  [xs('integer', 'minExclusive=1'), xs('positiveInteger')],
  [xs('decimal', 'totalDigits=2'), xs('decimal', 'maxExclusive=100')],
  [xs('string', 'pattern=[a-f]{2,4}'), xs('NCName', 'maxLength=4')],
  [xs('string', 'maxLength=255'), xs('string', 'maxLength=2147483647')],
  [xs('date', 'minInclusive=2000-01-01'), xs('date', 'minExclusive=1999-12-31')],
  [xs('double', 'enumeration=1', 'enumeration=2'), xs('double', 'minExclusive=0', 'maxInclusive=2')],
  [xs(listType(xs('float', 'minInclusive=0')), 'length=2'), listType(xs('float', 'minInclusive=0'))],
])('narrower %#', (narrow, wide) => {
  expect(sampleString(subtractText(narrow.values, wide.values))).toBeUndefined();
  const { text, proved } = sampleString(subtractText(wide.values, narrow.values));
  expect([proved, admits(wide, text), admits(narrow, text)]).toEqual([true, true, false]);
});

test('what is not decided is not proved', () => {
  const [small, large] = [1, 0].map((bound) => listType(xs('float', `minInclusive=${bound}`)).values);
  expect(sampleString(subtractText(small, large))?.proved).toBe(false);
});

test('bounds are compared through every spelling', () => {
  const [small, large] = [1, 0].map((bound) => spellingsOf(xs('double', `minInclusive=${bound}`).values, 'collapse'));
  expect(sampleString(subtractText(small, large))).toBeUndefined();
});

test('joined texts', () => {
  expect(sampleString(subtractText(concatText(INTEGER, INTEGER), INTEGER))?.proved).toBe(true);
  expect(sampleString(subtractText(concatText(INTEGER, literal('.5')), DECIMAL))).toBeUndefined();
});

test('a member is still one when normalised', () => {
  expect(hasString(xs('token', 'minLength=1').values, ' ')).toBe(false);
  expect(hasString(xs('token', 'pattern=a +').values, 'a ')).toBe(false);
});

test('equal definitions are one set, also after a trip through JSON', () => {
  const make = () => xs('date', 'pattern=\\d+-.*', 'maxExclusive=2030-01-01').values;
  const table = new SetTable();
  const index = table.add(make());
  expect(reviveSets(JSON.parse(JSON.stringify(table.rows)))[index]).toBe(make());
});

test.each([
  ['decimal', '1.50', '+01.5', '-1.5'],
  ['boolean', '1', 'true', '0'],
  ['dateTime', '2001-01-01T24:00:00Z', '2001-01-02T01:00:00.0+01:00', '2001-01-02T00:00:00'],
  ['duration', 'P1D', 'PT24H', '-P1D'],
  ['hexBinary', 'ab', 'AB', 'AC'],
])('equal values of xs:%s', (name, text, same, other) => {
  const key = (written) => valueKey(xs(name), written, () => '');
  expect([same, other].map((written) => key(written) === key(text))).toEqual([true, false]);
  expect([same, other].map((written) => hasString(equalTo(xs(name), text), written))).toEqual([true, false]);
});

test.each([
  [() => xs('int', 'maxLength=3'), 'maxLength does not apply to xs:decimal'],
  [() => xs('string', 'maxlength=3'), 'did you mean maxLength?'],
  [() => xs('string', 'length=-1'), 'must be a whole number'],
  [() => xs('date', 'minInclusive=today'), 'must be an xs:date'],
  [() => xs('byte', 'maxInclusive=200'), "wider than the base type's 127"],
  [() => xs('int', 'minInclusive=5', 'maxExclusive=5'), 'contradicts'],
  [() => xs('int', 'enumeration=one'), 'must be a value of xs:int'],
  [() => xs('token', 'whiteSpace=preserve'), 'must be collapse'],
  [() => xs('string', 'pattern=a('), 'broken at character 2'],
])('refused restriction %#', (derive, words) => {
  expect(derive).toThrow(words);
});
