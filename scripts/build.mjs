// Builds dist/: the command, and the library with its types. `--cli` builds the command alone, and `--debug` keeps names.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const flags = process.argv.slice(2);
const common = { bundle: true, target: 'node20', logLevel: 'warning' };

/** Leaves each command out of the entry point's bundle. */
const separateCommands = {
  name: 'separate-commands',
  setup(bundler) {
    bundler.onResolve({ filter: /\.cjs$/ }, () => ({ external: true }));
    bundler.onLoad({ filter: /commands[\\/][\w-]+\.ts$/ }, ({ path }) => ({
      contents: `export default require('./cli/${basename(path, '.ts')}.cjs').default`,
    }));
  },
};

// CommonJS, since Node's loader for ES modules is slower to start; minified ASCII, since V8 scans that fastest.
const command = {
  ...common,
  platform: 'node',
  format: 'cjs',
  mainFields: ['module', 'main'],
  minify: !flags.includes('--debug'),
  outExtension: { '.js': '.cjs' },
  supported: { 'dynamic-import': false },
  define: { 'import.meta.dirname': '__dirname' },
};

async function buildCommand() {
  await build({
    ...command,
    entryPoints: { pleach: 'src/cli/main.ts' },
    outdir: 'dist',
    platform: 'neutral',
    external: ['node:*'],
    banner: { js: '#!/usr/bin/env node' },
    plugins: [separateCommands],
  });
  await build({
    ...command,
    entryPoints: ['src/cli/commands/*.ts', 'src/cli/batch/worker.ts'],
    entryNames: '[name]',
    outdir: 'dist/cli',
  });
}

async function buildLibrary() {
  await build({
    ...common,
    entryPoints: { index: 'src/api/index.ts', node: 'src/cli/node.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[hash]',
    format: 'esm',
    splitting: true,
    external: ['node:*'],
  });
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.types.json'], { stdio: 'inherit' });
}

rmSync('dist', { recursive: true, force: true });
await buildCommand();
if (!flags.includes('--cli')) await buildLibrary();
