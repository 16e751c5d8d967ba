/**
 * Runs the manual. Each page gets a scratch folder in which `examples` is at hand, and its blocks are taken in order:
 *
 * - one whose info string has `file=NAME` is written to that file;
 * - a `console` block is run by bash, and each `$ ` command must print what follows it, standard error included.
 *   One marked `needs=COMMAND` is passed over, with a note, where that is not installed.
 *   `…` stands for any lines, or after a space for the rest of a line, and `$ echo $?` shows the status of the command before;
 * - a `pleach` block must pass `pleach check`, unless a `console` block runs its file and so shows the verdict.
 *   One marked `fragment` must be an expression or a shape that parses.
 */
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../src/base/limits.js';
import { parseExpression, parseModule, parseShape } from '../src/syntax/parser.js';
import { isInstalled, ROOT, sandbox } from './support/sandbox.js';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && existsSync(join(ROOT, page)),
);

function blocksOf(page: string) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return Array.from(text.matchAll(/^```(\S*)(.*)\n([\s\S]*?)^```$/gm), (block) => ({
    language: block[1],
    file: /\bfile=(\S+)/.exec(block[2])?.[1],
    needs: /\bneeds=(\S+)/.exec(block[2])?.[1],
    isFragment: /\bfragment\b/.test(block[2]),
    body: block[3],
    place: `${page}:${text.slice(0, block.index).split('\n').length}`,
  }));
}

function commandsOf(body: string) {
  return Array.from(body.matchAll(/^\$ ((?:.*[\\|]\n)*.*)\n((?:(?!\$ ).*\n)*)/gm), ([, command, output]) => ({
    command,
    output: output.trimEnd(),
  }));
}

function fits(actual: string, expected: string) {
  const escaped = `${expected}\n`.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/^ *…\n/gm, '(?:.*\n)*?').replace(/ …$/gm, ' .*')}$`).test(`${actual}\n`);
}

function parses(text: string) {
  const source = { file: 'fragment', text };
  return [parseExpression, parseShape, parseModule].some((parse) => !parse(source, DEFAULT_LIMITS).diagnostics.length);
}

test.each(pages.filter((page) => blocksOf(page).length > 0))('the examples in %s are true', (page) => {
  const box = sandbox();
  if (existsSync(join(ROOT, 'examples'))) cpSync(join(ROOT, 'examples'), box.path('examples'), { recursive: true });
  box.write('node_modules/.keep', '');
  symlinkSync(ROOT, box.path('node_modules/pleach'));
  const blocks = blocksOf(page);
  const commands = blocks.flatMap(({ language, body }) => (language === 'console' ? commandsOf(body) : []));
  let status: number | null = 0;
  for (const { language, file, needs, isFragment, body, place } of blocks) {
    if (file) box.write(file, body);
    if (needs && !isInstalled(needs)) {
      console.warn(`${place} is not run: ${needs} is not installed`);
    } else if (language === 'console') {
      for (const { command, output } of commandsOf(body)) {
        const result = box.shell(`exec 2>&1; (exit ${status}); ${command}`);
        const actual = result.stdout.trimEnd();
        status = result.status;
        if (!fits(actual, output)) expect.soft(actual, `${place}: ${command}`).toBe(output);
      }
    } else if (language === 'pleach' && isFragment) {
      expect.soft(parses(body), `${place} parses`).toBe(true);
    } else if (language === 'pleach' && !(file && commands.some(({ command }) => command.includes(file)))) {
      if (!file) box.write('block.pleach', body);
      const result = box.pleach('check', file ?? 'block.pleach');
      expect.soft(result.status, `${place}\n${result.stderr}`).toBe(0);
    }
  }
});

test.each(pages)('the links in %s lead somewhere', (page) => {
  const prose = readFileSync(join(ROOT, page), 'utf8').replace(/^```[\s\S]*?^```$|`[^`\n]*`/gm, '');
  const targets = Array.from(prose.matchAll(/\]\((?!\w+:|#)([^)#\s]+)/g), ([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, page, '..', target)))).toEqual([]);
});
