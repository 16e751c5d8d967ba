/** The two things that the checker proves, and what it says when it cannot: that a value fits, and that a filter covers. */
import { subtract } from '../automata/boolean.js';
import { holesIn } from '../automata/emptiness.js';
import { type NameSet, NO_NAME } from '../automata/name-set.js';
import { altOf, ElementType, NONE, type Type } from '../automata/type.js';
import { isProved, type Sample, witnessOf } from '../automata/witness.js';
import type { Span } from '../base/diagnostic.js';
import { describeMismatch, findMismatch, type Mismatch, printPath } from './print/mismatch.js';
import { printSample } from './print/sample.js';
import { printType } from './print/type.js';
import type { Vocabulary } from './print/vocabulary.js';
import { plural, type Report } from './report.js';
import { BROKEN, mentions } from './resolve/types.js';
import type { Sort } from './sort.js';

/** A type that a value must have, and why. */
export interface Demand {
  readonly type: Type;
  /** "the result of `f`" */
  readonly role: string;
  readonly hint?: string;
  /** The hint says it better than a list of what the type allows. */
  readonly terse?: boolean;
}

/** The way back from the outputs of a filter to its inputs. */
export interface Origin {
  /** Whether those inputs give the output, rather than might. */
  readonly certain: boolean;
  inputsFor(output: readonly Sample[], passing: boolean): Type;
}

/** The constructor in the program that made each element type. */
const constructors = new WeakMap<Type, Span>();

/** The type of a constructor. It is not interned, so that a counterexample can be traced to `span`. */
export function construct(names: NameSet, { attributes, content }: Sort, span: Span): Type {
  if (names === NO_NAME || content === NONE) return NONE;
  const types = attributes.map((record) => new ElementType(names, record, content, undefined));
  for (const type of types) constructors.set(type, span);
  return altOf(types);
}

export const isBroken = (type: Type): boolean => mentions(type, (term) => term === BROKEN);

/** The innermost constructor within `span` that made an element on the way to the fault. */
function culprit(mismatch: Mismatch | undefined, span: Span): Span {
  for (const { type } of mismatch?.path.toReversed() ?? []) {
    for (let outer: ElementType | undefined = type; outer; outer = outer.within) {
      const made = constructors.get(outer);
      if (made?.source === span.source && made.start >= span.start && made.end <= span.end) return made;
    }
  }
  return span;
}

/** Gives the value that does not fit, if there is one. */
export function proveFit(
  type: Type,
  demand: Demand,
  span: Span,
  vocabulary: Vocabulary,
  report: Report,
  origin?: Origin,
): Sample[] | undefined {
  const { role, hint } = demand;
  const [holes, wanted] = [holesIn(type), holesIn(demand.type)];
  const witness =
    holes >= 0 && wanted >= 0 && holes !== wanted ? witnessOf(type) : witnessOf(subtract(type, demand.type));
  if (!witness || isBroken(demand.type)) return undefined;
  const target = printType(demand.type, vocabulary, 80);
  const example = `it can be: ${printSample(witness, vocabulary)}`;
  if (wanted >= 0 && holes !== wanted) {
    report.error(
      span,
      `${role} must be ${target}, with ${plural(wanted, 'hole')}, but this has ${plural(holes, 'hole')}`,
      example,
    );
  } else if (isProved(witness)) {
    const mismatch = findMismatch(witness, demand.type, vocabulary);
    const input = origin?.certain && witnessOf(origin.inputsFor(witness, false));
    report.error(
      culprit(mismatch, span),
      `${role} does not always fit ${target}`,
      example,
      ...(mismatch && !demand.terse ? describeMismatch(mismatch, vocabulary) : []),
      input && `that comes from the input: ${printSample(input, vocabulary)}`,
      hint,
    );
  } else {
    report.error(
      span,
      `it is not proved that ${role} fits ${target}`,
      `inclusion is not decided for the text in: ${printSample(witness, vocabulary)}`,
      'check it at run time with `validate … with …`',
    );
  }
  return witness;
}

export function proveCover(input: Type, domain: Type, span: Span, vocabulary: Vocabulary, report: Report): void {
  const witness = witnessOf(subtract(input, domain));
  if (!witness) return;
  const mismatch = findMismatch(witness, domain, vocabulary);
  const where = mismatch?.path.length ? `at ${printPath(mismatch.path, vocabulary)}: ` : '';
  const notes = [
    `it misses: ${printSample(witness, vocabulary)}`,
    mismatch &&
      `${where}${mismatch.problem.replace('is not allowed', 'is not matched')}; the filter expects ${mismatch.expected}`,
    mismatch?.hint,
  ];
  const message = isProved(witness)
    ? 'this filter does not cover its input'
    : 'it is not proved that this filter covers its input';
  report.error(span, message, ...notes);
}
