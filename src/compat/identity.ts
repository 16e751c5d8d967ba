/**
 * What types do not say: which attributes are IDs or references, and XML Schema's keys. Where the new schema asks
 * more here, the old documents that would most likely fail it are tried. If none does, the question stays open.
 */
import { type Field, fieldOf } from '../automata/attributes.js';
import { hasName } from '../automata/name-set.js';
import { type ElementType, element, NONE, type Type } from '../automata/type.js';
import type { Name } from '../base/names.js';
import type { Datatype } from '../datatypes/datatype.js';
import { NCNAME } from '../datatypes/names.js';
import { sampleString } from '../text/sample.js';
import { hasString, intersectText, literal, NO_STRING } from '../text/text-set.js';
import { type IdentityConstraint, type Path, rulesOf } from '../validate/xsd-rules.js';
import { withAttribute } from './example.js';
import type { Removal, Speller } from './finding.js';
import type { Pair, Survey } from './survey.js';
import { containing, withContent } from './terms.js';

export interface Suspicion {
  readonly pair: Pair;
  readonly message: string;
  readonly removal?: Removal;
  readonly question: string;
  /** Types of old documents, the smallest of which may bear it out. */
  readonly documents: () => readonly Type[];
}

/** An attribute that both schemas allow on an element. */
interface Shared {
  readonly pair: Pair;
  readonly name: Name;
  readonly was: Field;
  readonly is: Field;
}

const refers = ({ role }: Field): boolean => role === 'IDREF' || role === 'IDREFS';
const namesEntity = ({ role }: Field): boolean => role === 'ENTITY' || role === 'ENTITIES';

export function suspicionsOf(survey: Survey, spell: Speller): Suspicion[] {
  return [...roleSuspicions(survey, spell), ...keySuspicions(survey)];
}

function withRoles({ attributes }: ElementType): Name[] {
  const names: Name[] = [];
  attributes.fields.forEach(({ role }, name) => {
    if (role) names.push(name);
  });
  return names;
}

function sharedAttributes(pair: Pair): Shared[] {
  return pair.rivals.flatMap((rival) =>
    [...new Set([pair.old, rival].flatMap(withRoles))]
      .map((name) => ({ pair, name, was: fieldOf(pair.old.attributes, name), is: fieldOf(rival.attributes, name) }))
      .filter(({ was, is }) => was.values !== NO_STRING && is.values !== NO_STRING),
  );
}

function roleSuspicions(survey: Survey, spell: Speller): Suspicion[] {
  const shared = survey.pairs.flatMap(sharedAttributes);
  const [ids, references] = [shared.filter(({ is }) => is.role === 'ID'), shared.filter(({ is }) => refers(is))];

  /** Documents in which this attribute has the same value as one of its partners on another element. */
  const meeting = ({ pair, name, was }: Shared, partners: readonly Shared[]): Type[] => {
    const value = sampleString(intersectText(was.values, NCNAME))?.text ?? '';
    const pinned = literal(value);
    const partner = (type: ElementType): Type => {
      const found = partners.find((other) => other.pair.old.declaration === type.declaration);
      const values = found ? fieldOf(type.attributes, found.name).values : NO_STRING;
      return found && values !== pinned && hasString(values, value) ? withAttribute(type, found.name, pinned) : NONE;
    };
    return [containing(survey.documentsWith(pair, withAttribute(pair.old, name, pinned)), partner)];
  };

  return shared.flatMap((attribute): Suspicion[] => {
    const { pair, name, was, is } = attribute;
    const suspect = (change: string, question: string, documents: Suspicion['documents']): Suspicion[] => {
      const subject = `the attribute \`${spell(name)}\``;
      return [{ pair, message: `${subject} ${change}`, question: `${subject} ${question}`, documents }];
    };
    const present = (): Type[] => [survey.documentsWith(pair, withAttribute(pair.old, name))];
    if (is.role === 'ID' && was.role !== 'ID') {
      return suspect('is now an ID, so it must be unique', 'is always unique, now that it is an ID', () =>
        meeting(attribute, ids),
      );
    }
    if (refers(is) && (!refers(was) || (is.fallback !== undefined && is.fallback !== was.fallback))) {
      const documents = (): Type[] => [...present(), survey.documentsWith(pair, pair.old)];
      return suspect('must now refer to an ID', 'always refers to an ID, as it now must', documents);
    }
    if (namesEntity(is) && !namesEntity(was)) {
      return suspect('must now name an unparsed entity', 'always names an unparsed entity, as it now must', present);
    }
    if (was.role !== 'ID' || is.role === 'ID' || references.length === 0) return [];
    return suspect('is no longer an ID, so references to it fail', 'is never referred to, now that it is no ID', () =>
      meeting(attribute, references),
    );
  });
}

const pathKey = ({ deep, steps, attribute }: Path): string => `${deep} ${steps.map(({ id }) => id)} ${attribute?.id}`;

