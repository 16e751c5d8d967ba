/** The arguments of built-ins, which may be functions and regular expressions as well as values. */
import type { Expression, ExpressionOf, Lambda, RegexArgument } from '../../core/expression.js';
import type * as ast from '../../syntax/ast.js';
import { Searcher } from '../../text/search.js';
import type { Builtin } from '../builtins/builtin.js';
import { plural } from '../report.js';
import type { Locals } from './locals.js';
import type { Resolution } from './resolution.js';

type Argument = Expression | Lambda | RegexArgument;

/** How many arguments the built-in takes, in words, unless `given` will do. */
export function countWanted({ parameters, optional = 0, variadic }: Builtin, given: number): string | undefined {
  const least = parameters.length - optional;
  if (variadic) return given < least ? `at least ${plural(least, 'argument')}` : undefined;
  if (given >= least && given <= parameters.length) return undefined;
  return `${optional > 0 ? `${least} to ` : ''}${plural(parameters.length, 'argument')}`;
}

export function resolveBuiltin(
  builtin: Builtin,
  { name, arguments: written, span }: ast.Expression & { kind: 'call' },
  locals: Locals,
  resolution: Resolution,
): Expression {
  const { facts, filters } = resolution;
  const { parameters, indexed = 0 } = builtin;
  const resolve = (from: number, to?: number): Argument[] =>
    written
      .slice(from, to)
      .map((argument, i) =>
        resolveArgument(argument, parameters[Math.min(from + i, parameters.length - 1)], locals, resolution),
      );

  const [references, selfUses] = [facts.references.length, filters.selfUses];
  const index = resolve(0, indexed);
  const used = new Set(facts.references.slice(references).map(({ target }) => target));
  // `self` brings in the variables of other clauses.
  const isClosed = indexed > 0 && filters.selfUses === selfUses;
  const call: ExpressionOf<'builtin'> = {
    kind: 'builtin',
    name: name.text,
    arguments: [...index, ...resolve(indexed)],
    ...(builtin.naming && { namespaces: locals.scope.namespaces }),
    ...(isClosed && { captured: [...locals.variables.values()].filter((variable) => used.has(variable.span)) }),
    span,
  };
  if (call.arguments.some(({ kind }) => kind === 'invalid')) return { kind: 'invalid', span };
  resolution.builtinCalls.push(call);
  return call;
}

function resolveArgument(written: ast.Expression, form: string, locals: Locals, resolution: Resolution): Argument {
  const { report, expressions, types } = resolution;
  const { span } = written;
  if (written.kind === 'regex' && form === 'pattern')
    return types.regex(written, (pattern) => new Searcher(pattern)) ? written : { kind: 'invalid', span };
  const forms = form.split(' | ');
  const functional = forms.find((one) => one.includes('=>'));
  if (!functional || (written.kind !== 'lambda' && forms.length > 1)) return expressions.resolve(written, locals);
  const most = functional.includes('…') ? Infinity : functional.split(',').length;
  if (written.kind !== 'lambda' || written.parameters.length > most) {
    report.error(span, `a function of the form \`${functional}\` is needed here`);
    return { kind: 'invalid', span };
  }
  const [bound, variables] = locals.bindAll(written.parameters.map(({ name }) => name));
  const parameters = written.parameters.map(({ type }, i) => ({
    variable: variables[i],
    type: type && types.resolve(type, { scope: locals.scope }),
  }));
  return { kind: 'lambda', parameters, body: expressions.resolve(written.body, bound), span };
}
