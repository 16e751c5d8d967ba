/** The literals that have a given value: enumerations, fixed values and RELAX NG's `value`. */
import { WORD } from '../text/classes.js';
import { EMPTY_STRING, finite } from '../text/terms.js';
import {
  concatText,
  hasString,
  intersectText,
  labelled,
  literal,
  NO_STRING,
  spellingsOf,
  subtractText,
  type TextSet,
  uniteText,
} from '../text/text-set.js';
import { comparison } from './comparison.js';
import { admits, type Datatype, itemsOf, type Literal, literalOf } from './datatype.js';
import { DECIMAL, decimalsWhere } from './decimal.js';
import { lexicalSpace } from './lexical.js';
import { OPTIONAL_PREFIX } from './names.js';
import { isFloating, isOrdered, type Relation } from './order.js';

/** Plain numerals that lie within a bound on floats, however they are rounded. */
function numeralsWithin(relation: Relation, bound: string): TextSet {
  const value = Number(bound);
  const margin = Math.max(Math.abs(value), 1) / 1e6;
  const inner = relation === '>' ? String(value + margin) : relation === '<' ? String(value - margin) : bound;
  const numeral = [inner, String(Number(inner))].find((text) => hasString(DECIMAL, text));
  return numeral === undefined ? NO_STRING : intersectText(DECIMAL, decimalsWhere(relation, numeral));
}

/** Among the literals of an ordered primitive type, those in this relation to the bound. */
export function valuesWhere(primitive: string, relation: Relation, bound: string): TextSet {
  if (primitive === 'decimal') return decimalsWhere(relation, bound);
  const surely = isFloating(primitive) ? numeralsWithin(relation, bound) : NO_STRING;
  return comparison(lexicalSpace(primitive), primitive, relation, bound, surely);
}

/** The strings that `select` picks from the member of a union that reads them, or from the type itself. */
export function byMember(type: Datatype, select: (member: Datatype) => TextSet): TextSet {
  if (!type.members) return select(type);
  let earlier = NO_STRING;
  const parts = type.members.map((member) => {
    const spell = (set: TextSet): TextSet =>
      member.whitespace === type.whitespace ? set : spellingsOf(set, member.whitespace);
    const picked = subtractText(spell(intersectText(member.values, byMember(member, select))), earlier);
    earlier = uniteText([earlier, spell(member.values)]);
    return picked;
  });
  return uniteText(parts);
}

function joined(parts: readonly TextSet[], separator: TextSet): TextSet {
  if (parts.length === 0) return EMPTY_STRING;
  return parts.reduceRight((rest, part) => concatText(part, concatText(separator, rest)));
}

function spellings(type: Datatype, { type: own, text }: Literal): TextSet {
  const { primitive, item } = type;
  if (primitive !== own.primitive) return NO_STRING;
  if (item) {
    const items = itemsOf(text).map((part) => sameValue(item, literalOf(own.item ?? item, part)));
    return joined(
      items.map((set) => intersectText(set, WORD)),
      literal(' '),
    );
  }
  switch (primitive) {
    case 'boolean':
      return finite(text === 'true' || text === '1' ? ['true', '1'] : ['false', '0']);
    case 'hexBinary':
      return joined(
        Array.from(text, (digit) => finite([digit.toUpperCase(), digit.toLowerCase()])),
        EMPTY_STRING,
      );
    case 'base64Binary':
      return joined(Array.from(text.replaceAll(' ', ''), literal), finite(['', ' ']));
    case 'QName':
    case 'NOTATION':
      return concatText(OPTIONAL_PREFIX, literal(text.slice(text.indexOf(':') + 1)));
    default:
      return isOrdered(primitive) ? valuesWhere(primitive, '=', text) : literal(text);
  }
}

/** Among the literals of the type, those with this value. */
export function sameValue(type: Datatype, value: Literal): TextSet {
  return byMember(type, (member) => spellings(member, value));
}

/**
 * The normalised literals of the type whose value is that of `written`; none, if that is not valid. Of a QName only
 * the local part is compared.
 */
export function equalTo(type: Datatype, written: string): TextSet {
  if (!admits(type, written)) return NO_STRING;
  const value = literalOf(type, written);
  const values = intersectText(type.values, sameValue(type, value));
  return values === type.values ? values : labelled(values, JSON.stringify(value.text), [value.text]);
}
