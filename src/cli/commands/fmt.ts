import { runBatch } from '../batch/batch.js';
import { serve } from '../batch/worker.js';
import { defineCommand } from '../command.js';
import { listInputs, withoutRepeats } from '../files/inputs.js';
import { labelOf } from '../files/read.js';
import { job } from '../jobs/fmt.js';
import { LOADING, readSettings } from '../options.js';
import { NO, YES } from '../report.js';
import { print, STDERR } from '../stdio.js';

export default defineCommand({
  name: 'fmt',
  operands: '[PROGRAM...]',
  about: `Formats programs in place: spacing, indentation and blank lines. Line breaks and comments stay where they are.
    A folder stands for the .pleach files in it. With - or no PROGRAM, formats standard input to standard output.`,
  examples: ['pleach fmt main.pleach', 'pleach fmt --check .'],
  options: {
    check: { about: 'change nothing; name the files that are not formatted, and exit with 1 if there are any' },
    'max-nesting': LOADING['max-nesting'],
  },
  async run(values, operands) {
    const { check } = values;
    const files = withoutRepeats(listInputs(operands, {}, ['*.pleach']));
    let unformatted = false;
    const { status } = await runBatch({
      job,
      settings: { limits: readSettings(values).limits, check },
      files,
      writes: !check && files.some(({ size }) => size !== undefined),
      onOutcome(file, { changed }) {
        if (!check || !changed) return;
        unformatted = true;
        print(`${labelOf(file)}: not formatted\n`, STDERR);
      },
    });
    return status === YES && unformatted ? NO : status;
  },
});

export const worker = (): Promise<void> => serve(job);
