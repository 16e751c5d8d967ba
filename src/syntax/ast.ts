/** The syntax tree. Types, patterns and filters share one grammar, `Shape`; the checker tells them apart. */
import type { Source, Span } from '../base/diagnostic.js';

/** A name as written, with any prefix or dots: `x`, `m:math`, `db.para`. */
export interface Identifier {
  readonly text: string;
  readonly span: Span;
}

type Node<Kind extends string, Fields = unknown> = { readonly kind: Kind; readonly span: Span } & Readonly<Fields>;

/** Stands where the parser has reported an error. */
export type Invalid = Node<'invalid'>;

export type Labels =
  | Node<'name', { name: Identifier }>
  /** `~`, or `m:~` */
  | Node<'any', { prefix?: Identifier }>
  | Node<'union', { members: readonly Labels[] }>
  /** `^a`, `^(a|b)` */
  | Node<'except', { labels: Labels }>;

export type AttributeShape =
  /** `@n[F]`, `@n[F]?`, `@n[P] { e }`, `@n[P]? { e }` */
  | Node<'attribute', { name: Identifier; value: Shape; optional: boolean; body?: Expression }>
  /** `@..`, `@..rest`; in a type, `@..T` for the attributes of the element type T */
  | Node<'others', { variable?: Identifier }>;

export type Shape =
  | Invalid
  | Node<'empty'>
  | Node<'literal', { value: string }>
  /** `/[a-z]+/`, in XML Schema's syntax */
  | Node<'regex', { pattern: string }>
  /** A type, a rule or a datatype: `Any`, `s.name`, `xs:date`, `List<T>`, `section(depth + 1)` */
  | Node<'reference', { name: Identifier; typeArguments: readonly Shape[]; arguments?: readonly Expression[] }>
  /** `content(T)` */
  | Node<'content', { of: Shape }>
  /** `a[…]`, `a -> b[…]`; `content` is absent in a bare `a -> b` */
  | Node<'element', { labels: Labels; rename?: Identifier; attributes: readonly AttributeShape[]; content?: Shape }>
  /** `,` `|` `||` */
  | Node<'sequence' | 'union' | 'first', { members: readonly Shape[] }>
  | Node<'intersection' | 'difference', { left: Shape; right: Shape }>
  | Node<'repeat', { body: Shape; operator: '*' | '+' | '?' }>
  | Node<'bind', { pattern: Shape; variable: Identifier }>
  /** `C(P, Q)`, `C as c(P, Q)` */
  | Node<'fill', { context: Shape; variable?: Identifier; holes: readonly Shape[] }>
  | Node<'clause', { pattern: Shape; body: Expression }>;

export type BinaryOperator = 'or' | 'and' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | 'div' | 'mod';

export interface Parameter {
  readonly type: Shape;
  readonly name: Identifier;
}

export type Expression =
  | Invalid
  | Node<'empty'>
  | Node<'string', { value: string }>
  | Node<'number', { digits: string }>
  | Node<'variable', { name: Identifier }>
  | Node<'sequence', { members: readonly Expression[] }>
  | Node<'element', { name: Identifier; content: Expression }>
  /** `@n[e]` */
  | Node<'attribute', { name: Identifier; value: Expression }>
  /** `@..x` */
  | Node<'attributes', { of: Expression }>
  /** A function, a built-in or a context. */
  | Node<'call', { name: Identifier; arguments: readonly Expression[] }>
  /** `x => e`, `(T as a, x) => e`: an argument of a built-in */
  | Node<'lambda', { parameters: readonly { type?: Shape; name: Identifier }[]; body: Expression }>
  /** `/\s+/`: an argument of a built-in */
  | Node<'regex', { pattern: string }>
  | Node<'filter' | 'deep', { input: Expression; filter: Shape }>
  | Node<'for', { pattern: Shape; input: Expression; where?: Expression; body: Expression }>
  /** `e/a`, `e//(a|b)`, `e/~` */
  | Node<'children' | 'descendants', { of: Expression; labels: Labels }>
  /** `e/@n` */
  | Node<'value', { of: Expression; name: Identifier }>
  | Node<'let', { name: Identifier; value: Expression; body: Expression }>
  | Node<'if', { condition: Expression; consequent: Expression; alternative: Expression }>
  | Node<'binary', { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<'not' | 'negate', { operand: Expression }>
  /** `validate e with T`, `read e with T` */
  | Node<'validate' | 'read', { value: Expression; type: Shape }>;

export type Declaration =
  | Node<'import', { path: string; pathSpan: Span; alias: Identifier }>
  | Node<'namespace', { prefix?: Identifier; uri: string }>
  | Node<'type', { name: Identifier; typeParameters: readonly Identifier[]; type: Shape }>
  | Node<'rule', { name: Identifier; parameters: readonly Parameter[]; filter: Shape }>
  /** `body` is absent in `extern fun f(…): R`, which the host supplies. */
  | Node<
      'fun',
      {
        name: Identifier;
        typeParameters: readonly Identifier[];
        parameters: readonly Parameter[];
        result: Shape;
        body?: Expression;
      }
    >
  /** `output { method = "html", indent = "yes" }` */
  | Node<'output', { options: readonly { name: Identifier; value: string; valueSpan: Span }[] }>;

export interface Module {
  readonly source: Source;
  readonly declarations: readonly Declaration[];
}
