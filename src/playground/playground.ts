/** The editors, and the cycle of checking and running that each change starts. */
import { xml } from '@codemirror/lang-xml';
import type { Diagnostic, Place } from '../base/diagnostic.js';
import { assistance } from './assistance.js';
import { button, byId, type Child, fill, h } from './dom.js';
import { Editor } from './editor.js';
import { INPUT, PROGRAM, schemaFileOf } from './files.js';
import { PROGRAM_COLOURS, SCHEMA_COLOURS, XML_COLOURS } from './highlight.js';
import { Matches } from './matches.js';
import type { State } from './state.js';
import { Superseded, Thread, TimedOut } from './thread.js';
import { problemView, remark, typesView } from './views.js';
import type { Outcome, Verdict } from './work.js';

/** Milliseconds without typing before the work starts. */
const PAUSE = 200;
/** Seconds. A run is cut short soon, since an endless one may fill the memory; the user can ask for more. */
const [CHECKING, RUNNING, RUNNING_LONGER] = [30, 3, 60];

const hasErrors = (diagnostics: readonly Diagnostic[]): boolean =>
  diagnostics.some(({ severity }) => severity === 'error');

export class Playground {
  private readonly changed = (): void => {
    this.thread.stop();
    this.setStatus('busy', 'Working…');
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.onChange(this.state);
      this.matches.search(this.state);
      this.evaluate(RUNNING);
    }, PAUSE);
  };
  private readonly program = new Editor(byId('program'), [PROGRAM_COLOURS, assistance(() => this.state)], this.changed);
  private readonly schema = new Editor(byId('schema'), SCHEMA_COLOURS, this.changed);
  private readonly input = new Editor(byId('input'), [xml(), XML_COLOURS], this.changed);
  private readonly output = new Editor(byId('output'), [xml(), XML_COLOURS]);
  private readonly pattern = byId<HTMLInputElement>('pattern');
  private readonly matches = new Matches(this.input);
  private readonly thread = new Thread();
  private parameters: State['parameters'] = {};
  /** What the parameters' fields were made for. Making them again would take the focus from one. */
  private fields = '';
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onChange: (state: State) => void) {
    this.pattern.addEventListener('input', this.changed);
  }

  get state(): State {
    const { program, schema, input, pattern, parameters } = this;
    return { program: program.text, schema: schema.text, input: input.text, pattern: pattern.value, parameters };
  }

  set state({ program, schema, input, pattern, parameters }: State) {
    this.program.text = program;
    this.schema.text = schema;
    this.input.text = input;
    this.pattern.value = pattern;
    this.parameters = parameters;
    this.fields = '';
    this.changed();
  }

  private editorOf({ file }: Place): Editor {
    return file === PROGRAM ? this.program : file === INPUT ? this.input : this.schema;
  }

  private readonly reveal = (place: Place): void => this.editorOf(place).reveal(place);

  private setStatus(kind: 'busy' | 'good' | 'bad', text: string): void {
    Object.assign(byId('status'), { className: kind, textContent: text });
  }

  private async evaluate(seconds: number): Promise<void> {
    fill(byId('schema-file'), schemaFileOf(this.program.text) ?? 'import a file to use it');
    try {
      const verdict = await this.thread.do('check', [this.state], CHECKING);
      fill(byId('types'), typesView(verdict.inferred, this.reveal));
      if (hasErrors(verdict.diagnostics))
        return this.show('Not proved', { diagnostics: verdict.diagnostics, files: [] });
      this.showParameters(verdict.parameters);
      const { diagnostics, files } = await this.thread.do('run', [this.state], seconds);
      this.show(files.length > 0 ? 'Proved' : 'The run failed', {
        diagnostics: [...verdict.diagnostics, ...diagnostics],
        files,
      });
    } catch (error) {
      if (error instanceof Superseded) return;
      const longer = (): void => {
        this.setStatus('busy', 'Working…');
        this.evaluate(RUNNING_LONGER);
      };
      const reason =
        error instanceof TimedOut
          ? remark('This was stopped, since it may never end. ', button('', longer, 'Give it a minute'))
          : remark(`Pleach itself failed: ${(error as Error).message}`);
      this.show('Stopped', { diagnostics: [], files: [] }, reason);
    }
  }

  private showParameters(parameters: Verdict['parameters'] = []): void {
    if (this.fields === JSON.stringify(parameters)) return;
    this.fields = JSON.stringify(parameters);
    const values = new Map(Object.entries(this.parameters));
    const labels = parameters.map(({ name, type }) => {
      const field = Object.assign(h('input', ''), {
        value: values.get(name) ?? '',
        placeholder: type,
        spellcheck: false,
      });
      field.addEventListener('input', () => {
        this.parameters = { ...this.parameters, [name]: field.value };
        this.changed();
      });
      return h('label', '', name, field);
    });
    fill(byId('parameters'), ...labels);
  }

  private show(status: string, { diagnostics, files }: Outcome, reason?: Child): void {
    this.setStatus(files.length > 0 ? 'good' : 'bad', status);
    for (const editor of [this.program, this.schema, this.input])
      editor.underline(diagnostics.filter((diagnostic) => this.editorOf(diagnostic) === editor));
    fill(byId('problems'), reason, ...diagnostics.map((diagnostic) => problemView(diagnostic, this.reveal)));
    byId('results').classList.toggle('failed', files.length === 0);
    this.output.text = files.map(({ name, text }) => (name === undefined ? text : `\n── ${name} ──\n${text}`)).join('');
    // The base keeps links to fragments inside the preview.
    const page = `<base href="about:srcdoc">${files[0]?.text ?? ''}`;
    const preview = byId<HTMLIFrameElement>('preview');
    if (preview.srcdoc !== page) preview.srcdoc = page;
  }
}
