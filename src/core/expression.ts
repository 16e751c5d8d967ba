/** Expressions with their names resolved: what the checker types and the runtime evaluates. */
import type { NameSet } from '../automata/name-set.js';
import type { Type } from '../automata/type.js';
import type { Span } from '../base/diagnostic.js';
import type { Name } from '../base/names.js';
import type { Filter, Label } from './filter.js';
import type { Output } from './program.js';

export interface Variable {
  readonly name: string;
  /** Its index in the frame of the enclosing function or rule. */
  readonly slot: number;
  readonly span: Span;
}

export interface Routine {
  readonly name: string;
  readonly parameters: readonly Variable[];
  /** Set once, after all routines exist. Absent where the host supplies the function. */
  body?: Expression;
  /** For a host function: the type that its results are validated against, and which values are passed as plain text. */
  extern?: { readonly result: Type; readonly textResult: boolean; readonly textParameters: readonly boolean[] };
}

/** A function argument of a built-in. */
export interface Lambda {
  readonly kind: 'lambda';
  readonly parameters: readonly { readonly variable: Variable; readonly type?: Type }[];
  readonly body: Expression;
  readonly span: Span;
}

/** A regular expression as the argument of a built-in. */
export interface RegexArgument {
  readonly kind: 'regex';
  readonly pattern: string;
  readonly span: Span;
}

export interface BuiltinFields {
  readonly name: string;
  readonly arguments: readonly (Expression | Lambda | RegexArgument)[];
  /** For a computed name: the prefixes of the module. */
  readonly namespaces?: ReadonlyMap<string, string>;
  /** For `lookup`: all the variables that its index depends on, if they are known. */
  readonly captured?: readonly Variable[];
  /** For `write`. Set once, after the program is checked. */
  output?: Output;
}

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | 'div' | 'mod';

type Node<Kind extends string, Fields = unknown> = { readonly kind: Kind; readonly span: Span } & Readonly<Fields>;

export type Expression =
  /** Stands for an expression that had an error. It has no value, so it causes no further error. */
  | Node<'invalid'>
  | Node<'text', { value: string }>
  | Node<'hole'>
  | Node<'variable', { variable: Variable }>
  | Node<'sequence', { members: readonly Expression[] }>
  | Node<'element' | 'attribute', { label: Label; content: Expression }>
  /** The attributes of a value, and those of its top-level elements. */
  | Node<'attributes', { of: Expression }>
  | Node<'call', { routine: Routine; arguments: readonly Expression[] }>
  | Node<'builtin', BuiltinFields>
  | Node<'fill', { context: Variable; arguments: readonly Expression[] }>
  | Node<'filter', { input: Expression; filter: Filter }>
  | Node<'for', { pattern: Filter; input: Expression; where?: Expression; body: Expression }>
  | Node<'children' | 'descendants', { of: Expression; names: NameSet }>
  | Node<'value', { of: Expression; name: Name }>
  | Node<'let', { variable: Variable; value: Expression; body: Expression }>
  | Node<'if', { condition: Expression; consequent: Expression; alternative: Expression }>
  /** With `numeric`, one side is written as a number, so the other is read as one. */
  | Node<'compare', { operator: Comparison; numeric: boolean; left: Expression; right: Expression }>
  | Node<'arithmetic', { operator: Arithmetic; left: Expression; right: Expression }>
  | Node<'validate' | 'read', { value: Expression; type: Type }>;

export type ExpressionOf<Kind extends Expression['kind']> = Expression extends infer E
  ? E extends { kind: infer K }
    ? Kind extends K
      ? E
      : never
    : never
  : never;
