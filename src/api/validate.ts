import type { Diagnostic } from '../base/diagnostic.js';
import { readDocument } from '../validate/validator.js';
import { Reader } from '../xml/reader.js';
import { contextOf, type DocumentOptions, type Environment, readOptionsOf, UNNAMED } from './environment.js';
import { diagnosticsFrom } from './failure.js';
import { feed, type Input } from './input.js';

export interface ValidateOptions extends Environment, DocumentOptions {
  /** A path, public id or URL of a DTD, RELAX NG or XML Schema. Without it, the one that the document names. */
  readonly schema?: string;
  /** Check only that the document is well-formed. */
  readonly wellFormed?: boolean;
}

export interface ValidateResult {
  /** False for any document that was not shown to be valid. */
  readonly valid: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

function readerFor(file: string, options: ValidateOptions): Reader {
  const context = contextOf(options);
  const { schemas } = context;
  const reading = { ...readOptionsOf(context, options), discard: true };
  if (options.wellFormed) return new Reader(file, { ...reading, requireDtd: true, keepUnknownEntities: true });
  if (options.schema !== undefined) {
    const schema = schemas.load(options.schema);
    return readDocument(file, schema.validatorFor ?? (schema.qualified ?? schema).root, reading);
  }
  return readDocument(file, (tree) => schemas.forDocument(tree), { ...reading, requireDtd: true });
}

/** Validates a document as it is read, in constant memory. */
export async function validate(input: Input, options: ValidateOptions = {}): Promise<ValidateResult> {
  const { file = UNNAMED } = options;
  try {
    await feed(readerFor(file, options), input, options);
    return { valid: true, diagnostics: [] };
  } catch (error) {
    return { valid: false, diagnostics: diagnosticsFrom(error, file) };
  }
}
