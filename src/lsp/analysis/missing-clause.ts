/**
 * Mends a filter that does not cover its input. It follows a counterexample down through the filter, and adds clauses
 * at the deepest place where they take it: to a repetition, to a choice, or to the content of an element. It repeats
 * that until no counterexample is left, so what it offers is proved.
 */
import { isSubtype, subtract } from '../../automata/boolean.js';
import { liveAlphabetOf } from '../../automata/emptiness.js';
import { hasName } from '../../automata/name-set.js';
import { alphabetOf, elementsOf } from '../../automata/traverse.js';
import { altOf, type Item, NONE, type Type } from '../../automata/type.js';
import { type Sample, type SampleElement, witnessOf } from '../../automata/witness.js';
import type { Span } from '../../base/diagnostic.js';
import { type Checked, checkProgram } from '../../check/check.js';
import { findMismatch, isSampleOf } from '../../check/print/mismatch.js';
import type { CheckOptions } from '../../check/resolve/resolution.js';
import { domainOf } from '../../core/domain.js';
import type { Expression, Shape } from '../../syntax/ast.js';
import {
  applyEdits,
  type Edit,
  errorCount,
  phrasesWithin,
  type Resolved,
  resolveNames,
  spelled,
  spellName,
  typeAt,
} from './analysis.js';
import { contentOf } from './residuals.js';

export interface Fix {
  readonly title: string;
  readonly edit: Edit;
}

type Filtering = Expression & { readonly kind: 'filter' };

/** A filter for a whole sequence of siblings, and the type of that sequence. */
interface Level {
  readonly shape: Shape;
  readonly input: Type;
}

/** With more names than this, one clause takes them all. */
const MOST_CLAUSES = 6;
const MOST_ROUNDS = 8;
/** The second has no value, so it fits where the first breaks the result type. */
const BODIES = ['()', 'error("not handled")'];

const filtersIn = ({ scope }: Resolved): Filtering[] => phrasesWithin(scope.module.declarations, 'filter');

/** A fix for the filter expression that starts at the offset, if it misses anything. */
export function missingClause(checked: Checked, offset: number, options: CheckOptions): Fix | undefined {
  const filters = filtersIn(checked);
  const index = filters.findIndex(({ span }) => span.start === offset);
  const input = index < 0 ? undefined : typeAt(checked, filters[index].input.span);
  if (!input) return undefined;
  const { source } = checked.scope.module;
  let fix: Fix | undefined;
  for (const body of BODIES) {
    const mender = new Mender(checked, index, input, body, options);
    const mended = mender.mend();
    if (mended === undefined || mended === source.text) return undefined;
    const patterns = [...mender.added].join(', ');
    fix = {
      title: `Add the missing clause${mender.added.size > 1 ? 's' : ''}: ${patterns}`,
      edit: changed(source.text, mended),
    };
    if (errorCount(checkProgram({ ...source, text: mended }, options)) < errorCount(checked)) break;
  }
  return fix;
}

