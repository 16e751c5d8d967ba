/**
 * The ways in which one content model can fail another, going by the names of the children alone. What is inside
 * a child is compared in its turn, so no question here goes deeper than one level.
 */
import { ANY_ATTRIBUTES } from '../automata/attributes.js';
import { intersect, subtract } from '../automata/boolean.js';
import { expand, isNullable } from '../automata/expansion.js';
import { hasName } from '../automata/name-set.js';
import { alphabetOf } from '../automata/traverse.js';
import { ANY, altOf, element, type Item, NONE, seqOf, type TextType, type Type } from '../automata/type.js';
import { type Sample, witnessOf } from '../automata/witness.js';
import type { Name } from '../base/names.js';
import { hasString, uniteText } from '../text/text-set.js';
import { findRoute } from '../validate/routes.js';
import { covers } from './covers.js';
import { type Finding, type Speller, showString, showValues, spellNames } from './finding.js';
import { flattening, marking } from './terms.js';
import { COMMENT, ONLY_COMMENT, ONLY_WHITESPACE } from './written.js';

type Child = Exclude<Sample, { kind: 'hole' }>;

/** Each round sets one break aside and looks for the next. */
const ROUNDS = 12;
const LISTED_NAMES = 5;

const isLayout = (item: Item): boolean => item === ONLY_COMMENT || item === ONLY_WHITESPACE;

function fits(child: Child, item: Item): boolean {
  if (child.kind === 'text') return item.kind === 'text' && hasString(item.strings, child.value);
  return item.kind === 'element' && hasName(item.names, child.name);
}

const after = (state: Type, taken: (item: Item) => boolean): Type =>
  altOf(expand(state).edges.flatMap(({ item, next }) => (taken(item) ? [next] : [])));

/** What would have to come next for an element to fit: directly after it or, failing that, further on. */
function leadingTo(name: Name, state: Type): readonly Item[] {
  const direct = expand(state).edges.filter(({ next }) => expand(next).named(name).length > 0);
  return direct.length > 0 ? direct.map(({ item }) => item) : (findRoute(state, name)?.items.slice(0, 1) ?? []);
}

interface Diagnosis extends Pick<Finding, 'message' | 'question'> {
  /** The part of an outline that does not fail in this way. */
  readonly setAside: (outline: Type) => Type;
}

export class ContentComparison {
  /** Keeps only the name of each element. Equal content models have the very same outline. */
  private readonly outline = flattening((item) =>
    item.kind === 'element' ? element(item.names, ANY_ATTRIBUTES, ANY) : item,
  );

  constructor(private readonly spell: Speller) {}

  /** The children in `gone` have no counterpart at all, which the caller reports. */
  findings(old: Type, rival: Type, gone: readonly Item[]): Finding[] {
    const target = this.outline(rival);
    const dropped = new Set(gone.map(this.outline));
    let rest = this.outline(old);
    if (dropped.size > 0) rest = flattening((item) => (dropped.has(item) ? NONE : item))(rest);
    const findings: Finding[] = [];
    while (findings.length < ROUNDS && !covers(target, rest)) {
      const word = witnessOf(subtract(rest, target))?.filter((sample) => sample.kind !== 'hole');
      if (!word) break;
      const { setAside, ...words } = this.diagnose(word, target);
      if (findings.some(({ message }) => message === words.message)) break;
      findings.push({ ...words, evidence: () => intersect(old, seqOf(word.map(({ type }) => type))) });
      rest = setAside(rest);
    }
    return findings;
  }

  private diagnose(word: readonly Child[], target: Type): Diagnosis {
    let state = target;
    for (const [index, child] of word.entries()) {
      const taken = (item: Item): boolean => fits(child, item);
      const next = child.kind === 'text' && !child.proved ? NONE : after(state, taken);
      if (child.kind === 'text' && (next === NONE || (word.length === 1 && !isNullable(next)))) {
        return this.refusedText(child, target);
      }
      if (next === NONE) {
        const before = child.kind === 'element' ? leadingTo(child.name, state) : [];
        const needed = before.filter((item) => !word.some((other) => fits(other, item)));
        if (needed.length > 0) return this.missing(needed, ` before ${this.show(child)}`);
        const message = this.misplaced(child, word.slice(0, index));
        // Setting the previous child aside too spares a message for each of the others that cannot follow it.
        const pair = word.slice(Math.max(0, index - 1), index + 1);
        return { message, setAside: flattening((item) => (pair.some((own) => fits(own, item)) ? NONE : item)) };
      }
      state = next;
    }
    const { edges } = expand(state);
    const last = word.at(-1);
    const ending = edges.filter(({ next }) => isNullable(next));
    const advancing = edges.filter(({ next }) => next !== state);
    const needed = (ending.length > 0 ? ending : advancing).map(({ item }) => item);
    return this.missing(needed, last ? ` after ${this.show(last)}` : '');
  }

  private show(child: Child): string {
    return child.kind === 'text' ? 'text' : `\`${this.spell(child.name)}\``;
  }

  private misplaced(child: Child, before: readonly Child[]): string {
    const shown = this.show(child);
    const last = before.at(-1);
    if (!last) return `${shown} can no longer come first`;
    if (this.show(last) !== shown) return `${shown} can no longer follow ${this.show(last)}`;
    const run = before.length - 1 - before.findLastIndex((other) => this.show(other) !== shown);
    return run === 1 ? `${shown} can no longer be repeated` : `${shown} can now occur at most ${run} times in a row`;
  }

  private missing(needed: readonly Item[], where: string): Diagnosis {
    const elements = needed.filter((item) => item.kind === 'element');
    if (elements.length === 0) {
      const message = needed.length > 0 ? 'it can no longer be empty' : 'no content is allowed any more';
      return { message, setAside: marking((item) => (isLayout(item) ? NONE : item)) };
    }
    const names = [...new Set(elements.map((item) => `\`${spellNames(item.names, this.spell)}\``))].sort();
    const list = names.slice(0, LISTED_NAMES).join(', ') + (names.length > LISTED_NAMES ? ', …' : '');
    return {
      message: `${names.length > 1 ? `one of ${list}` : list} is now required${where}`,
      setAside: marking((item) => (needed.includes(item) ? item : NONE)),
    };
  }

  private refusedText({ value, type }: Child & { kind: 'text' }, target: Type): Diagnosis {
    const setAside = flattening((item) => (item.kind === 'text' ? NONE : item));
    const texts = alphabetOf(target).filter((item): item is TextType => item.kind === 'text' && !isLayout(item));
    if (type === ONLY_WHITESPACE || value === COMMENT) {
      const isLayoutOnly = flattening((item) => (isLayout(item) ? NONE : item));
      const message = isNullable(target)
        ? 'it must now be entirely empty, with no whitespace or comment inside'
        : 'it can no longer be empty';
      return { message, setAside: isLayoutOnly };
    }
    if (texts.length === 0) return { message: 'text is no longer allowed', setAside };
    const allowed = showValues(uniteText(texts.map(({ strings }) => strings)));
    return {
      message: `its text must now be ${allowed}, which the value ${showString(value)} is not`,
      question: `its text is always ${allowed}`,
      setAside,
    };
  }
}
