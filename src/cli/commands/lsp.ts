import { createConnection } from 'vscode-languageserver/node.js';
import { Server } from '../../lsp/server.js';
import { defineCommand } from '../command.js';
import { LOADING, readSettings } from '../options.js';
import { YES } from '../report.js';

export default defineCommand({
  name: 'lsp',
  operands: '',
  about: `Serves an editor through the Language Server Protocol: diagnostics while typing, inferred types on hover,
    definitions, completion, renaming, missing clauses and formatting. An editor starts this command; a person need not.`,
  examples: ['pleach lsp --stdio'],
  options: {
    stdio: { about: 'talk on standard input and output, which is also the default' },
    clientProcessId: { value: 'PID', about: 'end when this process does' },
    ...LOADING,
  },
  run(values) {
    new Server(createConnection(process.stdin, process.stdout), readSettings(values)).listen();
    return YES;
  },
});
