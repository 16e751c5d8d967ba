/** The type that an element's `xsi:type` selects. Prefixes decide that, so the automaton cannot. */
import type { ElementType, Type } from '../automata/type.js';
import { type Name, nameOf } from '../base/names.js';
import { nearest } from '../base/nearest.js';
import { normalize } from '../text/text-set.js';
import type { Tag } from '../xml/tag.js';
import type { Complaint } from './content-faults.js';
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
