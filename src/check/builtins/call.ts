/** One call of a built-in, as its typing rule sees it. An argument is checked each time that it is asked for. */
import { holesIn } from '../../automata/emptiness.js';
import { NONE, STRING, type Type } from '../../automata/type.js';
import type { Expression, ExpressionOf, Lambda } from '../../core/expression.js';
import type { Demand } from '../obligations.js';
import { hedgeSort, type Sort } from '../sort.js';
import type { Typing } from '../typing.js';

/** A type that an argument must have, and what to do if it has not. */
export type Need = Omit<Demand, 'role'>;

export const A_TEXT: Need = { type: STRING, hint: '`text(…)` gives the text inside elements' };

export class BuiltinCall {
  constructor(
    readonly site: ExpressionOf<'builtin'>,
    readonly typing: Typing,
  ) {}

  has(index: number): boolean {
    return index < this.site.arguments.length;
  }

  private value(index: number): Expression {
    return this.site.arguments[index] as Expression;
  }

  private role(index: number): string {
    return `argument ${index + 1} of \`${this.site.name}\``;
  }

  sort(index: number): Sort {
    return this.typing.sort(this.value(index));
  }

  /** The type of an argument, which must have no attributes and no holes. */
  type(index: number): Type {
    return this.typing.complete(this.value(index));
  }

  /** The same, with an error unless it is as needed. */
  expect(index: number, need: Need): Type {
    return this.typing.expect(this.value(index), { ...need, role: this.role(index) });
  }

  /** Demands something of a type that was derived from an argument, such as "the text" of it. */
  fit(index: number, type: Type, need: Need, part?: string): void {
    const role = part ? `${part} of ${this.role(index)}` : this.role(index);
    this.typing.fit(type, { ...need, role }, this.site.arguments[index].span);
  }

  /** The argument's text, if it is written as a literal. */
  literal(index: number): string | undefined {
    const argument = this.site.arguments.at(index);
    return argument?.kind === 'text' ? argument.value : undefined;
  }

  lambda(index: number): Lambda | undefined {
    const argument = this.site.arguments.at(index);
    return argument?.kind === 'lambda' ? argument : undefined;
  }

  /** The result type of a function argument on these parameter types. Any other expression is a constant function. */
  apply(index: number, types: readonly Type[], need?: Need): Type {
    const body = this.enter(index, types);
    const { typing } = this;
    return need ? typing.expect(body, { ...need, role: `the result of ${this.role(index)}` }) : typing.complete(body);
  }

  /** The same, for a function that may give attributes too. */
  applyForSort(index: number, types: readonly Type[]): Sort {
    const sort = this.typing.sort(this.enter(index, types));
    if (holesIn(sort.content) <= 0) return sort;
    this.error(index, 'this function may run any number of times, so it cannot give a hole');
    return hedgeSort(NONE);
  }

  /** Binds a function's parameters, and gives its body. */
  private enter(index: number, types: readonly Type[]): Expression {
    const { typing } = this;
    const { parameters = [], body = this.value(index) } = this.lambda(index) ?? {};
    parameters.forEach(({ variable, type }, i) => {
      if (type) typing.fit(types[i], { type, role: `\`${variable.name}\`` }, variable.span);
      typing.bind(variable, hedgeSort(type ?? types[i]));
    });
    return body;
  }

  error(index: number, message: string, note?: string): void {
    this.typing.report.error(this.site.arguments[index].span, message, note);
  }
}
