/**
 * Types that are read off the product: those of variables (the automata H of section 5.1 of "Regular expression filters
 * for XML") and that of the result (K of section 5.2).
 *
 * Both follow the product's paths and copy the items. For the result, each clause's stretch is replaced by the type of
 * its body. For a variable, the path starts and ends at its binder; for a context, each hole's stretch becomes `Hole`.
 */
import { substitution } from '../../automata/traverse.js';
import { altOf, deferred, EMPTY, NONE, seqOf, type Type } from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import type { Action, Scope } from '../../core/continuation.js';
import type { Consumption, Pair, Transition } from './product.js';

export interface View {
  /** The scope at whose end the image ends. Without one, it ends with the hedge. */
  readonly until?: Scope;
  /** What stands for a scope's stretch, if it is not copied. */
  replace(scope: Scope, transition: Transition): Type | undefined;
  /** What stands for a consumed item. */
  item(step: Consumption, content: (pair: Pair) => Type): Type;
}

export class Image {
  private readonly images = new Map<Scope | undefined, Map<Pair, Type>>();
  private readonly loops = new Map<readonly Transition[], Type>();

  constructor(private readonly view: View) {}

  /** The image of all that a pair accepts. While `skipping` is set, nothing is copied until that scope ends. */
  of(pair: Pair, skipping?: Scope): Type {
    return cached(
      cached(this.images, skipping, () => new Map()),
      pair,
      () => {
        if (pair.itemwise) return this.itemwise(pair, pair.itemwise);
        const make = (): Type => altOf(pair.transitions.map((transition) => this.from(transition, 0, skipping)));
        return pair.transitions.every(({ kind }) => kind === 'finish') ? make() : deferred(make);
      },
    );
  }

  private itemwise(pair: Pair, byItem: NonNullable<Pair['itemwise']>): Type {
    return substitution((item) => {
      const transitions = byItem.get(item);
      return transitions
        ? cached(this.loops, transitions, () => altOf(transitions.map((transition) => this.from(transition, 0))))
        : NONE;
    })(pair.type);
  }

  /** The image of the paths through a transition, from its action at `first` on. */
  from(transition: Transition, first: number, skipped?: Scope): Type {
    const parts: Type[] = [];
    let skipping = skipped;
    const ends = (actions: readonly Action[]): boolean =>
      actions.some(({ kind, scope }) => {
        if (skipping) {
          if (kind === 'close' && scope === skipping) skipping = undefined;
        } else if (kind === 'open') {
          const replacement = this.view.replace(scope, transition);
          parts.push(replacement ?? EMPTY);
          skipping = replacement && scope;
        } else if (scope === this.view.until) return true;
        return false;
      });
    const { before, after } = transition.move;
    if (ends(before.slice(first))) return seqOf(parts);
    if (!skipping)
      parts.push(
        transition.kind === 'finish' ? transition.rest : this.view.item(transition, (content) => this.of(content)),
      );
    const ended = ends(after);
    return seqOf([...parts, ended || transition.kind === 'finish' ? EMPTY : this.of(transition.next, skipping)]);
  }
}
