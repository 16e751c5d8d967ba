/** From written filters and patterns to the core's. */
import { ANY_ATTRIBUTES, attributes, EVERY_OTHER, type Field } from '../../automata/attributes.js';
import { subtract } from '../../automata/boolean.js';
import { holesIn } from '../../automata/emptiness.js';
import { ANY_NAME } from '../../automata/name-set.js';
import { ANY, EMPTY, HOLE, TEXT, type Type } from '../../automata/type.js';
import type { Span } from '../../base/diagnostic.js';
import { cached } from '../../base/memo.js';
import type { Name } from '../../base/names.js';
import { domainOf } from '../../core/domain.js';
import type { Expression, Variable } from '../../core/expression.js';
import {
  type AttributeFilter,
  type Clause,
  type ElementFilter,
  type Filter,
  partsOfFilter,
  type Rule,
} from '../../core/filter.js';
import type * as ast from '../../syntax/ast.js';
import { allBinders } from '../../syntax/shape-parts.js';
import { plural } from '../report.js';
import { checkLinearity } from './linearity.js';
import { Locals } from './locals.js';
import type { DeclarationOf, ModuleScope } from './module-scope.js';
import type { Resolution } from './resolution.js';
import { BROKEN, mentions, type ShapeOf } from './types.js';

const plain = (type: Type): Filter => ({ kind: 'type', type });
const BROKEN_FILTER = plain(BROKEN);

/** It neither binds nor changes anything. */
const isInert = (filter: Filter): boolean =>
  filter.kind === 'type' ||
  (['seq', 'alt', 'star', 'guard'].includes(filter.kind) && partsOfFilter(filter).every(isInert));

interface Position {
  readonly locals: Locals;
  /** Inside a pattern, the variables that it binds. */
  readonly bound?: ReadonlyMap<string, Variable>;
}

export class FilterResolver {
  private readonly rules = new Map<DeclarationOf<'rule'>, Rule>();
  /** How often the `self` of a `deep` has been mentioned so far. */
  selfUses = 0;

  constructor(private readonly resolution: Resolution) {}

  filter(shape: ast.Shape, locals: Locals): Filter {
    return this.shape(shape, { locals });
  }

  /** `deep e { F }` is `filter e { self }` with `rule self = (F || ~[self] || Text)*`. */
  deep(shape: ast.Shape, locals: Locals): Filter {
    const rule: Rule = { name: 'self', parameters: [], filter: BROKEN_FILTER, total: true };
    const self: Filter = { kind: 'rule', rule, arguments: [] };
    const descent: Filter = {
      kind: 'element',
      names: ANY_NAME,
      record: ANY_ATTRIBUTES,
      attributes: [],
      content: self,
      rewrites: true,
    };
    const own = this.shape(shape, { locals: locals.withSelf(rule) });
    rule.filter = {
      kind: 'star',
      body: {
        kind: 'alt',
        exclusive: true,
        members: [own, { kind: 'alt', exclusive: false, members: [descent, plain(TEXT)] }],
      },
    };
    return self;
  }

  /** A pattern, and the scope in which its variables are known. */
  pattern(shape: ast.Shape, locals: Locals, mayRepeat: boolean): [Filter, Locals] {
    const before = this.resolution.report.diagnostics.length;
    checkLinearity(shape, mayRepeat, this.resolution.report);
    const linear = this.resolution.report.diagnostics.length === before;
    const names = new Map(
      allBinders(shape)
        .reverse()
        .map((binder) => [binder.text, binder]),
    );
    const [inner, variables] = locals.bindAll([...names.values()].reverse());
    const pattern = this.shape(shape, {
      locals,
      bound: new Map(variables.map((variable) => [variable.name, variable])),
    });
    return [linear ? pattern : BROKEN_FILTER, inner];
  }

  rule(declaration: DeclarationOf<'rule'>, scope: ModuleScope): Rule {
    const known = this.rules.get(declaration);
    if (known) return known;
    const [locals, parameters] = new Locals(scope).bindAll(declaration.parameters.map(({ name }) => name));
    const rule = cached(this.rules, declaration, () => ({
      name: declaration.name.text,
      parameters,
      filter: BROKEN_FILTER,
      total: false,
    }));
    declaration.parameters.forEach(({ type }, i) => {
      this.resolution.declared.set(parameters[i], this.resolution.types.resolve(type, { scope }));
    });
    if (!this.resolution.recursionIn(scope).irregular.has(declaration))
      rule.filter = this.shape(declaration.filter, { locals });
    return rule;
  }

