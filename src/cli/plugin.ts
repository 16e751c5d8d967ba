/** `pleach/plugin`: lets an application that Vite or esbuild bundles import a `.pleach` file. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { contextOf } from '../api/environment.js';
import { diagnosticsFrom } from '../api/failure.js';
import type { Diagnostic } from '../base/diagnostic.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { renderDiagnostic } from '../base/render.js';
import { type Built, buildModule } from '../build/build.js';
import { decodeSource } from '../xml/encoding/decode.js';
import { systemCatalogs } from './files/resolver.js';
import { environmentOf } from './options.js';
import { errorsIn } from './report.js';

export interface PluginOptions {
  /** XML catalogs for public ids and URLs. By default XML_CATALOG_FILES, else the system's. */
  readonly catalogs?: readonly string[];
  /** For checking. Those of a run are given when the module is called. */
  readonly limits?: Partial<Limits>;
  /** Writes `name.pleach.d.ts` beside each program, where TypeScript finds it. */
  readonly declarations?: boolean;
}

/* As much of each bundler's interface as is used, so that neither need be installed for the other's sake. */

interface ViteLog {
  message: string;
  loc?: { file: string; line: number; column: number };
  frame?: string;
}

interface VitePlugin {
  name: string;
  load(
    this: { addWatchFile(path: string): void; warn(log: ViteLog): void; error(log: ViteLog): never },
    id: string,
  ): { code: string; map: { mappings: '' } } | undefined;
}

interface EsbuildMessage {
  text: string;
  location: { file: string; line: number; column: number; length: number; lineText: string } | null;
  notes: { text: string }[];
}

interface EsbuildPlugin {
  name: string;
  setup(build: {
    onLoad(
      options: { filter: RegExp; namespace: string },
      load: (args: { path: string }) => {
        contents?: string;
        errors: EsbuildMessage[];
        warnings: EsbuildMessage[];
        watchFiles: string[];
      },
    ): void;
  }): void;
}

/** Schemas are loaded afresh each time, since a bundler asks again only when something has changed. */
function build(path: string, options: PluginOptions): Built & { readonly dependencies: string[] } {
  const { catalogs = systemCatalogs(), limits } = options;
  const file = path.replaceAll(sep, '/');
  const dependencies = [path];
  try {
    const settings = { catalogs, limits: { ...DEFAULT_LIMITS, ...limits }, allow: [], xinclude: false };
    const context = contextOf(environmentOf(settings, (dependency) => dependencies.push(resolve(dependency))));
    const runtime = JSON.parse(readFileSync(new URL('runtime.json', import.meta.url), 'utf8'));
    const built = buildModule(decodeSource(file, readFileSync(path)), runtime, context);
    if (options.declarations && built.module) writeIfChanged(`${path}.d.ts`, built.module.declarations);
    return { ...built, dependencies };
  } catch (error) {
    return { diagnostics: diagnosticsFrom(error, file), dependencies };
  }
}

/** A needless write would set off whatever watches the folder. */
function writeIfChanged(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
}

const warningsIn = (diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === 'warning');

/** Vite takes one error for a file, so its frame shows them all. */
function viteLog(diagnostics: readonly Diagnostic[]): ViteLog {
  const [{ message, file, line, column }] = diagnostics;
  const frame = diagnostics.map((diagnostic) => renderDiagnostic(diagnostic)).join('');
  return { message, frame, ...(line > 0 && { loc: { file, line, column: column - 1 } }) };
}

export function vitePlugin(options: PluginOptions = {}): VitePlugin {
  return {
    name: 'pleach',
    load(id) {
      if (!id.endsWith('.pleach') || id.startsWith('\0')) return undefined;
      const { module, diagnostics, dependencies } = build(id, options);
      // Vite's server takes a watched file for an import, which must exist.
      for (const path of dependencies.filter((dependency) => dependency !== id && existsSync(dependency)))
        this.addWatchFile(path);
      for (const warning of warningsIn(diagnostics)) this.warn(viteLog([warning]));
      return module ? { code: module.code, map: { mappings: '' } } : this.error(viteLog(errorsIn(diagnostics)));
    },
  };
}

/** esbuild counts columns in bytes, from 0. */
function esbuildMessage(diagnostic: Diagnostic): EsbuildMessage {
  const { message, notes = [], file, line, column, endLine, endColumn = column, excerpt = '' } = diagnostic;
  const bytesBefore = (place: number): number => Buffer.byteLength([...excerpt].slice(0, place - 1).join(''));
  const start = bytesBefore(column);
  const length = bytesBefore(endLine === line ? endColumn : Infinity) - start;
  const location = line > 0 ? { file, line, column: start, length, lineText: excerpt } : null;
  return { text: message, location, notes: notes.map((text) => ({ text })) };
}

export function esbuildPlugin(options: PluginOptions = {}): EsbuildPlugin {
  return {
    name: 'pleach',
    setup(bundler) {
      bundler.onLoad({ filter: /\.pleach$/, namespace: 'file' }, ({ path }) => {
        const { module, diagnostics, dependencies } = build(path, options);
        return {
          contents: module?.code,
          errors: errorsIn(diagnostics).map(esbuildMessage),
          warnings: warningsIn(diagnostics).map(esbuildMessage),
          watchFiles: dependencies,
        };
      });
    },
  };
}
