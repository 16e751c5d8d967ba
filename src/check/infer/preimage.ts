/** From an output that breaks the result type back to inputs that give it: the filter's product, run backwards. */
import { ANY_ATTRIBUTES, type Attributes, attributes } from '../../automata/attributes.js';
import { intersect, intersectItems } from '../../automata/boolean.js';
import { ANY_NAME, hasName, oneName } from '../../automata/name-set.js';
import {
  ANY,
  alt,
  altOf,
  deferred,
  EMPTY,
  element,
  isItem,
  NONE,
  seq,
  seqOf,
  type Type,
  textual,
} from '../../automata/type.js';
import type { Sample, SampleElement } from '../../automata/witness.js';
import { cached } from '../../base/memo.js';
import type { Action } from '../../core/continuation.js';
import { type Clause, variablesOf } from '../../core/filter.js';
import { literal } from '../../text/text-set.js';
import { isSampleOf } from '../print/mismatch.js';
import type { Bodies } from './inference.js';
import type { Consumption, Pair, Product, Transition } from './product.js';

/** How much of the output has been accounted for, and whether the input is inside a clause. */
interface Progress {
  readonly index: number;
  readonly clause?: Clause;
  /** What the clause gives, if anything. */
  readonly gives?: readonly Sample[];
}

const recordOf = (sample: SampleElement): Attributes =>
  attributes(sample.attributes.map(({ name, value }) => [name, { values: literal(value), optional: false }]));

function singleton(sample: Sample): Type {
  if (sample.kind !== 'element') return sample.kind === 'text' ? textual(literal(sample.value)) : NONE;
  return element(oneName(sample.name), recordOf(sample), seqOf(sample.children.map(singleton)));
}

/** The hedges that have these siblings at some depth. */
function holding(samples: readonly Sample[]): Type {
  const inner = element(
    ANY_NAME,
    ANY_ATTRIBUTES,
    deferred(() => holder),
  );
  const holder: Type = seqOf([ANY, alt(seqOf(samples.map(singleton)), inner), ANY]);
  return holder;
}

/**
 * These inputs do give `output` if each clause's body has just one value. Otherwise they are candidates;
 * with `passing`, those in which a clause that binds something has what it gives inside its match.
 */
export function preimage(product: Product, bodies: Bodies, output: readonly Sample[], passing: boolean): Type {
  const known = new Map<readonly Sample[], Map<Pair, Map<string, Type>>>();

  const inputs = (pair: Pair, samples: readonly Sample[], at: Progress): Type =>
    cached(
      cached(
        cached(known, samples, () => new Map()),
        pair,
        () => new Map(),
      ),
      `${at.index} ${!!at.clause}`,
      () =>
        deferred(() => {
          const ways = pair.transitions.flatMap((transition) =>
            act(transition, transition.move.before, samples, at).map((from) => take(transition, samples, from)),
          );
          return altOf(pair.itemwise && at.index === samples.length ? [EMPTY, ...ways] : ways);
        }),
    );

  const act = (
    transition: Transition,
    actions: readonly Action[],
    samples: readonly Sample[],
    start: Progress,
  ): Progress[] =>
    actions.reduce<Progress[]>(
      (states, { kind, scope }) => {
        if (scope.kind !== 'clause') return states;
        if (kind === 'close') return states.map(({ index }) => ({ index }));
        const { content } = bodies(scope, product.caseOf(transition, scope));
        return states.flatMap(({ index }) =>
          Array.from({ length: samples.length - index + 1 }, (_, count) => ({
            index: index + count,
            clause: scope,
            gives: count > 0 ? samples.slice(index, index + count) : undefined,
          })).filter((end) => isSampleOf(samples.slice(index, end.index), content)),
        );
      },
      [start],
    );

  const take = (transition: Transition, samples: readonly Sample[], at: Progress): Type => {
    const { clause, gives, index } = at;
    const wanted = passing && gives && clause && variablesOf(clause).length > 0 ? holding(gives) : ANY;
    if (transition.kind === 'finish') {
      if (!clause) return intersect(transition.rest, seqOf(samples.slice(index).map(singleton)));
      return index === samples.length ? intersect(transition.rest, wanted) : NONE;
    }
    const item = clause
      ? intersect(transition.item, wanted)
      : index < samples.length
        ? copied(transition, samples[index])
        : NONE;
    const [next] = act(transition, transition.move.after, samples, clause ? { index, clause } : { index: index + 1 });
    return item === NONE
      ? NONE
      : seq(item, inputs(transition.from.itemwise ? transition.from : transition.next, samples, next));
  };

  /** The inputs that a step outside any clause turns into the sample. */
  const copied = ({ item, move, content }: Consumption, sample: Sample): Type => {
    const meet = (other: Type): Type => (isItem(other) ? intersectItems(item, other) : NONE);
    const filter = move.element;
    if (!filter || !content || sample.kind !== 'element') return meet(singleton(sample));
    if (filter.rename ? filter.rename.name !== sample.name : !hasName(filter.names, sample.name)) return NONE;
    const record = filter.attributes.length > 0 ? ANY_ATTRIBUTES : recordOf(sample);
    return meet(
      element(filter.rename ? ANY_NAME : oneName(sample.name), record, inputs(content, sample.children, { index: 0 })),
    );
  };

  return intersect(product.root.type, inputs(product.root, output, { index: 0 }));
}
