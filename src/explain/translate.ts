/**
 * From a pattern to the paper's matching problems. A part that binds nothing becomes an anonymous variable of its type.
 * The paper's terms have no alternatives and no nested binders: each choice of alternatives is a problem of its own,
 * and `P as x` is x followed by a later equation `x ≈ P`.
 */
import { intersect, subtract } from '../automata/boolean.js';
import { altOf, optional, type Type } from '../automata/type.js';
import { spend } from '../base/budget.js';
import { domainOf } from '../core/domain.js';
import type { Variable } from '../core/expression.js';
import { type Filter, hasContext, variablesOf } from '../core/filter.js';
import { type Equation, type Problem, substitute, type Term, type Unknown } from './terms.js';

export interface Translation {
  readonly problem: Problem;
  readonly unknowns: ReadonlyMap<Variable, Unknown>;
}

interface Piece {
  readonly term: readonly Term[];
  readonly later: readonly Equation[];
  readonly occurrences: readonly (readonly [Variable, Unknown])[];
}

const piece = (term: readonly Term[], ...parts: readonly Piece[]): Piece => ({
  term,
  later: parts.flatMap(({ later }) => later),
  occurrences: parts.flatMap(({ occurrences }) => occurrences),
});

function combinations(choices: readonly (readonly Piece[])[]): Piece[][] {
  return choices.reduce<Piece[][]>(
    (rows, pieces) => {
      spend(rows.length * pieces.length);
      return rows.flatMap((row) => pieces.map((last) => [...row, last]));
    },
    [[]],
  );
}

export function translate(pattern: Filter, value: readonly Term[]): Translation[] {
  let anonymous = 0;

  const unknownOf = (type: Type, variable: Variable | undefined, args: readonly Piece[] = []): Piece => {
    const unknown = { name: variable?.name ?? `_${++anonymous}`, type };
    const own = piece([{ kind: 'unknown', unknown, args: args.map(({ term }) => term) }], ...args);
    return variable ? { ...own, occurrences: [[variable, unknown], ...own.occurrences] } : own;
  };

  const alias = (type: Type, variable: Variable | undefined, inner: Filter): Piece[] => {
    const whole = unknownOf(type, variable);
    if (variablesOf(inner).length === 0) return [whole];
    return pieces(inner).map((part) => ({
      ...piece(whole.term, whole, part),
      later: [{ value: whole.term, pattern: part.term }, ...part.later],
    }));
  };

  /** `absent` widens the types of variables in an optional attribute, which may be bound to nothing. */
  const pieces = (filter: Filter, absent = false): Piece[] => {
    const widen = (type: Type): Type => (absent ? optional(type) : type);
    if (filter.kind === 'bind') return alias(widen(domainOf(filter)), filter.variable, filter.pattern);
    if (variablesOf(filter).length === 0 && !hasContext(filter)) return [unknownOf(widen(domainOf(filter)), undefined)];
    switch (filter.kind) {
      case 'seq':
        return combinations(filter.members.map((member) => pieces(member, absent))).map((parts) =>
          piece(
            parts.flatMap(({ term }) => term),
            ...parts,
          ),
        );
      case 'alt':
        return filter.members.flatMap((member, i) =>
          filter.exclusive && i > 0
            ? alias(subtract(domainOf(member), altOf(filter.members.slice(0, i).map(domainOf))), undefined, member)
            : pieces(member, absent),
        );
      case 'guard':
        return alias(domainOf(filter), undefined, filter.body);
      case 'fill':
        return combinations(filter.holes.map((hole) => pieces(hole))).map((args) =>
          unknownOf(filter.context, filter.variable, args),
        );
      case 'element': {
        const item = domainOf(filter);
        const binding = filter.attributes.filter(({ value }) => value.kind !== 'type');
        return combinations([
          pieces(filter.content),
          ...binding.map(({ value, optional }) => pieces(value, optional)),
        ]).flatMap(([content, ...values]) => {
          const attributes = binding.map(({ name }, i) => ({ name, pattern: values[i].term }));
          return item.kind === 'element'
            ? [piece([{ kind: 'label', item, attributes, content: content.term }], ...values, content)]
            : [];
        });
      }
      default:
        return [unknownOf(domainOf(filter), undefined)];
    }
  };

  return pieces(pattern).map(({ term, later, occurrences }) =>
    identify([{ value, pattern: term }, ...later], occurrences),
  );
}

/** Makes the occurrences of each variable one unknown, of the type that they share. */
function identify(equations: Problem, occurrences: Piece['occurrences']): Translation {
  const unknowns = new Map<Variable, Unknown>();
  for (const [variable, { name, type }] of occurrences)
    unknowns.set(variable, { name, type: intersect(unknowns.get(variable)?.type ?? type, type) });
  const rename = (term: readonly Term[]): readonly Term[] =>
    occurrences.reduce(
      (parts, [variable, old]) =>
        substitute(parts, {
          unknown: old,
          term: [{ kind: 'unknown', unknown: unknowns.get(variable) ?? old, args: [] }],
        }),
      term,
    );
  return {
    problem: equations.map(({ value, pattern }) => ({ value: rename(value), pattern: rename(pattern) })),
    unknowns,
  };
}
