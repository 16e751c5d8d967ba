/** Many files, long work and watching. */
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { ITEM, isInstalled, jsonLines, type Sandbox, sandbox, until } from '../support/sandbox.js';

const list = (items: number) => `<k>${ITEM.repeat(items)}</k>`;

test('workers give what one thread gives, in the order of the files', () => {
  const sizes = [6000, 1, 400, 0, 5000, 3, 20];
  const files = Object.fromEntries(sizes.map((size, index) => [`${index}.xml`, size ? list(size) : '<k>']));
  const box = sandbox({ ...files, 'p.pleach': 'fun main(Any as d): Any = deep d { a -> b }' });
  const run = (jobs: number) => box.shell(`set -o pipefail; pleach run p.pleach . --jobs ${jobs} 2>&1 | cksum`);
  expect(run(3)).toEqual(run(1));
  const verdicts = jsonLines(box.pleach('validate', '--well-formed', '--json', '--jobs', '3', '.').stdout);
  expect(verdicts.map(({ file, valid }) => [file, valid])).toEqual(sizes.map((size, i) => [`${i}.xml`, size > 0]));
});

test('a slow reader holds the command back, instead of output piling up in memory', async () => {
  const child = sandbox().start('edit', 'a -> b');
  const items = Buffer.from(ITEM.repeat(1000));
  child.stdin.write('<k>');
  const isTaken = () =>
    new Promise((resolve) => {
      child.stdin.write(items, () => resolve(true));
      setTimeout(resolve, 1000, false);
    });
  let chunks = 0;
  while (chunks < 40 && (await isTaken())) chunks++;
  expect(chunks).toBeLessThan(20);
  child.stdin.end('</k>');
  child.stdout.resume();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test.skipIf(process.platform !== 'linux' || !isInstalled('script'))(
  'long work shows a progress bar on a terminal, and clears it',
  () => {
    const box = sandbox({ 'a.xml': '<a/>' });
    const heldBack = '<(until grep -qs "1/[2] files" log; do sleep 0.1; done; cat a.xml)';
    const line = `pleach validate --well-formed -j 2 a.xml ${heldBack}`;
    const { stdout } = box.shell(`script -qfec '${line}' log`, { env: { SHELL: '/bin/bash' } });
    expect(stdout).toContain('1/2 files');
    expect(stdout.endsWith('\r\x1b[K')).toBe(true);
  },
);

function watching(box: Sandbox, ...args: string[]) {
  const child = box.start(...args, '--watch');
  onTestFinished(() => void child.kill());
  let said = '';
  child.stderr.on('data', (chunk) => {
    said += chunk;
  });
  return async function nextRound() {
    await until(() => said.endsWith('waiting for changes\n'));
    const round = said;
    said = '';
    return round;
  };
}

test('check --watch follows the schemas that a program imports', async () => {
  const box = sandbox({ 'p.pleach': 'import "s.dtd" as s  fun main(): s.a = a[]' });
  const nextRound = watching(box, 'check', 'p.pleach');
  expect(await nextRound()).toContain('failed');
  box.write('s.dtd', '<!ELEMENT a EMPTY>');
  expect(await nextRound()).toBe('no errors; waiting for changes\n');
  box.write('s.dtd', '<!ELEMENT a (a)><!ELEMENT b EMPTY>');
  expect(await nextRound()).toContain('p.pleach:1:');
});

test('run --watch follows the program and the input', async () => {
  const box = sandbox({ 'p.pleach': 'fun main(Any as d): String = text(d)', 'a.xml': '<a>1</a>' });
  const nextRound = watching(box, 'run', 'p.pleach', 'a.xml', '-o', 'out.txt');
  const nextResult = () => nextRound().then(() => box.read('out.txt'));
  expect(await nextResult()).toBe('1');
  box.write('a.xml', '<a>22</a>');
  expect(await nextResult()).toBe('22');
  box.write('p.pleach', 'fun main(Any as d): String = text(d), "!"');
  expect(await nextResult()).toBe('22!');
});
