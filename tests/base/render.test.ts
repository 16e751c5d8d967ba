import { expect, test } from 'vitest';
import { placeOf, wholeFile } from '../../src/base/diagnostic.js';
import { renderDiagnostic } from '../../src/base/render.js';

/** Renders an error at the part of the text that is between « and ». */
function marked(text: string, more = {}, options = {}) {
  const source = { file: 'f', text: text.replace(/[«»]/g, '') };
  const place = placeOf({ source, start: text.indexOf('«'), end: text.indexOf('»') - 1 });
  return renderDiagnostic({ severity: 'error', message: 'wrong', ...place, ...more }, options);
}

test('the place, the line with its span, and the notes', () => {
  expect(marked('one\ntwo «three» four', { notes: ['first\nsecond'] })).toBe(
    'f:2:5: error: wrong\n  2 | two three four\n    |     ^^^^^\n  note: first\n        second\n',
  );
});

test.each([
  ['\t«a»', '    a', '    ^'],
  ['名前 «表示»', '名前 表示', '     ^^^^'],
  ['😀e\u0301«x»', '😀e\u0301x', '   ^'],
  ['a «bc\nde»', 'a bc', '  ^^'],
  ['ab«»', 'ab', '  ^'],
  ['\x1b[0m«x»', '␛[0mx', '    ^'],
])('the marks line up under %j', (text, line, marks) => {
  expect(marked(text).split('\n').slice(1, 3)).toEqual([`  1 | ${line}`, `    | ${marks}`]);
});

test('a long line is cut around the span', () => {
  const [, line, marks] = marked(`${'a'.repeat(500)}«X»${'b'.repeat(500)}`).split('\n');
  expect(line).toMatch(/^ {2}1 \| …a{50}Xb{59}…$/);
  expect(marks.indexOf('^')).toBe(line.indexOf('X'));
});

test('a fault of a whole file has no line', () => {
  expect(renderDiagnostic({ severity: 'warning', message: 'odd', ...wholeFile('f') })).toBe('f: warning: odd\n');
});

test('colour adds escapes and nothing else', () => {
  const plain = marked('a «b»');
  const coloured = marked('a «b»', {}, { color: true });
  expect(coloured).toContain('\x1b[1;31merror:');
  expect(coloured.replaceAll('\x1b', '').replace(/\[[\d;]+m/g, '')).toBe(plain);
});
