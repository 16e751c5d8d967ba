/** Which files the commands read, and where they write. */
import { chmodSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ITEM, isInstalled, jsonLines, sandbox } from '../support/sandbox.js';

const BEFORE = '<k><a/></k>';
const AFTER = '<k><b/></k>';

describe('inputs', () => {
  const tree = { 'd/b.xml': BEFORE, 'd/a/é x.xml': BEFORE, 'd/c.svg': BEFORE, 'd/.git/h.xml': '<', 'z.xml': BEFORE };
  const filesOf = (line: string) => jsonLines(sandbox(tree).shell(line).stdout).map(({ file }) => file);

  test.each([
    ['pleach validate --json z.xml d', ['z.xml', 'd/a/é x.xml', 'd/b.xml']],
    ["pleach validate --json --glob '*.svg' --glob 'a/*' d", ['d/a/é x.xml', 'd/c.svg']],
    ['pleach validate --json --glob z.xml', ['z.xml']],
    ['pleach validate --json <z.xml', ['-']],
    [String.raw`printf 'z.xml\r\n\r\nd/b.xml' >list; pleach validate --json --files-from list`, ['z.xml', 'd/b.xml']],
    ['find d/a -type f -print0 | pleach validate --json --files-from -', ['d/a/é x.xml']],
    ['pleach validate --json --files-from /dev/null', []],
  ])('%s', (line, files) => {
    expect(filesOf(line)).toEqual(files);
  });

  test('one bad file does not stop the others, and the worst status counts', () => {
    const box = sandbox({ 'bad.xml': '<a>', 'good.xml': '<a/>' });
    const { status, stdout } = box.pleach('validate', '--well-formed', '--json', 'lost.xml', 'bad.xml', 'good.xml');
    expect(status).toBe(2);
    expect(jsonLines(stdout)).toMatchObject([
      { file: 'lost.xml', valid: false, errors: [{ message: expect.stringContaining('no such file') }] },
      { file: 'bad.xml', valid: false, errors: [{ severity: 'error', file: 'bad.xml', line: 1 }] },
      { file: 'good.xml', valid: true, errors: [] },
    ]);
  });

  test('a broken schema is reported once', () => {
    const box = sandbox({ 's.dtd': '<!ELEMENT', 'a.xml': '<a/>', 'b.xml': '<a/>' });
    const { status, stderr } = box.pleach('validate', '--schema', 's.dtd', '.');
    expect([status, stderr.match(/error:/g)?.length]).toEqual([2, 1]);
  });

  test('pipes serve as documents and programs, however slowly they come', () => {
    const program = `<(echo 'fun main(Any as d): String = text(d)')`;
    const line = `pleach run ${program} <(printf '<'; sleep 0.3; printf 'a>slow</a>')`;
    expect(sandbox().shell(line)).toMatchObject({ status: 0, stdout: 'slow' });
  });
});

describe('gzip', () => {
  test('is read from files and pipes, and for schemas too', () => {
    const box = sandbox({
      'a.gz': gzipSync('<!DOCTYPE a SYSTEM "s.dtd"><a/>'),
      's.dtd': gzipSync('<!ELEMENT a EMPTY>'),
    });
    expect(box.shell('pleach validate a.gz && cat a.gz | pleach validate')).toMatchObject({ status: 0, stderr: '' });
  });

  test('is read for programs', () => {
    const box = sandbox({ 'p.gz': gzipSync('fun main(): String = "unzipped"') });
    expect(box.shell('pleach check p.gz && pleach run p.gz').stdout).toBe('unzipped');
  });

  test('an edited file stays zipped, as one member however large', () => {
    const many = (item: string) => `<k>${item}${`<c>${ITEM.slice(3, -5)}</c>`.repeat(3000)}</k>`;
    const box = sandbox({ 'a.xml.gz': gzipSync(many('<a/>')) });
    expect(box.pleach('edit', '-i', 'a -> b', '.').status).toBe(0);
    expect(gunzipSync(box.bytes('a.xml.gz')).toString() === many('<b/>')).toBe(true);
    expect(box.bytes('a.xml.gz').readUInt32LE(box.bytes('a.xml.gz').length - 4)).toBe(many('<b/>').length);
  });

  test('elsewhere the name of the output decides', () => {
    const box = sandbox({ 'a.gz': gzipSync(BEFORE) });
    const { stdout } = box.shell("for to in - b.xml c.gz; do pleach edit 'a -> b' a.gz -o $to; done");
    expect([stdout, box.read('b.xml'), gunzipSync(box.bytes('c.gz')).toString()]).toEqual([AFTER, AFTER, AFTER]);
  });

  test('damage and the limit are named', () => {
    const zipped = gzipSync(`<a>${' '.repeat(5000)}</a>`);
    const box = sandbox({ 'cut.gz': zipped.subarray(0, -6), 'big.gz': zipped });
    expect(box.pleach('validate', '--well-formed', 'cut.gz')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('gzip file is damaged'),
    });
    expect(box.pleach('validate', '--well-formed', '--max-unzipped', '4k', 'big.gz')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('limit of 4000 bytes (--max-unzipped)'),
    });
  });
});

