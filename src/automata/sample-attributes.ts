import type { Name } from '../base/names.js';
import { sampleString } from '../text/sample.js';
import { intersectText, type TextSet } from '../text/text-set.js';
import { type Attributes, fieldOf, type Wildcard } from './attributes.js';
import { hasName, intersectNames, nameSet, sampleName, subtractNames } from './name-set.js';

export interface SampleAttribute {
  readonly name: Name;
  readonly value: string;
  /** False where the set of values could neither be sampled nor proved empty. */
  readonly proved: boolean;
}

type Choice = ReadonlyMap<Name, TextSet>;

const samples = new Map<Attributes, readonly SampleAttribute[] | undefined>();

/** A short attribute list of the record, or undefined if it has none. */
export function sampleAttributes(record: Attributes): readonly SampleAttribute[] | undefined {
  if (!samples.has(record)) {
    const required: Choice = new Map(
      [...record.fields].filter(([, f]) => !f.optional).map(([name, f]) => [name, f.values]),
    );
    const choice = [...required.values()].every((values) => sampleString(values))
      ? satisfy(record, required, record.demands)
      : undefined;
    const list =
      choice &&
      [...choice].flatMap(([name, values]) => {
        const sample = sampleString(values);
        return sample ? [{ name, value: sample.text, proved: sample.proved }] : [];
      });
    samples.set(record, list);
  }
  return samples.get(record);
}

/** Backtracks over which attribute meets each demand; there are seldom more than two. */
function satisfy(record: Attributes, chosen: Choice, [demand, ...others]: readonly Wildcard[]): Choice | undefined {
  if (!demand) return chosen;
  const taken = new Set([...chosen.keys(), ...record.fields.keys()]);
  const fresh = record.wildcards.flatMap(({ names }) => {
    const free = subtractNames(intersectNames(names, demand.names), nameSet(false, [], [...taken]));
    return free.finite ? [...free.names] : [sampleName(free)];
  });
  for (const name of [...taken, ...fresh]) {
    if (!hasName(demand.names, name)) continue;
    const values = intersectText(chosen.get(name) ?? fieldOf(record, name).values, demand.values);
    const choice = sampleString(values) && satisfy(record, new Map(chosen).set(name, values), others);
    if (choice) return choice;
  }
  return undefined;
}
