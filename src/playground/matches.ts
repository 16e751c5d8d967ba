/** The matches of the pattern: marked in the input, listed, and one of them derived. */
import type { Match } from '../api/find.js';
import { extentOf } from '../lsp/analysis/offsets.js';
import { byId, fill, h } from './dom.js';
import type { Editor, Extent } from './editor.js';
import type { State } from './state.js';
import { Superseded, Thread } from './thread.js';
import { derivationsView, matchButton, remark } from './views.js';

const SECONDS = 10;

export class Matches {
  private readonly panel = byId('matches');
  private readonly count = byId('match-count');
  private thread: Thread | undefined;

  constructor(private readonly input: Editor) {}

  async search(state: State): Promise<void> {
    this.thread?.stop();
    if (state.pattern.trim() === '') {
      this.showNone(
        'Type a pattern above the input, such as `~[@id[String as id], Any]`, to see where and how it matches.',
      );
      return;
    }
    this.thread ??= new Thread();
    const { thread } = this;
    await this.guarded(async () => {
      const { count, matches, hint, diagnostics } = await thread.do('find', [state], SECONDS);
      if (diagnostics.length > 0)
        this.showNone([diagnostics[0].message, ...(diagnostics[0].notes ?? [])].join('. '), '!');
      else if (count === 0) this.showNone(`Nothing matches${hint ? `: ${hint}` : '.'}`, '0');
      else {
        fill(this.count, String(count));
        await this.choose(thread, state, matches, 0);
      }
    });
  }

  private async guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof Superseded)) this.showNone(`The search was given up. ${(error as Error).message}`, '!');
    }
  }

  private showNone(reason: string, count = ''): void {
    this.input.mark([]);
    fill(this.count, count);
    fill(this.panel, remark(reason));
  }

  private async choose(thread: Thread, state: State, matches: readonly Match[], chosen: number): Promise<void> {
    const extents = matches.map((match): Extent => {
      const { start } = extentOf(state.input, { ...match, file: '' });
      return { start, end: start + match.text.length };
    });
    this.input.mark(extents, extents[chosen]);
    const buttons = matches.map((match, i) =>
      matchButton(match, i === chosen, () => this.guarded(() => this.choose(thread, state, matches, i))),
    );
    const derivation = h('div', '');
    fill(this.panel, h('div', 'chips', ...buttons), derivation);
    const explanation = await thread.do('explain', [state, matches[chosen].text], SECONDS);
    fill(derivation, ...('problem' in explanation ? [remark(explanation.problem)] : derivationsView(explanation)));
  }
}
