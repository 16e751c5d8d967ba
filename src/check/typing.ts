/** The typing rules of expressions, for one body of one function. */
import { attributes } from '../automata/attributes.js';
import { isSubtype } from '../automata/boolean.js';
import { holesIn, isInhabited, liveAlphabetOf } from '../automata/emptiness.js';
import { fillType } from '../automata/holes.js';
import { oneName } from '../automata/name-set.js';
import { seal, stringsOf } from '../automata/seams.js';
import { alphabetOf, elementsOf, itemsWithin } from '../automata/traverse.js';
import { ANY_ELEMENT, altOf, EMPTY, HOLE, NONE, STRING, type Type, textual } from '../automata/type.js';
import type { Span } from '../base/diagnostic.js';
import type { Expression, ExpressionOf, Variable } from '../core/expression.js';
import { literal } from '../text/text-set.js';
import { BuiltinCall } from './builtins/call.js';
import { BUILTINS } from './builtins/index.js';
import type { Checker } from './checker.js';
import { FilterTyping } from './filter-typing.js';
import { asRead } from './infer/as-read.js';
import { childrenType, descendantsType, valuesType } from './infer/paths.js';
import { arithmeticType, NUMBER } from './numbers.js';
import { construct, type Demand, type Origin, proveFit } from './obligations.js';

import type { Vocabulary } from './print/vocabulary.js';
import { plural, type Report } from './report.js';
import { BOOLEAN } from './resolve/types.js';
import {
  attributeSort,
  hasNoAttributes,
  hedgeSort,
  repeatedRecords,
  type Sort,
  sequenceSort,
  unionSort,
} from './sort.js';
import { missingAttribute, missingName } from './unreachable.js';

export class Typing {
  private readonly sorts = new Map<Variable, Sort>();
  private readonly filters = new FilterTyping(this);
  readonly report: Report;

  constructor(
    readonly checker: Checker,
    readonly vocabulary: Vocabulary,
    /** `split`: each clause is checked once for each kind of element. `generic`: types hold placeholders or stand for one call. */
    readonly mode: { readonly split: boolean; readonly generic: boolean },
  ) {
    this.report = checker.resolution.report;
  }

  /** For a variable whose type is declared. */
  assume(variable: Variable, sort: Sort): void {
    this.sorts.set(variable, sort);
    this.checker.resolution.facts.record(variable.span, sort.content);
  }

  /** For a variable whose type is inferred. */
  bind(variable: Variable, sort: Sort): void {
    this.assume(variable, sort);
    if (hasNoAttributes(sort)) this.checker.resolution.facts.inferred.set(variable.span, variable.name);
  }

  /** Checks an expression against a type. Branches are checked one by one, which gives errors a narrower place. */
  expect(expression: Expression, demand: Demand): Type {
    if (expression.kind === 'if') {
      this.condition(expression.condition);
      return altOf([this.expect(expression.consequent, demand), this.expect(expression.alternative, demand)]);
    }
    if (expression.kind === 'let') {
      this.bind(expression.variable, this.sort(expression.value));
      return this.expect(expression.body, demand);
    }
    const type = this.type(expression);
    this.fit(
      type,
      demand,
      expression.span,
      expression.kind === 'filter' ? this.filters.origins.get(expression.filter) : undefined,
    );
    return type;
  }

  fit(type: Type, demand: Demand, span: Span, origin?: Origin): void {
    const misfit = this.report.within(span, 'this expression', () =>
      proveFit(type, demand, span, this.vocabulary, this.report, origin),
    );
    if (misfit && origin)
      this.checker.resolution.facts.suspects.set(span, (passing) => origin.inputsFor(misfit, passing));
  }

  condition(expression: Expression): void {
    this.expect(expression, {
      type: BOOLEAN,
      role: 'a condition',
      hint: 'to ask whether there is anything, write `count(…) > 0`',
    });
  }

  /** The type of an expression that must give content alone. */
  type(expression: Expression): Type {
    const sort = this.sort(expression);
    if (!hasNoAttributes(sort))
      this.report.error(expression.span, 'this gives attributes, which need an element around them');
    return sort.content;
  }

  /** The same, for one that must have no holes either. */
  complete(expression: Expression): Type {
    const type = this.type(expression);
    if (holesIn(type) <= 0) return type;
    this.report.error(expression.span, 'this is a context; fill its holes first, as in `c(…)`');
    return NONE;
  }

  sort(expression: Expression): Sort {
    const inferred = this.report.within(expression.span, 'this expression', () => this.infer(expression)) ?? NONE;
    const sort = 'kind' in inferred ? hedgeSort(inferred) : inferred;
    const { facts } = this.checker.resolution;
    facts.record(expression.span, sort.content);
    if (expression.kind === 'filter' || expression.kind === 'for') facts.inferred.set(expression.span, expression.kind);
    return sort;
  }

