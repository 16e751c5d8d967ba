/** Where `run` and `edit` put their results: the options that say so, and the writing itself. */
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { textOf } from '../api/output.js';
import { fault, undecided, wholeFile } from '../base/diagnostic.js';
import type { Monitor, Outcome } from './batch/job.js';
import { type Options, usageError, type Values } from './command.js';
import type { HeldOutput } from './files/held.js';
import { withoutRepeats } from './files/inputs.js';
import { finalPath, pathInside } from './files/paths.js';
import { type DocumentStream, type InputFile, labelOf } from './files/read.js';
import { Replacement } from './files/replace.js';
import { errorsIn, onFile, toJson } from './report.js';
import { jsonLine } from './stdio.js';

export const WRITING = {
  output: { value: 'FILE', short: 'o', group: 'Output', about: 'write to FILE, which may be the input' },
  'out-dir': { value: 'DIR', group: 'Output', about: 'write a file under DIR for each input' },
  'in-place': { short: 'i', group: 'Output', about: 'replace each input; one that does not change is not touched' },
  json: { group: 'Output', about: 'print {"file", "ok", "written", "errors", ...} on a line for each input' },
} as const satisfies Options;

export type Destination =
  /** With `json`, what would be printed goes into the file's line of JSON. */
  { readonly kind: 'stdout' | 'json' | 'in-place' } | { readonly kind: 'file' | 'folder'; readonly path: string };

export function writesFiles({ kind }: Destination): boolean {
  return kind !== 'stdout' && kind !== 'json';
}

/** A file's name without its extension, or two if the last is `.gz`. */
export function stemOf(name: string): string {
  return name.replace(/(?<=[^/\\])(?:\.[^./\\]+)?(?:\.gz)?$/, '');
}

/** Checks the options against each other and the files, before anything is written. `nameOf` is for collisions. */
export function planOutput(
  values: Values<typeof WRITING> & { readonly diff?: true },
  listed: readonly InputFile[],
  nameOf = (file: InputFile): string => file.name,
): { destination: Destination; files: readonly InputFile[] } {
  const { output, 'out-dir': folder, 'in-place': inPlace } = values;
  const chosen = (['output', 'out-dir', 'in-place', 'diff'] as const).filter((flag) => values[flag] !== undefined);
  if (chosen.length > 1) throw usageError(`give either --${chosen[0]} or --${chosen[1]}, not both`);
  if (output === '' || folder === '') throw usageError(`--${chosen[0]} needs a path, but is given an empty one`);
  if (inPlace) {
    const pipe = listed.find(({ size }) => size === undefined);
    if (pipe) throw usageError(`--in-place needs a file to replace, and ${labelOf(pipe)} is not one`);
    return { destination: { kind: 'in-place' }, files: withoutRepeats(listed) };
  }
  if (folder !== undefined) {
    const owners = new Map<string, InputFile>();
    for (const file of listed) {
      const owner = owners.get(nameOf(file)) ?? file;
      if (resolve(owner.path) !== resolve(file.path)) {
        const message = `${owner.path} and ${file.path} would be written to the same file under ${folder}`;
        throw usageError(message, 'name a folder that holds both, or convert them in separate runs');
      }
      owners.set(nameOf(file), owner);
    }
    return { destination: { kind: 'folder', path: folder }, files: [...owners.values()] };
  }
  if (output === undefined || output === '-')
    return { destination: { kind: values.json ? 'json' : 'stdout' }, files: listed };
  if (listed.length > 1) throw usageError(`-o takes one input, not ${listed.length}`, 'for several, use --out-dir');
  return { destination: { kind: 'file', path: output }, files: listed };
}

export function resultLine({ path }: InputFile, { diagnostics, count, changed, written = [], text }: Outcome): string {
  const errors = errorsIn(diagnostics).map(toJson);
  return jsonLine({ file: path, ok: errors.length === 0, places: count, changed, written, text, errors });
}

