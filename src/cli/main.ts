/** The entry point. Each command is a bundle of its own, so that starting one parses no code that it does not use. */
import manifest from '../../package.json' with { type: 'json' };
import { nearest } from '../base/nearest.js';
import { print, STDERR } from './stdio.js';

interface Entry {
  readonly about: string;
  load(): Promise<{ default: (args: string[]) => Promise<number> }>;
}

const COMMANDS: Record<string, Entry> = {
  check: { about: 'prove that programs turn valid input into valid output', load: () => import('./commands/check.js') },
  run: { about: 'transform documents with a program', load: () => import('./commands/run.js') },
  validate: { about: 'validate documents against a schema', load: () => import('./commands/validate.js') },
  find: { about: 'print each place where a pattern matches', load: () => import('./commands/find.js') },
  edit: { about: 'change documents with a filter, and keep all other bytes', load: () => import('./commands/edit.js') },
  explain: { about: 'show how a pattern matches a value, rule by rule', load: () => import('./commands/explain.js') },
  compat: {
    about: 'decide whether every document of one schema fits another',
    load: () => import('./commands/compat.js'),
  },
  types: { about: "print a schema's types, or a smallest instance", load: () => import('./commands/types.js') },
  fmt: { about: 'format programs', load: () => import('./commands/fmt.js') },
  build: { about: 'turn a program into a JavaScript module', load: () => import('./commands/build.js') },
  lsp: { about: 'serve an editor', load: () => import('./commands/lsp.js') },
  playground: { about: 'try Pleach in a browser', load: () => import('./commands/playground.js') },
};

const SERVERS = ['lsp', 'playground'];

function help(): string {
  const commands = Object.entries(COMMANDS).map(([name, { about }]) => `  ${name.padEnd(12)}${about}`);
  return `Usage: pleach COMMAND [options] [arguments]

${manifest.description}.

Commands:
${commands.join('\n')}

\`pleach COMMAND --help\` explains a command, and \`pleach --version\` prints the version.
The exit status is 0 for yes, 1 for no, and 2 if Pleach could not tell.
`;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    print(help(), STDERR);
    return 2;
  }
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name].load()).default(args);
  if (['help', '--help', '-h'].includes(name)) {
    if (args.length > 0) return main([args[0], '--help']);
    print(help());
    return 0;
  }
  if (['--version', '-V', '-v'].includes(name)) {
    print(`${manifest.version}\n`);
    return 0;
  }
  const meant = name.endsWith('.pleach') ? `run ${name}` : nearest(name, Object.keys(COMMANDS));
  const advice = meant ? `did you mean \`pleach ${meant}\`?` : 'a command comes first; `pleach --help` lists them';
  print(`pleach: error: \`${name}\` is not a command\n  note: ${advice}\n`, STDERR);
  return 2;
}

const args = process.argv.slice(2);
main(args).then((status) => {
  process.exitCode = status;
  // All writes are synchronous, so nothing is lost by not waiting for Node to take its heap apart.
  if (!SERVERS.includes(args[0])) process.exit();
});
