/**
 * Takes the attributes out of a pattern. RELAX NG lets attributes decide content, while an element type keeps them
 * in a record beside it, so one pattern becomes a union of variants:
 *
 *     (attribute by { "card" }, number) | attribute by { "cash" }      @by["card"], number  |  @by["cash"]
 *
 * A sequence multiplies variants. Choices merge theirs wherever the union is itself a record, which is why
 * n optional attributes give one variant and not 2ⁿ.
 */
import { ABSENT, type Wildcard } from '../../automata/attributes.js';
import { hasName, intersectNames, type NameSet, NO_NAME, subtractNames } from '../../automata/name-set.js';
import { alt, altOf, EMPTY, interleave, plus, seq, star, type Type } from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import type { Name } from '../../base/names.js';
import { spellingsOf, uniteText } from '../../text/text-set.js';
import { type AttributePattern, HAS, occurring, type Pattern, partsOf } from './pattern.js';
import { type Strings, stringsOf, uniteStrings } from './strings.js';
import { broken } from './syntax.js';

type Slot = Strings & { readonly optional: boolean };

export interface Variant {
  readonly fields: ReadonlyMap<Name, Slot>;
  readonly wildcards: readonly Wildcard[];
  readonly demands: readonly Wildcard[];
  readonly content: Type;
}

const BARE: Variant = { fields: new Map(), wildcards: [], demands: [], content: EMPTY };

/** Merging is quadratic in the variants, so each is charged this many of the limit's automaton states. */
const STATES_PER_VARIANT = 200;

export class Variants {
  private readonly known = new Map<Pattern, readonly Variant[]>();

  constructor(
    /** The type of a pattern that has no attributes. */
    private readonly typeOf: (pattern: Pattern) => Type,
    private readonly states: number,
  ) {}

  of(pattern: Pattern): readonly Variant[] {
    return cached(this.known, pattern, () => this.split(pattern));
  }

  private split(pattern: Pattern): readonly Variant[] {
    if (!(pattern.has & HAS.attribute)) return [{ ...BARE, content: this.typeOf(pattern) }];
    switch (pattern.kind) {
      case 'attribute': {
        const field = { ...stringsOf(pattern.body), optional: false };
        return [...pattern.names.names].map((name) => ({ ...BARE, fields: new Map([[name, field]]) }));
      }
      case 'group':
      case 'interleave':
        return this.product(pattern, pattern.kind === 'group' ? seq : (a, b) => interleave([a, b]));
      case 'oneOrMore':
        return this.repeated(pattern.body, pattern.nullable);
      default:
        return this.union(pattern);
    }
  }

  private union(pattern: Pattern): Variant[] {
    const solid = partsOf(pattern).filter(({ kind }) => kind !== 'empty');
    const parts = solid.map((part) =>
      part.kind === 'oneOrMore' && part.has & HAS.attribute && pattern.nullable
        ? this.repeated(part.body, true)
        : this.of(part),
    );
    const hasBare = solid.some((part) => part.nullable || (part.kind === 'oneOrMore' && part.has & HAS.attribute));
    const merged: Variant[] = [];
    for (const variant of [...parts.flat(), ...(pattern.nullable && !hasBare ? [BARE] : [])]) absorb(merged, variant);
    return merged;
  }

  /** The names in different members are disjoint (section 7.3), so records are simply put together. */
  private product(pattern: Pattern, join: (a: Type, b: Type) => Type): Variant[] {
    const factors = partsOf(pattern).map((part) => this.of(part));
    const count = factors.reduce((total, factor) => total * factor.length, 1);
    if (count > 1 && count * STATES_PER_VARIANT > this.states) {
      throw broken(
        pattern.span,
        `the choices between attributes here make ${count} kinds of element, which is past the limit (--max-states)`,
      );
    }
    let rows: Variant[][] = [[]];
    for (const factor of factors) rows = rows.flatMap((row) => factor.map((variant) => [...row, variant]));
    return rows.map((row) => ({
      fields: new Map(row.flatMap(({ fields }) => [...fields])),
      wildcards: row.flatMap(({ wildcards }) => wildcards),
      demands: row.flatMap(({ demands }) => demands),
      content: row.reduceRight((rest, { content }) => join(content, rest), EMPTY),
    }));
  }

