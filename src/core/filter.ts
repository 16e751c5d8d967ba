/** Filters and patterns with their names resolved. A pattern is a filter without clauses. */
import type { Attributes } from '../automata/attributes.js';
import type { NameSet } from '../automata/name-set.js';
import type { Type } from '../automata/type.js';
import type { Span } from '../base/diagnostic.js';
import type { Name } from '../base/names.js';
import type { Expression, Variable } from './expression.js';

/** A name to write, with the prefix that the program gave it. */
export interface Label {
  readonly name: Name;
  readonly prefix: string;
}

export interface AttributeFilter {
  readonly name: Name;
  /** Matches the value as a hedge of at most one text. In a clause it is the pattern. */
  readonly value: Filter;
  readonly optional: boolean;
  /** The clause whose attributes replace this one. */
  readonly replacement?: Clause;
  readonly span?: Span;
}

/** An element with something to bind or change inside. Any other is just a type. */
export interface ElementFilter {
  readonly kind: 'element';
  readonly names: NameSet;
  readonly rename?: Label;
  /** The attribute lists that match. */
  readonly record: Attributes;
  readonly attributes: readonly AttributeFilter[];
  /** Binds the attributes that are not mentioned. */
  readonly others?: Variable;
  readonly content: Filter;
  /** Whether it gives a changed element, rather than being part of a pattern. */
  readonly rewrites: boolean;
  /** Set where the element stands for a level of this context, on the way to a hole. */
  readonly path?: Fill;
  readonly span?: Span;
}

export interface Binder {
  readonly kind: 'bind';
  readonly variable: Variable;
  readonly pattern: Filter;
  /** The pattern is all the content of an element, so the layout at both ends goes with it. */
  readonly whole: boolean;
}

export interface Fill {
  readonly kind: 'fill';
  readonly context: Type;
  readonly variable?: Variable;
  readonly holes: readonly Filter[];
}

export interface Clause {
  readonly kind: 'clause';
  readonly pattern: Filter;
  readonly body: Expression;
  readonly span: Span;
}

export interface Rule {
  readonly name: string;
  readonly parameters: readonly Variable[];
  /** Set once, after the rule exists, since rules may be recursive. */
  filter: Filter;
  /** It matches every hedge by construction, as `deep` does. */
  readonly total: boolean;
}

export interface RuleCall {
  readonly kind: 'rule';
  readonly rule: Rule;
  readonly arguments: readonly Expression[];
}

/** Internal to automata: the part of a context type that is still to come, whose next hole is `fill.holes[index]`. */
export interface ContextRest {
  readonly kind: 'context';
  readonly type: Type;
  readonly fill: Fill;
  readonly index: number;
}

export type Filter =
  | { readonly kind: 'type'; readonly type: Type }
  | { readonly kind: 'seq'; readonly members: readonly Filter[] }
  /** With `exclusive`, each member gets only what the earlier ones do not match. */
  | { readonly kind: 'alt'; readonly members: readonly Filter[]; readonly exclusive: boolean }
  | { readonly kind: 'star'; readonly body: Filter }
  /** What `body` matches must also be of `type`. */
  | { readonly kind: 'guard'; readonly body: Filter; readonly type: Type }
  | ElementFilter
  | Binder
  | Fill
  | Clause
  | RuleCall
  | ContextRest;

/** The filters directly inside, those of attributes included; a rule is not entered. */
export function partsOfFilter(filter: Filter): readonly Filter[] {
  switch (filter.kind) {
    case 'seq':
    case 'alt':
      return filter.members;
    case 'star':
    case 'guard':
      return [filter.body];
    case 'element':
      return [...filter.attributes.map(({ value, replacement }) => replacement ?? value), filter.content];
    case 'bind':
    case 'clause':
      return [filter.pattern];
    case 'fill':
      return filter.holes;
    default:
      return [];
  }
}

/** The filter and all that it is made of, through rules too. */
export function filtersWithin(root: Filter): Filter[] {
  const seen = new Set([root]);
  for (const filter of seen) {
    for (const part of filter.kind === 'rule' ? [filter.rule.filter] : partsOfFilter(filter)) seen.add(part);
  }
  return [...seen];
}

/** The variable that this very node binds, if any. */
export function variableOf(filter: Filter): Variable | undefined {
  if (filter.kind === 'element') return filter.others;
  return filter.kind === 'bind' || filter.kind === 'fill' ? filter.variable : undefined;
}

export function variablesOf(pattern: Filter): Variable[] {
  return [...new Set(filtersWithin(pattern).flatMap((filter) => variableOf(filter) ?? []))];
}

export function hasContext(pattern: Filter): boolean {
  return filtersWithin(pattern).some((filter) => filter.kind === 'fill');
}
