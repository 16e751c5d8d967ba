import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { esbuildPlugin, vitePlugin } from '../../dist/plugin.js';
import { sandbox, until } from '../support/sandbox.js';

const APP = {
  'app.js': `import run from './main.pleach'; console.log(run('<a/>'));`,
  'main.pleach': 'import "a.dtd" as s\nfun main(s.a as d): (String, b[String]) = "é", b[text(d/@x)]',
  'a.dtd': '<!ELEMENT a EMPTY> <!ATTLIST a x CDATA "first">',
};
const CHANGED = APP['a.dtd'].replace('first', 'second');
const BROKEN = APP['main.pleach'].replace('b[text', 'c[text');

test('esbuild bundles a program, and again when its schema changes', async () => {
  const box = sandbox(APP);
  const plugins = [esbuildPlugin({ declarations: true })];
  const context = await esbuild.context({
    entryPoints: [box.path('app.js')],
    outfile: box.path('out.js'),
    bundle: true,
    plugins,
  });
  onTestFinished(() => context.dispose());
  await context.watch();
  await until(() => box.list().includes('out.js') && box.read('out.js').includes('first'));
  expect(box.read('main.pleach.d.ts')).toContain('export default function');
  box.write('a.dtd', CHANGED);
  await until(() => box.read('out.js').includes('"second"'));
  expect(box.shell(`"${process.execPath}" out.js`).stdout).toBe('é<b>second</b>\n\n');
});

test('esbuild shows an error in its place', async () => {
  const box = sandbox({ ...APP, 'main.pleach': BROKEN });
  const building = esbuild.build({
    entryPoints: [box.path('app.js')],
    bundle: true,
    write: false,
    logLevel: 'silent',
    plugins: [esbuildPlugin()],
  });
  await expect(building).rejects.toMatchObject({
    errors: [{ text: expect.stringContaining('does not always fit'), location: { line: 2, column: 42, length: 19 } }],
  });
});

const viteConfig = (root: string) => ({ root, configFile: false, logLevel: 'silent', plugins: [vitePlugin()] });

test('Vite bundles a program, and shows an error in its place', async () => {
  const box = sandbox(APP);
  const config = {
    ...viteConfig(box.folder),
    build: { lib: { entry: 'app.js', formats: ['es'], fileName: () => 'out.mjs' } },
  };
  await vite.build(config);
  expect(box.shell(`"${process.execPath}" dist/out.mjs`).stdout).toBe('é<b>first</b>\n\n');
  box.write('main.pleach', BROKEN);
  await expect(vite.build(config)).rejects.toThrow(/main\.pleach:2:43[\s\S]*it can be: é<c/);
});

test("Vite's server builds a program again when its schema changes", async () => {
  const box = sandbox(APP);
  const server = await vite.createServer({ ...viteConfig(box.folder), server: { middlewareMode: true, ws: false } });
  onTestFinished(() => server.close());
  const served = async () => (await server.transformRequest('/main.pleach')).code;
  expect(await served()).toContain('"first"');
  // The watcher starts in the background, so the change is made until it is seen.
  const changed = () => {
    box.write('a.dtd', CHANGED);
    return served().then((code) => code.includes('"second"'));
  };
  await expect.poll(changed, { interval: 200, timeout: 60_000 }).toBe(true);
});
