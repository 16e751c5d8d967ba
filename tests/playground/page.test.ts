/** The built page in a real browser: CHROMIUM names one, or else it is looked for on the PATH. */
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { GALLERY } from '../../src/playground/gallery.js';
import { encodeState } from '../../src/playground/state.js';
import { ROOT, sandbox } from '../support/sandbox.js';

const onPath = (name: string) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const executablePath =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);
const FROM_DISK = pathToFileURL(join(ROOT, 'dist/playground/index.html')).href;

async function serve(...args: string[]) {
  const server = sandbox().start('playground', ...args);
  onTestFinished(() => void server.kill());
  const [line] = await once(server.stdout, 'data');
  return /http:\S+/.exec(line)[0];
}

test('the command serves the page on loopback, and nothing else', async () => {
  const address = await serve('--port', '0');
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(`${address}?a`)).text()).toContain('<title>Pleach playground');
  expect((await fetch(`${address}..%2Fpleach.cjs`)).status).toBe(404);
  const again = sandbox().pleach('playground', '--port', new URL(address).port);
  expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining('it is in use') });
});

describe('in Chromium', () => {
  if (!executablePath) console.warn('The playground is not tested in a browser: install Chromium, or set CHROMIUM.');
  let browser: import('playwright-core').Browser;
  beforeEach(async ({ skip }) => {
    skip(!executablePath, 'there is no Chromium');
    browser ??= await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  async function visit(address: string, state?: object, width = 1280) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    page.setDefaultTimeout(60_000);
    await page.goto(state ? `${address}#${await encodeState(state)}` : address);
    const sees = (selector: string, text: string) => page.locator(selector, { hasText: text }).first().waitFor();
    return { page, sees };
  }

  test('an error shows its counterexample, a mended schema gives output, and the link brings all back', async () => {
    const { page, sees } = await visit(await serve('--port', '0'));
    await page.frameLocator('#preview').getByRole('heading', { name: 'South wall' }).waitFor();
    await page.selectOption('#gallery', 'A bug, caught early');
    await sees('.counterexample', '<ul title="a"/>');
    await sees('#program .cm-lintRange-error', 'ul');
    const { schema } = GALLERY.find(({ title }) => title.startsWith('A bug')).state;
    await page.getByRole('textbox', { name: 'Schema' }).fill(schema.replace('plant*', 'plant+'));
    await sees('#output', '<li>Hellebore</li>');
    await page.getByRole('tab', { name: 'Types' }).click();
    await sees('#types tr', 'g.plant+');
    await (await visit(page.url())).sees('#output', '<li>Hellebore</li>');
  });

  test('matches are marked in the input and derived; parameters and completion work; all from disk', async () => {
    const program = 'fun main(r[a[String]*] as d, Integer as n): String = n * 2, text(d)';
    const { page, sees } = await visit(FROM_DISK, {
      program,
      input: '<r><a>😀</a><a>two</a></r>',
      parameters: { n: '21' },
    });
    await sees('#output', '42😀two');
    await page.locator('#parameters input').fill('x');
    await sees('.problem', 'the parameter n');
    await page.fill('#pattern', 'a[String as s]');
    await page.locator('.chip').nth(1).click();
    await sees('.derivation tr', '"two"');
    await sees('.derivation li', 'decomposition');
    expect(await page.locator('#input .match').allTextContents()).toEqual(['<a>😀</a>', '<a>two</a>']);
    await page.getByRole('textbox', { name: 'Program' }).press('Control+End');
    await page.keyboard.type(', d/');
    await sees('.cm-tooltip-autocomplete', 'a');
  });

  test('an endless program is stopped, and the page goes on', async () => {
    const { page, sees } = await visit(FROM_DISK, { program: 'fun main(): String = main()' });
    await sees('#problems', 'may never end');
    await page.getByRole('button', { name: 'Give it a minute' }).click();
    await page.getByRole('textbox', { name: 'Program' }).fill('fun main(): String = "alive"');
    await sees('#output', 'alive');
  });

  test('the preview runs no script and loads nothing', async () => {
    const requests = [];
    const witness = createServer((request, response) => response.end(String(requests.push(request.url))));
    await once(witness.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void witness.close());
    const input = `<div><p id="p">still</p><script>p.textContent = 'ran'</script>
      <img src="http://127.0.0.1:${witness.address().port}/seen"/></div>`;
    const { page, sees } = await visit(FROM_DISK, { program: 'fun main(Any as d): Any = d', input });
    await sees('#output', 'still');
    await page.getByRole('tab', { name: 'Preview' }).click();
    const preview = page.frameLocator('#preview');
    await expect.poll(() => preview.locator('img').evaluate((image) => image.complete), { timeout: 60_000 }).toBe(true);
    expect([await preview.locator('p').textContent(), requests]).toEqual(['still', []]);
  });

  test('a damaged link says so, and the page fits a phone', async () => {
    const { page, sees } = await visit(`${FROM_DISK}#v1=abc`, undefined, 360);
    await sees('#about', 'damaged');
    await sees('#status', 'Proved');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
