/**
 * Inclusion by shape. A new content model is nearly always the old one with a few more choices, and seeing that
 * takes time linear in the terms, where their automata have a transition for each state and name.
 */
import { operandsOf } from '../automata/traverse.js';
import { EMPTY, isItem, NONE, TEXT, type Type } from '../automata/type.js';
import { cached } from '../base/memo.js';
import { mayBeEmpty } from './terms.js';

const verdicts = new WeakMap<Type, Map<Type, boolean>>();

/** True only if `wide` includes `narrow`. False says nothing. Both must be flat: without names. */
export function covers(wide: Type, narrow: Type): boolean {
  if (wide === narrow || narrow === NONE) return true;
  if (isItem(wide) && isItem(narrow)) return wide === TEXT && narrow.kind === 'text';
  const known = cached(
    verdicts,
    wide,
    () => new Map(wide.kind === 'alt' ? wide.members.map((own) => [own, true]) : []),
  );
  return known.get(narrow) ?? cached(known, narrow, () => compareShapes(wide, narrow));
}

function compareShapes(wide: Type, narrow: Type): boolean {
  if (narrow === EMPTY) return mayBeEmpty(wide);
  if (narrow.kind === 'alt') return narrow.members.every((member) => covers(wide, member));
  switch (wide.kind) {
    case 'alt':
      return wide.members.some((member) => covers(member, narrow));
    case 'repeat': {
      const { body, min, max } = wide;
      if (narrow.kind === 'repeat' && narrow.min >= min && narrow.max <= max && covers(body, narrow.body)) return true;
      if (min <= 1 && covers(body, narrow)) return true;
      const isJoined = narrow.kind === 'seq' || narrow.kind === 'repeat';
      return min === 0 && max === Infinity && isJoined && operandsOf(narrow).every((part) => covers(wide, part));
    }
    case 'seq':
      return (
        (narrow.kind === 'seq' && covers(wide.first, narrow.first) && covers(wide.rest, narrow.rest)) ||
        (mayBeEmpty(wide.first) && covers(wide.rest, narrow)) ||
        (covers(wide.first, narrow) && mayBeEmpty(wide.rest))
      );
    case 'interleave': {
      const spare = [...wide.members];
      for (const part of narrow.kind === 'interleave' ? narrow.members : [narrow]) {
        const index = spare.findIndex((member) => covers(member, part));
        if (index < 0) return false;
        spare.splice(index, 1);
      }
      return spare.every(mayBeEmpty);
    }
    default:
      return false;
  }
}
