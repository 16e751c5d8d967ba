// Builds the static page in dist/playground. Its script is a classic one and holds the worker's, so it also runs from disk.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { noticesFor } from './notices.mjs';

export async function bundlePlayground() {
  const common = { bundle: true, minify: true, target: 'es2023', logLevel: 'warning' };
  const worker = await build({ ...common, entryPoints: ['src/playground/worker.ts'], write: false });
  await build({
    ...common,
    entryPoints: ['main.ts', 'style.css', 'index.html', 'icon.svg'].map((file) => `src/playground/${file}`),
    outdir: 'dist/playground',
    loader: { '.html': 'copy', '.svg': 'copy' },
    define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) },
  });
  writeFileSync('dist/playground/NOTICES.txt', noticesFor('src/playground'));
}
