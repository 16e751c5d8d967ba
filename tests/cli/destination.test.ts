/** Several files from one run. */
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Delivery, type Destination } from '../../src/cli/destination.js';
import { HeldOutput } from '../../src/cli/files/held.js';
import { DocumentStream } from '../../src/cli/files/read.js';
import { type Sandbox, sandbox } from '../support/sandbox.js';

/** Delivers an empty main result, and a further file under each name. */
function deliver(box: Sandbox, names: string[], destination: Destination = { kind: 'folder', path: box.path('out') }) {
  const ignore = () => {};
  const file = { path: box.path('in.xml'), name: 'in.xml', size: 0 };
  const origin = { file, input: new DocumentStream(file, 0, ignore), name: 'main.xml' };
  const monitor = { onRead: ignore, onTemporary: ignore, onDependency: ignore };
  const delivery = new Delivery(destination, origin, new HeldOutput(ignore), monitor);
  return delivery.complete(async () => {
    for (const name of names) delivery.open(name)(Buffer.from(name));
    return { diagnostics: [] };
  });
}

test('they go under the output folder, or beside the file of -o', async () => {
  const box = sandbox();
  await deliver(box, ['a.txt', 'b/c.txt']);
  await deliver(box, ['d.txt'], { kind: 'file', path: box.path('site/index') });
  expect(box.list()).toEqual(['out', 'out/a.txt', 'out/b', 'out/b/c.txt', 'site', 'site/d.txt', 'site/index']);
  expect(box.read('out/b/c.txt')).toBe('b/c.txt');
});

test.each([
  ['../x', 'not a file under'],
  ['link/x', 'not a file under'],
  ['dangling', 'not a file under'],
  ['b/..', 'not a file under'],
  ['', 'not a file under'],
  ['./a.txt', 'twice'],
  ['main.xml', 'twice'],
  ['old/x', 'cannot write'],
])('none is written if one is %j', async (name, message) => {
  const box = sandbox({ 'out/old': '', 'elsewhere/kept': '' });
  symlinkSync('../elsewhere', box.path('out/link'));
  symlinkSync('../elsewhere/new', box.path('out/dangling'));
  const before = box.list();
  await expect(deliver(box, ['a.txt', name])).rejects.toThrow(message);
  expect(box.list()).toEqual(before);
});

test('an absolute path is refused, and so is any path without an output folder', async () => {
  const box = sandbox();
  await expect(deliver(box, [box.path('x')])).rejects.toThrow('not a file under');
  await expect(deliver(box, ['x'], { kind: 'stdout' })).rejects.toThrow('needs an output folder');
});

test('a program writes a file for each item, and is warned when two inputs write the same one', () => {
  const box = sandbox({
    'p.pleach': 'fun main(k[a[String]*] as k): Any = filter k/a { (a[String as s] { write((s, ".xml"), b[s]) })* }',
    'in/1.xml': '<k><a>x</a><a>y</a></k>',
    'in/2.xml': '<k><a>y</a></k>',
  });
  const { status, stderr } = box.pleach('run', 'p.pleach', 'in', '--out-dir', 'out');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^out\/y.xml: warning: .* in\/1.xml and in\/2.xml/)]);
  expect(box.list().filter((name) => name.startsWith('out/'))).toEqual(['out/x.xml', 'out/y.xml']);
  expect(box.read('out/x.xml')).toContain('<b>x</b>');
});
