import type { Type } from '../../automata/type.js';
import { PleachError, wholeFile } from '../../base/diagnostic.js';
import { readDocument } from '../../validate/validator.js';
import type { ReadOptions } from '../../xml/options.js';
import type { Reader } from '../../xml/reader.js';
import { BlockSink, type Sink } from '../../xml/sink.js';

/** Passes output on, and validates it meanwhile for what types cannot say: IDs, references and keys. */
export class Verifier extends BlockSink {
  private readonly reader: Reader;

  /** `file` is the input, whose DOCTYPE the output may have kept. */
  constructor(
    target: Sink,
    type: Type,
    private readonly file: string,
    options: ReadOptions,
  ) {
    super((chunk) => {
      this.blaming(() => this.reader.push(chunk));
      target.write(chunk, 0, chunk.length);
    });
    this.reader = readDocument(file, type, { ...options, discard: true, xinclude: false, sizeHint: undefined });
  }

  finish(): void {
    this.flush();
    this.blaming(() => this.reader.end());
  }

  private blaming(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof PleachError)) throw error;
      throw new PleachError(
        error.diagnostics.map(({ severity, message, line, column, notes = [], undecided }) => ({
          severity,
          undecided,
          ...wholeFile(this.file),
          message: `the output would be invalid: ${message}`,
          notes: [`at line ${line}, column ${column} of the output`, ...notes],
        })),
      );
    }
  }
}
