/** Where and why a sample is not of a type, in words. */
import { fieldOf, hasAttributes } from '../../automata/attributes.js';
import { type State, stateOf } from '../../automata/dfa.js';
import { isInhabited } from '../../automata/emptiness.js';
import { expand } from '../../automata/expansion.js';
import { ANY_NAME } from '../../automata/name-set.js';
import { alphabetOf, itemsWithin, substitution } from '../../automata/traverse.js';
import { altOf, type ElementType, NONE, type Type } from '../../automata/type.js';
import { type Sample, type SampleElement, witnessOf } from '../../automata/witness.js';
import type { Name } from '../../base/names.js';
import { nearest } from '../../base/nearest.js';
import { describeText } from '../../text/describe.js';
import { ANY_STRING, hasString, NO_STRING, uniteText } from '../../text/text-set.js';
import { alternatives, printName, printNames, type Vocabulary } from './vocabulary.js';

export interface Mismatch {
  /** The elements that enclose the fault, outermost first. */
  readonly path: readonly SampleElement[];
  readonly problem: string;
  /** What the type allows there. */
  readonly expected: string;
  readonly hint?: string;
}

/** Samples are small, so these functions may recurse. */
export function isSampleOf(samples: readonly Sample[], type: Type): boolean {
  return samples.reduce(stepOver, stateOf([type])).accepting[0];
}

function stepOver(state: State, sample: Sample): State {
  if (sample.kind !== 'element') return sample.kind === 'text' ? state.afterText(sample) : state.afterHole();
  const opening = state.open(sample.name);
  const entry = opening.enter(opening.candidates.map(({ attributes }) => hasAttributes(attributes, sample.attributes)));
  return entry.leave(sample.children.reduce(stepOver, entry.start));
}

/** Undefined if the sample is of the type. */
export function findMismatch(
  samples: readonly Sample[],
  type: Type,
  vocabulary: Vocabulary,
  path: readonly SampleElement[] = [],
  whole: Type = type,
): Mismatch | undefined {
  const name = (of: Name): string => `<${printName(of, vocabulary)}>`;
  const parent = path.at(-1);
  let state = stateOf([type]);
  for (const sample of samples) {
    const next = stepOver(state, sample);
    if (isInhabited(next.types[0])) {
      state = next;
      continue;
    }
    const expected = expectedAt(state, parent, vocabulary);
    if (sample.kind !== 'element') {
      const what = sample.kind === 'text' ? `the text ${JSON.stringify(sample.value)}` : 'a hole';
      return { path, problem: `${what} is not allowed here`, expected };
    }
    const candidates = state.open(sample.name).candidates.filter(isInhabited);
    if (candidates.length === 0) {
      return {
        path,
        problem: `${name(sample.name)} is not allowed here`,
        expected,
        // A name that the type has elsewhere is misplaced, not misspelt.
        hint: isKnown(sample.name, whole) ? undefined : suggestName(sample.name, namesAt(type), vocabulary),
      };
    }
    const suited = candidates.filter(({ attributes }) => hasAttributes(attributes, sample.attributes));
    if (suited.length === 0) return { path: [...path, sample], ...attributeMismatch(sample, candidates, vocabulary) };
    const inner = findMismatch(
      sample.children,
      altOf(suited.map(({ content }) => content)),
      vocabulary,
      [...path, sample],
      whole,
    );
    return inner ?? { path, problem: `${name(sample.name)} is not allowed here`, expected };
  }
  if (state.accepting[0]) return undefined;
  const subject = parent ? name(parent.name) : 'the value';
  return {
    path,
    problem: `${subject} ${samples.length === 0 ? 'is empty' : 'ends too early'}${lacking(state, vocabulary)}`,
    expected: expectedAt(state, parent, vocabulary),
  };
}

/** What the shortest completion has, where the choice of next items would hide it. */
function lacking(state: State, vocabulary: Vocabulary): string {
  const [rest] = state.types;
  const last = witnessOf(rest)?.at(-1);
  if (last?.kind !== 'element' || expand(rest).edges.length < 2) return '';
  const avoidable = isInhabited(
    substitution((item) => (item.kind === 'element' && item.names.only === last.name ? NONE : item))(rest),
  );
  return avoidable ? '' : `, without <${printName(last.name, vocabulary)}>`;
}