/** Equal for constraints that demand the same, whatever they are called. */
function demandOf({ selector, fields, refer }: IdentityConstraint, all: readonly IdentityConstraint[]): string {
  const target = refer && all.find(({ name }) => name === refer);
  const paths = [selector, ...fields.map((field) => field.paths)].map((list) => list.map(pathKey).sort());
  return JSON.stringify([paths, target ? demandOf(target, all) : refer?.id]);
}

const constraintsOf = (type: ElementType): readonly IdentityConstraint[] =>
  rulesOf(type.declaration)?.constraints ?? [];

/** What decides whether two literals are the same value. */
function equalityOf(type: Datatype | undefined): string {
  if (!type) return '';
  return JSON.stringify([type.primitive, type.whitespace, equalityOf(type.item), type.members?.map(equalityOf)]);
}

/** Old elements in which the constraint selects one element without its fields, one with them, or two alike. */
function offenders(type: ElementType, { selector, fields }: IdentityConstraint): Type[] {
  const chosen = new Set<Type>();
  const choose =
    (filled: typeof fields) =>
    (candidate: ElementType): Type => {
      const { only } = candidate.names;
      const isSelected =
        only && selector.some(({ steps }) => steps.length > 0 && hasName(steps[steps.length - 1], only));
      if (!isSelected || chosen.has(candidate)) return NONE;
      let result = element(candidate.names, candidate.attributes, candidate.content, candidate.declaration);
      for (const { steps, attribute } of filled.flatMap(({ paths }) => paths)) {
        if (result.kind === 'element' && steps.length === 0 && attribute?.only)
          result = withAttribute(result, attribute.only);
      }
      chosen.add(result);
      return result;
    };
  const once = containing(type.content, choose(fields));
  const contents = [containing(type.content, choose([])), once, containing(once, choose(fields))];
  return contents.map((content) => withContent(type, content));
}

function keySuspicions(survey: Survey): Suspicion[] {
  const olds = survey.pairs.flatMap(({ old }) => constraintsOf(old));
  const news = survey.pairs.flatMap(({ rivals }) => rivals.flatMap(constraintsOf));
  const keyPaths = news.flatMap(({ selector, fields }) =>
    fields.flatMap(({ paths }) => paths.flatMap((path) => (path.steps.length > 0 || path.attribute ? path : selector))),
  );
  return survey.pairs.flatMap((pair) =>
    pair.rivals.flatMap((rival): Suspicion[] => {
      const isKept = (constraint: IdentityConstraint): boolean =>
        constraintsOf(pair.old).some(
          (old) =>
            (old.kind === constraint.kind || constraint.kind === 'unique') &&
            demandOf(old, olds) === demandOf(constraint, news),
        );
      const added = constraintsOf(rival)
        .filter((constraint) => !isKept(constraint))
        .map((constraint) => ({
          pair,
          message: `the xs:${constraint.kind} \`${constraint.name.local}\` is new or has changed`,
          question: `the new xs:${constraint.kind} \`${constraint.name.local}\` always holds`,
          documents: () => offenders(pair.old, constraint).map((type) => survey.documentsWith(pair, type)),
        }));
      const question = changedMeaning(pair.old, rival, keyPaths);
      const documents = (): Type[] => [survey.documentsWith(pair, pair.old)];
      return question
        ? [...added, { pair, message: 'its values have changed their meaning', question, documents }]
        : added;
    }),
  );
}

/** A question, if the same text may be another value to the new schema in a place where that matters. */
function changedMeaning(old: ElementType, rival: ElementType, keyPaths: readonly Path[]): string | undefined {
  const [was, is] = [rulesOf(old.declaration), rulesOf(rival.declaration)];
  if (!is) return undefined;
  const losesNames = (before: Datatype | undefined, now: Datatype | undefined): boolean =>
    now?.qualified !== undefined && !before?.qualified?.every((key) => now.qualified?.includes(key));
  if (
    losesNames(was?.value, is.value) ||
    [...is.attributes].some(([name, now]) => losesNames(was?.attributes.get(name), now))
  ) {
    return 'the qualified names that it may hold are in the same namespaces';
  }
  if (was?.value?.role !== is.value?.role) return 'IDs and references still match, now that its text has another role';
  const isKey = ({ steps, attribute }: Path): boolean => {
    const [last, name] = [steps.at(-1), old.names.only];
    if (last && name && !hasName(last, name)) return false;
    if (!attribute) return equalityOf(was?.value) !== equalityOf(is.value);
    return [...is.attributes].some(
      ([own, now]) =>
        hasName(attribute, own) &&
        fieldOf(old.attributes, own).values !== NO_STRING &&
        (equalityOf(was?.attributes.get(own)) !== equalityOf(now) ||
          fieldOf(old.attributes, own).fallback !== fieldOf(rival.attributes, own).fallback),
    );
  };
  return keyPaths.some(isKey) ? 'the keys that use its values still hold, now that their type has changed' : undefined;
}
