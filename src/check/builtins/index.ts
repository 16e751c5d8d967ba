import { isNullable } from '../../automata/expansion.js';
import { NONE } from '../../automata/type.js';
import { textType } from '../infer/paths.js';
import { COUNT, POSITIVE_COUNT } from '../numbers.js';
import type { Builtin, Builtins } from './builtin.js';
import { A_TEXT } from './call.js';
import { NAMES } from './names.js';
import { NUMBERS } from './numbers.js';
import { SEQUENCES } from './sequences.js';
import { STRINGS } from './strings.js';
import { WRITE } from './write.js';

const CORE: Builtins = {
  write: WRITE,
  text: { parameters: ['value'], type: (call) => textType(call.type(0)) },
  count: { parameters: ['items'], numeric: true, type: (call) => (isNullable(call.type(0)) ? COUNT : POSITIVE_COUNT) },
  error: {
    parameters: ['message'],
    type(call) {
      call.expect(0, A_TEXT);
      return NONE;
    },
  },
};

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({ ...CORE, ...STRINGS, ...NUMBERS, ...SEQUENCES, ...NAMES }),
);