  private infer(expression: Expression): Sort | Type {
    switch (expression.kind) {
      case 'invalid':
        return NONE;
      case 'text':
        return textual(literal(expression.value));
      case 'hole':
        return HOLE;
      case 'variable':
        return this.sortOf(expression.variable);
      case 'sequence':
        return sequenceSort(expression.members.map((member) => this.sort(member)));
      case 'element':
        return construct(oneName(expression.label.name), this.sort(expression.content), expression.span);
      case 'attribute': {
        const value = this.expect(expression.content, {
          type: STRING,
          role: 'the value of an attribute',
          hint: '`text(…)` gives the text inside elements',
        });
        return attributeSort(
          isInhabited(value)
            ? [attributes([[expression.label.name, { values: stringsOf(value), optional: false }]])]
            : [],
        );
      }
      case 'attributes':
        return this.attributesOf(this.sort(expression.of));
      case 'call':
        return this.checker.call(expression, this);
      case 'builtin':
        return BUILTINS.get(expression.name)?.type(new BuiltinCall(expression, this)) ?? NONE;
      case 'fill':
        return this.fill(expression);
      case 'filter':
        return this.filters.filter(expression);
      case 'for':
        return this.filters.loop(expression);
      case 'children':
      case 'descendants':
      case 'value':
        return this.path(expression);
      case 'let':
        this.bind(expression.variable, this.sort(expression.value));
        return this.sort(expression.body);
      case 'if':
        this.condition(expression.condition);
        return this.union(expression.span, [this.sort(expression.consequent), this.sort(expression.alternative)]);
      case 'compare':
        for (const side of [expression.left, expression.right]) {
          if (!expression.numeric && ['==', '!='].includes(expression.operator)) this.type(side);
          else
            this.expect(side, {
              type: STRING,
              role: `an operand of \`${expression.operator}\``,
              hint: '`text(…)` gives the text inside elements',
            });
        }
        return BOOLEAN;
      case 'arithmetic': {
        const demand = {
          type: NUMBER,
          role: `an operand of \`${expression.operator}\``,
          hint: 'check it at run time with `validate … with Decimal`',
        };
        return arithmeticType(
          expression.operator,
          this.expect(expression.left, demand),
          this.expect(expression.right, demand),
        );
      }
      case 'validate':
        if (holesIn(expression.type) > 0)
          this.report.error(expression.span, 'a value cannot be validated against a type with holes');
        this.complete(expression.value);
        return expression.type;
      case 'read':
        this.expect(expression.value, { type: STRING, role: 'the name of a file' });
        return asRead(expression.type);
    }
  }

  private sortOf(variable: Variable): Sort {
    return this.sorts.get(variable) ?? hedgeSort(this.checker.resolution.declared.get(variable) ?? NONE);
  }

  /** Alternatives must agree on their number of holes, like the values of any type. */
  union(span: Span, sorts: readonly Sort[]): Sort {
    const counts = new Set(sorts.map(({ content }) => holesIn(content)).filter((holes) => holes >= 0));
    if (counts.size <= 1) return unionSort(sorts);
    this.report.error(span, 'the branches differ in their number of holes');
    return hedgeSort(NONE);
  }

  private attributesOf(sort: Sort): Sort {
    const records = elementsOf(liveAlphabetOf(sort.content)).map((item) => item.attributes);
    if (records.length === 0) return { attributes: sort.attributes, content: EMPTY };
    const single = isSubtype(sort.content, ANY_ELEMENT);
    return sequenceSort([
      { attributes: sort.attributes, content: EMPTY },
      attributeSort(single ? records : repeatedRecords(records)),
    ]);
  }

  private fill({ context, arguments: args, span }: ExpressionOf<'fill'>): Type {
    const { content } = this.sortOf(context);
    const fillings = args.map((argument) => this.type(argument));
    const holes = holesIn(content);
    if (holes === fillings.length && holes > 0) return fillType(content, fillings, seal);
    if (holes === 0) this.report.error(span, `\`${context.name}\` has no hole, so it cannot be filled`);
    else if (holes > 0) {
      const hint =
        fillings.length > holes && 'commas separate the fillings, so a sequence needs parentheses of its own';
      this.report.error(
        span,
        `\`${context.name}\` has ${plural(holes, 'hole')}, but is given ${plural(fillings.length, 'filling')}`,
        hint,
      );
    }
    return NONE;
  }

  private path(expression: ExpressionOf<'children' | 'value'>): Type {
    const input = this.complete(expression.of);
    const parents = elementsOf(alphabetOf(input));
    let reason: string | undefined;
    if (expression.kind === 'value') reason = missingAttribute(expression.name, parents, this.vocabulary);
    else {
      const contents = altOf(parents.map(({ content }) => content));
      reason = missingName(
        expression.names,
        elementsOf(expression.kind === 'children' ? alphabetOf(contents) : itemsWithin(contents)),
        this.vocabulary,
      );
    }
    if (reason && parents.length > 0 && !this.mode.generic && !this.mode.split)
      this.report.warning(expression.span, 'this path never finds anything', reason);
    if (expression.kind === 'value') return valuesType(input, expression.name);
    return (expression.kind === 'children' ? childrenType : descendantsType)(input, expression.names);
  }
}
