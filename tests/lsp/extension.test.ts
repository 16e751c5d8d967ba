import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { isInstalled, ROOT, sandbox } from '../support/sandbox.js';

const EXTENSION = join(ROOT, 'editors/vscode');

test("the grammar tells labels from keywords and regexes from paths, in the editor's own engine", async () => {
  await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(readFileSync(join(EXTENSION, 'syntaxes/pleach.tmLanguage.json'), 'utf8')),
  });
  const grammar = await registry.loadGrammar('source.pleach');
  const cases = [
    [
      'fun to-html(s.a as doc): Any = doc',
      { fun: 'storage.type', 'to-html': 'entity.name.function', Any: 'support.type' },
    ],
    ['if x then for[] else index-of', { if: 'keyword.control', for: 'entity.name.tag', 'index-of': 'variable.other' }],
    [
      'a->m:b[@xml:id["#"]] # done',
      {
        a: 'entity.name.tag',
        'm:b': 'entity.name.tag',
        '@xml:id': 'entity.other.attribute-name',
        '#': 'string.quoted.double',
        '# done': 'comment.line.number-sign',
      },
    ],
    ['type Code = /[#"/]+/', { Code: 'entity.name.type', '/[#"/]+/': 'string.regexp' }],
    [
      'doc/in/größe//type, 1.5',
      { in: 'entity.name.tag', größe: 'entity.name.tag', type: 'entity.name.tag', 1.5: 'constant.numeric' },
    ],
  ];
  for (const [line, expected] of cases) {
    const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
    const scopes = tokens.map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex).trim(),
      scopes.at(-1).replace('.pleach', ''),
    ]);
    expect(Object.fromEntries(scopes)).toMatchObject(expected);
  }
});

test('the extension packages, and the server in the package answers', ({ skip }) => {
  skip(!existsSync(join(EXTENSION, 'node_modules')), 'vsce is not installed: run `npm ci --prefix editors/vscode`');
  skip(!isInstalled('unzip'), 'unzip is not installed');
  const box = sandbox();
  execFileSync(process.execPath, [join(ROOT, 'scripts/build-extension.mjs'), box.path('pleach.vsix')]);
  expect(box.shell('unzip -q pleach.vsix').status).toBe(0);
  const { main, contributes } = JSON.parse(box.read('extension/package.json'));
  for (const file of [main, contributes.grammars[0].path, contributes.languages[0].configuration])
    expect(box.list()).toContain(join('extension', file));
  const request = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { capabilities: {} } });
  box.write('request', `Content-Length: ${request.length}\r\n\r\n${request}`);
  const client = '(cat request; until grep -qs hoverProvider answer; do sleep 0.05; done)';
  box.shell(`${client} | "${process.execPath}" extension/dist/pleach.cjs lsp --stdio > answer`);
  expect(box.read('answer')).toContain('"serverInfo":{"name":"pleach"}');
});
