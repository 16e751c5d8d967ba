/** Works out from the input and result types where keeping bytes could break the proof. */
import { type Attributes, type Field, fieldOf } from '../automata/attributes.js';
import { intersect, isSubtype } from '../automata/boolean.js';
import type { DeclaredBinding } from '../automata/declaration.js';
import { isInhabited } from '../automata/emptiness.js';
import { hasName, intersectNames, type NameSet, NO_NAME, nameSet, uniteNames } from '../automata/name-set.js';
import { seal } from '../automata/seams.js';
import { alphabetOf, hasText, itemsWithin } from '../automata/traverse.js';
import {
  ANY,
  ANY_ELEMENT,
  type ElementType,
  interleave,
  seqOf,
  star,
  TEXT,
  type Type,
  textNode,
} from '../automata/type.js';
import { isUniversal } from '../automata/universal.js';
import { cached } from '../base/memo.js';
import { type Name, XML_NAMESPACE } from '../base/names.js';
import type { Spelling } from '../core/program.js';
import { ANY_STRING, literal } from '../text/text-set.js';

const elementsWithin = (type: Type): ElementType[] => itemsWithin(type).filter((item) => item.kind === 'element');

export function namesOf(elements: readonly ElementType[]): NameSet {
  const single = new Set(elements.flatMap(({ names }) => names.only ?? []));
  return elements
    .filter(({ names }) => !names.only)
    .reduce((all, { names }) => uniteNames(all, names), nameSet(false, [], [...single]));
}

const hasTightText = ({ content }: ElementType): boolean =>
  alphabetOf(content).some((item) => item.kind === 'text' && item.strings !== ANY_STRING);
const isBare = ({ declaration }: ElementType): boolean => declaration?.forbids === 'layout';
const isTight = (element: ElementType): boolean =>
  isBare(element) || ['whitespace', 'blank'].includes(element.declaration?.forbids ?? '') || hasTightText(element);

const SPACES = star(textNode(literal(' ')));

/**
 * A reader takes whitespace as text wherever it can. That is harmless unless the type then goes on differently, or
 * another type of the same name is ruled in. Validators of schemas ignore whitespace between elements.
 */
function fussyAmong(elements: readonly ElementType[]): ElementType[] {
  const own = elements.filter(({ declaration }) => !declaration);
  const textual = own.filter(({ content }) => hasText(content));
  return own.filter((element) => {
    const { content, names } = element;
    const rivalled = textual.some((other) => other !== element && intersectNames(other.names, names) !== NO_NAME);
    const mixed = hasText(content) && isInhabited(intersect(content, seqOf([ANY, TEXT, ANY_ELEMENT, ANY])));
    return (rivalled || mixed) && !isSubtype(seal(interleave([content, SPACES])), content);
  });
}

function isImplicit({ attributes, content, declaration }: ElementType): boolean {
  return (
    declaration?.fallback !== undefined ||
    [...attributes.fields.values()].some(({ fallback, whitespace }) => fallback !== undefined || whitespace) ||
    alphabetOf(content).some((item) => item.kind === 'text' && item.whitespace !== 'preserve')
  );
}

/** Whether bytes that are an `input` might not be read as an `output`, though their value is one. */
function readsDifferently(input: ElementType, output: ElementType, tight: boolean): boolean {
  if (tight || output.declaration?.bindings) return true;
  return [...input.attributes.fields].some(([name, { fallback, whitespace }]) => {
    const wanted = fieldOf(output.attributes, name);
    return (
      (fallback !== undefined && !wanted.optional) || (whitespace !== wanted.whitespace && wanted.values !== ANY_STRING)
    );
  });
}

/** The records of each name that only new types have. The input's own have accepted its DOCTYPE's defaults already. */
function recordsOf(written: readonly ElementType[], isShared: ReadonlySet<object>): Map<string, Attributes[]> {
  const isOwn = (element: ElementType): boolean =>
    !!element.names.only && !isShared.has(element.declaration ?? element);
  const exempt = namesOf(written.filter((element) => !isOwn(element)));
  const records = new Map<string, Attributes[]>();
  for (const { names, attributes } of written) {
    if (names.only && !hasName(exempt, names.only)) cached(records, names.only.local, () => []).push(attributes);
  }
  return records;
}

/** `inputs` are the types of all documents read; `prefixes` those of the DTDs imported. */
export function spellingFor(inputs: readonly Type[], result: Type, prefixes: ReadonlyMap<string, string>): Spelling {
  const read = inputs.flatMap(elementsWithin);
  const written = elementsWithin(result);
  const fussy = fussyAmong(written);
  const tight = new Set([...written.filter(isTight), ...fussy]);
  const byName = new Map<Name | undefined, ElementType[]>();
  for (const element of read) cached(byName, element.names.only, () => []).push(element);
  const sourcesOf = ({ names }: ElementType): ElementType[] =>
    (names.only ? [...(byName.get(names.only) ?? []), ...(byName.get(undefined) ?? [])] : read).filter(
      (input) => intersectNames(input.names, names) !== NO_NAME,
    );
  // Where input and result share a schema, its elements are left alone.
  const isShared = new Set(read.map((element) => element.declaration ?? element));
  const respelled = written.filter(
    (output) =>
      !isShared.has(output.declaration ?? output) &&
      sourcesOf(output).some((input) => readsDifferently(input, output, tight.has(output))),
  );

  const bindings = new Map<Name, readonly DeclaredBinding[]>();
  const hoisted = new Set<string>();
  for (const { names, attributes, declaration } of written) {
    if (!names.only || !declaration?.bindings) continue;
    bindings.set(names.only, declaration.bindings);
    for (const { uri } of [names.only, ...attributes.fields.keys()]) {
      const prefix = uri === XML_NAMESPACE ? undefined : prefixes.get(uri);
      if (prefix !== undefined && declaration.bindings.every((binding) => binding.prefix !== prefix))
        hoisted.add(prefix);
    }
  }
  return {
    tight: namesOf([...tight]),
    fussy: namesOf(fussy),
    bare: namesOf(written.filter(isBare)),
    respelled: namesOf(respelled),
    implicit: namesOf(read.filter(isImplicit)),
    records: read.length > 0 ? recordsOf(written, isShared) : new Map(),
    bindings,
    prefixes,
    hoisted,
  };
}

/** The elements in which whitespace would be read back as text. Under `Any` it is layout, if there is no other text. */
export function mixedNames(type: Type): NameSet {
  const isMixed = ({ content }: ElementType): boolean =>
    !isUniversal(content) && alphabetOf(content).some(({ kind }) => kind === 'text');
  return namesOf(elementsWithin(type).filter(isMixed));
}

/** Whether the proof leaves something open: IDs and keys of the result, or `xsi:` hints that inclusion waived. */
export function needsVerifying(inputs: readonly Type[], result: Type): boolean {
  const has = (type: Type, test: (field: Field) => unknown): boolean =>
    elementsWithin(type).some(({ attributes }) => [...attributes.fields.values()].some(test));
  return has(result, ({ role, hint }) => role || hint) || inputs.some((input) => has(input, ({ hint }) => hint));
}
