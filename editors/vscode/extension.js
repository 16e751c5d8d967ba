// Starts the language server, and starts it again when its settings change.
import { workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

let client;

function start(context) {
  const settings = workspace.getConfiguration('pleach');
  const args = ['lsp', '--stdio', ...settings.get('catalogs').flatMap((catalog) => ['--catalog', catalog])];
  const command = settings.get('command');
  // The editor's own executable is a Node when asked to be, so that the user needs none.
  const server = command
    ? { command, args }
    : {
        command: process.execPath,
        args: [context.asAbsolutePath('dist/pleach.cjs'), ...args],
        options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } },
      };
  client = new LanguageClient('pleach', 'Pleach', server, { documentSelector: [{ language: 'pleach' }] });
  return client.start();
}

export function activate(context) {
  const restart = async (change) => {
    if (!change.affectsConfiguration('pleach')) return;
    await deactivate();
    await start(context);
  };
  context.subscriptions.push(workspace.onDidChangeConfiguration(restart));
  return start(context);
}

export function deactivate() {
  return client?.isRunning() ? client.stop() : undefined;
}