describe('outputs', () => {
  test('--in-place keeps permissions and links, edits a file once, and leaves unchanged files alone', () => {
    const box = sandbox({ 'real.xml': BEFORE, 'same.xml': '<k/>', 'bad.xml': '<k><a/>' });
    chmodSync(box.path('real.xml'), 0o751);
    symlinkSync('real.xml', box.path('link.xml'));
    const identity = () => statSync(box.path('same.xml')).ino;
    const before = identity();
    const { status, stderr } = box.pleach('edit', '--in-place', 'a[] { a[], a[] }', '.');
    expect([status, stderr.split('\n').at(-2)]).toEqual([1, 'changed 1 place in 1 of 3 files; 1 failed']);
    expect([box.read('real.xml'), box.read('bad.xml')]).toEqual(['<k><a/><a/></k>', '<k><a/>']);
    expect(statSync(box.path('real.xml')).mode & 0o777).toBe(0o751);
    expect(lstatSync(box.path('link.xml')).isSymbolicLink()).toBe(true);
    expect(identity()).toBe(before);
    expect(box.list()).toEqual(['bad.xml', 'link.xml', 'real.xml', 'same.xml']);
  });

  test.each([1, 5000])('run --in-place does not rewrite %i items that come out the same', (count) => {
    const box = sandbox({ 'p.pleach': 'fun main(Any as d): Any = d', 'a.xml': `<k>${ITEM.repeat(count)}</k>` });
    expect(jsonLines(box.pleach('run', 'p.pleach', '-i', '--json', 'a.xml').stdout)).toEqual([
      { file: 'a.xml', ok: true, written: [], errors: [] },
    ]);
  });

  test('--out-dir keeps paths, and is not itself taken as input', () => {
    const box = sandbox({ 'a.xml': BEFORE, 'd/b.xml': '<k/>', 'out/old.xml': BEFORE });
    expect(jsonLines(box.pleach('edit', 'a -> b', '.', '--out-dir', 'out', '--json').stdout)).toEqual([
      { file: 'a.xml', ok: true, places: 1, changed: true, written: ['out/a.xml'], errors: [] },
      { file: 'd/b.xml', ok: true, places: 0, changed: false, written: ['out/d/b.xml'], errors: [] },
    ]);
    expect([box.read('out/a.xml'), box.read('out/d/b.xml')]).toEqual([AFTER, '<k/>']);
  });

  test('run names its results after the output method', () => {
    const box = sandbox({ 'p.pleach': 'fun main(Any as d): String = text(d)', 'a.b.xml': '<a>1</a>' });
    box.pleach('run', 'p.pleach', 'a.b.xml', '--out-dir', 'out');
    expect(box.read('out/a.b.txt')).toBe('1');
  });

  test('-o writes through a dangling link and into a pipe', () => {
    const box = sandbox({ 'a.xml': BEFORE });
    symlinkSync('new/b.xml', box.path('link.xml'));
    box.pleach('edit', 'a -> b', 'a.xml', '-o', 'link.xml');
    expect(box.read('new/b.xml')).toBe(AFTER);
    expect(box.shell("pleach edit 'a -> b' a.xml -o /dev/stdout | cat").stdout).toBe(AFTER);
  });

  test('with --json and no file to write, the result is in the line', () => {
    const { stdout } = sandbox({ 'a.xml': BEFORE }).pleach('edit', 'a -> b', 'a.xml', '--json');
    expect(jsonLines(stdout)).toMatchObject([{ ok: true, text: AFTER }]);
  });

  test.skipIf(!isInstalled('patch'))('patch applies --diff, in any encoding and with any line ends', () => {
    const latin = (name: string) =>
      Buffer.from(`<?xml version="1.0" encoding="latin1"?>\r\n<${name}>é</${name}>`, 'latin1');
    const box = sandbox({ 'a b.xml': latin('a'), 'same.xml': '<k/>' });
    const { stderr } = box.shell("pleach edit --diff 'a -> b' . | patch -s -p0 --binary");
    expect([stderr, box.bytes('a b.xml')]).toEqual(['would change 1 place in 1 of 2 files\n', latin('b')]);
  });
});

describe('find', () => {
  const files = { 'a.xml': '<k>\n <v>1</v><v>\n  2\n </v></k>', 'b.xml': '<k/>' };

  test('prints a line for each match, and counts as grep does', () => {
    const box = sandbox(files);
    expect(box.pleach('find', 'v[Any]', '.').stdout).toBe('a.xml:2:2: <v>1</v>\na.xml:2:10: <v> 2 </v>\n');
    expect(box.pleach('find', '-c', 'v[Any]', '.')).toMatchObject({ status: 0, stdout: 'a.xml:2\nb.xml:0\n' });
    expect(box.pleach('find', '-c', 'v[Any]', 'b.xml')).toMatchObject({ status: 1, stdout: '0\n' });
  });

  test('--json has the place and the bindings', () => {
    expect(jsonLines(sandbox(files).pleach('find', '--json', 'v["1" as n]', '.').stdout)).toEqual([
      { file: 'a.xml', line: 2, column: 2, text: '<v>1</v>', bindings: { n: '1' } },
    ]);
  });

  test('an error in the pattern is shown once', () => {
    const { status, stderr } = sandbox(files).pleach('find', 'v[Any', '.');
    expect([status, stderr.match(/error:/g)?.length]).toEqual([1, 1]);
  });
});
