import { EMPTY } from '../../automata/type.js';
import type { ExpressionOf } from '../../core/expression.js';
import type { Method } from '../../core/program.js';
import { METHODS } from '../output/declaration.js';
import { alternatives } from '../print/vocabulary.js';
import type { Builtin } from './builtin.js';
import { A_TEXT } from './call.js';

/** The method that a call of `write` names, if it names one. */
export function methodOf(call: ExpressionOf<'builtin'>): Method | undefined {
  const argument = call.arguments.at(2);
  return METHODS.find((method) => argument?.kind === 'text' && argument.value === method);
}

export const WRITE: Builtin = {
  parameters: ['path', 'value', 'method'],
  optional: 1,
  type(call) {
    const { outputs } = call.typing.checker;
    call.expect(0, A_TEXT);
    const type = call.type(1);
    const method = methodOf(call.site);
    if (call.has(2) && !method) call.error(2, `the method must be ${alternatives(METHODS.map((one) => `"${one}"`))}`);
    const demand = outputs.demand(method ?? outputs.methodFor(type), type, 'this value');
    if (demand) call.typing.fit(type, demand, call.site.arguments[1].span);
    return EMPTY;
  },
};
