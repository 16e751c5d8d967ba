import { stateOf } from '../automata/dfa.js';
import { expectedAt } from '../check/print/mismatch.js';
import { printAttributes, printType } from '../check/print/type.js';
import { printName, printNames, type Vocabulary } from '../check/print/vocabulary.js';
import type { Hedge } from '../runtime/hedge.js';
import type { Derivation } from './derive.js';
import type { RuleName } from './rules.js';
import { ground, type Problem, type Term, unknownsIn } from './terms.js';

export interface ExplainedStep {
  /** The rule's name in the paper, and its title. */
  readonly rule: RuleName;
  readonly title: string;
  /** `x ↦ a[x.1], x.2` */
  readonly substitution: string | undefined;
  /** What is left to match; empty when done. */
  readonly problem: string;
}

export interface ExplainedDerivation {
  readonly problem: string;
  /** The type of each variable in `problem`. */
  readonly types: Readonly<Record<string, string>>;
  readonly steps: readonly ExplainedStep[];
}

const TITLES: Readonly<Record<RuleName, string>> = {
  e: 'removal of the empty sequence',
  d: 'decomposition',
  p: 'projection',
  i: 'imitation',
  tb: 'partial binding',
  td: 'decomposition by type',
};

const WIDTH = 60;

export class TermPrinter {
  constructor(private readonly vocabulary: Vocabulary) {}

  hedge(hedge: Hedge): string {
    return this.term(ground(hedge));
  }

  private term(term: readonly Term[], empty = '()'): string {
    return term.map((part) => this.part(part)).join(', ') || empty;
  }

  private part(part: Term): string {
    const { vocabulary } = this;
    const tag = (name: string, attributes: readonly string[], content: readonly Term[]): string =>
      `${name}[${[...attributes, this.term(content, '')].filter((text) => text).join(', ')}]`;
    switch (part.kind) {
      case 'hole':
        return '□';
      case 'unknown':
        return (
          part.unknown.name +
          (part.args.length > 0
            ? `(${part.args.map((arg) => (arg.length > 1 ? `(${this.term(arg)})` : this.term(arg))).join(', ')})`
            : '')
        );
      case 'label':
        return tag(
          printNames(part.item.names, vocabulary),
          part.attributes.map(({ name, pattern }) => `@${printName(name, vocabulary, true)}[${this.term(pattern)}]`),
          part.content,
        );
      case 'tree': {
        const { node } = part;
        if (node.kind === 'text') return JSON.stringify(node.value);
        return tag(
          printName(node.name, vocabulary),
          node.attributes.map(({ name, value }) => `@${printName(name, vocabulary, true)}[${JSON.stringify(value)}]`),
          part.content,
        );
      }
    }
  }

  private short(term: readonly Term[]): string {
    const text = this.term(term);
    return text.length > WIDTH ? `${text.slice(0, WIDTH - 1)}…` : text;
  }

  private problem(problem: Problem): string {
    const shown = problem.slice(0, 3).map(({ value, pattern }) => `${this.short(value)} ≈ ${this.short(pattern)}`);
    return [...shown, ...(problem.length > 3 ? ['…'] : [])].join('; ');
  }

  derivation({ problem, steps }: Derivation): ExplainedDerivation {
    const unknowns = problem.flatMap(({ pattern }) => unknownsIn(pattern));
    return {
      problem: this.problem(problem),
      types: Object.fromEntries(unknowns.map(({ name, type }) => [name, printType(type, this.vocabulary, WIDTH)])),
      steps: steps.map(({ rule, substitution, problem }) => ({
        rule,
        title: TITLES[rule],
        substitution: substitution && `${substitution.unknown.name} ↦ ${this.short(substitution.term)}`,
        problem: this.problem(problem),
      })),
    };
  }

  /** Why no rule applies to the last problem. */
  reason({ problem, steps }: Derivation): string {
    const [{ value, pattern }] = steps.at(-1)?.problem ?? problem;
    const [head] = pattern;
    const found = value.length > 0 ? `the value has ${this.short(value.slice(0, 1))}` : 'the value has ended';
    if (!head) return `the pattern has ended, but ${found}`;
    if (head.kind === 'unknown')
      return `${head.unknown.name} needs ${expectedAt(stateOf([head.unknown.type]), undefined, this.vocabulary)}, but ${found}`;
    if (head.kind !== 'label') return `a repeated variable needs ${this.short([head])} here, but ${found}`;
    const attributes = printAttributes(head.item.attributes, this.vocabulary).filter((text) => text !== '@..');
    return `the pattern needs <${printNames(head.item.names, this.vocabulary)}>${attributes.length > 0 ? ` with ${attributes.join(', ')}` : ''}, but ${found}`;
  }
}