  /** What is repeated is a choice of single attributes and of content (section 7.1.2), so each step takes either. */
  private repeated(body: Pattern, nullable: boolean): Variant[] {
    const choices = occurring('attribute', body);
    const open = anyOf(choices);
    const step = this.contentChoices(body);
    if (nullable) return [{ ...open, content: star(step) }];
    const withOne = choices.map((choice) => ({ ...open, demands: [wildcardOf(choice)] }));
    return [{ ...open, content: plus(step) }, ...withOne];
  }

  private contentChoices(root: Pattern): Type {
    const seen = new Set([root]);
    for (const pattern of seen) if (pattern.has & HAS.attribute) for (const part of partsOf(pattern)) seen.add(part);
    return altOf([...seen].filter(({ has }) => !(has & HAS.attribute)).map(this.typeOf));
  }
}

function wildcardOf({ names, body }: AttributePattern): Wildcard {
  const { values, whitespace = 'preserve' } = stringsOf(body);
  return { names, values: spellingsOf(values, whitespace) };
}

/** Any number of attributes, each of which matches one of the choices. */
function anyOf(choices: readonly AttributePattern[]): Variant {
  const fields = new Map<Name, Slot>();
  let wildcards: Wildcard[] = [];
  for (const choice of choices) {
    if (!choice.names.finite) wildcards = overlay(wildcards, wildcardOf(choice));
    for (const name of choice.names.finite ? choice.names.names : []) {
      const bodies = choices.filter(({ names }) => hasName(names, name)).map(({ body }) => stringsOf(body));
      fields.set(name, { ...uniteStrings(bodies), optional: true });
    }
  }
  return { ...BARE, fields, wildcards };
}

/** Adds a wildcard to disjoint ones and keeps them disjoint. */
function overlay(wildcards: readonly Wildcard[], added: Wildcard): Wildcard[] {
  const fresh = wildcards.reduce((names: NameSet, old) => subtractNames(names, old.names), added.names);
  const split = wildcards.flatMap(({ names, values }) => [
    { names: subtractNames(names, added.names), values },
    { names: intersectNames(names, added.names), values: uniteText([values, added.values]) },
  ]);
  return [...split, { ...added, names: fresh }].filter(({ names }) => names !== NO_NAME);
}

/** Adds a variant to a list in which no two can be merged, and keeps it so. */
function absorb(variants: Variant[], added: Variant): void {
  for (const [index, variant] of variants.entries()) {
    const both = merge(variant, added);
    if (!both) continue;
    variants.splice(index, 1);
    absorb(variants, both);
    return;
  }
  variants.push(added);
}

const sameField = (a: Slot, b: Slot): boolean =>
  a.values === b.values &&
  a.optional === b.optional &&
  a.whitespace === b.whitespace &&
  a.role === b.role &&
  a.qnames === b.qnames;

const sameWildcards = (a: readonly Wildcard[], b: readonly Wildcard[]): boolean =>
  a.length === b.length && a.every(({ names, values }, i) => names === b[i].names && values === b[i].values);

/** The union of two variants that differ only in their content or only in one attribute. */
function merge(a: Variant, b: Variant): Variant | undefined {
  if (!sameWildcards(a.wildcards, b.wildcards) || !sameWildcards(a.demands, b.demands)) return undefined;
  let odd: Name | undefined;
  for (const { fields } of [a, b]) {
    for (const name of fields.keys()) {
      if (name === odd || sameField(a.fields.get(name) ?? ABSENT, b.fields.get(name) ?? ABSENT)) continue;
      if (odd || a.content !== b.content) return undefined;
      odd = name;
    }
  }
  if (!odd) return { ...a, content: alt(a.content, b.content) };
  const name = odd;
  if (a.wildcards.some(({ names }) => hasName(names, name))) return undefined;
  const [x, y] = [a.fields.get(name) ?? ABSENT, b.fields.get(name) ?? ABSENT];
  return { ...a, fields: new Map(a.fields).set(name, { ...uniteStrings([x, y]), optional: x.optional || y.optional }) };
}
