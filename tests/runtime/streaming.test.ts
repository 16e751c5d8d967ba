import { expect, test, vi } from 'vitest';
import { Editor } from '../../src/one-liners/edit.js';
import { Finder } from '../../src/one-liners/find.js';
import { startRun } from '../../src/runtime/run.js';
import { LOOKAHEAD } from '../../src/xml/rows.js';
import { compiled, execute, optionsWith, written } from '../support/language.js';
import { PRELUDE, show, toXml, type Value } from '../support/model.js';
import { type Random, rounds } from '../support/random.js';

const PADDING = `<!--${'p'.repeat(LOOKAHEAD / 2)}-->`;

/** A few long comments make a small value long enough for the window to move through it. */
function padded(random: Random, value: Value) {
  const parts = `<r>${toXml(value, () => random.pick('', '\n', '\n  ', '<!--c-->\n'))}</r>`.split(/(?=<)/);
  for (let i = 0; i < 7; i++) parts.splice(1 + random.below(parts.length - 1), 0, PADDING);
  return parts;
}

const short = (xml: string) => xml.replaceAll(PADDING, '<!--…-->');

test('a streamed run gives the bytes of a whole one', () => {
  let early = 0;
  for (const random of rounds(80)) {
    const filter = show(random.filter(random.below(3), false));
    const body = random.pick(
      `deep d { ${filter} }`,
      `let n = d/@k in page[n, head[], all["(", deep d/(a|b) { ${filter} }, ")"], foot[n]]`,
      `all[filter d/a { ${filter} || Any }]`,
      `filter d { r[${filter}, Any] || Any }`,
    );
    const program = compiled(`${PRELUDE}fun main(Any as d): Any = ${body}`);
    const chunks = padded(random, random.value(2, 7));
    const streamed = written((sink) => {
      const write = vi.fn(sink.write);
      const run = startRun(program, { sink: { ...sink, write } });
      for (const chunk of chunks) run.push(chunk);
      if (write.mock.calls.length > 0) early++;
      run.end();
    });
    const whole = execute({ ...program, streamed: undefined }, chunks.join(''));
    expect(short(streamed), `${body}\n${short(chunks.join(''))}`).toBe(short(whole));
  }
  expect(early).toBeGreaterThan(15);
});

test('find gives the same places whether or not it streams', () => {
  let places = 0;
  for (const random of rounds(45)) {
    const text = show(random.pattern(random.below(2))).replaceAll('Mixed', 'Any');
    const finder = new Finder({ file: 'pattern', text }, {}, optionsWith());
    const find = (chunks: string[]) => {
      const found = [];
      const search = finder.start({}, (match) =>
        found.push([
          match.place.line,
          match.place.column,
          short(match.source()),
          short(JSON.stringify(match.bindings())),
        ]),
      );
      for (const chunk of chunks) search.push(chunk);
      search.end();
      return found;
    };
    const chunks = padded(random, random.value(2, 7));
    const whole = find([chunks.join('')]);
    expect(find(chunks), text).toEqual(whole);
    places += whole.length;
  }
  expect(places).toBeGreaterThan(50);
});

test('a rename and its inverse give back every byte', () => {
  const edit = (text: string, xml: string) =>
    written((sink) => {
      const run = new Editor({ file: 'filter', text }, {}, undefined, optionsWith()).start({ sink });
      run.push(xml);
      run.end();
    });
  for (const random of rounds(200)) {
    const space = () => random.pick(' ', '  ', '\t', '\r\n', '\n ', '\r');
    const maybe = () => random.pick('', '', space());
    const attribute = (name: string) =>
      `${space()}${name}${maybe()}=${maybe()}${random.pick(`"it's"`, `'"&#10;>'`, '"&e; \r\n"', "''")}`;
    const filler = () =>
      random.pick(
        '',
        space(),
        'é&amp;',
        '&e;',
        '&m;',
        '&#x3C;',
        '<![CDATA[<a>]]>',
        '<!-- <a> -->',
        '<?a b?>',
        ']]',
        '\r\nword\r',
      );
    const element = (depth: number): string => {
      const name = random.pick('a', 'a', 'p:a', 'c');
      const start = `<${name}${['n', 'p:n', 'xmlns:q'].map((key) => random.pick('', key === 'xmlns:q' ? ` ${key}='urn:q'` : attribute(key))).join('')}${maybe()}`;
      const children = Array.from({ length: depth > 0 ? random.below(4) : 0 }, () => element(depth - 1) + filler());
      return random.below(4) === 0 ? `${start}/>` : `${start}>${filler()}${children.join('')}</${name}${maybe()}>`;
    };
    const xml = `<?xml version='1.0'?>\r\n<!DOCTYPE k [<!ENTITY e "t"><!ENTITY m "<c>t</c>">]><k xmlns:p='urn:p'>${element(3)}</k>${maybe()}<!--end-->`;
    const there = edit('a -> b || p:a -> p:b || c[@n[Any as v] { @o[v] }, self]', xml);
    expect(there.replace(/<!--.*?-->|<!\[CDATA.*?\]\]>/g, '')).not.toMatch(/<\/?(p:)?a\b/);
    expect(edit('b -> a || p:b -> p:a || c[@o[Any as v] { @n[v] }, self]', there)).toBe(xml);
  }
});
