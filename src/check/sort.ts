/** An expression gives attributes, content, or both. */
import {
  ABSENT,
  type Attributes,
  attributes,
  type Field,
  fieldOf,
  NO_ATTRIBUTES,
  type Wildcard,
} from '../automata/attributes.js';
import { intersectNames, subtractNames } from '../automata/name-set.js';
import { seal } from '../automata/seams.js';
import { altOf, EMPTY, NONE, seqOf, type Type } from '../automata/type.js';
import type { Name } from '../base/names.js';
import { uniteText } from '../text/text-set.js';

export interface Sort {
  /** A union of records. */
  readonly attributes: readonly Attributes[];
  readonly content: Type;
}

const PLAIN = [NO_ATTRIBUTES];
/** Beyond this many alternatives, records are merged, and forget which attributes go together. */
const MOST_RECORDS = 16;

export const hedgeSort = (content: Type): Sort => ({ attributes: PLAIN, content });
export const attributeSort = (records: readonly Attributes[]): Sort => ({
  attributes: uniteRecords(records),
  content: records.length > 0 ? EMPTY : NONE,
});
export const hasNoAttributes = (sort: Sort): boolean => sort.attributes.every((record) => record === NO_ATTRIBUTES);

export function sequenceSort(sorts: readonly Sort[]): Sort {
  return {
    attributes: sorts.reduce<readonly Attributes[]>((records, sort) => overrideAll(records, sort.attributes), PLAIN),
    content: seal(seqOf(sorts.map(({ content }) => content))),
  };
}

export function unionSort(sorts: readonly Sort[]): Sort {
  const live = sorts.filter(({ content }) => content !== NONE);
  return live.length === 0
    ? hedgeSort(NONE)
    : {
        attributes: uniteRecords(live.flatMap((sort) => sort.attributes)),
        content: altOf(live.map(({ content }) => content)),
      };
}

/** Any number of values of the sort in a row, as far as attributes go. */
export function repeatedRecords(records: readonly Attributes[]): readonly Attributes[] {
  return [records.reduce(merge, NO_ATTRIBUTES)];
}

export function overrideAll(earlier: readonly Attributes[], later: readonly Attributes[]): readonly Attributes[] {
  return uniteRecords(earlier.flatMap((a) => later.map((b) => override(a, b))));
}

/** The lists made of one from each record, where the later of two attributes wins. */
function override(earlier: Attributes, later: Attributes): Attributes {
  if (earlier === NO_ATTRIBUTES) return later;
  if (later === NO_ATTRIBUTES) return earlier;
  return combine(earlier, later, (a, b) =>
    b.optional ? { values: uniteText([a.values, b.values]), optional: a.optional } : b,
  );
}

/** The least record that includes both. */
function merge(a: Attributes, b: Attributes): Attributes {
  return combine(a, b, (x, y) => ({ values: uniteText([x.values, y.values]), optional: x.optional || y.optional }));
}

function combine(a: Attributes, b: Attributes, field: (a: Field, b: Field) => Field): Attributes {
  const names = new Set([...a.fields.keys(), ...b.fields.keys()]);
  const outside = (own: readonly Wildcard[], other: readonly Wildcard[]): Wildcard[] =>
    own.map(({ names, values }) => ({
      names: other.reduce((rest, wildcard) => subtractNames(rest, wildcard.names), names),
      values,
    }));
  const shared = a.wildcards.flatMap((x) =>
    b.wildcards.map((y) => ({ names: intersectNames(x.names, y.names), values: uniteText([x.values, y.values]) })),
  );
  return attributes(
    [...names].map((name) => [name, field(fieldOf(a, name), fieldOf(b, name))]),
    [...shared, ...outside(a.wildcards, b.wildcards), ...outside(b.wildcards, a.wildcards)],
  );
}

/** Two records that differ in one attribute alone are one record, exactly. */
function uniteRecords(records: readonly Attributes[]): readonly Attributes[] {
  const united: Attributes[] = [];
  for (const record of new Set(records)) {
    const index = united.findIndex((other) => differInOne(other, record));
    if (index < 0) united.push(record);
    else united[index] = merge(united[index], record);
  }
  return united.length > MOST_RECORDS ? [united.reduce(merge)] : united;
}

function differInOne(a: Attributes, b: Attributes): boolean {
  const same = (x: Field, y: Field): boolean => x.values === y.values && x.optional === y.optional;
  const rest = (record: Attributes): Attributes => attributes([], record.wildcards, record.demands);
  const different = [...new Set([...a.fields.keys(), ...b.fields.keys()])].filter(
    (name) => !same(fieldOf(a, name), fieldOf(b, name)),
  );
  return different.length <= 1 && rest(a) === rest(b) && a.demands.length === 0;
}

/** The record with these attributes taken away. */
export function withoutFields(record: Attributes, names: readonly Name[]): Attributes {
  if (names.length === 0) return record;
  return attributes([...record.fields, ...names.map((name): [Name, Field] => [name, ABSENT])], record.wildcards);
}
