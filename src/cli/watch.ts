import { statSync } from 'node:fs';
import { COMMAND_LINE, diagnosticsOf, report, type Status, statusOf, YES } from './report.js';
import { isTerminal, print, STDERR } from './stdio.js';

/** Milliseconds between looks. Polling sees a file that is saved by renaming, or does not exist yet, on every system. */
const INTERVAL = 150;

type Round = (onDependency: (path: string) => void) => Promise<Status>;

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return 'missing';
  }
}

/** Does a round of work, and another whenever one of `paths` or a file that the round depended on changes. */
export async function watch(paths: readonly string[], round: Round): Promise<never> {
  for (;;) {
    // Stamps are taken before files are read, so that a change during the round starts the next.
    const stamps = new Map(paths.map((path) => [path, stampOf(path)]));
    if (isTerminal(STDERR)) print('\x1b[H\x1b[2J', STDERR);
    const status = await round((path) => stamps.set(path, stamps.get(path) ?? stampOf(path))).catch((error) => {
      const diagnostics = diagnosticsOf(error, COMMAND_LINE.file);
      report(diagnostics);
      return statusOf(diagnostics);
    });
    print(`${status === YES ? 'no errors' : 'failed'}; waiting for changes\n`, STDERR);
    do await new Promise((resolve) => setTimeout(resolve, INTERVAL));
    while ([...stamps].every(([path, stamp]) => stampOf(path) === stamp));
  }
}
