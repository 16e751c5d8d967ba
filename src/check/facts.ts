import type { Type } from '../automata/type.js';
import type { Span } from '../base/diagnostic.js';
import type { Filter } from '../core/filter.js';
import type { Shape } from '../syntax/ast.js';

/** What the checker learnt on the way, for `check --types` and the editor. */
export class Facts {
  /** From each use of a name to its definition. */
  readonly references: { readonly span: Span; readonly target: Span }[] = [];
  /** The types of expressions, variables and written types: one for each time that they were checked. */
  readonly types = new Map<Span, Type[]>();
  /** What to call each variable and each result of a filter or loop whose type was inferred. */
  readonly inferred = new Map<Span, string>();
  /** What each written filter and pattern, and each part of one, was resolved to. */
  readonly filters = new Map<Shape, Filter>();

  /** For a filter whose result does not fit, inputs that may show it; see infer/preimage.ts. */
  readonly suspects = new Map<Span, (passing: boolean) => Type>();

  /** The uses of variables that only read an attribute, as in `x/@name`. */
  readonly tagReads = new Set<Span>();

  refer(span: Span, target: Span | undefined): void {
    if (target) this.references.push({ span, target });
  }

  record(span: Span, type: Type): void {
    const types = this.types.get(span);
    if (!types) this.types.set(span, [type]);
    else if (!types.includes(type)) types.push(type);
  }
}
