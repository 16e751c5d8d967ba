/** The sets of strings that XML Schema's regular expressions stand for. */
import { parsePattern, type Regex } from './regex-syntax.js';
import { EMPTY_STRING, or, repeatText, type TextSet } from './terms.js';
import { concatText, labelled } from './text-set.js';

export { RegexError } from './regex-syntax.js';

/** The strings that the pattern matches. Throws a `RegexError` if it is not one. */
export function regexSet(pattern: string): TextSet {
  return labelled(parseRegex(pattern), `/${pattern.replaceAll('/', '\\/')}/`);
}

/** The same set, left for the caller to name. */
export function parseRegex(pattern: string): TextSet {
  return setOf(parsePattern(pattern, false));
}

function setOf(regex: Regex): TextSet {
  switch (regex.kind) {
    case 'character':
      return regex.set;
    case 'sequence':
      return regex.parts.map(setOf).reduceRight((rest, part) => concatText(part, rest), EMPTY_STRING);
    case 'choice':
      return or(regex.parts.map(setOf));
    case 'repeat':
      return repeatText(setOf(regex.body), regex.min, regex.max);
    case 'group':
      return setOf(regex.body);
    default:
      return EMPTY_STRING;
  }
}
