import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { renderDiagnostic } from '../../src/base/render.js';
import { GALLERY } from '../../src/playground/gallery.js';
import { decodeState, encodeState } from '../../src/playground/state.js';
import { WORK } from '../../src/playground/work.js';

const exampleOn = (word: string) => GALLERY.find(({ title }) => title.includes(word)).state;

test.each(GALLERY.map(({ title, state }) => [title, state]))('the gallery shows: %s', (_, state) => {
  const { diagnostics } = WORK.check(state);
  const shown =
    diagnostics.length > 0
      ? diagnostics.map((one) => renderDiagnostic(one))
      : WORK.run(state).files.map(({ text }) => text);
  expect(shown).toHaveLength(1);
  expect(shown[0]).toMatchSnapshot();
});

test.each([
  ['bug', 'schema', 'plant*', 'plant+', true],
  ['HTML', 'program', 'h2[bed/@name], ul[', 'ul[h2[bed/@name], ', false],
  ['forgotten', 'program', '    )*', '|| pot[Any] { "a pot\\n" })*', true],
  ['CSV', 'schema', 'xs:decimal', 'xs:string', false],
])('the change that the example on "%s" suggests turns the verdict', (word, pane, before, after, passes) => {
  const state = exampleOn(word);
  const isProved = (text: string) => WORK.check({ ...state, [pane]: text }).diagnostics.length === 0;
  expect([isProved(state[pane]), isProved(state[pane].replace(before, after))]).toEqual([!passes, passes]);
});

test('a match of several siblings is explained in the namespaces of the input', async () => {
  const state = {
    ...exampleOn('bug'),
    input: '<r xmlns="urn:a" xmlns:p="urn:b"><a/> <p:b/></r>',
    pattern: 'a[] as x, p:b[]',
  };
  const { matches } = await WORK.find(state);
  expect(WORK.explain(state, matches[0].text).derivations).toMatchObject([{ bindings: { x: 'a[]' } }]);
});

test('a link carries any text', async () => {
  const state = {
    program: '"😀\uD800#=\n',
    schema: '',
    input: '<é/>'.repeat(50_000),
    pattern: '~[Any]',
    parameters: { a: '1' },
  };
  expect(await decodeState(await encodeState(state))).toEqual(state);
});

test('a link of version 1 opens in every release', async () => {
  expect(
    await decodeState(
      'v1=eJwlyr0JgDAQBtBVjq9SyAQBp7BMLA6MJpA_TiWFuJYLuJiI7eOdqFJW4QSN5ciUOORu3CXklXij5kuvqZpfJhqoGgvvYiyKLNQXJihUFk5ud7JBn2i-QKM9t8QZ1_UCvJkilw',
    ),
  ).toEqual({
    program: 'fun main(String as who): p[String] = p["hello, ", who]',
    schema: '',
    input: '',
    pattern: '',
    parameters: { who: 'wörld' },
  });
});

test('a link that cannot be opened says why', async () => {
  const link = await encodeState(exampleOn('bug'));
  await expect(decodeState(link.slice(0, -20))).rejects.toThrow('damaged');
  await expect(decodeState('section-2')).rejects.toThrow('damaged');
  await expect(decodeState(link.replace('v1', 'v99'))).rejects.toThrow('later version');
  await expect(decodeState(`v1=${deflateSync(' '.repeat(9e6)).toString('base64url')}`)).rejects.toThrow('too much');
});
