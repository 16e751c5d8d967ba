import type { Type } from '../../automata/type.js';
import type { Sort } from '../sort.js';

/** One call of a built-in, as its typing rule sees it. */
export interface BuiltinCall {
  /** The number of arguments given. */
  readonly count: number;
  sort(index: number): Sort;
  /** The type of an argument, which must have no attributes and no holes. */
  type(index: number): Type;
  /** The same, with an error unless it fits `target`. */
  expect(index: number, target: Type): Type;
  /** The argument's text, if it is written as a literal. */
  literal(index: number): string | undefined;
  /** The type that a function argument declares for a parameter. */
  annotation(index: number, parameter: number): Type | undefined;
  /** The result type of a function argument on these parameter types, with an error unless it fits `target`. */
  apply(index: number, parameters: readonly Type[], target?: Type): Type;
  error(index: number, message: string, note?: string): void;
}

/** The static half of a built-in. The other half is in runtime/builtins, under the same name. */
export interface Builtin {
  /** For messages and help. One with `=>` takes a function. */
  readonly parameters: readonly string[];
  /** How many of the last parameters may be left out. */
  readonly optional?: number;
  /** Its result is a number, so that what it is compared with is read as one. */
  readonly numeric?: boolean;
  type(call: BuiltinCall): Type | Sort;
}
