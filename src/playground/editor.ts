/** One text pane: CodeMirror, with squiggles for diagnostics and marks for matches. */
import { closeBrackets } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { Diagnostic, Place } from '../base/diagnostic.js';
import { extentOf } from '../lsp/analysis/offsets.js';

export interface Extent {
  readonly start: number;
  readonly end: number;
}

const setMarks = StateEffect.define<DecorationSet>();
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (current, { effects, changes }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? current.map(changes),
  provide: (field) => EditorView.outerDecorations.from(field),
});

export class Editor {
  private readonly view: EditorView;

  /** Without `onChange` it is read-only. The element's `data-label` names it. */
  constructor(parent: HTMLElement, extensions: Extension, onChange?: () => void) {
    const editing = [
      history(),
      closeBrackets(),
      bracketMatching(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange?.()),
    ];
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        marks,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': parent.dataset.label ?? '', tabindex: '0' }),
        onChange ? editing : EditorView.editable.of(false),
        extensions,
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(text: string) {
    if (text !== this.text) this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  underline(diagnostics: readonly Diagnostic[]): void {
    const { text, view } = this;
    const squiggles = diagnostics.map((diagnostic) => {
      const { start, end } = extentOf(text, diagnostic);
      const { severity, message, notes = [] } = diagnostic;
      return { from: start, to: end, severity, message: [message, ...notes].join('\n') };
    });
    view.dispatch(setDiagnostics(view.state, squiggles));
  }

  mark(extents: readonly Extent[], chosen?: Extent): void {
    const ranges = extents
      .filter(({ start, end }) => start < end && end <= this.view.state.doc.length)
      .map((extent) =>
        Decoration.mark({ class: extent === chosen ? 'match chosen' : 'match' }).range(extent.start, extent.end),
      );
    this.view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
  }

  reveal(place: Place): void {
    const { start, end } = extentOf(this.text, place);
    this.view.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
    this.view.focus();
  }
}
