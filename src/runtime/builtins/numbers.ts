import { normalize } from '../../text/whitespace.js';
import { calculate, type Decimal, divideRounded, formatNumber, parseNumber } from '../decimal.js';
import { type Builtin, type Builtins, has, type Invocation } from './builtin.js';
import { itemsIn, keyOf } from './items.js';
import { NUMBERINGS, paint, type Rounding, readPicture, rounded } from './numerals.js';

const ZERO: Decimal = { units: 0n, scale: 0 };
const MOST_PLACES = 1000;

function read(call: Invocation, text = call.text(0)): Decimal {
  return parseNumber(normalize(text, 'collapse')) ?? call.fail(`${JSON.stringify(text.slice(0, 60))} is not a number`);
}

const floor: Rounding = (dividend, divisor) => dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);

const rounding =
  (divide: Rounding): Builtin =>
  (call, out) => {
    const places = has(call, 1) ? Number(call.text(1)) : 0;
    if (places < -MOST_PLACES) call.fail(`a number can be rounded to at most ${MOST_PLACES} places before the point`);
    out.addText(formatNumber(rounded(read(call), places, divide)));
  };

export const NUMBERS: Builtins = {
  number: (call, out) => out.addText(formatNumber(read(call))),
  round: rounding(divideRounded),
  floor: rounding(floor),
  ceiling: rounding((dividend, divisor) => -floor(-dividend, divisor)),
  abs: (call, out) => out.addText(formatNumber(read(call)).replace('-', '')),
  sum(call, out) {
    let total = ZERO;
    for (const item of itemsIn(call)) total = calculate('+', total, read(call, keyOf(call, item) || '0')) ?? total;
    out.addText(formatNumber(total));
  },
  'format-number'(call, out) {
    const picture = call.text(1);
    out.addText(paint(read(call), readPicture(picture) ?? call.fail(`"${picture}" is not a picture`)));
  },
  'format-integer'(call, out) {
    const numbering = call.text(1);
    const write = NUMBERINGS.get(numbering) ?? call.fail(`"${numbering}" is not a numbering`);
    out.addText(write(BigInt(call.text(0))));
  },
};
