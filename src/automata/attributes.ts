import { cached } from '../base/memo.js';
import { type Name, XSI_NAMESPACE, XSI_TYPE } from '../base/names.js';
import {
  ANY_STRING,
  hasString,
  intersectText,
  NO_STRING,
  subtractText,
  type TextSet,
  type Whitespace,
} from '../text/text-set.js';
import { ANY_NAME, hasName, intersectNames, type NameSet, NO_NAME, nameSet, subtractNames } from './name-set.js';

/** What a record says of one attribute. `values` and `optional` are the set; the rest guides reading. */
export interface Field {
  readonly values: TextSet;
  readonly optional: boolean;
  /** Applied to the value before it is tested or seen. */
  readonly whitespace?: Whitespace;
  /** What a reader supplies when the attribute is absent. */
  readonly fallback?: string;
  /** A constraint that types cannot express, checked on whole documents. */
  readonly role?: 'ID' | 'IDREF' | 'IDREFS' | 'ENTITY' | 'ENTITIES';
  /**
   * Advice to a validator, such as `xsi:schemaLocation`, which XML Schema admits everywhere. It does not keep a list
   * out of a record that has no field for it, or only a hint. Output that may carry one is validated as it is written.
   */
  readonly hint?: boolean;
}

export interface Wildcard {
  readonly names: NameSet;
  readonly values: TextSet;
}

/**
 * A set of attribute lists, kept beside the content so that order costs nothing. Interned. Closed under
 * intersection; a difference is a union of records.
 */
export interface Attributes {
  readonly id: number;
  readonly fields: ReadonlyMap<Name, Field>;
  /** Disjoint. They admit any number of attributes that have no field; all others are forbidden. */
  readonly wildcards: readonly Wildcard[];
  /** Each must be met by at least one attribute. */
  readonly demands: readonly Wildcard[];
}

export const ABSENT: Field = { values: NO_STRING, optional: true };

const interned = new Map<string, Attributes>();
const wildcardKey = ({ names, values }: Wildcard): string => `${names.id}:${values.id}`;

const fieldKeys = new WeakMap<Field, string>();

/** Schemas put the same field on many elements. */
function fieldKey(field: Field): string {
  return cached(fieldKeys, field, () => {
    const { values, optional, whitespace, role, fallback, hint } = field;
    const reading = whitespace || role || fallback !== undefined ? JSON.stringify([whitespace, role, fallback]) : '';
    return `${optional ? '?' : ':'}${hint ? '~' : ''}${values.id}${reading}`;
  });
}

export function attributes(
  fields: Iterable<readonly [Name, Field]>,
  wildcards: readonly Wildcard[] = [],
  demands: readonly Wildcard[] = [],
): Attributes {
  const open = wildcards.filter(({ names, values }) => names !== NO_NAME && values !== NO_STRING);
  const needed = [...new Map(demands.map((demand) => [wildcardKey(demand), demand])).values()];
  const kept = new Map(fields);
  const keys: string[] = [];
  kept.forEach((field, name) => {
    const saysNothing = field.optional && field.values === NO_STRING && !open.some(({ names }) => hasName(names, name));
    if (saysNothing) kept.delete(name);
    else keys.push(name.id + fieldKey(field));
  });
  const key = `${keys.sort()}|${open.map(wildcardKey).sort()}|${needed.map(wildcardKey).sort()}`;
  return cached(interned, key, () => ({ id: interned.size, fields: kept, wildcards: open, demands: needed }));
}

export const EVERY_OTHER: readonly Wildcard[] = [{ names: ANY_NAME, values: ANY_STRING }];
export const NO_ATTRIBUTES = attributes([]);
export const ANY_ATTRIBUTES = attributes([], EVERY_OTHER);

/** What the record says of a name, whether by a field, by a wildcard or by silence. */
export function fieldOf(record: Attributes, name: Name): Field {
  const field = record.fields.get(name);
  if (field) return field;
  const wildcard = record.wildcards.find(({ names }) => hasName(names, name));
  return wildcard ? { values: wildcard.values, optional: true } : ABSENT;
}

export function withField(record: Attributes, name: Name, field: Field): Attributes {
  return attributes([...record.fields, [name, field]], record.wildcards, record.demands);
}

/** These fields, and what the groups say of other names. The first group to speak of a name decides. */
export function withGroups(fields: ReadonlyMap<Name, Field>, groups: readonly Attributes[]): Attributes {
  if (fields.size === 0 && groups.length === 1) return groups[0];
  const all = new Map(fields);
  const wildcards: Wildcard[] = [];
  for (const group of groups) {
    for (const [name, field] of group.fields) if (!all.has(name)) all.set(name, field);
    for (const { names, values } of group.wildcards)
      wildcards.push({ names: wildcards.reduce((rest, taken) => subtractNames(rest, taken.names), names), values });
  }
  return attributes(all, wildcards);
}

