/** The names of elements, as texts and from texts. Where the texts are a finite set, the types are exact. */

import { attributes } from '../../automata/attributes.js';
import { isSubtype } from '../../automata/boolean.js';
import { isInhabited, liveAlphabetOf } from '../../automata/emptiness.js';
import { isNullable } from '../../automata/expansion.js';
import { ANY_NAME, inNamespace, type NameSet, nameSet } from '../../automata/name-set.js';
import { seal, stringsOf } from '../../automata/seams.js';
import { elementsOf } from '../../automata/traverse.js';
import { ANY_ELEMENT, optional, star, type Type, textual } from '../../automata/type.js';
import type { Name } from '../../base/names.js';
import { NCNAME } from '../../datatypes/names.js';
import { NAME_PARTS, readName } from '../../runtime/builtins/names.js';
import { regexSet } from '../../text/regex.js';
import { finite } from '../../text/terms.js';
import { ANY_STRING, literal, literalsOf, nonEmpty, type TextSet, uniteText } from '../../text/text-set.js';
import { construct } from '../obligations.js';
import { attributeSort, repeatedRecords, type Sort, unionSort } from '../sort.js';
import { namesOf } from '../spelling.js';
import type { Builtin, Builtins } from './builtin.js';
import { A_TEXT, type BuiltinCall, type Need } from './call.js';

const AN_ELEMENT: Need = { type: optional(ANY_ELEMENT), hint: '`first(…)` gives the first of several' };

const namesIn = (elements: Type): NameSet => namesOf(elementsOf(liveAlphabetOf(elements)));

/** A text about one element, or nothing about none. */
function property(textsFor: (names: NameSet) => TextSet): Builtin {
  return {
    parameters: ['element'],
    type(call) {
      const type = call.expect(0, AN_ELEMENT);
      const result = textual(textsFor(namesIn(type)));
      return isNullable(type) ? optional(result) : result;
    },
  };
}

const namePart = (part: keyof typeof NAME_PARTS, range: TextSet): Builtin =>
  property((names) => (names.finite ? finite([...names.names].map(NAME_PARTS[part])) : range));

/** The names that the first argument, a text, can spell. */
function spelled(call: BuiltinCall, type: Type, isAttribute: boolean): NameSet {
  const { namespaces = new Map<string, string>() } = call.site;
  const texts = literalsOf(stringsOf(type));
  if (!texts)
    return isSubtype(type, textual(NCNAME)) ? inNamespace((!isAttribute && namespaces.get('')) || '') : ANY_NAME;
  const names = new Set<Name>();
  for (const text of texts) {
    const label = readName(text, namespaces, isAttribute);
    if (typeof label === 'string') call.error(0, label);
    else names.add(label.name);
  }
  return nameSet(false, [], [...names]);
}

/** In the checker's second attempt, the function sees one attribute at a time. */
function mapAttributes(call: BuiltinCall): Sort {
  const records = liveAlphabetOf(call.expect(0, AN_ELEMENT)).flatMap((item) =>
    item.kind === 'element' ? [item.attributes] : [],
  );
  const kinds = [...new Set(records)].flatMap(({ fields, wildcards }) => [
    ...[...fields].map(([name, { values }]) => [literal(NAME_PARTS.name(name)), values]),
    ...wildcards.map(({ values }) => [nonEmpty(ANY_STRING), values]),
  ]);
  const all = [0, 1].map((part) => uniteText(kinds.map((kind) => kind[part])));
  const cases = call.typing.mode.split && kinds.length > 0 ? kinds : [all];
  const { attributes, content } = unionSort(
    cases.map((texts) =>
      call.applyForSort(
        1,
        texts.map((set) => textual(set)),
      ),
    ),
  );
  return { attributes: repeatedRecords(attributes), content: seal(star(content)) };
}

export const NAMES: Builtins = {
  name: namePart('name', nonEmpty(ANY_STRING)),
  'local-name': namePart('local-name', NCNAME),
  'namespace-uri': namePart('namespace-uri', ANY_STRING),
  'generate-id': property(() => regexSet('_[a-z][0-9a-z]+')),
  'map-attributes': { parameters: ['element', '(name, value) => value'], type: mapAttributes },
  element: {
    parameters: ['name', 'content'],
    naming: true,
    type(call) {
      const name = call.type(0);
      const isModel = isSubtype(name, ANY_ELEMENT);
      if (!isModel) call.fit(0, name, { ...A_TEXT, hint: 'the name is a text, or one element whose name is taken' });
      return construct(isModel ? namesIn(name) : spelled(call, name, false), call.sort(1), call.site.span);
    },
  },
  attribute: {
    parameters: ['name', 'value'],
    naming: true,
    type(call) {
      const names = spelled(call, call.expect(0, A_TEXT), true);
      const value = call.expect(1, A_TEXT);
      const values = stringsOf(value);
      if (!isInhabited(value)) return attributeSort([]);
      if (!names.finite) return attributeSort([attributes([], [{ names, values }])]);
      return attributeSort([...names.names].map((name) => attributes([[name, { values, optional: false }]])));
    },
  },
};
