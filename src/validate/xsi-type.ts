/** The type that an element's `xsi:type` selects. Prefixes decide that, so the automaton cannot. */
import { stateOf } from '../automata/dfa.js';
import { ANY_ELEMENT, type ElementType, type Type } from '../automata/type.js';
import { type Name, nameOf, XSI_TYPE } from '../base/names.js';
import { nearest } from '../base/nearest.js';
import { normalize } from '../text/text-set.js';
import type { Tag } from '../xml/tag.js';
import type { Complaint } from './content-faults.js';
import { Frame, type Position, positionOf, type Step } from './steps.js';
import { listOf, namespaceOf, quoted, spell, suggestion } from './wording.js';
import { rulesOf } from './xsd-rules.js';

export type Selection =
  /** Which candidates the name allows. With a `substitute`, that validates the element in their stead. */
  { readonly allowed: readonly boolean[]; readonly substitute?: Type } | { readonly complaint: Complaint };

export function selectType(candidates: readonly ElementType[], tag: Tag, value: string): Selection {
  const written = normalize(value, 'collapse');
  const colon = written.indexOf(':');
  const prefix = written.slice(0, Math.max(0, colon));
  const uri = colon === 0 ? undefined : tag.scope.uriOf(prefix);
  if (uri === undefined) {
    return { complaint: [`the prefix "${prefix}" in xsi:type=${quoted(written)} is not bound to a namespace`] };
  }
  const name = nameOf(uri, written.slice(colon + 1));
  const rules = candidates.map(({ declaration }) => rulesOf(declaration));
  if (rules.some((own) => own?.type === name)) return { allowed: rules.map((own) => !own || own.type === name) };
  const substitutes = rules.map((own) => own?.substitutes?.get(name));
  const substitute = substitutes.find((type) => type !== undefined);
  if (substitute && stepInto(substitute, tag).candidates.length === 0) {
    return { complaint: [`<${tag.qualified}> has a fixed value, which is not of the type ${written}`] };
  }
  if (substitute) return { allowed: substitutes.map((type) => type === substitute), substitute };
  if (rules.includes(undefined)) return { allowed: rules.map((own) => !own) };
  const names = rules.flatMap((own) => [own?.type ?? [], ...(own?.substitutes?.keys() ?? [])].flat());
  return { complaint: refusal(tag, written, name, [...new Set(names)]) };
}

function refusal(tag: Tag, written: string, name: Name, allowed: readonly Name[]): Complaint {
  const message = `<${tag.qualified}> cannot have xsi:type=${quoted(written)}`;
  if (allowed.length === 0) return [message, 'its own type has no name, and no other may take its place'];
  const twin = allowed.find(({ local }) => local === name.local);
  if (twin) return [message, `this name is in ${namespaceOf(name)}, and the type is in ${namespaceOf(twin)}`];
  const spellings = allowed.map((one) => spell(one, tag.scope));
  const near = nearest(written, spellings);
  return [message + suggestion(near && quoted(near)), `expected ${listOf(spellings.map(quoted), 'or')}`];
}

/** Whether this is what a strict wildcard makes of an element that has no declaration. */
export function needsXsiType({ names, attributes }: ElementType): boolean {
  return !names.finite && attributes.fields.get(XSI_TYPE)?.optional === false;
}

export function undeclared(tag: Tag): Complaint {
  return [
    `the schema does not declare <${tag.qualified}> in ${namespaceOf(tag.name)}`,
    'the wildcard here is strict: it takes only elements that have a top-level declaration or an xsi:type',
  ];
}

export const stepInto = (type: Type, tag: Tag): Step => positionOf(stateOf([type])).step(tag, false);

const afterFitting = (step: Step, fits: readonly boolean[]): Position =>
  positionOf(step.enter(fits).entry.leaveFitting(fits.filter((fit) => fit)));

/** An element whose type is not known: anything may be inside, and the parent goes on as if it had fitted. */
export function passOver(step: Step, tag: Tag): Frame {
  const { entry, tags } = stepInto(ANY_ELEMENT, tag).enter([true]);
  return new Frame(
    entry,
    tags,
    afterFitting(
      step,
      step.candidates.map(() => true),
    ),
  );
}

/** The substitute's frame validates the content, while the parent and patterns see the candidate that it stands for. */
export function standIn({ entry, xsd }: Frame, step: Step, allowed: readonly boolean[]): Frame {
  const hosts = step.candidates.map(({ declaration }, i) => allowed[i] && rulesOf(declaration)?.nil === xsd?.rules.nil);
  const [tag] = step.enter(hosts).tags;
  return new Frame(
    entry,
    entry.candidates.map(() => tag),
    afterFitting(step, hosts),
  );
}
