import { expect, test } from 'vitest';
import { sandbox } from '../support/sandbox.js';

const DOCUMENT = "<hedge>\n  <shrub kind='yew'><note>slow</note></shrub>\n</hedge>\n";
const FILES = {
  'hedge.dtd': `<!ELEMENT hedge (shrub+, gate?)> <!ELEMENT shrub (note?)> <!ATTLIST shrub kind (yew|box) #REQUIRED>
    <!ELEMENT note (#PCDATA)> <!ELEMENT gate EMPTY>`,
  'hedge.xml': DOCUMENT,
};

function edit(filter: string) {
  const box = sandbox(FILES);
  const { status, stderr } = box.pleach('edit', '--schema', 'hedge.dtd', '--in-place', filter, 'hedge.xml');
  return { status, stderr, document: box.read('hedge.xml') };
}

test.each([
  ['note[Any] { () }', DOCUMENT.replace('<note>slow</note>', '')],
  ['shrub[@kind["yew" { "box" }], Any]', DOCUMENT.replace('yew', 'box')],
])('%s is proved, and made', (filter, document) => {
  expect(edit(filter)).toMatchObject({ status: 0, document });
});

test.each([
  'shrub[Any] { () }',
  'note -> gate',
  'shrub[@kind["box" { "holly" }], Any]',
  'gate[] as gate { gate, gate }',
])('%s is refused, whether or not it breaks this document', (filter) => {
  const { status, stderr, document } = edit(filter);
  expect([status, document]).toEqual([1, DOCUMENT]);
  expect(stderr).toMatchSnapshot();
});
