import { runBatch } from '../batch/batch.js';
import type { Outcome } from '../batch/job.js';
import { serve } from '../batch/worker.js';
import { defineCommand, usageError } from '../command.js';
import { listInputs } from '../files/inputs.js';
import type { InputFile } from '../files/read.js';
import { job } from '../jobs/validate.js';
import { READING, readSettings, threadsOf } from '../options.js';
import { errorsIn, toJson } from '../report.js';
import { jsonLine } from '../stdio.js';

function verdict({ path }: InputFile, { diagnostics }: Outcome): string {
  const errors = errorsIn(diagnostics).map(toJson);
  return jsonLine({ file: path, valid: errors.length === 0, errors });
}

export default defineCommand({
  name: 'validate',
  operands: '[FILE...]',
  about: `Validates each document against --schema, or else against what its DOCTYPE or xsi:schemaLocation names.
    A valid document prints nothing. A FILE may be gzipped, a folder, or - for standard input, which is the default.

    Exits with 0 if all are valid, 1 if one is not, and 2 if it could not tell.`,
  examples: [
    'pleach validate book.xml',
    'pleach validate --schema catalog.xsd --json exports/',
    "pleach validate --well-formed --glob '*.svg' icons/",
  ],
  options: {
    schema: { value: 'SCHEMA', about: 'a .dtd, .rng, .rnc or .xsd file, or a public id or URL that a catalog lists' },
    'well-formed': { about: 'check only that the documents are well-formed, external entities included' },
    json: { about: 'print {"file", "valid", "errors"} on a line for each file' },
    ...READING,
  },
  async run(values, operands) {
    const { schema, 'well-formed': wellFormed } = values;
    if (wellFormed && schema !== undefined) throw usageError('give either --schema or --well-formed, not both');
    const { status } = await runBatch({
      job,
      settings: { ...readSettings(values), schema, wellFormed },
      files: listInputs(operands, values),
      threads: threadsOf(values),
      json: values.json && verdict,
    });
    return status;
  },
});

export const worker = (): Promise<void> => serve(job);
