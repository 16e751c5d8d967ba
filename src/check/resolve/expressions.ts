/** From written expressions to the core's. */
import type { Span } from '../../base/diagnostic.js';
import { nearest } from '../../base/nearest.js';
import type { Expression } from '../../core/expression.js';
import type * as ast from '../../syntax/ast.js';
import { codeName, firstForbidden } from '../../xml/chars.js';
import { BUILTINS } from '../builtins/index.js';
import { plural } from '../report.js';
import { countWanted, resolveBuiltin } from './builtin-calls.js';
import type { Locals } from './locals.js';
import type { Resolution } from './resolution.js';
import { warnOfRunOn } from './run-on.js';

type Written<Kind extends ast.Expression['kind']> = ast.Expression & { readonly kind: Kind };

const text = (value: string, span: Span): Expression => ({ kind: 'text', value, span });

export class ExpressionResolver {
  constructor(private readonly resolution: Resolution) {}

  private fail(span: Span, message: string, note?: string | false): Expression {
    this.resolution.report.error(span, message, note);
    return { kind: 'invalid', span };
  }

  resolve(written: ast.Expression, locals: Locals): Expression {
    const { filters, types } = this.resolution;
    const { scope } = locals;
    const { span } = written;
    warnOfRunOn(written, this.resolution.report);
    const inner = (part: ast.Expression): Expression => this.resolve(part, locals);
    switch (written.kind) {
      case 'invalid':
        return written;
      case 'empty':
        return { kind: 'sequence', members: [], span };
      case 'string':
        return this.string(written);
      case 'number':
        return text(written.digits, span);
      case 'variable':
        return this.variable(written.name, locals);
      case 'sequence':
        return { kind: 'sequence', members: written.members.map(inner), span };
      case 'element':
        return { kind: 'element', label: scope.label(written.name), content: inner(written.content), span };
      case 'attribute':
        return { kind: 'attribute', label: scope.label(written.name, true), content: inner(written.value), span };
      case 'attributes':
        return { kind: 'attributes', of: inner(written.of), span };
      case 'call':
        return this.call(written, locals);
      case 'lambda':
        return this.fail(span, '`=>` can only stand in the arguments of a built-in');
      case 'regex':
        return this.fail(
          span,
          'a regular expression can only be the `pattern` of a built-in',
          'a path starts from a value, as in `doc/a`',
        );
      case 'filter':
      case 'deep':
        return {
          kind: 'filter',
          input: inner(written.input),
          filter: filters[written.kind](written.filter, locals),
          span,
        };
      case 'for': {
        const [pattern, bound] = filters.pattern(written.pattern, locals, true);
        const where = written.where && this.resolve(written.where, bound);
        return {
          kind: 'for',
          pattern,
          input: inner(written.input),
          where,
          body: this.resolve(written.body, bound),
          span,
        };
      }
      case 'children':
      case 'descendants':
        return { kind: written.kind, of: inner(written.of), names: scope.names(written.labels), span };
      case 'value':
        if (written.of.kind === 'variable') this.resolution.facts.tagReads.add(written.of.name.span);
        return { kind: 'value', of: inner(written.of), name: scope.label(written.name, true).name, span };
      case 'let': {
        const [bound, variable] = locals.bind(written.name);
        return { kind: 'let', variable, value: inner(written.value), body: this.resolve(written.body, bound), span };
      }
      case 'if':
        return {
          kind: 'if',
          condition: inner(written.condition),
          consequent: inner(written.consequent),
          alternative: inner(written.alternative),
          span,
        };
      case 'binary':
        return binary(written, inner(written.left), inner(written.right));
      case 'not':
        return {
          kind: 'if',
          condition: inner(written.operand),
          consequent: text('false', span),
          alternative: text('true', span),
          span,
        };
      case 'negate':
        if (written.operand.kind === 'number') return text(`-${written.operand.digits}`, span);
        return { kind: 'arithmetic', operator: '-', left: text('0', span), right: inner(written.operand), span };
      case 'validate':
      case 'read': {
        const type = types.resolve(written.type, { scope });
        if (written.kind === 'read') this.resolution.documents.push(type);
        return { kind: written.kind, value: inner(written.value), type, span };
      }
    }
  }

