/** Reads files and pipes in chunks, and gunzips those that need it. */
import { closeSync, openSync, readSync } from 'node:fs';
import { fault, type PleachError, undecided, wholeFile } from '../../base/diagnostic.js';
import { inWords, onFile } from '../report.js';
import { errorCode, readSome, STDIN } from '../stdio.js';

export interface InputFile {
  /** As the user gave it; `-` is standard input. */
  readonly path: string;
  /** Its path under an output folder. */
  readonly name: string;
  /** Absent for what can be read only once, such as a pipe. */
  readonly size?: number;
}

/** What diagnostics call the file. */
export function labelOf({ path }: Pick<InputFile, 'path'>): string {
  return path === '-' ? '<stdin>' : path;
}

/** Large enough to make calls cheap, small enough to stay in the processor's cache while it is scanned. */
const CHUNK = 256 * 1024;

/** The buffer of the last file that was read to its end, for the next one. */
let spare: Buffer | undefined;

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** A chunk is overwritten by the next. The first has at least the two bytes that tell gzip, if the file has. */
function* rawChunks(path: string): Generator<Uint8Array> {
  const descriptor = path === '-' ? STDIN : openSync(path, 'r');
  const buffer = spare ?? Buffer.allocUnsafeSlow(CHUNK);
  spare = undefined;
  try {
    let length = readSome(descriptor, buffer);
    if (length === 1) length += readSome(descriptor, buffer.subarray(1));
    for (; length > 0; length = readSome(descriptor, buffer)) yield buffer.subarray(0, length);
    spare = buffer;
  } finally {
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}

export function readWhole(path: string): Buffer {
  return onFile(path, 'read', () => Buffer.concat(Array.from(rawChunks(path), (chunk) => Buffer.from(chunk))));
}

function tooLarge(label: string, limit: number): PleachError {
  return undecided(wholeFile(label), `after gunzip this is larger than the limit of ${limit} bytes (--max-unzipped)`);
}

function gzipInWords(error: unknown, label: string): unknown {
  if (!(error instanceof Error && errorCode(error)?.startsWith('Z_'))) return error;
  return fault(wholeFile(label), `this gzip file is damaged: ${error.message}`);
}

/** For the files that are read whole: programs, schemas and entities. Other bytes pass through. */
export function unzipped(bytes: Uint8Array, label: string, limit: number): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  try {
    return process.getBuiltinModule('node:zlib').gunzipSync(bytes, { maxOutputLength: Math.min(limit, 2 ** 31) });
  } catch (error) {
    throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(label, limit) : gzipInWords(error, label);
  }
}

function gunzip(first: Uint8Array, rest: Iterable<Uint8Array>): AsyncIterable<Uint8Array> {
  function* copies(): Generator<Uint8Array> {
    yield Buffer.from(first);
    for (const chunk of rest) yield Buffer.from(chunk);
  }
  const { Readable, pipeline } = process.getBuiltinModule('node:stream');
  const inflater = process.getBuiltinModule('node:zlib').createGunzip({ chunkSize: CHUNK });
  // A failure of either stage reaches the reader of the last one, so the callback has nothing to do.
  return pipeline(Readable.from(copies(), { objectMode: false }), inflater, () => {});
}

/** One reading of a document. Nothing is opened until the first chunk is asked for. */
export class DocumentStream implements AsyncIterable<Uint8Array> {
  /** Known once the first chunk has come. */
  isZipped = false;
  readonly label: string;
  readonly size?: number;

  constructor(
    private readonly file: InputFile,
    private readonly unzippedLimit: number,
    private readonly onRead: (bytes: number) => void,
  ) {
    this.label = labelOf(file);
    this.size = file.size;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    const chunks = this.counted();
    try {
      const first = chunks.next();
      if (first.done) return;
      this.isZipped = isGzip(first.value);
      if (!this.isZipped) {
        yield first.value;
        yield* chunks;
        return;
      }
      let size = 0;
      for await (const chunk of gunzip(first.value, chunks)) {
        size += chunk.length;
        if (size > this.unzippedLimit) throw tooLarge(this.label, this.unzippedLimit);
        yield chunk;
      }
    } catch (error) {
      throw inWords(gzipInWords(error, this.label), this.label, 'read');
    } finally {
      chunks.return(undefined);
    }
  }

  private *counted(): Generator<Uint8Array> {
    for (const chunk of rawChunks(this.file.path)) {
      this.onRead(chunk.length);
      yield chunk;
    }
  }
}

export function haveSameBytes(one: string, other: string): boolean {
  const descriptor = openSync(other, 'r');
  try {
    const buffer = Buffer.allocUnsafe(CHUNK);
    for (const chunk of rawChunks(one)) {
      if (!buffer.subarray(0, readSync(descriptor, buffer, 0, chunk.length, null)).equals(chunk)) return false;
    }
    return readSome(descriptor, buffer) === 0;
  } finally {
    closeSync(descriptor);
  }
}
