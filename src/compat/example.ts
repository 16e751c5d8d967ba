/** A smallest complete document of a type: one whose IDs are unique and whose references have targets. */
import { fieldOf, withField } from '../automata/attributes.js';
import { narrow } from '../automata/boolean.js';
import { substitution } from '../automata/traverse.js';
import { altOf, deferred, type ElementType, NONE, type Type } from '../automata/type.js';
import { isProved, type SampleElement, witnessOf } from '../automata/witness.js';
import type { Name } from '../base/names.js';
import type { Schema } from '../schema/schema.js';
import { sampleString } from '../text/sample.js';
import { finite } from '../text/terms.js';
import { hasString, NO_STRING, subtractText, type TextSet } from '../text/text-set.js';
import { type Slot, serialize, slotsOf } from './serialize.js';
import { containing, withContent } from './terms.js';

export interface Example {
  readonly sample: SampleElement;
  /** Undefined if some text in it could neither be found nor ruled out. */
  readonly text: string | undefined;
}

const isReference = ({ field }: Slot): boolean => field.role === 'IDREF' || field.role === 'IDREFS';
const isId = ({ field }: Slot): boolean => field.role === 'ID';
const isEntity = ({ field }: Pick<Slot, 'field'>): boolean => field.role === 'ENTITY' || field.role === 'ENTITIES';

/** The elements of the type that have this attribute, with one of these values. */
export function withAttribute(type: ElementType, name: Name, values?: TextSet): Type {
  const field = fieldOf(type.attributes, name);
  const record = withField(type.attributes, name, { ...field, values: values ?? field.values, optional: false });
  return narrow(type, type.names, record, type.content);
}

function withAnId(type: ElementType): Type {
  const names = [...type.attributes.fields].filter(([, { role }]) => role === 'ID').map(([name]) => name);
  return altOf(names.map((name) => withAttribute(type, name)));
}

/** An entity can be declared only in a DOCTYPE, which other validators ignore when they are given the DTD. */
function withoutEntities(type: Type): Type {
  const apply: (type: Type) => Type = substitution((item) => {
    if (item.kind !== 'element') return item;
    let record = item.attributes;
    for (const [name, field] of record.fields) {
      if (!isEntity({ field })) continue;
      if (!field.optional) return NONE;
      record = withField(record, name, { ...field, values: NO_STRING });
    }
    const content = deferred(() => apply(item.content));
    return record === item.attributes ? withContent(item, content) : narrow(item, item.names, record, content);
  });
  return apply(type);
}

function draft(type: Type): { type: Type; sample: SampleElement; slots: Slot[] } | undefined {
  const [sample] = witnessOf(type) ?? [];
  return sample?.kind === 'element' ? { type, sample, slots: slotsOf(sample) } : undefined;
}

export function exampleOf(type: Type, schema: Schema): Example | undefined {
  let best = draft(type);
  if (!best) return undefined;
  if (best.slots.some(isEntity)) best = draft(withoutEntities(type)) ?? best;
  if (best.slots.some(isReference) && !best.slots.some(isId)) best = draft(containing(best.type, withAnId)) ?? best;
  const { sample, slots } = best;
  if (!isProved([sample])) return { sample, text: undefined };
  const ids = slots.filter(isId);
  separate(ids);
  connect(slots.filter(isReference), ids);
  const entities = new Set(slots.filter(isEntity).flatMap(({ value }) => value.trim().split(/ +/)));
  return { sample, text: serialize(sample, slots, schema, [...entities]) };
}

/** Those with a fixed value come first, since they have no other. */
function separate(ids: readonly Slot[]): void {
  const used = new Set<string>();
  const isFixed = ({ field }: Slot): number => Number(field.values.kind === 'finite');
  for (const id of ids.toSorted((a, b) => isFixed(b) - isFixed(a))) {
    if (used.has(id.value)) {
      const numbered = `${id.value}${used.size + 1}`;
      const isFree = !used.has(numbered) && hasString(id.field.values, numbered);
      id.value = isFree ? numbered : (sampleString(subtractText(id.field.values, finite(used)))?.text ?? id.value);
    }
    used.add(id.value);
  }
}

/** Points each reference at an ID or, if its value is constrained, an ID at it. */
function connect(references: readonly Slot[], ids: readonly Slot[]): void {
  const spare = new Set(ids);
  for (const reference of references) {
    const { values } = reference.field;
    const target = ids.find(({ value }) => hasString(values, value));
    if (target) {
      reference.value = target.value;
      spare.delete(target);
      continue;
    }
    const tokens = reference.value.split(' ');
    const id = [...spare].find(({ field }) => hasString(field.values, tokens[0]));
    if (!id) continue;
    id.value = tokens[0];
    spare.delete(id);
  }
}