  private fail(span: Span, message: string, note?: string): Filter {
    this.resolution.report.error(span, message, note);
    return BROKEN_FILTER;
  }

  private shape(shape: ast.Shape, position: Position): Filter {
    const filter = this.translate(shape, position);
    this.resolution.facts.filters.set(shape, filter);
    return filter;
  }

  private translate(shape: ast.Shape, position: Position): Filter {
    const inner = (part: ast.Shape): Filter => this.shape(part, position);
    switch (shape.kind) {
      case 'sequence':
        return { kind: 'seq', members: shape.members.map(inner) };
      case 'union':
      case 'first':
        return { kind: 'alt', members: shape.members.map(inner), exclusive: shape.kind === 'first' };
      case 'repeat': {
        const body = inner(shape.body);
        if (shape.operator === '?') return { kind: 'alt', members: [body, plain(EMPTY)], exclusive: false };
        return shape.operator === '*'
          ? { kind: 'star', body }
          : { kind: 'seq', members: [body, { kind: 'star', body }] };
      }
      case 'intersection':
      case 'difference':
        return this.guard(shape, inner(shape.left), inner(shape.right));
      case 'element':
        return this.element(shape, position);
      case 'bind': {
        const variable = this.variable(shape.variable, position);
        return variable ? { kind: 'bind', variable, pattern: inner(shape.pattern), whole: false } : BROKEN_FILTER;
      }
      case 'fill':
        return this.fill(shape, position);
      case 'clause':
        if (position.bound)
          return this.fail(
            shape.span,
            'a clause cannot stand inside a pattern',
            'bind this part to a variable, and filter it in the body',
          );
        return this.clause(shape.pattern, shape.body, shape.span, position.locals);
      case 'reference':
        return this.call(shape, position) ?? this.type(shape, position);
      default:
        return this.type(shape, position);
    }
  }

  private type(shape: ast.Shape, { locals }: Position): Filter {
    const { types } = this.resolution;
    const type = types.term(shape, { scope: locals.scope, open: true });
    types.onceDefined(shape.span, () => {
      if (types.holes && mentions(type, (term) => term === HOLE) && holesIn(type) > 0) {
        this.fail(
          shape.span,
          'a context in a pattern needs a pattern for each hole',
          'write `C(P)`, or `C as c(P)` to bind the context',
        );
      }
    });
    return plain(type);
  }

  private variable(name: ast.Identifier, { bound }: Position): Variable | undefined {
    const variable = bound?.get(name.text);
    if (variable) this.resolution.facts.refer(name.span, variable.span);
    else
      this.fail(
        name.span,
        `\`${name.text}\` is bound outside any clause, so nothing can use it`,
        'a clause over a sequence needs parentheses: `(P as x, Q as y) { … }`',
      );
    return variable;
  }

  private clause(pattern: ast.Shape, body: ast.Expression, span: Span, locals: Locals): Clause {
    const [resolved, inner] = this.pattern(pattern, locals, false);
    return { kind: 'clause', pattern: resolved, body: this.resolution.expressions.resolve(body, inner), span };
  }

  private guard(shape: ShapeOf<'intersection' | 'difference'>, left: Filter, right: Filter): Filter {
    if (left === BROKEN_FILTER || right === BROKEN_FILTER) return BROKEN_FILTER;
    if (shape.kind === 'difference') {
      if (!isInert(right))
        return this.fail(
          shape.right.span,
          'what follows `\\` never matches, so it can have no variable, clause or rule',
        );
      return { kind: 'guard', body: left, type: subtract(ANY, domainOf(right)) };
    }
    if (isInert(right)) return { kind: 'guard', body: left, type: domainOf(right) };
    if (isInert(left)) return { kind: 'guard', body: right, type: domainOf(left) };
    return this.fail(
      shape.span,
      'only one side of `&` may have variables, clauses or rules',
      'bind the whole with `as`, and match it again in the body',
    );
  }

