/** Built-ins over exact decimals. */
import { isSubtype, subtract } from '../../automata/boolean.js';
import { isNullable } from '../../automata/expansion.js';
import { alt, EMPTY, optional, TEXT, type Type, textual } from '../../automata/type.js';
import { NUMBERINGS, readPicture } from '../../runtime/builtins/numerals.js';
import { literal } from '../../text/text-set.js';
import { textType } from '../infer/paths.js';
import {
  arithmeticType,
  CANONICAL_DECIMAL,
  CANONICAL_INTEGER,
  CANONICAL_UNSIGNED,
  NATURAL,
  NUMBER,
  WHOLE,
} from '../numbers.js';
import type { Builtin, Builtins } from './builtin.js';
import { A_TEXT, type BuiltinCall, type Need } from './call.js';
import { itemsArgument, keyOf } from './items.js';

const A_NUMBER: Need = { type: NUMBER, hint: '`number(…)` reads a text as a number at run time' };
export const AN_INTEGER: Need = { type: WHOLE, hint: '`round(number(…))` reads a text as an integer at run time' };
const ZERO = textual(literal('0'));

const rounding: Builtin = {
  parameters: ['number', 'places'],
  optional: 1,
  numeric: true,
  type(call) {
    call.expect(0, A_NUMBER);
    if (!call.has(1)) return CANONICAL_INTEGER;
    call.expect(1, AN_INTEGER);
    return CANONICAL_DECIMAL;
  },
};

function sum(call: BuiltinCall): Type {
  const items = itemsArgument(call);
  const key = keyOf(call, items, 1);
  call.fit(call.has(1) ? 1 : 0, key, { ...A_NUMBER, type: optional(NUMBER) }, call.has(1) ? 'the result' : 'the text');
  const term = isNullable(key) ? alt(subtract(key, EMPTY), ZERO) : key;
  return arithmeticType('+', ZERO, isNullable(items) ? alt(term, ZERO) : term);
}

function formatting(parameter: string, need: Need, isValid: (format: string) => unknown, examples: string): Builtin {
  return {
    parameters: ['number', parameter],
    type(call) {
      call.expect(0, need);
      call.expect(1, A_TEXT);
      const written = call.literal(1);
      if (written !== undefined && !isValid(written)) call.error(1, `this is not a ${parameter}`, examples);
      return TEXT;
    },
  };
}

export const NUMBERS: Builtins = {
  number: {
    parameters: ['value'],
    numeric: true,
    type: (call) => (isSubtype(textType(call.type(0)), WHOLE) ? CANONICAL_INTEGER : CANONICAL_DECIMAL),
  },
  round: rounding,
  floor: rounding,
  ceiling: rounding,
  abs: {
    parameters: ['number'],
    numeric: true,
    type: (call) => (isSubtype(call.expect(0, A_NUMBER), WHOLE) ? NATURAL : CANONICAL_UNSIGNED),
  },
  sum: { parameters: ['items', 'item => number'], optional: 1, numeric: true, type: sum },
  'format-number': formatting('picture', A_NUMBER, readPicture, 'pictures are like "0.00", "#,##0.##" and "000"'),
  'format-integer': formatting(
    'numbering',
    AN_INTEGER,
    (format) => NUMBERINGS.has(format),
    'the numberings are "1", "a", "A", "i" and "I"',
  ),
};