  private string({ value, span }: Written<'string'>): Expression {
    const at = firstForbidden(value);
    return at < 0
      ? text(value, span)
      : this.fail(span, `this string has ${codeName(value.charCodeAt(at))}, which XML does not allow`);
  }

  private variable({ text: name, span }: ast.Identifier, locals: Locals): Expression {
    const variable = locals.variables.get(name);
    if (variable) {
      this.resolution.facts.refer(span, variable.span);
      return { kind: 'variable', variable, span };
    }
    if (name === 'Hole') return { kind: 'hole', span };
    if (name === 'true' || name === 'false') return text(name, span);
    const near = nearest(name, locals.variables.keys());
    const hints = [
      locals.variables.has(name.split('-')[0]) && 'names may contain `-`, so subtraction needs spaces around it',
      locals.scope.findFunction(name) && `to call the function, write \`${name}(…)\``,
      near && `did you mean \`${near}\`?`,
    ];
    return this.fail(
      span,
      `there is no variable \`${name}\` here`,
      hints.find((hint) => typeof hint === 'string'),
    );
  }

  private call(call: Written<'call'>, locals: Locals): Expression {
    const { name, arguments: written, span } = call;
    const { facts, routines } = this.resolution;
    const args = (): Expression[] => written.map((argument) => this.resolve(argument, locals));
    const wrongCount = (wanted: string): Expression => {
      args();
      const hint = written.length > 1 && 'commas separate arguments, so a sequence needs parentheses of its own';
      return this.fail(span, `\`${name.text}\` takes ${wanted}, but is given ${written.length}`, hint);
    };
    const variable = locals.variables.get(name.text);
    const found = locals.scope.findFunction(name.text);
    const builtin = BUILTINS.get(name.text);
    // A variable hides a function only if a context pattern binds it, so `String as text` leaves `text(…)` alone.
    if (variable && (this.resolution.contexts.has(variable) || !(found || builtin))) {
      facts.refer(name.span, variable.span);
      return { kind: 'fill', context: variable, arguments: args(), span };
    }
    if (found) {
      const { parameters, result } = found.declaration;
      facts.refer(name.span, found.declaration.name.span);
      if (result.kind === 'invalid') return { kind: 'invalid', span };
      if (parameters.length !== written.length) return wrongCount(plural(parameters.length, 'argument'));
      return { kind: 'call', routine: routines.routine(found.declaration, found.scope), arguments: args(), span };
    }
    if (!builtin) {
      if (locals.scope.findShape(name.text)?.declaration.kind === 'rule')
        return this.fail(name.span, `\`${name.text}\` is a rule`, `apply it with \`filter … { ${name.text} }\``);
      locals.scope.reportUnknown('function', name, BUILTINS.keys());
      return { kind: 'invalid', span };
    }
    const wanted = countWanted(builtin, written.length);
    return wanted ? wrongCount(wanted) : resolveBuiltin(builtin, call, locals, this.resolution);
  }
}

function binary(
  { operator, left: a, right: b, span }: Written<'binary'>,
  left: Expression,
  right: Expression,
): Expression {
  const choose = (condition: Expression, consequent: Expression, alternative: Expression): Expression => ({
    kind: 'if',
    condition,
    consequent,
    alternative,
    span,
  });
  const truth = (): Expression => choose(right, text('true', span), text('false', span));
  switch (operator) {
    case 'and':
      return choose(left, truth(), text('false', span));
    case 'or':
      return choose(left, text('true', span), truth());
    case '+':
    case '-':
    case '*':
    case 'div':
    case 'mod':
      return { kind: 'arithmetic', operator, left, right, span };
    default: {
      const isNumber = (written: ast.Expression, resolved: Expression): boolean =>
        written.kind === 'number' ||
        written.kind === 'negate' ||
        resolved.kind === 'arithmetic' ||
        (resolved.kind === 'builtin' && !!BUILTINS.get(resolved.name)?.numeric);
      return { kind: 'compare', operator, numeric: isNumber(a, left) || isNumber(b, right), left, right, span };
    }
  }
}
