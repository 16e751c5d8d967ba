import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile } from '../../src/api/compile.js';
import { contextOf } from '../../src/api/environment.js';
import { buildModule } from '../../src/build/build.js';
import { run } from '../support/language.js';
import { PRELUDE, show, toXml } from '../support/model.js';
import { rounds } from '../support/random.js';
import { ROOT, sandbox } from '../support/sandbox.js';
import { CORPUS, SCHEMAS } from './corpus.js';

const runtime = JSON.parse(readFileSync(join(ROOT, 'dist/runtime.json'), 'utf8'));
const resolver = { read: (location: string) => SCHEMAS[location] };

function build(text: string) {
  const { module, diagnostics } = buildModule({ file: 'main.pleach', text }, runtime, contextOf({ resolver }));
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return module;
}

/** Through Node's own loader, so that the module runs as it was written. */
function load(text: string) {
  const box = sandbox({ 'main.mjs': build(text).code });
  return createRequire(import.meta.url)(box.path('main.mjs'));
}

test.each(Object.entries(CORPUS))('a built module does as run does: %s', async (_, { program, documents }) => {
  const { toBytes } = load(program);
  const compiled = compile(program, { resolver, file: 'main.pleach' }).program;
  const outcomes = new Set();
  for (const document of documents) {
    const { ok, bytes, diagnostics } = await compiled.run(document);
    outcomes.add(ok);
    const run = () => toBytes(document, {}, { resolver });
    if (ok) expect(Buffer.from(run()).toString('latin1')).toBe(Buffer.from(bytes).toString('latin1'));
    else expect(run).toThrow(expect.objectContaining({ name: 'PleachError', diagnostics }));
  }
  expect(outcomes).toContain(false);
});

test('so does one of a random filter or loop', () => {
  for (const random of rounds(40)) {
    const filter = `deep d { ${show(random.filter(random.below(3), false))} }`;
    const loop = `for Context(${show(random.pattern(random.below(2)))}) in d { hit[] }`;
    const program = `${PRELUDE}fun main(Any as d): Any = ${random.pick(filter, filter, loop)}`;
    const document = `<r>${toXml(random.value(2, 7))}</r>`;
    expect(load(program).default(document), `${program}\n${document}`).toBe(run(program, document));
  }
});

test.each(['copy', 'streaming', 'attributes', 'paths'])('a small program is under 60 kB gzipped: %s', (name) => {
  expect(gzipSync(build(CORPUS[name].program).code).length).toBeLessThan(60_000);
});

test('parameters, host functions and further files', () => {
  const { default: run } = load(`extern fun shout(String as s): String
    fun main(Decimal as n, Boolean as b, String? as s): String = write("a/b.xml", x[n]), shout(text((n, b, s)))`);
  const files = {};
  const functions = { shout: (text: string) => text.toUpperCase() };
  const options = { functions, write: (path: string, text: string) => Object.assign(files, { [path]: text }) };
  expect(run({ n: -1.5e-7, b: true, s: undefined }, options)).toBe('-0.00000015TRUE');
  expect(run({ n: 12n, b: false, s: 'x' }, options)).toBe('12FALSEX');
  expect(files).toEqual({ 'a/b.xml': '<x>12</x>\n' });
  expect(() => run({ n: Number.NaN, b: true }, options)).toThrow('the parameter `n`');
  expect(() => run({ n: 1, b: true, c: 1 }, options)).toThrow('no parameter `c`');
  expect(() => run({ n: 1, b: true }, { write() {} })).toThrow('supplies no function `shout`');
});

test('limits and endless recursion end in a diagnostic', () => {
  const { default: run } = load('fun f(): Any = a[f()]\nfun main(Any as d): Any = f()');
  expect(() => run('<a><a><a/></a></a>', {}, { limits: { depth: 2 } })).toThrow('limit');
  expect(() => run('<a/>')).toThrow('main.pleach:1:18: the calls of `f` nest past the limit of the stack');
  expect(() => run(undefined)).toThrow('must be a string or a Uint8Array');
});

test('the module stands alone: no file, no eval, no path, and text stays text', () => {
  const text = `</script>\`\${process.exit(3)}\`*/"\\\u2028`;
  const box = sandbox(SCHEMAS);
  box.write(
    'src/main.pleach',
    `import "${box.path('notes.dtd')}" as n\nimport "../lib.pleach" as l
     fun main(n.notes as d): String = ${JSON.stringify(text)}, text(l.twice(d))`,
  );
  expect(box.pleach('build', box.path('src/main.pleach'), '-o', 'out/main.mjs')).toMatchObject({
    status: 0,
    stderr: '',
  });
  for (const forbidden of [box.folder, ROOT, '</script', 'ELEMENT note'])
    expect(box.read('out/main.mjs')).not.toContain(forbidden);
  box.write('use.mjs', `import run from './out/main.mjs'; process.stdout.write(run('<notes><note>a</note></notes>'));`);
  const node = `rm -r src *.dtd; "${process.execPath}" --disallow-code-generation-from-strings use.mjs`;
  expect(box.shell(node)).toEqual({ status: 0, stdout: `${text}aa`, stderr: '' });
});

test('the declarations give each parameter its type', () => {
  const box = sandbox({
    'package.json': '{ "type": "module" }',
    'main.pleach': `extern fun pick(String as class): "a" | "b"
      fun main(Any as d, "en" | "fr" as lang, Integer as page-size, Boolean? as draft): String = pick("")`,
    'use.ts': `import run, { toBytes } from './main.js';
      const options = { functions: { pick: () => 'a' as const } };
      export const text: string = run('<a/>', { lang: 'en', 'page-size': 1, draft: true }, options);
      export const bytes: Uint8Array = toBytes(new Uint8Array(), { lang: 'fr', 'page-size': 1n }, options);
      // @ts-expect-error
      run('<a/>', { lang: 'de', 'page-size': 1 }, options);
      // @ts-expect-error
      run('<a/>', { lang: 'en', 'page-size': 'ten' }, options);
      // @ts-expect-error
      run('<a/>', { lang: 'en' }, options);
      // @ts-expect-error
      run('<a/>', { lang: 'en', 'page-size': 1 }, { functions: { pick: () => 'c' } });`,
  });
  expect(box.pleach('build', 'main.pleach').status).toBe(0);
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2023', 'use.ts'];
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(execFileSync(process.execPath, [tsc, ...flags], { cwd: box.folder, encoding: 'utf8' })).toBe('');
});

test('nothing is written for a program with an error, without main, or to a name that is no module', () => {
  const files = { 'bad.pleach': 'fun main(): a[] = b[]', 'lib.pleach': 'type T = ()' };
  const box = sandbox(files);
  expect(box.pleach('build', 'bad.pleach')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('bad.pleach:1:19'),
  });
  expect(box.pleach('build', 'lib.pleach')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no function `main`'),
  });
  expect(box.pleach('build', 'lib.pleach', '-o', 'lib.pleach').status).toBe(2);
  expect(box.list()).toEqual(Object.keys(files));
});
