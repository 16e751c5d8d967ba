/** The language server: hands each request to `analysis`, and keeps the diagnostics of open programs current. */
import * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BudgetExceeded, withBudget } from '../base/budget.js';
import { type Diagnostic, PleachError, type Span } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import type { Checked } from '../check/check.js';
import { isError } from '../check/report.js';
import { diagnosticsOf } from '../cli/report.js';
import { format } from '../syntax/format.js';
import { complete } from './analysis/completion.js';
import { hoverAt } from './analysis/hover.js';
import { missingClause } from './analysis/missing-clause.js';
import { extentOf } from './analysis/offsets.js';
import { Refusal, renamable, rename, usesOf } from './analysis/rename.js';
import { definitionsAt, keyOf, useAt } from './analysis/symbols.js';
import { completionList, diagnosticsFor, rangeOf, textEdit } from './convert.js';
import { isProgram, locationOf, type Settings, Workspace } from './workspace.js';

/** Milliseconds: the pause in typing that starts a check, and the time between looks at the files on disk. */
const PAUSE = 120;
const POLL = 700;

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  completionProvider: { triggerCharacters: ['/', '@', '[', '.', ':'] },
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  documentFormattingProvider: true,
};

interface Request {
  readonly textDocument: lsp.TextDocumentIdentifier;
}

export class Server {
  private readonly documents = new lsp.TextDocuments(TextDocument);
  private readonly workspace: Workspace;
  private timer: NodeJS.Timeout | undefined;
  private snippets = false;

  constructor(
    private readonly connection: lsp.Connection,
    private readonly settings: Settings,
  ) {
    this.workspace = new Workspace(settings);
  }

