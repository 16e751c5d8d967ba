/** A small editor: a real client connection to the real command. In a text, `‸` marks the caret. */
import { pathToFileURL } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import * as lsp from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { sandbox } from '../support/sandbox.js';

export async function editor(files: Record<string, string> = {}, capabilities: lsp.ClientCapabilities = {}) {
  const box = sandbox(files);
  const server = box.start('lsp', '--stdio');
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  const exited = new Promise((resolve) => server.on('exit', resolve));
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  const published = new Map<string, lsp.PublishDiagnosticsParams>();
  const documents = new Map<string, TextDocument>();
  const uriOf = (name: string) => pathToFileURL(box.path(name)).href;
  connection.onNotification(
    lsp.PublishDiagnosticsNotification.type,
    (params) => void published.set(params.uri, params),
  );
  connection.listen();
  await connection.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: uriOf('.'), capabilities });
  await connection.sendNotification(lsp.InitializedNotification.type, {});

  const documentAt = (uri: string) =>
    documents.get(uri) ?? TextDocument.create(uri, '', 0, box.read(decodeURI(uri.slice(uriOf('.').length + 1))));

  /** Opens or changes a document without saving it. Gives the parameters of a request at the caret. */
  async function type(marked: string, name = 'main.pleach') {
    const [uri, text] = [uriOf(name), marked.replace('‸', '')];
    const version = (documents.get(uri)?.version ?? 0) + 1;
    const document = TextDocument.create(uri, 'pleach', version, text);
    documents.set(uri, document);
    await (version === 1
      ? connection.sendNotification('textDocument/didOpen', {
          textDocument: { uri, languageId: 'pleach', version, text },
        })
      : connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        }));
    return { textDocument: { uri }, position: document.positionAt(marked.indexOf('‸')) };
  }

  return {
    box,
    connection,
    exited,
    uriOf,
    type,
    ask: async (method: string, marked: string, more = {}) =>
      connection.sendRequest(`textDocument/${method}`, { ...(await type(marked)), ...more }),
    /** Waits until the current version of the document has that many diagnostics. */
    diagnostics: (count: number, name = 'main.pleach') =>
      vi.waitUntil(
        () => {
          const { version, diagnostics } = published.get(uriOf(name)) ?? {};
          return version === documents.get(uriOf(name))?.version && diagnostics?.length === count && diagnostics;
        },
        { interval: 10, timeout: 60_000 },
      ),
    textAt: ({ uri, range }: lsp.Location) => documentAt(uri).getText(range),
    edited: (name: string, edits: lsp.TextEdit[]) => TextDocument.applyEdits(documentAt(uriOf(name)), edits),
  };
}

export const SHELF = `<!ELEMENT shelf (label, (book | map)*, note?)>
<!ELEMENT label (#PCDATA)>
<!ELEMENT note (#PCDATA)>
<!ELEMENT map EMPTY>
<!ELEMENT book (title, author+, year?)>
<!ATTLIST book lang (en | fr) #IMPLIED id CDATA #REQUIRED>
<!ELEMENT title (#PCDATA)>
<!ELEMENT author (#PCDATA)>
<!ELEMENT year (#PCDATA)>
`;

export const HEAD = `import "shelf.dtd" as s
type Page = page[@theme["dark" | "light"]?, head[String], (list[item[String]+] | rule[])*]
`;
