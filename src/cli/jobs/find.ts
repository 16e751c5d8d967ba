import { find, type Match } from '../../api/find.js';
import { printable, renderPlace } from '../../base/render.js';
import { BlockSink } from '../../xml/sink.js';
import type { Job } from '../batch/job.js';
import { DocumentStream } from '../files/read.js';
import { environmentOf, type ReadSettings } from '../options.js';
import { errorsIn } from '../report.js';
import { jsonLine } from '../stdio.js';

interface Settings extends ReadSettings {
  readonly pattern: string;
  readonly namespaces: Readonly<Record<string, string>>;
  readonly count?: boolean;
  readonly json?: boolean;
  /** Whether a count is printed with the name of its file. */
  readonly namesFiles: boolean;
}

/** Characters of a match that its line shows. */
const SHOWN = 200;

function lineOf(document: string, { file = document, line, column, text }: Match): string {
  const flat = text.replace(/\s*[\r\n]\s*/g, ' ');
  const characters = flat.length > SHOWN ? [...flat] : [];
  const shown = printable(characters.length > SHOWN ? `${characters.slice(0, SHOWN).join('')}…` : flat);
  return `${renderPlace({ file, line, column })}: ${shown}\n`;
}

/** Prints what was found in each chunk before waiting for the next, which on a pipe may take long. */
async function* flushing(chunks: AsyncIterable<Uint8Array>, lines: BlockSink): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    yield chunk;
    lines.flush();
  }
}

export const job: Job<Settings> = {
  name: 'find',
  printsRecords: true,
  prepare(settings, monitor) {
    const { pattern, namespaces, json } = settings;
    const detail = settings.count ? 'count' : json ? 'full' : 'preview';
    const options = { ...environmentOf(settings), namespaces, detail } as const;
    return async (file, stdout) => {
      const lines = new BlockSink((bytes) => stdout.write(bytes));
      const print = (line: string): void => lines.writeText(line);
      const input = new DocumentStream(file, settings.limits.unzipped, monitor.onRead);
      const onMatch = (match: Match): void =>
        print(json ? jsonLine({ file: file.path, ...match }) : lineOf(input.label, match));
      const { count, hint, diagnostics } = await find(pattern, flushing(input, lines), {
        ...options,
        file: input.label,
        onMatch,
      });
      if (settings.count && errorsIn(diagnostics).length === 0) {
        print(
          json ? jsonLine({ file: file.path, count }) : `${settings.namesFiles ? `${input.label}:` : ''}${count}\n`,
        );
      }
      lines.flush();
      return { count, hint, diagnostics };
    };
  },
};
