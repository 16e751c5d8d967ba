import { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { compile, edit, find, type Input, validate } from '../../src/api/index.js';

const DOCUMENT = '<k><a>é😀</a></k>';
const EDITED = '<k><b>é😀</b></k>';
const encode = (text: string) => new TextEncoder().encode(text);

function programOf(source: string, options = {}) {
  const { program, diagnostics } = compile(source, options);
  if (!program) throw new Error(diagnostics[0].message);
  return program;
}

describe('input', () => {
  test.each<[string, () => Input]>([
    ['a string', () => DOCUMENT],
    ['bytes', () => encode(DOCUMENT)],
    ['a blob', () => new Blob([DOCUMENT])],
    ['a web stream', () => new Blob([DOCUMENT]).stream()],
    ["one of Node's streams", () => Readable.from(Array.from(encode(DOCUMENT), (byte) => Buffer.of(byte)))],
    ['strings cut inside a character', () => DOCUMENT.split('')],
  ])('may be %s', async (_, input) => {
    expect(await edit('a -> b', input())).toMatchObject({ ok: true, places: 1, text: EDITED });
  });

  test('that is refused cancels its stream', async () => {
    const cancel = vi.fn();
    const endless = new ReadableStream({ pull: (controller) => controller.enqueue(encode('<a></b>')), cancel });
    expect((await validate(endless, { wellFormed: true })).valid).toBe(false);
    expect(cancel).toHaveBeenCalled();
  });

  test('that fails rejects the promise', async () => {
    const broken = new ReadableStream({ pull: (controller) => controller.error(new Error('unplugged')) });
    await expect(validate(broken, { wellFormed: true })).rejects.toThrow('unplugged');
  });

  test('must be given exactly when main takes a document', async () => {
    const messageOf = async (main: string, input?: string) => (await programOf(main).run(input)).diagnostics[0].message;
    expect(await messageOf('fun main(): Any = ()', DOCUMENT)).toContain('takes no document');
    expect(await messageOf('fun main(Any as d): Any = d')).toContain('empty');
  });
});

describe('output', () => {
  test('keeps the encoding in bytes, and is decoded in text', async () => {
    const latin = (name: string) => `<?xml version="1.0" encoding="ISO-8859-1"?><${name}>é</${name}>`;
    const { bytes, text } = await edit('a -> b', Buffer.from(latin('a'), 'latin1'));
    expect([Buffer.from(bytes ?? []), text]).toEqual([Buffer.from(latin('b'), 'latin1'), latin('b')]);
  });

  test.each([
    ['web', (write) => new WritableStream({ write })],
    ['Node', (write) => new Writable({ write: (chunk, _, done) => write(chunk).then(() => done()) })],
  ])('to a slow %s stream holds the input back', async (_, streamOf) => {
    const piece = `<a>${'x'.repeat(1000)}</a>`.repeat(100);
    const chunks: Uint8Array[] = [];
    let read = 0;
    let lead = 0;
    function* input() {
      yield '<k>';
      for (; read < 50 * piece.length; read += piece.length) yield piece;
      yield '</k>';
    }
    const output = streamOf(async (chunk: Uint8Array) => {
      lead = Math.max(lead, read - chunks.reduce((sum, { length }) => sum + length, 0));
      await sleep(1);
      chunks.push(chunk);
    });
    expect((await edit('a -> b', input(), { output })).bytes).toBeUndefined();
    expect(Buffer.concat(chunks).toString() === `<k>${piece.replaceAll('a', 'b').repeat(50)}</k>`).toBe(true);
    expect(lead).toBeLessThan(25 * piece.length);
  });
});

describe('a signal', () => {
  test('that has fired stops the work before it starts', async () => {
    await expect(find('a[]', '<a/>', { signal: AbortSignal.abort('early') })).rejects.toBe('early');
  });

  test('ends the wait for a stalled stream', async () => {
    const signal = AbortSignal.timeout(10);
    await expect(edit('a -> b', new ReadableStream(), { signal })).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

describe('files', () => {
  const files = { 'lib/s.dtd': '<!ELEMENT k (a)><!ELEMENT a (#PCDATA)>' };

  test('are not read without a resolver', async () => {
    const result = await validate('<!DOCTYPE k SYSTEM "package.json"><k/>');
    expect(result).toMatchObject({ valid: false, diagnostics: [{ undecided: true }] });
    expect(JSON.stringify(result)).toContain('resolver');
  });

  test('are read once for each resolver, relative to the file that names them', async () => {
    const resolver = { read: vi.fn((location: string) => files[location]) };
    const program = programOf('import "s.dtd" as s  fun main(s.k as k): String = text(k)', { resolver, file: 'lib/p' });
    const reads = resolver.read.mock.calls.length;
    expect((await program.run(DOCUMENT)).text).toBe('é😀');
    expect((await validate('<k/>', { resolver, schema: 'lib/s.dtd' })).valid).toBe(false);
    expect(resolver.read).toHaveBeenCalledTimes(reads);
  });
});

test('errors are data', async () => {
  expect(compile('fun main(): a[] = b[]', { file: 'p' })).toMatchObject({
    diagnostics: [{ severity: 'error', file: 'p', line: 1 }],
  });
  expect(compile('type A = a[]').diagnostics[0].message).toContain('no function `main`');
  expect(await edit('a ->', DOCUMENT)).toMatchObject({ ok: false, diagnostics: [{ column: 3 }] });
  expect(await validate('<a><a/></a>', { wellFormed: true, limits: { depth: 1 } })).toMatchObject({
    diagnostics: [{ file: '<input>', undecided: true }],
  });
  expect(await programOf('fun main(): Any = a[main()]').run()).toMatchObject({ diagnostics: [{ outOfStack: true }] });
});

test('runs of one program at once do not disturb each other', async () => {
  const program = programOf('fun main(Any as d, String as s): Any = deep d { a[Any as c] { b[c, s] } }');
  const results = await Promise.all(['1', '2'].map((s) => program.run(DOCUMENT.split(''), { parameters: { s } })));
  expect(results.map(({ text }) => text)).toEqual(['<k><b>é😀1</b></k>', '<k><b>é😀2</b></k>']);
});

test('find collects its matches, or hands them over one by one', async () => {
  const match = { line: 1, column: 4, text: '<a>é😀</a>', bindings: { s: 'é😀' } };
  expect(await find('a[String as s]', DOCUMENT)).toMatchObject({ count: 1, matches: [match] });
  const onMatch = vi.fn();
  expect(await find('a[String as s]', DOCUMENT, { onMatch })).toMatchObject({ count: 1, matches: [] });
  expect(onMatch.mock.calls).toEqual([[match]]);
});

test('the result of a host function is validated', async () => {
  const program = programOf('extern fun twice(String as s): Integer  fun main(): String = twice("4")');
  expect((await program.run(undefined, { functions: { twice: (s) => `${s}${s}` } })).text).toBe('44');
  expect((await program.run(undefined, { functions: { twice: () => 'many' } })).ok).toBe(false);
  expect((await program.run()).diagnostics[0].message).toContain('twice');
});
