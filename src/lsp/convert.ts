/** From the checker's terms to the protocol's. */
import * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic, Source, Span } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import { type Import, ModuleScope } from '../check/resolve/module-scope.js';
import { type Edit, phrasesWithin } from './analysis/analysis.js';
import type { Completion, Suggestion } from './analysis/completion.js';
import { extentOf } from './analysis/offsets.js';
import type { Workspace } from './workspace.js';

const KINDS: Record<Suggestion['kind'], lsp.CompletionItemKind> = {
  element: lsp.CompletionItemKind.Field,
  attribute: lsp.CompletionItemKind.Property,
  value: lsp.CompletionItemKind.EnumMember,
  variable: lsp.CompletionItemKind.Variable,
  function: lsp.CompletionItemKind.Function,
  type: lsp.CompletionItemKind.Class,
  keyword: lsp.CompletionItemKind.Keyword,
};

const documents = new WeakMap<Source, TextDocument>();

export function rangeOf({ source, start, end }: Span): lsp.Range {
  const document = cached(documents, source, () => TextDocument.create('', '', 0, source.text));
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function textEdit(source: Source, { start, end, text }: Edit): lsp.TextEdit {
  return { range: rangeOf({ source, start, end }), newText: text };
}

export function completionList(source: Source, completion: Completion, snippets: boolean): lsp.CompletionList {
  const items = completion.suggestions.map(
    ({ label, kind, detail, brackets, declaration }, rank): lsp.CompletionItem => {
      const snippet = snippets && brackets && `${label}${brackets[0]}$0${brackets[1]}`;
      return {
        label,
        kind: KINDS[kind],
        detail,
        sortText: String(rank).padStart(5, '0'),
        textEdit: textEdit(source, { ...completion, text: snippet || label }),
        insertTextFormat: snippet ? lsp.InsertTextFormat.Snippet : lsp.InsertTextFormat.PlainText,
        additionalTextEdits: declaration && [textEdit(source, declaration)],
      };
    },
  );
  return { isIncomplete: false, items };
}

function reaches(from: Import, file: string): boolean {
  if (!(from instanceof ModuleScope)) return from?.file === file;
  return from.module.source.file === file || [...from.imports.values()].some((inner) => reaches(inner, file));
}

/** The import through which a file was read. One that failed has no file to tell by. */
function importOf(scope: ModuleScope, file: string): Span | undefined {
  const imports = phrasesWithin(scope.module.declarations, 'import');
  const through = (test: (from: Import) => boolean): Span | undefined =>
    imports.find(({ alias }) => test(scope.imports.get(alias.text)))?.pathSpan;
  return through((from) => reaches(from, file)) ?? through((from) => !from) ?? imports[0]?.pathSpan;
}

/** An error in another file is shown at the import that leads to it. That file's warnings are its own business. */
export function diagnosticsFor(
  source: Source,
  diagnostics: readonly Diagnostic[],
  scope: ModuleScope | undefined,
  workspace: Workspace,
): lsp.Diagnostic[] {
  return diagnostics.flatMap((diagnostic): lsp.Diagnostic | [] => {
    const { file, line, severity, notes = [] } = diagnostic;
    const message = [diagnostic.message, ...notes].join('\n');
    const common = {
      source: 'pleach',
      severity: severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    };
    if (file === source.file)
      return { ...common, range: rangeOf({ source, ...extentOf(source.text, diagnostic) }), message };
    if (severity === 'warning') return [];
    const start = { line: Math.max(0, line - 1), character: Math.max(0, diagnostic.column - 1) };
    const location = { uri: workspace.uriOf(file), range: { start, end: start } };
    return {
      ...common,
      range: rangeOf((scope && importOf(scope, file)) ?? { source, start: 0, end: 0 }),
      message: `${file.slice(file.lastIndexOf('/') + 1)}:${line}: ${message}`,
      relatedInformation: [{ location, message: diagnostic.message }],
    };
  });
}
