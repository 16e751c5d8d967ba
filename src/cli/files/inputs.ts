/** From the operands of a command to the list of its input files. */
import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { usageError } from '../command.js';
import { globTest } from './glob.js';
import { pathInside } from './paths.js';
import { type InputFile, readWhole } from './read.js';

interface Selection {
  readonly glob?: readonly string[];
  readonly 'files-from'?: string;
  readonly 'out-dir'?: string;
}

const DOCUMENTS = ['*.xml', '*.XML', '*.xml.gz'];
const STANDARD_INPUT: InputFile = { path: '-', name: 'stdin.xml' };

/** A file that cannot be examined stays on the list, and gets its error when its turn comes. */
function examine(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function inputFile(path: string, name: string, stats: Stats | undefined): InputFile {
  return !stats || stats.isFile() || stats.isDirectory() ? { path, name, size: stats?.size ?? 0 } : { path, name };
}

/** In the order of their names. Hidden entries, node_modules, links to folders and the output folder are passed over. */
function filesUnder(root: string, wanted: (name: string) => boolean, outputFolder?: string): InputFile[] {
  const files: InputFile[] = [];
  const visit = (prefix: string): void => {
    const folder = join(root, prefix);
    if (prefix && resolve(folder) === outputFolder) return;
    let entries: { name: string; isDirectory(): boolean }[];
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch {
      files.push({ path: folder, name: prefix, size: 0 });
      return;
    }
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const name = prefix + entry.name;
      if (entry.isDirectory()) {
        visit(`${name}/`);
      } else if (wanted(name)) {
        const stats = examine(join(root, name));
        if (!stats || stats.isFile()) files.push(inputFile(join(root, name), name, stats));
      }
    }
  };
  visit('');
  return files;
}

/** Names are separated by NUL if there is one, as from `find -print0`, and else by line breaks. */
function listedIn(list: string): string[] {
  const bytes = readWhole(list);
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  return text.split(text.includes('\0') ? '\0' : /\r\n?|\n/).filter(Boolean);
}

function selector(globs: readonly string[]): (name: string) => boolean {
  const tests = globs.map((glob) => {
    try {
      return globTest(glob);
    } catch {
      throw usageError(`--glob ${glob} has a range whose ends are out of order`);
    }
  });
  return (name) => tests.some((test) => test(name));
}

/** No operand means standard input, or with `--glob` the current folder. `otherwise` selects when `--glob` does not. */
export function listInputs(
  operands: readonly string[],
  { glob, 'files-from': list, 'out-dir': outputFolder }: Selection,
  otherwise = DOCUMENTS,
): InputFile[] {
  const paths = [...operands, ...(list === undefined ? [] : listedIn(list))];
  if (paths.length === 0 && list === undefined) paths.push(glob ? '.' : '-');
  if ([list, ...paths].filter((path) => path === '-').length > 1) {
    throw usageError('standard input can be read only once');
  }
  const globs = glob ?? otherwise;
  const files = paths.flatMap((path) => {
    if (path === '-') return [STANDARD_INPUT];
    const stats = examine(path);
    if (stats?.isDirectory()) return filesUnder(path, selector(globs), outputFolder && resolve(outputFolder));
    return [inputFile(path, pathInside('.', path) ?? basename(path), stats)];
  });
  if (files.length > 0 || paths.length === 0) return files;
  const message = `no file in the folder ${paths.join(' or ')} matches ${glob?.join(' or ') ?? globs[0]}`;
  throw usageError(message, ...(globs === DOCUMENTS ? ["choose others with --glob, as in --glob '*.svg'"] : []));
}

/** Drops later paths to a file that is already listed, so that nothing is edited twice. */
export function withoutRepeats(files: readonly InputFile[]): InputFile[] {
  const seen = new Set<string>();
  return files.filter(({ path }) => {
    const real = examine(path) ? realpathSync.native(path) : path;
    return !seen.has(real) && seen.add(real);
  });
}