const waivesHints = (field: Field): boolean => field === ABSENT || (field.optional && field.hint === true);

export function hasAttributes(record: Attributes, list: readonly { name: Name; value: string }[]): boolean {
  for (const { name, value } of list) {
    const field = fieldOf(record, name);
    if (hasString(field.values, value)) continue;
    const isHint = name.uri === XSI_NAMESPACE && (name.local !== 'nil' || value === 'false' || value === '0');
    // A hinted `xsi:type` may bring attributes of its own.
    const isRetyped = record.fields.get(XSI_TYPE)?.hint && list.some((other) => other.name === XSI_TYPE);
    if (!(isHint || isRetyped) || !waivesHints(field)) return false;
  }
  for (const [name, field] of record.fields) {
    if (!field.optional && !list.some((attribute) => attribute.name === name)) return false;
  }
  return record.demands.every(({ names, values }) =>
    list.some(({ name, value }) => hasName(names, name) && hasString(values, value)),
  );
}

const isImpossible = (field: Field): boolean => !field.optional && field.values === NO_STRING;
const namesOfBoth = (a: Attributes, b: Attributes): Name[] => [...new Set([...a.fields.keys(), ...b.fields.keys()])];

/** Undefined where the intersection is plainly empty. */
export function intersectAttributes(a: Attributes, b: Attributes): Attributes | undefined {
  if (a === b || b === ANY_ATTRIBUTES) return a;
  if (a === ANY_ATTRIBUTES) return b;
  return cached(intersections, `${a.id} ${b.id}`, () => intersection(a, b) ?? null) ?? undefined;
}

const intersections = new Map<string, Attributes | null>();

function intersection(a: Attributes, b: Attributes): Attributes | undefined {
  const fields = new Map<Name, Field>();
  for (const name of namesOfBoth(a, b)) {
    const [x, y] = [fieldOf(a, name), fieldOf(b, name)];
    const field = { ...y, ...x, values: intersectText(x.values, y.values), optional: x.optional && y.optional };
    if (isImpossible(field)) return undefined;
    fields.set(name, field);
  }
  const wildcards = a.wildcards.flatMap((x) =>
    b.wildcards.map((y) => ({ names: intersectNames(x.names, y.names), values: intersectText(x.values, y.values) })),
  );
  return attributes(fields, wildcards, [...a.demands, ...b.demands]);
}

/** The lists of `record` in which no attribute meets `banned`. */
function forbid(record: Attributes, banned: Wildcard): Attributes {
  const narrow = ([name, field]: [Name, Field]): [Name, Field] => [
    name,
    hasName(banned.names, name) ? { ...field, values: subtractText(field.values, banned.values) } : field,
  ];
  const wildcards = record.wildcards.flatMap(({ names, values }) => [
    { names: subtractNames(names, banned.names), values },
    { names: intersectNames(names, banned.names), values: subtractText(values, banned.values) },
  ]);
  return attributes([...record.fields].map(narrow), wildcards, record.demands);
}

const differences = new Map<string, readonly Attributes[]>();

/** One record for each constraint of `b` that a list of `a` might break. They may overlap. */
export function subtractAttributes(a: Attributes, b: Attributes): readonly Attributes[] {
  if (a === b || b === ANY_ATTRIBUTES) return [];
  return cached(differences, `${a.id} ${b.id}`, () => {
    const named = namesOfBoth(a, b);
    const parts = b.demands.map((demand) => forbid(a, demand));
    for (const name of named) {
      const [x, y] = [fieldOf(a, name), fieldOf(b, name)];
      if (x.hint && x.optional && waivesHints(y)) continue;
      const field = { ...x, values: subtractText(x.values, y.values), optional: x.optional && !y.optional };
      if (field.values === x.values && field.optional === x.optional && !isImpossible(field)) return [a];
      if (!isImpossible(field)) parts.push(withField(a, name, field));
    }
    const demand = (names: NameSet, values: TextSet): void => {
      if (names === NO_NAME || values === NO_STRING) return;
      parts.push(attributes(a.fields, a.wildcards, [...a.demands, { names, values }]));
    };
    for (const x of a.wildcards) {
      let uncovered = subtractNames(x.names, nameSet(false, [], named));
      for (const y of b.wildcards) {
        demand(intersectNames(uncovered, y.names), subtractText(x.values, y.values));
        uncovered = subtractNames(uncovered, y.names);
      }
      demand(uncovered, x.values);
    }
    return parts;
  });
}
