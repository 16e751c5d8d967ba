// Bundles the command for a fast start. V8 spends about a millisecond on every 12 kB that it is given, used or not, so
// each command has its own bundle, and the larger schema loaders lie in a part of it that is required on first use.
// The files are CommonJS, since Node's loader for ES modules is slower to start.
import { chmodSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { build, transform } from 'esbuild';

/** The functions that are loaded on first use, with their modules. */
const DEFERRED = { loadRelaxNg: 'src/schema/rng/load.ts', loadXsd: 'src/schema/xsd/load.ts' };

/** Leaves each command out of the entry point. */
const separateCommands = {
  name: 'separate-commands',
  setup(bundler) {
    bundler.onLoad({ filter: /commands[\\/][\w-]+\.ts$/ }, ({ path }) => ({
      contents: `export default require('./cli/${basename(path, '.ts')}.cjs').default`,
    }));
  },
};

/**
 * Puts a stub in place of each deferred function, and makes an entry point for the real ones. That entry also imports
 * the command, so that all the command's code lands in one shared chunk and no hot call crosses between files.
 */
function deferring(entry, deferredFile) {
  const modules = new Map(Object.entries(DEFERRED).map(([name, path]) => [resolve(path), name]));
  const exports = [...modules].map(([path, name]) => `export { ${name} } from ${JSON.stringify(path)};`);
  const contents = {
    deferred: () => `import ${JSON.stringify(resolve(entry))}; ${exports.join(' ')}`,
    stub: (name) => `export const ${name} = (...args) => require('./${deferredFile}').${name}(...args);`,
  };
  return {
    name: 'deferring',
    setup(bundler) {
      bundler.onResolve({ filter: /^deferred$/ }, ({ path }) => ({ path, namespace: 'deferred' }));
      bundler.onResolve({ filter: /load\.js$/ }, ({ path, resolveDir }) => {
        const name = modules.get(resolve(resolveDir, path.replace(/js$/, 'ts')));
        return name && { path: name, namespace: 'stub' };
      });
      for (const [namespace, make] of Object.entries(contents)) {
        bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: make(path), resolveDir: '.' }));
      }
    },
  };
}

/** esbuild leaves regular expressions alone, and one wide character makes V8 hold and scan the whole file in UTF-16. */
const toAscii = (code) =>
  code.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

export async function bundleCommand({ minify }) {
  const common = { bundle: true, target: 'node20', minify, external: ['node:*', '*.cjs'], logLevel: 'warning' };
  await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/pleach.cjs',
    format: 'cjs',
    supported: { 'dynamic-import': false },
    banner: { js: '#!/usr/bin/env node' },
    plugins: [separateCommands],
  });

  chmodSync('dist/pleach.cjs', 0o755);

  const commands = readdirSync('src/cli/commands').map((file) => `src/cli/commands/${file}`);
  const bundle = async (entry) => {
    const name = basename(entry, '.ts');
    const { outputFiles } = await build({
      ...common,
      entryPoints: { [name]: entry, [`${name}.deferred`]: 'deferred' },
      outdir: 'dist/cli',
      chunkNames: `${name}.[hash]`,
      outExtension: { '.js': '.cjs' },
      platform: 'node',
      mainFields: ['module', 'main'],
      define: { 'import.meta.dirname': '__dirname' },
      plugins: [deferring(entry, `${name}.deferred.cjs`)],
      // esbuild splits only ES modules, so they are converted afterwards.
      format: 'esm',
      splitting: true,
      write: false,
    });
    const isUsed = outputFiles.some(({ text }) => text.includes(`${name}.deferred.cjs`));
    for (const { path, text } of outputFiles) {
      if (!isUsed && path.endsWith('.deferred.cjs')) continue;
      // V8 builds the Unicode tables of a literal as it parses, even in a function that is never called.
      const supported = { 'dynamic-import': false, 'regexp-unicode-property-escapes': false };
      const { code } = await transform(text, { format: 'cjs', minify, supported });
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `'use strict';${toAscii(code)}`);
    }
  };
  await Promise.all(commands.map(bundle));
}
