import { readdirSync, statSync } from 'node:fs';
import { cached } from '../base/memo.js';
import { usageError } from './command.js';
import type { InputFile } from './files/read.js';
import { reportThrown, type Status, YES } from './report.js';
import { isTerminal, print, STDERR } from './stdio.js';

/** Milliseconds between looks. Polling sees a file that is saved by renaming, or does not exist yet, on every system. */
const INTERVAL = 150;

type Round = (files: readonly InputFile[], onDependency: (path: string) => void) => Promise<Status>;

function stampOf(path: string): string {
  try {
    const stats = statSync(path);
    // A folder's time would also change when a result is written into it.
    return stats.isDirectory() ? readdirSync(path).join('/') : `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
  } catch {
    return 'missing';
  }
}

/** Does a round of work on the listed files, and another whenever one of them, of `paths` or of its dependencies changes. */
export async function watch(paths: readonly string[], list: () => readonly InputFile[], round: Round): Promise<never> {
  if (paths.includes('-')) throw usageError('--watch needs files, not standard input');
  for (;;) {
    // A stamp is taken before its file is read, so that a change during the round starts the next.
    const stamps = new Map<string, string>();
    const depend = (path: string): void => void cached(stamps, path, () => stampOf(path));
    let status: Status;
    if (isTerminal(STDERR)) print('\x1b[H\x1b[2J', STDERR);
    try {
      paths.forEach(depend);
      const files = list();
      for (const { path } of files) depend(path);
      status = await round(files, depend);
    } catch (error) {
      status = reportThrown(error);
    }
    print(`${status === YES ? 'no errors' : 'failed'}; waiting for changes\n`, STDERR);
    do await new Promise((resolve) => setTimeout(resolve, INTERVAL));
    while ([...stamps].every(([path, stamp]) => stampOf(path) === stamp));
  }
}
