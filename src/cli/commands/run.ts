import { wholeFile } from '../../base/diagnostic.js';
import { runBatch } from '../batch/batch.js';
import type { Outcome } from '../batch/job.js';
import { serve } from '../batch/worker.js';
import { defineCommand, usageError } from '../command.js';
import { planOutput, resultLine, stemOf, WRITING, writesFiles } from '../destination.js';
import { listInputs } from '../files/inputs.js';
import { type InputFile, labelOf, readWhole, unzipped } from '../files/read.js';
import { job } from '../jobs/run.js';
import { assignments, READING, readSettings, threadsOf, WATCHING } from '../options.js';
import { report, type Status } from '../report.js';
import { watch } from '../watch.js';

/** The names of a program's further files are known only once it has run, so a clash between inputs shows only then. */
function overwriteWarner(): (file: InputFile, outcome: Outcome) => void {
  const writers = new Map<string, string>();
  return (file, { written = [] }) => {
    for (const path of written) {
      const message = `this file was written for both ${writers.get(path)} and ${labelOf(file)}, so one version is lost`;
      if (writers.has(path)) report([{ severity: 'warning', ...wholeFile(path), message }]);
      writers.set(path, labelOf(file));
    }
  };
}

export default defineCommand({
  name: 'run',
  operands: 'PROGRAM [FILE...]',
  about: `Checks the program, validates each document against the parameter of its main function, and writes the result.
    A FILE may be gzipped, a folder, or - for standard input, which is the default. A file is written whole or not at all.

    Exits with 0 if all went well, 1 for an error in the program or a document, and 2 if it could not tell.`,
  examples: [
    'pleach run report.pleach orders.xml -o report.html',
    'pleach run page.pleach articles/ --out-dir site --param lang=en',
  ],
  options: {
    param: { value: 'NAME=VALUE', short: 'p', repeats: true, about: 'set a text parameter of main' },
    ...WATCHING,
    ...WRITING,
    ...READING,
  },
  run(values, [path, ...operands]) {
    const hasOperands = operands.length > 0 || values.glob !== undefined || values['files-from'] !== undefined;
    const fixed = { ...readSettings(values), parameters: assignments('param', values.param), hasOperands };
    const threads = threadsOf(values);
    const round = async (listed: readonly InputFile[], onDependency?: (path: string) => void): Promise<Status> => {
      const { destination, files } = planOutput(values, listed, ({ name }) => stemOf(name));
      const { status } = await runBatch({
        job,
        settings: {
          ...fixed,
          destination,
          program: { file: labelOf({ path }), bytes: unzipped(readWhole(path), path, fixed.limits.unzipped) },
        },
        files,
        threads,
        writes: writesFiles(destination),
        recurses: true,
        json: values.json && resultLine,
        onOutcome: overwriteWarner(),
        onDependency,
      });
      return status;
    };
    const files = (): InputFile[] => listInputs(operands, values);
    if (!values.watch) return round(files());
    if (values['in-place']) throw usageError('with --in-place, --watch would start again at each of its own writes');
    return watch([path, ...operands], files, round);
  },
});

export const worker = (): Promise<void> => serve(job);