  listen(): void {
    const { connection, documents, workspace } = this;
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
      this.snippets = capabilities.textDocument?.completion?.completionItem?.snippetSupport === true;
      workspace.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(locationOf);
      return { capabilities: CAPABILITIES, serverInfo: { name: 'pleach' } };
    });
    documents.onDidChangeContent(({ document }) => {
      workspace.update(document.uri, document);
      this.schedule();
    });
    documents.onDidClose(({ document: { uri } }) => {
      workspace.update(uri);
      connection.sendDiagnostics({ uri, diagnostics: [] });
      this.schedule();
    });
    // Schemas often lie outside the folders that a client watches, and not every client watches any.
    setInterval(() => this.refresh(), POLL).unref();

    connection.onHover(this.answering((request, document) => this.hover(request, document)));
    connection.onDefinition(this.answering((request, document) => this.definition(request, document)));
    connection.onReferences(this.answering((request, document) => this.references(request, document)));
    connection.onCompletion(this.answering((request, document) => this.completion(request, document)));
    connection.onPrepareRename(
      this.answering(({ position }, document) =>
        rangeOf(renamable(this.check(document), document.offsetAt(position)).span),
      ),
    );
    connection.onRenameRequest(this.answering((request, document) => this.rename(request, document)));
    connection.onCodeAction(this.answering((request, document) => this.fixes(request, document)));
    connection.onDocumentFormatting(this.answering((_, document) => this.format(document)));
    documents.listen(connection);
    connection.listen();
  }

  private refresh(): void {
    if (this.workspace.refresh()) this.schedule();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.workspace.refresh();
      for (const document of this.documents.all().filter(isProgram)) this.publish(document);
    }, PAUSE);
  }

  private publish(document: TextDocument): void {
    const { uri, version } = document;
    const source = this.workspace.source(locationOf(uri));
    let diagnostics: lsp.Diagnostic[];
    try {
      const checked = this.check(document);
      diagnostics = diagnosticsFor(source, checked.diagnostics, checked.scope, this.workspace);
    } catch (error) {
      diagnostics = diagnosticsFor(source, diagnosticsOf(error, source.file), undefined, this.workspace);
    }
    this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  /** A broken program or schema is no failure of a request: the diagnostics tell of it, and the answer is empty. */
  private answering<R extends Request, Answer>(
    answer: (request: R, document: TextDocument) => Answer | undefined,
  ): (request: R) => Answer | null {
    return (request) => {
      const document = this.documents.get(request.textDocument.uri);
      if (!document || !isProgram(document)) return null;
      this.refresh();
      try {
        return withBudget(this.settings.limits.states, () => answer(request, document)) ?? null;
      } catch (error) {
        if (error instanceof PleachError || error instanceof BudgetExceeded) return null;
        throw error instanceof Refusal ? new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message) : error;
      }
    };
  }

  private check({ uri }: TextDocument): Checked {
    return this.workspace.check(uri);
  }

  /** A standard module is in no file. */
  private locations(spans: readonly Span[]): lsp.Location[] {
    return spans
      .filter(({ source }) => !source.file.startsWith('std:'))
      .map((span) => ({ uri: this.workspace.uriOf(span.source.file), range: rangeOf(span) }));
  }

  private hover({ position }: lsp.HoverParams, document: TextDocument): lsp.Hover | undefined {
    const hover = hoverAt(this.check(document), document.offsetAt(position));
    if (!hover) return undefined;
    const value = [`\`\`\`pleach\n${hover.code}\n\`\`\``, hover.comment].filter(Boolean).join('\n\n');
    return { contents: { kind: lsp.MarkupKind.Markdown, value }, range: rangeOf(hover.span) };
  }

  private definition({ position }: lsp.DefinitionParams, document: TextDocument): lsp.Location[] {
    return this.locations(definitionsAt(this.check(document), document.offsetAt(position)));
  }

  private references({ position, context }: lsp.ReferenceParams, document: TextDocument): lsp.Location[] | undefined {
    const use = useAt(this.check(document), document.offsetAt(position));
    if (!use) return undefined;
    const { target } = use;
    const spans = usesOf(target, this.workspace.project(use).modules);
    return this.locations(spans.filter((span) => context.includeDeclaration || keyOf(span) !== keyOf(target)));
  }

  private completion({ position }: lsp.CompletionParams, document: TextDocument): lsp.CompletionList | undefined {
    const source = this.workspace.source(locationOf(document.uri));
    const completion = complete(source, document.offsetAt(position), this.workspace.options);
    return completion && completionList(source, completion, this.snippets);
  }

  private rename({ position, newName }: lsp.RenameParams, document: TextDocument): lsp.WorkspaceEdit {
    const use = renamable(this.check(document), document.offsetAt(position));
    const changes: Record<string, lsp.TextEdit[]> = {};
    for (const { uri, range } of this.locations(rename(use.target, newName, this.workspace.project(use)))) {
      changes[uri] ??= [];
      changes[uri].push({ range, newText: newName });
    }
    return { changes };
  }

  private fixes({ range }: lsp.CodeActionParams, document: TextDocument): lsp.CodeAction[] {
    const checked = this.check(document);
    const { source } = checked.scope.module;
    const errors = new Map<number, Diagnostic[]>();
    for (const error of checked.diagnostics.filter((found) => isError(found) && found.file === source.file)) {
      const { start, end } = extentOf(source.text, error);
      const isAsked = document.offsetAt(range.start) <= end && start <= document.offsetAt(range.end);
      if (isAsked) cached(errors, start, () => []).push(error);
    }
    return [...errors].flatMap(([start, diagnostics]): lsp.CodeAction | [] => {
      const fix = missingClause(checked, start, this.workspace.options);
      if (!fix) return [];
      return {
        title: fix.title,
        kind: lsp.CodeActionKind.QuickFix,
        isPreferred: true,
        diagnostics: diagnosticsFor(source, diagnostics, checked.scope, this.workspace),
        edit: { changes: { [document.uri]: [textEdit(source, fix.edit)] } },
      };
    });
  }

  private format(document: TextDocument): lsp.TextEdit[] {
    const source = { file: document.uri, text: document.getText() };
    const text = format(source, this.settings.limits);
    return text === source.text ? [] : [textEdit(source, { start: 0, end: source.text.length, text })];
  }
}
