/** Rebuilds the sets of strings that serialize.ts wrote down. */
import {
  and,
  category,
  chars,
  concat,
  finite,
  not,
  or,
  type Phase,
  repeatText,
  spaced,
  type TextSet,
} from '../text/terms.js';
import { comparison } from './comparison.js';
import type { Relation } from './order.js';

/** One term. Its operands are the indices of earlier rows. */
export type SetData = readonly [
  kind: TextSet['kind'],
  parameters: readonly string[] | readonly number[],
  operands: readonly number[],
  label?: string,
];

function revive([kind, parameters]: SetData, operands: readonly TextSet[]): TextSet {
  const [strings, numbers] = [parameters as readonly string[], parameters as readonly number[]];
  switch (kind) {
    case 'finite':
      return finite(strings);
    case 'chars':
      return chars(numbers);
    case 'category':
      return category(strings[0]);
    case 'concat':
      return concat(operands[0], operands[1]);
    case 'repeat':
      return repeatText(operands[0], numbers[0], numbers[1] ?? Infinity);
    case 'or':
      return or(operands);
    case 'and':
      return and(operands);
    case 'not':
      return not(operands[0]);
    case 'spaced':
      return spaced(operands[0], strings[0] as Phase);
    case 'test':
      return comparison(operands[0], strings[0], strings[1] as Relation, strings[2]);
  }
}

export function reviveSets(rows: readonly SetData[]): TextSet[] {
  const sets: TextSet[] = [];
  for (const row of rows) {
    const operands = row[2].map((index) => sets[index]);
    const set = revive(row, operands);
    set.label ??= row[3];
    sets.push(set);
  }
  return sets;
}
