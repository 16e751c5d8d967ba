import type { Variable } from '../../core/expression.js';
import type { Rule } from '../../core/filter.js';
import type { Identifier } from '../../syntax/ast.js';
import type { ModuleScope } from './module-scope.js';

/** What is in scope at a point of a function or a rule. Immutable. */
export class Locals {
  constructor(
    readonly scope: ModuleScope,
    readonly variables: ReadonlyMap<string, Variable> = new Map(),
    /** The first free slot of the frame. */
    private readonly size = 0,
    /** The rule of the innermost `deep`. */
    readonly self?: Rule,
  ) {}

  /** The scope with one more variable, and that variable. */
  bind({ text, span }: Identifier): [Locals, Variable] {
    const variable = { name: text, slot: this.size, span };
    return [new Locals(this.scope, new Map(this.variables).set(text, variable), this.size + 1, this.self), variable];
  }

  bindAll(names: readonly Identifier[]): [Locals, Variable[]] {
    let locals: Locals = this;
    const variables = names.map((name) => {
      const [wider, variable] = locals.bind(name);
      locals = wider;
      return variable;
    });
    return [locals, variables];
  }

  withSelf(self: Rule): Locals {
    return new Locals(this.scope, this.variables, this.size, self);
  }
}