function isSameFile(one: string, other: string): boolean {
  return onFile(other, 'write', () => finalPath(one) === finalPath(other));
}

interface Origin {
  readonly file: InputFile;
  readonly input: DocumentStream;
  /** The result's path under an output folder. */
  readonly name: string;
}

/** All that is written for one input. No file is replaced until all of them are safely on the disk. */
export class Delivery {
  /** Takes the main result. */
  readonly write: (bytes: Uint8Array) => void;
  private readonly main?: Replacement;
  private readonly others = new Map<string, Replacement>();
  private readonly captured: Uint8Array[] = [];

  constructor(
    private readonly destination: Destination,
    private readonly origin: Origin,
    stdout: HeldOutput,
    private readonly monitor: Monitor,
  ) {
    const { file, input, name } = origin;
    if (!writesFiles(destination)) {
      const { kind } = destination;
      this.write = (bytes) => (kind === 'json' ? this.captured.push(new Uint8Array(bytes)) : stdout.write(bytes));
      return;
    }
    const path = 'path' in destination ? join(destination.path, destination.kind === 'folder' ? name : '') : file.path;
    const isEdit = path === file.path || (file.size !== undefined && isSameFile(file.path, path));
    const zip = (): boolean => (isEdit ? input.isZipped : path.endsWith('.gz'));
    const main = new Replacement(path, { isEdit, zip, onTemporary: monitor.onTemporary });
    this.main = main;
    this.write = (bytes) => main.write(bytes);
  }

  /** Opens a further file that a program asks for. It must lie under the output folder, also once links are followed. */
  readonly open = (name: string): ((bytes: Uint8Array) => void) => {
    const { destination, main, origin } = this;
    const place = wholeFile(labelOf(origin.file));
    if (!main || !('path' in destination)) {
      throw undecided(place, `the program writes the file "${name}", so it needs an output folder`, 'give --out-dir');
    }
    const folder = destination.kind === 'folder' ? destination.path : dirname(destination.path);
    const path = join(folder, name);
    const isPath = !isAbsolute(name) && !name.includes('\0') && !/^\.*$/.test(basename(name)) && !name.endsWith('/');
    const target = isPath && onFile(path, 'write', () => finalPath(path));
    if (!target || !pathInside(finalPath(folder), target)) {
      throw fault(place, `the program writes to "${name}", which is not a file under the output folder`);
    }
    if (this.others.has(target) || isSameFile(main.path, path)) {
      throw fault(place, `the program writes the file "${name}" twice`);
    }
    const other = new Replacement(path, { onTemporary: this.monitor.onTemporary });
    this.others.set(target, other);
    return (bytes) => other.write(bytes);
  };

  /** Runs the work that writes here, and keeps what it wrote only if it found no error. */
  async complete(work: () => Promise<Outcome>): Promise<Outcome> {
    const { main } = this;
    const replacements = (): Replacement[] => [...this.others.values(), ...(main ? [main] : [])];
    try {
      const outcome = await work();
      if (errorsIn(outcome.diagnostics).length > 0) return { diagnostics: outcome.diagnostics };
      if (this.destination.kind === 'json') return { ...outcome, text: textOf(Buffer.concat(this.captured)) };
      if (outcome.changed === false && main?.isEdit) return outcome;
      const hasOnlyOthers = this.destination.kind === 'folder' && this.others.size > 0 && main?.isEmpty;
      const staged = replacements().filter((file) => !(hasOnlyOthers && file === main) && file.stage());
      for (const replacement of staged) replacement.commit();
      // A clause may fire and yet write what was there.
      const isIdle = main?.isEdit && outcome.changed && staged.length === 0;
      return { ...outcome, ...(isIdle && { changed: false }), written: staged.map(({ path }) => path) };
    } finally {
      for (const replacement of replacements()) replacement.discard();
    }
  }
}