export function expectedAt(state: State, parent: SampleElement | undefined, vocabulary: Vocabulary): string {
  const { nullable, edges } = expand(state.types[0]);
  const items = edges.filter(({ item, next }) => isInhabited(item) && isInhabited(next)).map(({ item }) => item);
  const elements = items.flatMap((item) =>
    item.kind === 'element' ? [item.names === ANY_NAME ? 'an element' : `<${printNames(item.names, vocabulary)}>`] : [],
  );
  const strings = uniteText(items.flatMap((item) => (item.kind === 'text' ? [item.strings] : [])));
  const text = strings === NO_STRING ? [] : [strings === ANY_STRING ? 'text' : describeText(strings)];
  const hole = items.some((item) => item.kind === 'hole') ? ['a hole'] : [];
  const end = nullable ? [parent ? `the end of <${printName(parent.name, vocabulary)}>` : 'nothing more'] : [];
  return alternatives([...text, ...hole, ...end, ...[...new Set(elements)].sort()]) || 'no value at all';
}

function attributeMismatch(
  sample: SampleElement,
  candidates: readonly ElementType[],
  vocabulary: Vocabulary,
): Omit<Mismatch, 'path'> {
  const tag = `<${printName(sample.name, vocabulary)}>`;
  const spell = (name: Name): string => printName(name, vocabulary, true);
  const known = [
    ...new Set(
      candidates.flatMap(({ attributes }) =>
        [...attributes.fields].filter(([, { values }]) => values !== NO_STRING).map(([name]) => spell(name)),
      ),
    ),
  ];
  for (const { name, value } of sample.attributes) {
    const values = uniteText(candidates.map(({ attributes }) => fieldOf(attributes, name).values));
    if (hasString(values, value)) continue;
    if (values !== NO_STRING)
      return {
        problem: `the attribute ${spell(name)} of ${tag} may not be ${JSON.stringify(value)}`,
        expected: describeText(values),
      };
    const near = nearest(spell(name), known);
    return {
      problem: `${tag} may not have the attribute ${spell(name)}`,
      expected: alternatives(known) || 'no attribute',
      hint: near && `did you mean ${near}?`,
    };
  }
  const lacking = candidates.map(({ attributes }) =>
    [...attributes.fields]
      .filter(([name, { optional }]) => !optional && sample.attributes.every((given) => given.name !== name))
      .map(([name]) => spell(name)),
  );
  if (lacking.every((names) => names.length > 0)) {
    return {
      problem: `${tag} lacks an attribute`,
      expected: alternatives([...new Set(lacking.map((names) => names.join(' and ')))]),
    };
  }
  return {
    problem: `${tag} may not have these attributes together`,
    expected: `another choice among ${known.join(', ')}`,
  };
}

const isKnown = (name: Name, type: Type): boolean =>
  itemsWithin(type).some((item) => item.kind === 'element' && item.names.only === name);

function namesAt(type: Type): Name[] {
  return alphabetOf(type).flatMap((item) =>
    item.kind === 'element' && item.names.finite ? [...item.names.names] : [],
  );
}

/** The same local name in another namespace, or else a similar name. */
export function suggestName(
  wrong: Name,
  known: readonly Name[],
  vocabulary: Vocabulary,
  isAttribute = false,
): string | undefined {
  if (known.includes(wrong)) return undefined;
  const twin = known.find(({ local }) => local === wrong.local);
  if (twin?.uri === '') return `\`${twin.local}\` is in no namespace here, not in "${wrong.uri}"`;
  if (twin) {
    const cure = vocabulary.prefixes.get(twin.uri)
      ? `write ${printName(twin, vocabulary)}`
      : 'bind a prefix to it and write that before the name';
    return `\`${twin.local}\` is in the namespace "${twin.uri}" here: ${cure}`;
  }
  const local = nearest(
    wrong.local,
    known.map((name) => name.local),
  );
  const near = known.find((name) => name.local === local);
  return near && `did you mean \`${printName(near, vocabulary, isAttribute)}\`?`;
}

export function printPath(path: readonly SampleElement[], vocabulary: Vocabulary): string {
  return path.map(({ name }) => `/${printName(name, vocabulary)}`).join('');
}

/** The mismatch as notes of a diagnostic. */
export function describeMismatch({ path, problem, expected, hint }: Mismatch, vocabulary: Vocabulary): string[] {
  const where = path.length > 0 ? `at ${printPath(path, vocabulary)}: ` : '';
  return [`${where}${problem}; expected ${expected}`, ...(hint ? [hint] : [])];
}
