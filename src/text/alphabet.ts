/** The characters that a search must try: one from each class that a set cannot tell apart. */
import { cached } from '../base/memo.js';
import { XML_CHARS } from './classes.js';
import { CODE_POINTS, codeOf, inRanges, type Ranges } from './ranges.js';
import { subtermsOf, type TextSet } from './terms.js';

/** Printable ASCII, the most readable first. */
const PRINTABLE = Array.from(
  `abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-._:/+,;=!?*#@$%()[]{}|~^\`\\'"<>& `,
  codeOf,
);
/** Tried before the other characters beyond printable ASCII, of which many are invisible. */
const LEGIBLE = Array.from('éÉ×٣中\n\t', codeOf);

let everyCharacter: string | undefined;
const categories = new Map<string, Ranges>();

/** Reads a category off the engine's own tables. It takes some milliseconds, so only a full search asks. */
function rangesOfCategory(name: string): Ranges {
  return cached(categories, name, () => {
    everyCharacter ??= Array.from({ length: CODE_POINTS >> 11 }, (_, block) =>
      block === 0xd800 >> 11 ? '' : String.fromCodePoint(...Array.from({ length: 2048 }, (_, i) => (block << 11) + i)),
    ).join('');
    const all = everyCharacter;
    return Array.from(all.matchAll(new RegExp(`\\p{${name}}+`, 'gu'))).flatMap((run) => [
      codeOf(run[0]),
      all.codePointAt(run.index + run[0].length) ?? CODE_POINTS,
    ]);
  });
}

/** Representatives among printable ASCII or, if `whole`, among all XML characters. */
export function alphabetOf(set: TextSet, whole: boolean): number[] {
  const singled = new Set([9, 10, 13, 32]);
  const classes: ((code: number) => boolean)[] = [];
  const edges = new Set(XML_CHARS);
  for (const term of subtermsOf([set])) {
    if (term.kind === 'finite') for (const text of term.strings) for (const one of text) singled.add(codeOf(one));
    else if (term.kind === 'category' && !whole) classes.push((code) => term.pattern.test(String.fromCodePoint(code)));
    else if (term.kind === 'category' || term.kind === 'chars') {
      const ranges = term.kind === 'chars' ? term.ranges : rangesOfCategory(term.name);
      classes.push((code) => inRanges(ranges, code));
      for (const edge of ranges) edges.add(edge);
    }
  }
  for (const code of singled) edges.add(code).add(code + 1);
  const others = whole ? [...LEGIBLE, ...[...edges].filter((code) => inRanges(XML_CHARS, code))] : [];
  const representatives = new Map<number | string, number>();
  for (const code of [...PRINTABLE, ...others]) {
    cached(representatives, singled.has(code) ? code : classes.map((has) => Number(has(code))).join(''), () => code);
  }
  return [...representatives.values()];
}
