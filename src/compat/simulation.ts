/**
 * A proof of inclusion for schemas that give one name several types, as RELAX NG's do. Suppose that each old element
 * type is included in each rival that admits its attributes; drop the pairs whose contents do not then fit, child for
 * child; repeat. What is left is true, by induction on documents.
 *
 * This takes polynomial time in the pairs, but misses an old type that only several new ones together include.
 */
import { attributes, subtractAttributes } from '../automata/attributes.js';
import { isSubtype } from '../automata/boolean.js';
import { sampleAttributes } from '../automata/sample-attributes.js';
import { altOf, type ElementType, EMPTY, element, type Type, unfold } from '../automata/type.js';
import { isUniversal } from '../automata/universal.js';
import { cached } from '../base/memo.js';
import { nameOf } from '../base/names.js';
import { literal } from '../text/text-set.js';
import { covers } from './covers.js';
import type { Pair } from './survey.js';
import { flattening } from './terms.js';

const TAG = nameOf('', 'type');

/** Also tells each old type of a new one that includes it, which spares the exact test that work. */
export function simulates(pairs: readonly Pair[], oldRoot: Type, newRoot: Type): boolean {
  const included = new Map<ElementType, Set<ElementType>>();
  for (const { item, old, rivals } of pairs) {
    for (const rival of item === old ? rivals : []) {
      if (subtractAttributes(old.attributes, rival.attributes).some(sampleAttributes)) continue;
      cached(included, rival, () => new Set()).add(old);
    }
  }

  // Each old type becomes a letter with nothing inside, and each new one the choice of the letters that it includes.
  let letters = 0;
  const spellOld = flattening((item) => {
    if (item.kind !== 'element') return item;
    return element(item.names, attributes([[TAG, { values: literal(String(letters++)), optional: false }]]), EMPTY);
  });
  for (;;) {
    const spellNew = flattening((item) =>
      item.kind === 'element' ? altOf(Array.from(included.get(item) ?? [], spellOld)) : item,
    );
    const fits = (old: Type, rival: Type): boolean =>
      covers(spellNew(rival), spellOld(old)) || isUniversal(rival) || isSubtype(spellOld(old), spellNew(rival));
    let isStable = true;
    for (const [rival, olds] of included) {
      for (const old of olds) {
        if (fits(unfold(old.content), unfold(rival.content))) continue;
        olds.delete(old);
        isStable = false;
      }
    }
    if (!isStable) continue;
    for (const [rival, olds] of included) for (const old of olds) if (old !== rival) old.within ??= rival;
    return fits(oldRoot, newRoot);
  }
}