function changed(before: string, after: string): Edit {
  let [start, kept] = [0, 0];
  while (start < before.length && before[start] === after[start]) start++;
  while (kept < before.length - start && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { start, end: before.length - kept, text: after.slice(start, after.length - kept) };
}

class Mender {
  readonly added = new Set<string>();
  private module: Resolved;

  /** `index` counts the module's filter expressions, and so outlasts the edits. */
  constructor(
    private readonly checked: Checked,
    private readonly index: number,
    private readonly input: Type,
    private readonly body: string,
    private readonly options: CheckOptions,
  ) {
    this.module = checked;
  }

  /** The text of the mended module. */
  mend(): string | undefined {
    for (let round = 0; round <= MOST_ROUNDS; round++) {
      const top = { shape: filtersIn(this.module)[this.index].filter, input: this.input };
      const domain = this.domain(top.shape);
      const witness = witnessOf(subtract(this.input, domain));
      if (!witness) return this.module.scope.module.source.text;
      const path = findMismatch(witness, domain, this.checked.vocabulary)?.path ?? [];
      const levels = round < MOST_ROUNDS - 1 ? this.levelsAlong(top, path) : [];
      const isTaken =
        levels.some((level) => this.widen(level, witness)) || this.attempt(top.shape, ['Any'], false, witness);
      if (!isTaken) break;
    }
    return undefined;
  }

  private domain(shape: Shape, module = this.module): Type {
    const filter = module.facts.filters.get(shape);
    return filter ? domainOf(filter) : NONE;
  }

  /** The parts of a filter that are outside its clauses and on its own level, through the module's rules too. */
  private partsOf(root: Shape): Shape[] {
    const parts = new Set([root]);
    for (const part of parts) {
      const rule = part.kind === 'reference' ? this.module.scope.shapes.get(part.name.text) : undefined;
      if (rule?.kind === 'rule') parts.add(rule.filter);
      if (part.kind === 'repeat') parts.add(part.body);
      if ('members' in part) for (const member of part.members) parts.add(member);
    }
    return [...parts];
  }

  /** The filters that the elements of the path meet, the innermost first. */
  private levelsAlong(level: Level, [outer, ...path]: readonly SampleElement[]): Level[] {
    if (!outer) return [level];
    const [content] = this.partsOf(level.shape).flatMap((part) =>
      part.kind === 'element' && hasName(this.module.scope.names(part.labels), outer.name) ? (part.content ?? []) : [],
    );
    if (!content || content.span.start === content.span.end) return [level];
    const parents = elementsOf(alphabetOf(level.input)).filter(({ names }) => hasName(names, outer.name));
    return [...this.levelsAlong({ shape: content, input: contentOf(parents) }, path), level];
  }

  /** Tries clauses for the items that the level never takes, then ones for the level as a whole. */
  private widen({ shape, input }: Level, witness: readonly Sample[]): boolean {
    const taken = altOf(alphabetOf(this.domain(shape)));
    const missed = new Set(
      liveAlphabetOf(input).flatMap((item) => (isSubtype(item, taken) ? [] : this.patternFor(item))),
    );
    const patterns = missed.size > MOST_CLAUSES || missed.has('AnyOne') ? ['AnyOne'] : [...missed].sort();
    const parts = missed.size > 0 ? this.partsOf(shape) : [];
    // A choice within `||` has no parentheses of its own, and what is added to it would go before other clauses.
    const ranked = new Set(parts.flatMap((part) => (part.kind === 'first' ? part.members : [])));
    const choices = parts.filter((part) => (part.kind === 'union' || part.kind === 'first') && !ranked.has(part));
    return (
      parts.some(
        (part) =>
          part.kind === 'repeat' &&
          this.attempt(part.body, patterns, part.body.span.start === part.span.start, witness),
      ) ||
      choices.some((choice) => this.attempt(choice, patterns, false, witness)) ||
      [patterns, ['()'], ['Any']].some((whole) => whole.length > 0 && this.attempt(shape, whole, false, witness))
    );
  }

  private patternFor(item: Item): string {
    if (item.kind === 'text') return 'Text';
    const name = item.kind === 'element' && item.names.only && spellName(item.names.only, this.module.scope);
    return name ? `${name}[Any]` : 'AnyOne';
  }

  /** Adds clauses as the last alternatives of a shape, and keeps them if the filter then takes the witness. */
  private attempt({ span }: Shape, patterns: readonly string[], enclose: boolean, witness: readonly Sample[]): boolean {
    const clauses = patterns.map((pattern) => `${separatorAfter(span)}|| ${pattern} { ${this.body} }`).join('');
    const widened = spelled(span) + clauses;
    const text = applyEdits(span.source.text, [{ ...span, text: enclose ? `(${widened})` : widened }]);
    const module = resolveNames({ ...span.source, text }, this.options);
    const { filter } = filtersIn(module)[this.index] ?? {};
    if (!filter || !isSampleOf(witness, this.domain(filter, module))) return false;
    this.module = module;
    for (const pattern of patterns) this.added.add(pattern);
    return true;
  }
}

/** Where a shape has lines of its own, so does each new clause. */
function separatorAfter({ source: { text }, start }: Span): string {
  const [, lineEnd, indent] = /(\r?\n)([ \t]*)$/.exec(text.slice(0, start)) ?? [];
  return lineEnd ? lineEnd + indent : ' ';
}
