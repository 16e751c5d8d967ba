/**
 * Type arguments at a call. The parameter's type is read as a pattern in which each type parameter binds what stands
 * in its place, and variable inference does the rest.
 */
import { ANY_ATTRIBUTES } from '../automata/attributes.js';
import { ANY, ANY_ONE, altOf, EMPTY, partsOf, type Type } from '../automata/type.js';
import { cached } from '../base/memo.js';
import type { Variable } from '../core/expression.js';
import type { Filter, Rule } from '../core/filter.js';
import type { FilterAutomaton } from '../core/filter-automaton.js';
import { Inference } from './infer/inference.js';
import type { Definition } from './resolve/routines.js';
import { mentions } from './resolve/types.js';

export function inferTypeArguments(
  { placeholders, signature, declaration }: Definition,
  args: readonly Type[],
  automaton: FilterAutomaton,
): Type[] {
  const variables = new Map(
    placeholders.map((type, slot): [Type, Variable] => [type, { ...declaration.typeParameters[slot], name: '', slot }]),
  );
  const rules = new Map<Type, Rule>();
  const isGeneric = (type: Type): boolean => mentions(type, (term) => variables.has(term));

  /** A parameter that is a whole hedge stands for hedges; among other things, for single items. */
  const patternOf = (type: Type, whole: boolean): Filter => {
    const variable = variables.get(type);
    if (variable) return { kind: 'bind', variable, pattern: { kind: 'type', type: whole ? ANY : ANY_ONE }, whole };
    if (!isGeneric(type)) return { kind: 'type', type };
    const part = (operand: Type): Filter => patternOf(operand, false);
    switch (type.kind) {
      case 'element':
        return {
          kind: 'element',
          names: type.names,
          record: ANY_ATTRIBUTES,
          attributes: [],
          content: patternOf(type.content, true),
          rewrites: false,
        };
      case 'seq':
        return { kind: 'seq', members: partsOf(type).map(part) };
      case 'alt':
        return {
          kind: 'alt',
          members: type.members.toSorted((a, b) => Number(isGeneric(a)) - Number(isGeneric(b))).map(part),
          exclusive: true,
        };
      case 'repeat':
        return { kind: 'star', body: part(type.body) };
      case 'deferred': {
        const fresh = !rules.has(type);
        const rule = cached(
          rules,
          type,
          (): Rule => ({
            name: '',
            parameters: [],
            filter: { kind: 'type', type: EMPTY },
            total: false,
          }),
        );
        if (fresh) rule.filter = patternOf(type.target, whole);
        return { kind: 'rule', rule, arguments: [] };
      }
      default:
        return { kind: 'type', type };
    }
  };

  const inferences = signature.parameters.flatMap((type, i) =>
    isGeneric(type) ? [new Inference(automaton, args[i], patternOf(type, true), false)] : [],
  );
  return [...variables.values()].map((variable) =>
    altOf(inferences.map((inference) => inference.variable(variable, undefined).content)),
  );
}
