/** Completion and hover in the program's editor, by the language server's own analysis. */
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import type { Suggestion } from '../lsp/analysis/completion.js';
import { h } from './dom.js';
import type { State } from './state.js';
import { Thread } from './thread.js';

const SECONDS = 10;

function optionFor({ label, kind, detail, brackets, declaration }: Suggestion): Completion {
  return {
    label,
    detail,
    type: kind,
    boost: ['element', 'attribute', 'value'].includes(kind) ? 50 : 0,
    apply(view, _, from, to) {
      const heading = declaration ? [{ from: declaration.start, insert: declaration.text }] : [];
      const anchor = from + (declaration?.text.length ?? 0) + label.length + (brackets ? 1 : 0);
      view.dispatch({ changes: [...heading, { from, to, insert: label + (brackets ?? '') }], selection: { anchor } });
    },
  };
}

/** It has a thread of its own, so that it neither waits for a run nor ends one. A failure only means no help. */
export function assistance(current: () => State): Extension {
  let thread: Thread | undefined;
  const helper = (): Thread => {
    thread ??= new Thread();
    return thread;
  };
  const suggest = async (context: CompletionContext): Promise<CompletionResult | null> => {
    if (!context.explicit && !context.matchBefore(/[\p{L}/@[.:]/u)) return null;
    const found = await helper()
      .do('complete', [current(), context.pos], SECONDS)
      .catch(() => undefined);
    return found ? { from: found.start, options: found.suggestions.map(optionFor), validFor: /^[\p{L}\d_-]*$/u } : null;
  };
  const describe = hoverTooltip(async (_, offset) => {
    const found = await helper()
      .do('hover', [current(), offset], SECONDS)
      .catch(() => undefined);
    return found ? { pos: found.start, end: found.end, create: () => ({ dom: h('code', 'hover', found.code) }) } : null;
  });
  return [autocompletion({ override: [suggest], icons: false }), describe];
}
