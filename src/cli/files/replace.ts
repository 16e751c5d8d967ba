/** Replaces a file whole or not at all: the new bytes go to a temporary file beside it, which is synced and renamed. */
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { undecided, wholeFile } from '../../base/diagnostic.js';
import { onFile } from '../report.js';
import { errorCode, writeAll } from '../stdio.js';
import { GzipWriter } from './gzip.js';
import { HeldOutput } from './held.js';
import { finalPath } from './paths.js';
import { haveSameBytes } from './read.js';

interface ReplaceOptions {
  /** The new bytes are made from the old: the file must not change meanwhile, and is left alone if they are the same. */
  readonly isEdit?: boolean;
  /** Asked at the first write, when it is known whether the input was zipped. */
  readonly zip?: () => boolean;
  /** Told of the temporary file before it is made, so that it can be removed if the process is interrupted. */
  readonly onTemporary?: (path: string) => void;
}

function versionOf(path: string): string | undefined {
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

export class Replacement {
  private readonly held = new HeldOutput((bytes) => this.pour(bytes));
  readonly isEdit: boolean;
  private readonly version?: string;
  private writer?: HeldOutput | GzipWriter;
  private descriptor?: number;
  private staged?: { readonly temporary: string; readonly target: string };

  /** For an edit, make this before reading the file. */
  constructor(
    readonly path: string,
    private readonly options: ReplaceOptions = {},
  ) {
    this.isEdit = options.isEdit ?? false;
    if (this.isEdit) this.version = onFile(path, 'read', () => versionOf(path));
  }

  get isEmpty(): boolean {
    return this.writer === undefined;
  }

  write(bytes: Uint8Array): void {
    this.writer ??= this.options.zip?.() ? new GzipWriter((zipped) => this.held.write(zipped)) : this.held;
    this.writer.write(bytes);
  }

  /** Does all that can fail for want of room or rights. False if the file already has these bytes. */
  stage(): boolean {
    this.write(new Uint8Array());
    if (this.writer instanceof GzipWriter) this.writer.end();
    const rest = this.held.take();
    return onFile(this.path, 'write', () => {
      if (this.holdsAlready(rest)) return false;
      const descriptor = this.pour(rest);
      if (this.staged) fs.fsyncSync(descriptor);
      this.close();
      return true;
    });
  }

  /** Puts the staged file in place. */
  commit(): void {
    onFile(this.path, 'write', () => {
      if (this.isEdit && versionOf(this.path) !== this.version) {
        const message = 'this file changed while it was being edited, so it is left as it now is';
        throw undecided(wholeFile(this.path), message, 'run the command again');
      }
      if (this.staged) fs.renameSync(this.staged.temporary, this.staged.target);
      this.staged = undefined;
    });
  }

  /** Removes whatever was not committed. */
  discard(): void {
    this.close();
    if (this.staged) fs.rmSync(this.staged.temporary, { force: true });
    this.staged = undefined;
  }

  private holdsAlready(rest: Uint8Array): boolean {
    if (!this.isEdit) return false;
    if (this.staged) return haveSameBytes(this.staged.temporary, this.path);
    return fs.statSync(this.path).size === rest.length && fs.readFileSync(this.path).equals(rest);
  }

  private pour(bytes: Uint8Array): number {
    return onFile(this.path, 'write', () => {
      const descriptor = this.descriptor ?? this.open();
      writeAll(descriptor, bytes);
      return descriptor;
    });
  }

  private open(): number {
    const old = fs.statSync(this.path, { throwIfNoEntry: false });
    if (old && !old.isFile()) {
      // A device or a pipe cannot be replaced, only written to.
      this.descriptor = fs.openSync(this.path, 'w');
      return this.descriptor;
    }
    const target = finalPath(this.path);
    const temporary = join(dirname(target), `.pleach-${Math.random().toString(36).slice(2)}.tmp`);
    fs.mkdirSync(dirname(target), { recursive: true });
    this.options.onTemporary?.(temporary);
    this.descriptor = fs.openSync(temporary, 'wx', old ? 0o600 : 0o666);
    this.staged = { temporary, target };
    if (old) inherit(this.descriptor, old);
    return this.descriptor;
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Only root may give a file away, a member may still keep the group, and some file systems have no modes at all. */
function inherit(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  const steps = [
    () => fs.fchownSync(descriptor, -1, gid),
    () => fs.fchownSync(descriptor, uid, -1),
    () => fs.fchmodSync(descriptor, mode & 0o7777),
  ];
  for (const step of steps) {
    try {
      step();
    } catch (error) {
      if (!['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(errorCode(error) ?? '')) throw error;
    }
  }
}
