import { printable } from '../../base/render.js';
import { runBatch } from '../batch/batch.js';
import { serve } from '../batch/worker.js';
import { defineCommand } from '../command.js';
import { listInputs } from '../files/inputs.js';
import { job } from '../jobs/find.js';
import { assignments, NAMING, READING, readSettings, threadsOf } from '../options.js';
import { NO, YES } from '../report.js';
import { print, STDERR } from '../stdio.js';

export default defineCommand({
  name: 'find',
  operands: 'PATTERN [FILE...]',
  about: `Prints each place where the pattern matches, nested ones too, as file:line:column: text.
    A FILE may be gzipped, a folder, or - for standard input, which is the default.

    Exits with 0 if something was found, 1 if nothing was or a document is malformed, and 2 if it could not tell.`,
  examples: [
    `pleach find 'item[@status["draft"], Any]' feed.xml`,
    "pleach find --count 'link[Context(link[Any])]' docs/",
    "pleach find --json 'version[String as v]' --glob pom.xml",
  ],
  options: {
    count: { short: 'c', about: 'print only the number of matches in each file' },
    json: { about: 'print {"file", "line", "column", "text", "bindings"} on a line for each match' },
    ...NAMING,
    ...READING,
  },
  async run(values, [pattern, ...operands]) {
    const { count, json } = values;
    const files = listInputs(operands, values);
    const namesFiles = files.length > 1 || files.some(({ path }) => path !== (operands[0] ?? '-'));
    let found = 0;
    let hint: string | undefined;
    const { status, isCutShort } = await runBatch({
      job,
      settings: { ...readSettings(values), pattern, namespaces: assignments('ns', values.ns), count, json, namesFiles },
      files,
      threads: threadsOf(values),
      onOutcome(_, outcome) {
        found += outcome.count ?? 0;
        hint ??= outcome.hint;
      },
    });
    if (status !== YES || found > 0 || isCutShort) return status;
    if (hint) print(`nothing found; ${printable(hint)}\n`, STDERR);
    return NO;
  },
});

export const worker = (): Promise<void> => serve(job);
