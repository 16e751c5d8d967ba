// Builds dist/: the command, and the library with its types. `--cli` builds the command alone, and `--debug` keeps names.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleCommand } from './bundle-command.mjs';
import { bundlePlayground } from './bundle-playground.mjs';
import { bundleRuntime } from './bundle-runtime.mjs';
import { noticesFor } from './notices.mjs';

async function bundleLibrary() {
  await build({
    entryPoints: { index: 'src/api/index.ts', node: 'src/cli/node.ts', plugin: 'src/cli/plugin.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[hash]',
    bundle: true,
    format: 'esm',
    splitting: true,
    target: 'es2023',
    external: ['node:*'],
    logLevel: 'warning',
  });
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.types.json'], { stdio: 'inherit' });
}

const flags = process.argv.slice(2);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
await bundleCommand({ minify: !flags.includes('--debug') });
if (!flags.includes('--cli')) await Promise.all([bundleLibrary(), bundleRuntime(), bundlePlayground()]);
writeFileSync('dist/NOTICES.txt', noticesFor('src'));
