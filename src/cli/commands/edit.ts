import { printable } from '../../base/render.js';
import { runBatch } from '../batch/batch.js';
import { serve } from '../batch/worker.js';
import { defineCommand, usageError } from '../command.js';
import { planOutput, resultLine, WRITING, writesFiles } from '../destination.js';
import { listInputs } from '../files/inputs.js';
import { job } from '../jobs/edit.js';
import { assignments, NAMING, READING, readSettings, threadsOf } from '../options.js';
import { counted } from '../report.js';
import { print, STDERR } from '../stdio.js';

interface Tally {
  places: number;
  changed: number;
  done: number;
  hint?: string;
}

function summary({ places, changed, done, hint }: Tally, total: number, isTrial: boolean): string {
  const files = changed === total || total === 1 ? counted(total, 'file') : `${changed} of ${counted(total, 'file')}`;
  const failures = done < total ? `; ${total - done} failed` : '';
  const advice = places === 0 && hint ? `; ${printable(hint)}` : '';
  return `${isTrial ? 'would change' : 'changed'} ${counted(places, 'place')} in ${files}${failures}${advice}\n`;
}

export default defineCommand({
  name: 'edit',
  operands: 'FILTER [FILE...]',
  about: `Applies the filter at every depth of each document, and leaves all other bytes as they are. A FILE may be
    gzipped, a folder, or - for standard input, which is the default. A file is written whole or not at all.

    Exits with 0 if all went well, 1 for an error in the filter or a document, and 2 if it could not tell.`,
  examples: [
    "pleach edit --diff 'b -> strong' docs/",
    "pleach edit --in-place '~[@style[String] { () }, self]' page.xml",
    "pleach edit --in-place --schema book.dtd 'remark[Any] { () }' chapters/",
  ],
  options: {
    schema: { value: 'SCHEMA', about: 'first prove that every valid document stays valid, or show one that would not' },
    ...NAMING,
    diff: { group: 'Output', about: 'change nothing; print a unified diff' },
    ...WRITING,
    ...READING,
  },
  async run(values, [filter, ...operands]) {
    const { schema, diff = false } = values;
    const { destination, files } = planOutput(values, listInputs(operands, values));
    if (destination.kind === 'stdout' && !diff && files.length > 1) {
      const advice = 'preview with --diff, and write with --in-place or --out-dir';
      throw usageError(`${files.length} documents cannot share standard output`, advice);
    }
    const tally: Tally = { places: 0, changed: 0, done: 0 };
    const { status, isCutShort } = await runBatch({
      job,
      settings: {
        ...readSettings(values),
        filter,
        namespaces: assignments('ns', values.ns),
        schema,
        diff,
        destination,
      },
      files,
      threads: threadsOf(values),
      writes: writesFiles(destination),
      json: values.json && resultLine,
      onOutcome(_, { count, changed, hint }) {
        if (count === undefined) return;
        tally.done++;
        tally.hint ??= hint;
        if (!changed) return;
        tally.places += count;
        tally.changed++;
      },
    });
    if (!isCutShort && !values.json && (tally.done > 0 || files.length > 1)) {
      print(summary(tally, files.length, diff), STDERR);
    }
    return status;
  },
});

export const worker = (): Promise<void> => serve(job);
