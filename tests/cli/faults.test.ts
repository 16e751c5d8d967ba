/** Faults of the world around the command, each made to happen for real. None may lose data or show a stack trace. */
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chmodSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { ITEM, type Sandbox, sandbox, until } from '../support/sandbox.js';

/** More than the command holds back. */
const LARGE = `<k>${ITEM.repeat(8000)}`;
const SMALL = '<k><a/></k>';

const isWriting = (box: Sandbox) => box.list().some((name) => name.endsWith('.tmp'));

describe('a kill in mid-write', () => {
  async function killed(signal: NodeJS.Signals) {
    const box = sandbox({ 'out.xml': SMALL });
    const child = box.start('edit', 'a -> b', '-o', 'out.xml');
    await new Promise((resolve) => child.stdin.write(LARGE, resolve));
    await until(() => isWriting(box));
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect(box.read('out.xml')).toBe(SMALL);
    return box;
  }

  test('by SIGKILL leaves the old file', () => killed('SIGKILL'));

  test.each(['SIGINT', 'SIGTERM'] as const)('by %s also removes the temporary file', async (signal) => {
    expect((await killed(signal)).list()).toEqual(['out.xml']);
  });
});

describe('no room', () => {
  const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', '/mnt']).status === 0;

  test.runIf(canMount)('a full disk', () => {
    const box = sandbox({ 'a.xml': `<k>${ITEM.repeat(45)}</k>` });
    const inside = `mount -t tmpfs -o size=64k none disk; cp a.xml disk; pleach edit -i "a -> b" disk/a.xml
      echo $?; ls -A disk; cmp a.xml disk/a.xml`;
    expect(box.shell(`mkdir disk; unshare -rm sh -c '${inside}'`)).toEqual({
      status: 0,
      stdout: '2\na.xml\n',
      stderr: 'disk/a.xml: error: cannot write this file: the disk is full\n',
    });
  });

  test('a limit on the size of files', () => {
    const box = sandbox({ 'a.xml': `${LARGE}</k>` });
    const { status, stderr } = box.shell("ulimit -f 100; pleach edit -i 'a -> b' a.xml");
    expect([status, stderr]).toEqual([2, expect.stringContaining('larger than the system allows')]);
    expect([box.list(), box.read('a.xml') === `${LARGE}</k>`]).toEqual([['a.xml'], true]);
  });

  test.each([SMALL, `${LARGE}</k>`])('a full standard output (%#)', (document) => {
    expect(sandbox({ 'a.xml': document }).shell("pleach edit 'a -> b' a.xml >/dev/full")).toMatchObject({
      status: 2,
      stderr: '<stdout>: error: cannot write this file: the disk is full\n',
    });
  });
});

test('a read-only folder', () => {
  const box = sandbox({ 'locked/a.xml': SMALL, 'locked/same.xml': '<k/>', 'open.xml': SMALL });
  const asUser = process.getuid?.() === 0 ? 'setpriv --bounding-set=-dac_override --inh-caps=-dac_override' : '';
  chmodSync(box.path('locked'), 0o555);
  const { status, stderr } = box.shell(`${asUser} pleach edit -i 'a -> b' .`);
  chmodSync(box.path('locked'), 0o755);
  expect([status, stderr]).toEqual([
    2,
    'locked/a.xml: error: cannot write this file: permission is denied\nchanged 1 place in 1 of 3 files; 1 failed\n',
  ]);
  expect([box.read('locked/a.xml'), box.read('open.xml')]).toEqual([SMALL, '<k><b/></k>']);
});

// The process is stopped when its temporary file appears. On a busy machine it may finish first, hence the retries.
test('a file that changes while it is being edited keeps that change', { retry: 3 }, async () => {
  const document = `<r>${`${LARGE}</k>`.repeat(5)}</r>`;
  const box = sandbox({ 'a.xml': document });
  const child = box.start('edit', '-i', 'a -> b', 'a.xml');
  await until(() => isWriting(box) || child.exitCode !== null);
  child.kill('SIGSTOP');
  appendFileSync(box.path('a.xml'), '<!-- newer -->');
  child.kill('SIGCONT');
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('changed while it was being edited')]);
  expect([box.list(), box.read('a.xml') === `${document}<!-- newer -->`]).toEqual([['a.xml'], true]);
});

