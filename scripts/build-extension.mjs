// Packages the VS Code extension, with the built command's language server inside, as pleach.vsix or the file given.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesFor } from './notices.mjs';

const output = resolve(process.argv[2] ?? 'pleach.vsix');
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const stage = mkdtempSync(join(tmpdir(), 'pleach-extension-'));
try {
  const server = readdirSync('dist/cli').flatMap((file) => (file.startsWith('lsp.') ? `dist/cli/${file}` : []));
  for (const file of ['LICENSE', 'dist/pleach.cjs', ...server]) cpSync(file, join(stage, file));
  for (const file of ['package.json', 'README.md', 'language-configuration.json', 'syntaxes'])
    cpSync(join('editors/vscode', file), join(stage, file), { recursive: true });
  await build({
    entryPoints: ['editors/vscode/extension.js'],
    outfile: join(stage, 'dist/extension.cjs'),
    bundle: true,
    minify: true,
    platform: 'node',
    external: ['vscode'],
    logLevel: 'warning',
  });
  writeFileSync(join(stage, 'dist/NOTICES.txt'), noticesFor('src/lsp', 'editors/vscode'));
  const vsce = resolve('editors/vscode/node_modules/@vscode/vsce/vsce');
  const flags = ['--no-dependencies', '--allow-missing-repository', '--out', output];
  execFileSync(process.execPath, [vsce, 'package', ...flags], { cwd: stage, stdio: 'inherit' });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
