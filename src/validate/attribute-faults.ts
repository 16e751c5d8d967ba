/** Explains attributes that suit none of an element's types, by the types that they come closest to. */
import { fieldOf } from '../automata/attributes.js';
import { hasName } from '../automata/name-set.js';
import type { ElementType } from '../automata/type.js';
import type { Name } from '../base/names.js';
import { nearest } from '../base/nearest.js';
import { hasString, literalsOf, NO_STRING, normalize, uniteText, type Whitespace } from '../text/text-set.js';
import type { Tag } from '../xml/tag.js';
import type { Complaint } from './content-faults.js';
import type { Given } from './steps.js';
import { describeValues, listOf, namespaceOf, quoted, spell, suggestion } from './wording.js';

export interface Valued extends Given {
  readonly value: string;
}

interface AttributeFault {
  /** Undefined where the fault is the element's. */
  readonly given: Valued | undefined;
  readonly complaint: Complaint;
}

interface Misfit {
  readonly type: ElementType;
  readonly unknown: readonly Valued[];
  readonly wrong: readonly Valued[];
  readonly missing: readonly Name[];
  readonly unmet: boolean;
}

/** A value as a field sees it. Where the DOCTYPE has collapsed it, XML's own narrower rule has the last word. */
export function seenValue({ attribute }: Given, value: string, whitespace: Whitespace | undefined): string {
  return whitespace && !attribute.tokenized ? normalize(value, whitespace) : value;
}

export const meetsDemands = (type: ElementType, given: readonly Valued[]): boolean =>
  type.attributes.demands.every(({ names, values }) =>
    given.some(({ name, value }) => hasName(names, name) && hasString(values, value)),
  );

function misfitOf(type: ElementType, given: readonly Valued[]): Misfit {
  const names = new Set(given.map(({ name }) => name));
  const isUnknown = ({ name }: Valued): boolean => fieldOf(type.attributes, name).values === NO_STRING;
  const isWrong = (one: Valued): boolean => {
    const { values, whitespace } = fieldOf(type.attributes, one.name);
    return !isUnknown(one) && !hasString(values, seenValue(one, one.value, whitespace));
  };
  const missing = [...type.attributes.fields]
    .filter(([name, field]) => !field.optional && !names.has(name))
    .map(([name]) => name);
  return {
    type,
    unknown: given.filter(isUnknown),
    wrong: given.filter(isWrong),
    missing,
    unmet: !meetsDemands(type, given),
  };
}

/** A wrong value often marks another variant of the element, and so does an attribute that has no place. */
const costOf = ({ unknown, wrong, missing, unmet }: Misfit): number =>
  4 * unknown.length + 3 * wrong.length + 2 * missing.length + Number(unmet);

/** The faults, and which candidates come closest. */
export function attributeFaults(
  tag: Tag,
  candidates: readonly ElementType[],
  given: readonly Valued[],
): { faults: AttributeFault[]; closest: boolean[] } {
  const misfits = candidates.map((type) => misfitOf(type, given));
  const least = Math.min(...misfits.map(costOf));
  const closest = misfits.filter((misfit) => costOf(misfit) === least);
  const [best] = closest;
  const element = `<${tag.qualified}>`;
  const show = (name: Name): string => spell(name, tag.scope, true);
  const written = new Set(given.filter(({ position }) => position < tag.shape.attributes).map(({ name }) => name));
  const unused = [...best.type.attributes.fields]
    .filter(([name, field]) => field.values !== NO_STRING && !field.hint && !written.has(name))
    .map(([name]) => name);
  const meant = new Set<string>();

  const unknown = (one: Valued): Complaint => {
    const { qualified } = one.attribute;
    const twin = unused.find(({ local }) => local === one.name.local);
    const near = twin ? show(twin) : nearest(qualified, unused.map(show));
    if (near) meant.add(near);
    if (candidates.some((type) => fieldOf(type.attributes, one.name).values !== NO_STRING)) {
      return [`the attribute "${qualified}" cannot go with the other attributes of this ${element}`];
    }
    const notes = [
      unused.length > 0
        ? `it may have ${listOf(unused.map((name) => `"${show(name)}"`).sort(), 'and')}`
        : `it may have no ${given.length > best.unknown.length ? 'more ' : ''}attributes`,
    ];
    if (twin) notes.unshift(`this one is in ${namespaceOf(one.name)}, and the one allowed is in ${namespaceOf(twin)}`);
    if (one.attribute.declares) notes.unshift('a DTD must declare namespace declarations like any other attribute');
    if (one.position >= tag.shape.attributes)
      notes.unshift('it is not written here: the DOCTYPE supplies it as a default');
    return [`${element} cannot have the attribute "${qualified}"${suggestion(near && `"${near}"`)}`, ...notes];
  };

  const wrong = (one: Valued): Complaint => {
    const refusing = misfits.every((misfit) => misfit.wrong.includes(one) || misfit.unknown.includes(one))
      ? misfits
      : [best];
    const values = uniteText(refusing.map(({ type }) => fieldOf(type.attributes, one.name).values));
    const near = nearest(one.value, literalsOf(values) ?? []);
    const message = `the attribute "${one.attribute.qualified}" of ${element} cannot be ${quoted(one.value)}`;
    return [message + suggestion(near && quoted(near)), `expected ${describeValues(values)}`];
  };

  const faults: AttributeFault[] = [
    ...best.unknown.map((one) => ({ given: one, complaint: unknown(one) })),
    ...best.wrong.map((one) => ({ given: one, complaint: wrong(one) })),
  ].sort((a, b) => a.given.position - b.given.position);
  const lacking = closest.map(({ missing }) => missing.map(show).filter((name) => !meant.has(name)));
  if (lacking.every((names) => names.length > 0)) {
    const choices = [
      ...new Set(
        lacking.map((names) =>
          listOf(
            names.map((name) => `"${name}"`),
            'and',
          ),
        ),
      ),
    ];
    const noun = lacking[0].length > 1 ? 'attributes' : 'attribute';
    faults.unshift({ given: undefined, complaint: [`${element} lacks the required ${noun} ${listOf(choices, 'or')}`] });
  } else if (faults.length === 0) faults.push({ given: undefined, complaint: [`${element} needs one more attribute`] });
  return { faults, closest: misfits.map((misfit) => closest.includes(misfit)) };
}
