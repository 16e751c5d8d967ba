/** The strings that a pattern without elements and attributes matches. */
import type { Field } from '../../automata/attributes.js';
import { cached } from '../../base/memo.js';
import type { Datatype } from '../../datatypes/datatype.js';
import { WORD } from '../../text/classes.js';
import {
  ANY_STRING,
  concatText,
  intersectText,
  literal,
  NO_STRING,
  spellingsOf,
  starText,
  subtractText,
  type TextSet,
  uniteText,
  type Whitespace,
} from '../../text/text-set.js';
import { HAS, type Pattern, partsOf } from './pattern.js';

/** Those that are in `values` once they are normalised. */
export interface Strings {
  readonly values: TextSet;
  readonly whitespace?: Whitespace;
  readonly role?: Field['role'];
  /** Set for QNames, whose prefixes only a validator can resolve. */
  readonly qnames?: Datatype;
}

/** The sets under one way to normalise: their own if they agree, else none at all. */
function align(parts: readonly Strings[]): { sets: TextSet[]; whitespace?: Whitespace } {
  const { whitespace } = parts[0];
  if (parts.every((part) => part.whitespace === whitespace))
    return { sets: parts.map((part) => part.values), whitespace };
  return { sets: parts.map((part) => spellingsOf(part.values, part.whitespace ?? 'preserve')) };
}

export function uniteStrings(all: readonly Strings[]): Strings {
  const parts = all.filter(({ values }) => values !== NO_STRING);
  if (parts.length < 2) return parts[0] ?? { values: NO_STRING };
  const { sets, whitespace } = align(parts);
  const values = uniteText(sets);
  const role = parts.every((part) => part.role === parts[0].role) ? parts[0].role : undefined;
  return { values, whitespace, role, qnames: uniteQNames(parts, values) };
}

function uniteQNames(parts: readonly Strings[], values: TextSet): Datatype | undefined {
  const types = parts.flatMap(({ qnames }) => qnames ?? []);
  if (types.length < parts.length) return undefined;
  const isListed = types.every(({ qualified }) => qualified);
  return { ...types[0], values, qualified: isListed ? types.flatMap(({ qualified }) => qualified ?? []) : undefined };
}

const strings = new WeakMap<Pattern, Strings>();

export function stringsOf(pattern: Pattern): Strings {
  return cached(strings, pattern, (): Strings => {
    if (pattern.has & HAS.text) return { values: ANY_STRING };
    switch (pattern.kind) {
      case 'empty':
        return { values: literal(''), whitespace: 'collapse' };
      case 'data':
      case 'value': {
        if (!pattern.except) return pattern.strings;
        const { sets, whitespace } = align([pattern.strings, stringsOf(pattern.except)]);
        return { values: subtractText(sets[0], sets[1]), whitespace };
      }
      case 'list': {
        const { body } = pattern;
        return { values: uniteText([wordsOf(body), body.nullable ? literal('') : NO_STRING]), whitespace: 'collapse' };
      }
      default:
        // Section 7.2 leaves no sequence here but of `text`, so what remains is a choice or a reference.
        return uniteStrings(partsOf(pattern).map(stringsOf));
    }
  });
}

const words = new WeakMap<Pattern, TextSet>();
const join = (a: TextSet, b: TextSet): TextSet => concatText(a, concatText(literal(' '), b));

/** The lists of one or more tokens that a pattern matches, with single spaces between the tokens. */
function wordsOf(pattern: Pattern): TextSet {
  return cached(words, pattern, () => {
    switch (pattern.kind) {
      case 'data':
      case 'value':
        return intersectText(stringsOf(pattern).values, WORD);
      case 'oneOrMore': {
        const once = wordsOf(pattern.body);
        return concatText(once, starText(concatText(literal(' '), once)));
      }
      case 'group': {
        let rest = NO_STRING;
        let restIsOptional = true;
        for (const member of pattern.members.toReversed()) {
          const own = wordsOf(member);
          rest = uniteText([join(own, rest), restIsOptional ? own : NO_STRING, member.nullable ? rest : NO_STRING]);
          restIsOptional &&= member.nullable;
        }
        return rest;
      }
      default:
        return uniteText(partsOf(pattern).map(wordsOf));
    }
  });
}
