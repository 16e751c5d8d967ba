import type { Type } from '../../automata/type.js';
import type { Sort } from '../sort.js';
import type { BuiltinCall } from './call.js';

/** The static half of a built-in. The other half is in runtime/builtins, under the same name. */
export interface Builtin {
  /**
   * As the manual writes them. One with `=>` is a function, ` | ` stands between the forms that one may take, and
   * `pattern` is a text or a regular expression.
   */
  readonly parameters: readonly string[];
  /** How many of the last parameters may be left out. */
  readonly optional?: number;
  /** The last parameter may be given any number of times. */
  readonly variadic?: boolean;
  /** Its result is a number, so that what it is compared with is read as one. */
  readonly numeric?: boolean;
  /** It reads a name, and so needs the module's prefixes. */
  readonly naming?: boolean;
  /** This many arguments make an index, which is kept for as long as the variables that they use. */
  readonly indexed?: number;
  type(call: BuiltinCall): Type | Sort;
}

export type Builtins = Readonly<Record<string, Builtin>>;
