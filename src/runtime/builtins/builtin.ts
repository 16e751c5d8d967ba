import type { ExpressionOf, Variable } from '../../core/expression.js';
import type { Builder } from '../builder.js';
import type { Hedge } from '../hedge.js';
import type { Host } from '../host.js';

/** One call of a built-in. Each argument is evaluated when it is asked for. */
export interface Invocation {
  readonly site: ExpressionOf<'builtin'>;
  readonly host: Host;
  variable(variable: Variable): Hedge;
  value(index: number): Hedge;
  text(index: number): string;
  /** Calls the function that is argument `index`. Any other expression stands for a constant function. */
  apply(index: number, ...args: readonly Hedge[]): Hedge;
  /** Stops the run with an error at the call. */
  fail(message: string, ...notes: string[]): never;
}

/** The running half of a built-in. Its typing rule is in check/builtins, under the same name. */
export type Builtin = (call: Invocation, out: Builder) => void;

export type Builtins = Readonly<Record<string, Builtin>>;

/** Whether the call has this optional argument. */
export const has = (call: Invocation, index: number): boolean => index < call.site.arguments.length;
