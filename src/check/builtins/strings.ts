/** Built-ins over texts. */
import { isSubtype } from '../../automata/boolean.js';
import { isNullable } from '../../automata/expansion.js';
import { seal, stringsOf } from '../../automata/seams.js';
import { alt, plus, STRING, star, TEXT, type Type, textual } from '../../automata/type.js';
import { CONVERSIONS } from '../../runtime/builtins/strings.js';
import { COLLAPSED } from '../../text/classes.js';
import { regexSet } from '../../text/regex.js';
import { Searcher } from '../../text/search.js';
import { finite } from '../../text/terms.js';
import { ANY_STRING, literalsOf, nonEmpty, type TextSet } from '../../text/text-set.js';
import { COUNT, POSITIVE_COUNT } from '../numbers.js';
import { plural } from '../report.js';
import { BOOLEAN } from '../resolve/types.js';
import type { Builtin, Builtins } from './builtin.js';
import { A_TEXT, type BuiltinCall } from './call.js';
import { AN_INTEGER } from './numbers.js';

/** Checks a `pattern`, and gives its number of groups. */
function groupsIn(call: BuiltinCall, index: number): number {
  const argument = call.site.arguments[index];
  if (argument.kind === 'regex') return new Searcher(argument.pattern).groups;
  call.expect(index, A_TEXT);
  return 0;
}

/** Takes texts and patterns, and always has this result type. */
function plain(result: Type, ...parameters: string[]): Builtin {
  return {
    parameters,
    type(call) {
      for (const i of parameters.keys()) groupsIn(call, i);
      return result;
    },
  };
}

/** Exact on a finite set of texts. Otherwise the result is in `range`, and with `keepsSome` it is empty only if the text is. */
function conversion(name: keyof typeof CONVERSIONS, keepsSome: boolean, range = (): TextSet => ANY_STRING): Builtin {
  return {
    parameters: ['text'],
    type(call) {
      const type = call.expect(0, A_TEXT);
      const members = literalsOf(stringsOf(type));
      if (members) return textual(finite(members.map(CONVERSIONS[name])));
      return textual(keepsSome && !isNullable(type) ? nonEmpty(range()) : range());
    },
  };
}

function replace(call: BuiltinCall): Type {
  call.expect(0, A_TEXT);
  const groups = groupsIn(call, 1);
  const named = call.lambda(2)?.parameters.length ?? 0;
  if (named > groups + 1)
    call.error(
      2,
      `this function has too many parameters: the pattern has ${plural(groups, 'group')}`,
      'they are the match, and then each group',
    );
  if (groups > 0 && /\$[0-9]/.test(call.literal(2) ?? ''))
    call.error(2, 'a replacement has no `$1`', 'write a function of the match and its groups: `(all, one) => …`');
  const replacement = call.apply(2, new Array<Type>(named).fill(STRING));
  return isSubtype(replacement, STRING) ? STRING : seal(star(alt(TEXT, replacement)));
}

export const STRINGS: Builtins = {
  length: {
    parameters: ['text'],
    numeric: true,
    type: (call) => (isNullable(call.expect(0, A_TEXT)) ? COUNT : POSITIVE_COUNT),
  },
  substring: {
    parameters: ['text', 'start', 'length'],
    optional: 1,
    type(call) {
      call.expect(0, A_TEXT);
      for (let i = 1; call.has(i); i++) call.expect(i, AN_INTEGER);
      return STRING;
    },
  },
  'substring-before': plain(STRING, 'text', 'pattern'),
  'substring-after': plain(STRING, 'text', 'pattern'),
  contains: plain(BOOLEAN, 'text', 'pattern'),
  'starts-with': plain(BOOLEAN, 'text', 'prefix'),
  'ends-with': plain(BOOLEAN, 'text', 'suffix'),
  translate: plain(STRING, 'text', 'from', 'to'),
  'upper-case': conversion('upper-case', true),
  'lower-case': conversion('lower-case', true),
  trim: conversion('trim', false),
  'normalize-space': conversion('normalize-space', false, () => COLLAPSED),
  'encode-for-uri': conversion('encode-for-uri', true, () => regexSet('([A-Za-z0-9._~\\-]|%[0-9A-F]{2})*')),
  replace: { parameters: ['text', 'pattern', 'value | (match, groups…) => value'], type: replace },
  split: {
    parameters: ['text', 'pattern', '(part, position) => value'],
    type(call) {
      const text = call.expect(0, A_TEXT);
      groupsIn(call, 1);
      return seal((isNullable(text) ? star : plus)(call.apply(2, [STRING, POSITIVE_COUNT])));
    },
  },
};
