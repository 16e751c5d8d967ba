/** The typing rules of `filter`, `deep` and `for`. */
import { intersect, isSubtype } from '../automata/boolean.js';
import { holesIn, isInhabited } from '../automata/emptiness.js';
import { seal } from '../automata/seams.js';
import { itemsWithin } from '../automata/traverse.js';
import { ANY, altOf, EMPTY, NONE, plus, STRING, star, type Type } from '../automata/type.js';
import { cached } from '../base/memo.js';
import { domainOf } from '../core/domain.js';
import type { Expression, ExpressionOf } from '../core/expression.js';
import { type Clause, type Filter, filtersWithin, variableOf, variablesOf } from '../core/filter.js';
import { type Bodies, Inference } from './infer/inference.js';
import { preimage } from './infer/preimage.js';
import type { Case } from './infer/product.js';
import { isBroken, type Origin, proveCover } from './obligations.js';
import { hedgeSort, repeatedRecords, type Sort } from './sort.js';
import type { Typing } from './typing.js';
import { whyUnmatched } from './unreachable.js';

const clausesOf = (filter: Filter): Clause[] => filtersWithin(filter).filter((part) => part.kind === 'clause');

function isConstant(body: Expression): boolean {
  if (body.kind === 'sequence') return body.members.every(isConstant);
  return body.kind === 'element' || body.kind === 'attribute' ? isConstant(body.content) : body.kind === 'text';
}

export class FilterTyping {
  /** The clauses whose bodies are being checked. */
  private readonly active = new Set<Clause>();
  /** The calls of rules whose arguments are being checked. */
  private readonly calling = new Set<Filter>();
  /** Filters that a body of theirs applies again, with the inputs that are still to be checked. */
  private readonly recurring = new Map<ExpressionOf<'filter'>, Type[]>();

  /** For each filter as it was last checked, the way back from its outputs. */
  readonly origins = new Map<Filter, Origin>();

  constructor(private readonly typing: Typing) {}

  filter(expression: ExpressionOf<'filter'>): Type {
    const { typing } = this;
    const { filter, span } = expression;
    const input = typing.complete(expression.input);
    const broken = typing.checker.hasErrors && isBroken(domainOf(filter));
    if (!broken) proveCover(input, domainOf(filter), span, typing.vocabulary, typing.report);
    if (clausesOf(filter).some((clause) => this.active.has(clause))) {
      // The result would be needed for its own inference. Only a function's signature can say more of it.
      cached(this.recurring, expression, () => []).push(input);
      return ANY;
    }
    const result = this.analyse(filter, broken ? NONE : input);
    if (this.active.size === 0) this.checkRecurring();
    return result;
  }

  /** Checks the bodies on all hedges of the items that recur; if more inputs turn up than that, on any hedge. */
  private checkRecurring(): void {
    const covered = new Map<Filter, Type>();
    for (const [expression, inputs] of this.recurring) {
      this.recurring.delete(expression);
      const { filter } = expression;
      const known = covered.get(filter);
      if (known && inputs.every((input) => isSubtype(input, known))) continue;
      const widened = known ? ANY : seal(star(altOf(inputs.flatMap(itemsWithin))));
      covered.set(filter, widened);
      this.analyse(filter, intersect(widened, domainOf(filter)));
    }
  }

  private analyse(filter: Filter, input: Type): Type {
    const { checker, mode } = this.typing;
    const inference = new Inference(checker.automaton, input, filter, mode.split);
    checker.reachability.note(filter, input, mode.generic || !isInhabited(input) ? undefined : inference);
    this.checkRuleArguments(filter);
    const parts = filtersWithin(filter);
    const attributes = parts.flatMap((part) => (part.kind === 'element' ? part.attributes : []));
    const replacements = new Set(attributes.map(({ replacement }) => replacement));
    const inValues = new Set(attributes.flatMap(({ value }) => clausesOf(value)));
    const bodies = new Map<Clause, Map<Case, Sort>>();
    for (const clause of clausesOf(filter)) {
      const role = replacements.has(clause) ? 'attributes' : inValues.has(clause) ? 'value' : 'content';
      const cases = [...(inference.clauses.get(clause) ?? [undefined])];
      bodies.set(clause, new Map(cases.map((kind) => [kind, this.body(clause, role, inference, kind)])));
    }
    const sortOf: Bodies = (clause, kind) => bodies.get(clause)?.get(kind) ?? hedgeSort(NONE);
    const certain = clausesOf(filter).every(({ body }) => isConstant(body));
    this.origins.set(filter, {
      certain,
      inputsFor: (output, passing) => preimage(inference.product, sortOf, output, passing),
    });
    return inference.result(sortOf);
  }

  private body(clause: Clause, role: 'content' | 'value' | 'attributes', inference: Inference, kind: Case): Sort {
    const { typing } = this;
    const { body } = clause;
    for (const variable of variablesOf(clause.pattern)) typing.bind(variable, inference.variable(variable, kind));
    this.active.add(clause);
    try {
      if (role === 'content') return hedgeSort(typing.complete(body));
      if (role === 'value') return hedgeSort(typing.expect(body, { type: STRING, role: 'the value of an attribute' }));
      const sort = typing.sort(body);
      const hint =
        'write `@name[…]` to give an attribute, or put the clause inside the brackets to change only the value';
      typing.fit(sort.content, { type: EMPTY, role: 'the content given for an attribute', hint }, body.span);
      return sort;
    } finally {
      this.active.delete(clause);
    }
  }

  private checkRuleArguments(filter: Filter): void {
    const { typing } = this;
    for (const call of filtersWithin(filter)) {
      if (call.kind !== 'rule' || this.calling.has(call)) continue;
      this.calling.add(call);
      call.rule.parameters.forEach((parameter, i) => {
        const type = typing.checker.resolution.declared.get(parameter) ?? ANY;
        typing.expect(call.arguments[i], { type, role: `the argument \`${parameter.name}\` of \`${call.rule.name}\`` });
      });
      this.calling.delete(call);
    }
  }

  loop({ pattern, input, where, body, span }: ExpressionOf<'for'>): Sort {
    const { typing } = this;
    const domain = domainOf(pattern);
    const type = typing.complete(input);
    const broken = typing.checker.hasErrors && isBroken(domain);
    const inference = new Inference(typing.checker.automaton, broken ? NONE : type, pattern, false);
    const variables = variablesOf(pattern);
    for (const variable of variables) typing.bind(variable, inference.variable(variable, undefined));
    if (where) typing.condition(where);
    const sort = typing.sort(body);
    if (holesIn(sort.content) > 0)
      typing.report.error(body.span, 'the body of `for` may run any number of times, so it cannot give a hole');
    if (broken || !isInhabited(type) || holesIn(sort.content) > 0) return hedgeSort(NONE);
    if (!isInhabited(intersect(type, domain))) {
      if (!typing.mode.generic && !typing.mode.split)
        typing.report.warning(span, 'this pattern can never match', whyUnmatched(pattern, type, typing.vocabulary));
      return hedgeSort(EMPTY);
    }
    const binders = filtersWithin(pattern).filter((part) => variableOf(part)).length;
    const certain = !where && binders === variables.length && isSubtype(type, domain);
    return { attributes: repeatedRecords(sort.attributes), content: seal((certain ? plus : star)(sort.content)) };
  }
}
