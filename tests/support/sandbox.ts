/** Runs the built command in a scratch folder. Build first: `npm test` does, or `node scripts/build.mjs --cli`. */
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/pleach.cjs');

/** A line of 1000 bytes. Documents made of it are large, and yet quick to process. */
export const ITEM = `<a>${'some words '.repeat(90)}..</a>\n`;

type Content = string | Uint8Array;
type Settings = { stdin?: Content; env?: Record<string, string>; timeout?: number };

/** A folder with these files, removed when the test ends. The system's XML catalog is not visible from it. */
export function sandbox(files: Record<string, Content> = {}) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'pleach-')));
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));
  const folder = join(home, 'work');
  const bin = join(home, 'bin');
  mkdirSync(folder);
  mkdirSync(bin);
  writeFileSync(join(bin, 'pleach'), `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, { mode: 0o755 });
  const { FORCE_COLOR, NO_COLOR, ...inherited } = process.env;
  const env = { ...inherited, XML_CATALOG_FILES: '', PATH: `${bin}:${process.env.PATH}` };

  const path = (name: string) => join(folder, name);
  const write = (name: string, content: Content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  const execute = (file: string, args: string[], settings: Settings = {}) => {
    const options = { cwd: folder, env: { ...env, ...settings.env }, input: settings.stdin ?? '', maxBuffer: 2 ** 30 };
    const { status, stdout, stderr } = spawnSync(file, args, { ...options, timeout: settings.timeout ?? 100_000 });
    return { status, stdout: stdout.toString(), stderr: stderr.toString() };
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  return {
    folder,
    path,
    write,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    bytes: (name: string) => readFileSync(path(name)),
    /** Every file and folder, hidden ones too. */
    list: () => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort(),
    pleach: (...args: string[]) => execute(process.execPath, [COMMAND, ...args]),
    /** Runs a line of bash, in which `pleach` is the built command. */
    shell: (script: string, settings?: Settings) => execute('bash', ['-c', script], settings),
    /** Starts the command without waiting for it. */
    start: (...args: string[]) => spawn(process.execPath, [COMMAND, ...args], { cwd: folder, env }),
  };
}

export type Sandbox = ReturnType<typeof sandbox>;

export function isInstalled(command: string) {
  return spawnSync('sh', ['-c', `command -v ${command}`]).status === 0;
}

export function jsonLines(output: string) {
  return output
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Waits for something that another process does. */
export function until(isDone: () => boolean): Promise<boolean> {
  return vi.waitUntil(isDone, { interval: 5, timeout: 60_000 });
}
