import { runBatch } from '../batch/batch.js';
import type { Outcome } from '../batch/job.js';
import { serve } from '../batch/worker.js';
import { defineCommand } from '../command.js';
import { listInputs } from '../files/inputs.js';
import type { InputFile } from '../files/read.js';
import { job } from '../jobs/check.js';
import { LOADING, readSettings, WATCHING } from '../options.js';
import { type Status, toJson } from '../report.js';
import { jsonLine, print, STDERR, STDOUT } from '../stdio.js';
import { watch } from '../watch.js';

function diagnosticLines(_: InputFile, { diagnostics }: Outcome): string {
  return diagnostics.map((diagnostic) => jsonLine(toJson(diagnostic))).join('');
}

export default defineCommand({
  name: 'check',
  operands: 'PROGRAM...',
  about: `Proves that each program turns every valid input into valid output, or reports every error and warning.
    A correct program prints nothing. A folder stands for the .pleach files in it.

    Exits with 0 if there is no error, 1 if there is, and 2 if it could not tell.`,
  examples: ['pleach check main.pleach', 'pleach check --types --watch main.pleach'],
  options: {
    types: { about: 'print the inferred types, and whether the program streams' },
    json: { about: 'print {"severity", "file", "line", "column", "message"} on a line for each diagnostic' },
    ...WATCHING,
    ...LOADING,
  },
  run(values, operands) {
    const settings = { ...readSettings(values), types: values.types };
    const files = (): InputFile[] => listInputs(operands, {}, ['*.pleach']);
    const round = async (programs: readonly InputFile[], onDependency?: (path: string) => void): Promise<Status> => {
      const { status } = await runBatch({
        job,
        settings,
        files: programs,
        threads: 1,
        json: values.json && diagnosticLines,
        onOutcome: (_, { text }) => text && print(text, values.json ? STDERR : STDOUT),
        onDependency,
      });
      return status;
    };
    return values.watch ? watch(operands, files, round) : round(files());
  },
});

export const worker = (): Promise<void> => serve(job);