  private fill(shape: ShapeOf<'fill'>, position: Position): Filter {
    const { types } = this.resolution;
    const context = types.contextOf(shape, { scope: position.locals.scope, open: true });
    const variable = shape.variable && this.variable(shape.variable, position);
    const holes = shape.holes.map((hole) => this.shape(hole, position));
    if (!position.bound && !holes.every(isInert))
      return this.fail(shape.span, 'the holes of a context take patterns, not filters', 'write `C as c(P) { c(…) }`');
    if (holesIn(context) !== holes.length || (shape.variable && !variable)) return BROKEN_FILTER;
    if (variable) this.resolution.contexts.add(variable);
    const fill: Filter = { kind: 'fill', context, variable, holes };
    return position.bound ? fill : plain(domainOf(fill));
  }

  private call(shape: ShapeOf<'reference'>, { locals, bound }: Position): Filter | undefined {
    const { name } = shape;
    const found = locals.scope.findShape(name.text);
    let rule = name.text === 'self' ? locals.self : undefined;
    if (rule) this.selfUses++;
    if (!rule && found?.declaration.kind === 'rule') {
      rule = this.rule(found.declaration, found.scope);
      this.resolution.facts.refer(name.span, found.declaration.name.span);
    }
    if (!rule)
      return name.text === 'self' && !found ? this.fail(name.span, '`self` is only known inside `deep`') : undefined;
    if (bound)
      return this.fail(
        name.span,
        `the rule \`${name.text}\` cannot stand inside a pattern`,
        `bind this part with \`Any as x\`, and write \`filter x { ${name.text} }\` in the body`,
      );
    const args: Expression[] = (shape.arguments ?? []).map((argument) =>
      this.resolution.expressions.resolve(argument, locals),
    );
    if (args.length !== rule.parameters.length)
      return this.fail(
        shape.span,
        `\`${name.text}\` takes ${plural(rule.parameters.length, 'argument')}, but is given ${args.length}`,
      );
    return { kind: 'rule', rule, arguments: args };
  }

  private element(shape: ShapeOf<'element'>, position: Position): Filter {
    const { scope, self } = position.locals;
    if (shape.rename && position.bound)
      return this.fail(shape.span, 'a pattern cannot rename', 'write either `a -> b[…]` or a clause `a[…] { b[…] }`');
    const fields = new Map<Name, Field>();
    const filters: AttributeFilter[] = [];
    let others: Variable | undefined;
    for (const attribute of shape.attributes) {
      if (attribute.kind === 'others') others = attribute.variable && this.variable(attribute.variable, position);
      else {
        const filter = this.attribute(attribute, position);
        if (!this.resolution.types.addField(fields, attribute, domainOf(filter.value), scope)) return BROKEN_FILTER;
        filters.push(filter);
      }
    }
    let content: Filter = self ? { kind: 'rule', rule: self, arguments: [] } : plain(ANY);
    if (shape.content) content = this.shape(shape.content, position);
    else this.selfUses++;
    if (content.kind === 'bind') content = { ...content, whole: true };
    const filter: ElementFilter = {
      kind: 'element',
      names: scope.names(shape.labels),
      rename: shape.rename && scope.label(shape.rename),
      record: attributes(
        [...fields].map(([name, { values, optional }]) => [name, { values, optional }]),
        EVERY_OTHER,
      ),
      attributes: filters.map((attribute) =>
        isInert(attribute.value) && !attribute.replacement
          ? { ...attribute, value: plain(domainOf(attribute.value)) }
          : attribute,
      ),
      others,
      content: isInert(content) ? plain(domainOf(content)) : content,
      rewrites: !position.bound,
      span: shape.span,
    };
    return !filter.rename && !others && partsOfFilter(filter).every(isInert) ? plain(domainOf(filter)) : filter;
  }

  private attribute(
    { name, value, optional, body, span }: ast.AttributeShape & { kind: 'attribute' },
    position: Position,
  ): AttributeFilter {
    const common = { name: position.locals.scope.label(name, true).name, optional, span };
    if (!body) return { ...common, value: this.shape(value, position) };
    if (position.bound) return { ...common, value: this.fail(span, 'a clause cannot stand inside a pattern') };
    const replacement = this.clause(value, body, span, position.locals);
    return { ...common, value: replacement.pattern, replacement };
  }
}
