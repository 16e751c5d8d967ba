/** Built-ins over the items of a value. Those that keep or regroup items give some result whenever there is an item. */
import { subtract } from '../../automata/boolean.js';
import { isNullable } from '../../automata/expansion.js';
import { seal } from '../../automata/seams.js';
import { alt, EMPTY, NONE, optional, plus, seq, star, type Type } from '../../automata/type.js';
import { CANONICAL_INTEGER, POSITIVE_COUNT } from '../numbers.js';
import { BOOLEAN } from '../resolve/types.js';
import type { Builtin, Builtins } from './builtin.js';
import type { BuiltinCall } from './call.js';
import { firstOf, forSome, itemOf, itemsArgument, keyOf, lastOf, mapped, rearranged, thinned } from './items.js';
import { AN_INTEGER } from './numbers.js';

const KEY = 'item => key';
const EACH = '(item, position) => value';

const test: Builtin = {
  parameters: ['value'],
  type(call) {
    call.type(0);
    return BOOLEAN;
  },
};

const grouping: Builtin = {
  parameters: ['items', KEY, '(members, key, position) => value'],
  type(call) {
    const items = itemsArgument(call);
    const key = keyOf(call, items, 1);
    return forSome(items, call.apply(2, [seal(plus(itemOf(items))), key, POSITIVE_COUNT]));
  },
};

const extreme: Builtin = {
  parameters: ['items', KEY],
  optional: 1,
  type(call) {
    const items = itemsArgument(call);
    const key = keyOf(call, items, 1);
    return isNullable(items) ? optional(key) : key;
  },
};

function sort(call: BuiltinCall): Type {
  const items = itemsArgument(call);
  for (let i = 1; call.has(i); i++) {
    if (call.lambda(i)) keyOf(call, items, i);
    else if (!['ascending', 'descending'].includes(call.literal(i) ?? '') || (i > 1 && !call.lambda(i - 1)))
      call.error(i, `a function of the form \`${KEY}\` is needed here`, 'each key may be followed by "descending"');
  }
  return rearranged(items);
}

function join(call: BuiltinCall): Type {
  const items = itemsArgument(call);
  const separator = call.type(1);
  const part = call.has(2) ? call.apply(2, [itemOf(items), POSITIVE_COUNT]) : itemOf(items);
  const solid = isNullable(part) ? subtract(part, EMPTY) : part;
  const some = seal(seq(solid, star(seq(separator, solid))));
  return isNullable(items) || isNullable(part) ? optional(some) : some;
}

function fold(call: BuiltinCall): Type {
  const items = itemsArgument(call);
  const type = call.lambda(2)?.parameters[0]?.type;
  if (!type) {
    call.error(2, 'the first parameter of this function needs a type', 'as in `(Decimal as total, item) => …`');
    return NONE;
  }
  const initial = call.expect(1, { type });
  const result = call.apply(2, [type, itemOf(items)], { type });
  return isNullable(items) ? alt(initial, result) : result;
}

export const SEQUENCES: Builtins = {
  exists: test,
  empty: test,
  first: { parameters: ['items'], type: (call) => firstOf(call.type(0)) },
  last: { parameters: ['items'], type: (call) => lastOf(call.type(0)) },
  reverse: { parameters: ['items'], type: (call) => rearranged(itemsArgument(call)) },
  slice: {
    parameters: ['items', 'start', 'length'],
    optional: 1,
    type(call) {
      for (let i = 1; call.has(i); i++) call.expect(i, AN_INTEGER);
      const items = itemsArgument(call);
      return call.literal(2) === '1' ? optional(itemOf(items)) : thinned(items);
    },
  },
  select: {
    parameters: ['items', '(item, position) => condition'],
    type(call) {
      const items = itemsArgument(call);
      call.apply(1, [itemOf(items), POSITIVE_COUNT], { type: BOOLEAN });
      return thinned(items);
    },
  },
  map: {
    parameters: ['items', EACH],
    type: (call) => mapped(call, itemsArgument(call), (item) => call.apply(1, [item, POSITIVE_COUNT])),
  },
  join: { parameters: ['items', 'separator', EACH], optional: 1, type: join },
  fold: { parameters: ['items', 'initial', '(Type as total, item) => total'], type: fold },
  range: {
    parameters: ['first', 'last', 'number => value'],
    type(call) {
      for (const i of [0, 1]) call.expect(i, AN_INTEGER);
      return seal(star(call.apply(2, [CANONICAL_INTEGER])));
    },
  },
  sort: { parameters: ['items', `${KEY} | "descending"`], optional: 1, variadic: true, type: sort },
  group: grouping,
  'group-adjacent': grouping,
  distinct: {
    parameters: ['items', KEY],
    optional: 1,
    type(call) {
      const items = itemsArgument(call);
      keyOf(call, items, 1);
      return rearranged(items);
    },
  },
  min: extreme,
  max: extreme,
  lookup: {
    parameters: ['items', KEY, 'key'],
    indexed: 2,
    type(call) {
      const items = itemsArgument(call);
      keyOf(call, items, 1);
      call.type(2);
      return seal(star(itemOf(items)));
    },
  },
};
