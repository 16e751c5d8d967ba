/** Checks and runs programs in memory. */
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { renderDiagnostic } from '../../src/base/render.js';
import { checkProgram } from '../../src/check/check.js';
import type { Program } from '../../src/core/program.js';
import { type RunOptions, startRun } from '../../src/runtime/run.js';
import { SchemaLoader } from '../../src/schema/load.js';
import type { Sink } from '../../src/xml/sink.js';
import { type Content, withFiles } from './documents.js';

export function optionsWith(files: Record<string, Content> = {}) {
  const { resolver } = withFiles(files);
  return { resolver, schemas: new SchemaLoader({ resolver }), limits: DEFAULT_LIMITS };
}

export const check = (text: string, files: Record<string, Content> = {}) =>
  checkProgram({ file: 'main.pleach', text }, optionsWith(files));

export const messagesOf = (text: string, files: Record<string, Content> = {}) =>
  check(text, files)
    .diagnostics.map((diagnostic) => renderDiagnostic(diagnostic))
    .join('');

export function compiled(text: string, files: Record<string, Content> = {}): Program {
  const program = check(text, files).program();
  if (!program) throw new Error(`${text}\n${messagesOf(text, files)}`);
  return program;
}

/** What `work` writes to the sink that it is given. */
export function written(work: (sink: Sink) => void): string {
  const parts: Uint8Array[] = [];
  work({
    write: (bytes, start, end) => parts.push(bytes.slice(start, end)),
    writeText: (text) => parts.push(Buffer.from(text)),
  });
  return Buffer.concat(parts).toString();
}

export function execute(program: Program, input: string | string[] = [], options: Partial<RunOptions> = {}): string {
  return written((sink) => {
    const run = startRun(program, { file: 'in.xml', ...options, sink });
    for (const chunk of [input].flat()) run.push(chunk);
    run.end();
  });
}

export const run = (text: string, input?: string, files: Record<string, Content> = {}) =>
  execute(compiled(text, files), input, withFiles(files));

/** The types of a program's written types and inferred variables, by their text. */
export function typesIn(text: string) {
  const { facts } = check(text);
  return (written: string) =>
    [...facts.types].filter(([{ start, end }]) => text.slice(start, end) === written).flatMap(([, types]) => types);
}
