import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT, sandbox } from '../support/sandbox.js';

const commands = readdirSync(`${ROOT}/src/cli/commands`).map((file) => file.replace('.ts', ''));

test('--version and --help', () => {
  const box = sandbox();
  expect(box.pleach('--version').stdout).toBe(`${manifest.version}\n`);
  const listed = box.pleach('--help').stdout.match(/(?<=^ {2})\w+/gm);
  expect(listed?.toSorted()).toEqual(commands);
  expect(box.pleach()).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Usage:') });
});

test.each(commands)('the help of %s has examples and fits 100 columns', (command) => {
  const { status, stdout } = sandbox().pleach('help', command);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`^Usage: pleach ${command} .*\nExamples:\n.*pleach ${command}`, 's'));
  expect(stdout.split('\n').filter((line) => line.length > 100)).toEqual([]);
});

test.each([
  ['valdate a.xml', 'did you mean `pleach validate`?'],
  ['main.pleach', 'did you mean `pleach run main.pleach`?'],
  ['validate --shema s.dtd', 'did you mean --schema?'],
  ['validate a.xml --schema', '--schema needs a value'],
  ['validate --schema --json a.xml', '--schema needs a value'],
  ['validate --schema a --schema b', '--schema is given twice'],
  ['validate --json=yes', '--json takes no value'],
  ['validate --max-depth deep a.xml', '--max-depth needs a whole number'],
  ['validate --jobs 0 a.xml', '--jobs needs a whole number'],
  ['validate --catalog lost.xml a.xml', '--catalog names lost.xml'],
  ['validate --schema s.dtd --well-formed', 'not both'],
  ['validate - -', 'only once'],
  ["validate --glob '*.svg' .", 'no file in the folder . matches *.svg'],
  ["validate --glob '[z-a]' .", 'out of order'],
  ['run', 'PROGRAM is missing'],
  ['run lost.pleach', 'lost.pleach: error: cannot read this file: there is no such file'],
  ['run p.pleach --param x', '--param needs a name, `=` and a value'],
  ["edit 'a -> b' --in-place", '--in-place needs a file'],
  ["edit 'a -> b' --in-place --diff a.xml", 'not both'],
  ["edit 'a -> b' a.xml b.xml", 'cannot share standard output'],
  ["edit 'a -> b' a.xml b.xml -o c.xml", 'use --out-dir'],
  ["edit 'a -> b' a.xml ../a.xml --out-dir out", 'would be written to the same file'],
])('pleach %s', (line, message) => {
  const result = sandbox({ 'a.xml': '<a/>' }).shell(`pleach ${line}`);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('colour is for terminals, and NO_COLOR turns it off', () => {
  const box = sandbox({ 'a.xml': '<a>' });
  const line = 'pleach validate --well-formed a.xml';
  const onTerminal = (env: Record<string, string>) => box.shell(`script -qec '${line}' /dev/null`, { env }).stdout;
  expect(box.shell(line).stderr).toMatch(/^a.xml:1:\d+: error: /);
  expect(onTerminal({ TERM: 'xterm' })).toContain('\x1b[1;31merror:');
  expect(onTerminal({ TERM: 'xterm', NO_COLOR: '1' })).toMatch(/^a.xml:1:\d+: error: /);
});

test('fmt rewrites files, checks them, and filters standard input', () => {
  const box = sandbox({ 'a.pleach': 'type  A=a[ ]', 'b.pleach': 'type B = b[]\n', 'c.pleach': 'type  C =' });
  expect(box.pleach('fmt', '--check', 'a.pleach', 'b.pleach')).toMatchObject({
    status: 1,
    stderr: 'a.pleach: not formatted\n',
  });
  expect(box.pleach('fmt', '.')).toMatchObject({ status: 1, stderr: expect.stringContaining('c.pleach:1:9: error') });
  expect([box.read('a.pleach'), box.read('c.pleach')]).toEqual(['type A = a[]\n', 'type  C =']);
  expect(box.shell('pleach fmt', { stdin: 'type  A=A' })).toMatchObject({ status: 0, stdout: 'type A = A\n' });
});