test.each(["edit 'a -> b' a.xml", "find 'a[Any]' a.xml", "find -j 2 'a[Any]' a.xml a.xml", 'run p.pleach <a.xml'])(
  'a closed pipe ends %s quietly',
  (line) => {
    const box = sandbox({ 'a.xml': `${LARGE}</k>`, 'p.pleach': 'fun main(Any as d): Any = d' });
    const { status, stdout, stderr } = box.shell(`set -o pipefail; pleach ${line} | head -n 1`);
    expect([status, stdout.includes('some words'), stderr]).toEqual([0, true, '']);
  },
);

test('a closed pipe does not hide the verdict', () => {
  const box = sandbox({ 'a.xml': '<a/>', 'b.xml': '<b>' });
  expect(box.shell('set -o pipefail; pleach validate --well-formed --json . | true').status).toBe(1);
});

test('a late fault leaves no partial file, and a small failing run prints nothing', () => {
  const box = sandbox({ 'cut.xml': LARGE, 'short.xml': LARGE.slice(0, 2_000_000) });
  expect(box.pleach('edit', 'a -> b', 'cut.xml', '-o', 'out.xml').status).toBe(1);
  expect(box.list()).toEqual(['cut.xml', 'short.xml']);
  expect(box.pleach('edit', 'a -> b', 'short.xml')).toMatchObject({ status: 1, stdout: '' });
});

describe('recursion', () => {
  const depth = 'fun depth(Any as x): Any = filter x { a[Any as inner] { b[depth(inner)] } || Any }';
  const nest = (name: string) => `${`<${name}>`.repeat(10_000)}.${`</${name}>`.repeat(10_000)}`;

  test.each(['a.xml', '<a.xml'])('goes 10,000 deep on %s', (input) => {
    const box = sandbox({ 'p.pleach': `${depth} fun main(Any as d): Any = depth(d)`, 'a.xml': nest('a') });
    const { stdout, stderr } = box.shell(`pleach run p.pleach ${input}`);
    expect([stderr, stdout.includes(nest('b'))]).toEqual(['', true]);
  });

  test('that starts late in a streamed run repeats no output', () => {
    const main = 'fun main(Any as d): Any = deep d { n[Any as x] { depth(x) } }';
    const box = sandbox({ 'p.pleach': `${depth} ${main}`, 'a.xml': `${LARGE}<n>${nest('a')}</n></k>` });
    expect(box.pleach('run', 'p.pleach', 'a.xml').stdout === `${LARGE}${nest('b')}</k>`).toBe(true);
  });

  test('without end ends in a message', () => {
    const box = sandbox({ 'p.pleach': 'fun main(): Any = a[main()]' });
    const { status, stderr } = box.pleach('run', 'p.pleach');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^p.pleach:1:21: error: .*limit of the stack/)]);
  });

  test('that fills the heap ends in a message', () => {
    const box = sandbox({
      'p.pleach': 'fun more(): Any = a[], more() fun main(Any as d): Any = more()',
      'a.xml': '<a/>',
    });
    const { status, stderr } = box.shell('pleach run p.pleach a.xml', {
      env: { NODE_OPTIONS: '--max-old-space-size=128' },
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^p.pleach:1:24: error: .*more memory/)]);
  });
});

test('a document that fills the heap ends in a message', () => {
  const box = sandbox({
    'p.pleach': 'fun main(Any as d): Any = (validate d with k[a[b[c[]]]*]), d',
    'a.xml': `<k>${'<a><b><c/></b></a>'.repeat(500_000)}</k>`,
  });
  const { status, stderr } = box.shell('pleach run p.pleach a.xml', {
    env: { NODE_OPTIONS: '--max-old-space-size=128' },
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^a.xml: error: .*more memory/)]);
});
