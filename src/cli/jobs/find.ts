import { find, type Match } from '../../api/find.js';
import { printable, renderPlace } from '../../base/render.js';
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

function lineOf(file: string, { line, column, text }: Match): string {
  const characters = [...text.replace(/\s*[\r\n]\s*/g, ' ')];
  const shown = printable(characters.slice(0, SHOWN).join('')) + (characters.length > SHOWN ? '…' : '');
  return `${renderPlace({ file, line, column })}: ${shown}\n`;
}

export const job: Job<Settings> = {
  name: 'find',
  printsRecords: true,
  prepare(settings, monitor) {
    const { pattern, namespaces, json } = settings;
    const detail = settings.count ? 'count' : json ? 'full' : 'preview';
    const options = { ...environmentOf(settings), namespaces, detail } as const;
    return async (file, stdout) => {
      const input = new DocumentStream(file, settings.limits.unzipped, monitor.onRead);
      const print = (line: string): void => stdout.write(Buffer.from(line));
      const onMatch = (match: Match): void =>
        print(json ? jsonLine({ file: file.path, ...match }) : lineOf(input.label, match));
      const { count, hint, diagnostics } = await find(pattern, input, { ...options, file: input.label, onMatch });
      if (settings.count && errorsIn(diagnostics).length === 0) {
        print(
          json ? jsonLine({ file: file.path, count }) : `${settings.namesFiles ? `${input.label}:` : ''}${count}\n`,
        );
      }
      return { count, hint, diagnostics };
    };
  },
};
