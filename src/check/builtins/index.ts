import { isNullable } from '../../automata/expansion.js';
import { NONE, STRING } from '../../automata/type.js';
import { textType } from '../infer/paths.js';
import { COUNT, POSITIVE_COUNT } from '../numbers.js';
import type { Builtin } from './builtin.js';

const CORE: Record<string, Builtin> = {
  text: { parameters: ['value'], type: (call) => textType(call.type(0)) },
  count: { parameters: ['items'], numeric: true, type: (call) => (isNullable(call.type(0)) ? COUNT : POSITIVE_COUNT) },
  error: {
    parameters: ['message'],
    type(call) {
      call.expect(0, STRING);
      return NONE;
    },
  },
};

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(Object.entries(CORE));
