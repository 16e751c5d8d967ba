/** The worker's answers as parts of the page. */
import type { Match } from '../api/find.js';
import type { Diagnostic, Place } from '../base/diagnostic.js';
import { renderPlace } from '../base/render.js';
import type { Inferred } from '../check/check.js';
import type { Explanation } from '../explain/explain.js';
import { button, type Child, h } from './dom.js';

type Reveal = (place: Place) => void;

const COUNTEREXAMPLE = /^(it can be|it misses): (.*)$/s;

/** Messages put code between backquotes. */
const prose = (text: string): Child[] => text.split('`').map((part, i) => (i % 2 === 1 ? h('code', '', part) : part));

export const remark = (text: string, ...more: Child[]): HTMLElement => h('p', 'remark', ...prose(text), ...more);

export function problemView(diagnostic: Diagnostic, reveal: Reveal): HTMLElement {
  const { severity, message, notes = [] } = diagnostic;
  const noteView = (note: string): HTMLElement => {
    const [, lead, value] = COUNTEREXAMPLE.exec(note) ?? [];
    return value ? h('p', '', `${lead}:`, h('code', 'counterexample', value)) : h('p', '', ...prose(note));
  };
  return h(
    'article',
    `problem ${severity}`,
    h(
      'header',
      '',
      h('b', '', severity),
      button('place', () => reveal(diagnostic), renderPlace(diagnostic)),
    ),
    h('h3', '', ...prose(message)),
    ...notes.map(noteView),
  );
}

export function typesView(inferred: readonly Inferred[], reveal: Reveal): HTMLElement {
  if (inferred.length === 0) return remark('The types of variables, filters and loops appear here.');
  const row = (found: Inferred): HTMLElement =>
    h(
      'tr',
      '',
      h(
        'td',
        '',
        button('place', () => reveal(found), `${found.line}:${found.column}`),
      ),
      h('th', '', found.name),
      h('td', '', found.type),
    );
  return h('table', 'listing', ...inferred.map(row));
}

export function matchButton({ line, column, text }: Match, isChosen: boolean, choose: () => void): HTMLElement {
  const view = button('chip', choose, h('span', 'place', `${line}:${column}`), text.slice(0, 60).replace(/\s+/g, ' '));
  view.ariaPressed = String(isChosen);
  return view;
}

export function derivationsView({ derivations, truncated }: Explanation): Child[] {
  const views = derivations.map(({ problem, steps, bindings }, i) =>
    h(
      'section',
      'derivation',
      h('h3', '', derivations.length > 1 ? `Derivation ${i + 1}` : 'Derivation'),
      h(
        'table',
        'listing',
        ...Object.entries(bindings).map(([name, value]) => h('tr', '', h('th', '', name), h('td', '', value))),
      ),
      h('code', '', problem),
      h(
        'ol',
        '',
        ...steps.map(({ rule, title, substitution, problem: rest }) =>
          h(
            'li',
            '',
            h('b', '', rule),
            h('span', '', title, substitution && h('code', '', substitution)),
            h('code', '', rest || 'done'),
          ),
        ),
      ),
    ),
  );
  return [...views, truncated && remark('There are more derivations.')];
}
