/** What the editors' texts are called in diagnostics. */
import { tokenize } from '../syntax/lexer.js';

export const PROGRAM = 'main.pleach';
export const INPUT = 'input.xml';

/** The schema editor holds the first file that the program imports, so the import says what language it is in. */
export function schemaFileOf(program: string): string | undefined {
  return tokenize(program).find(
    ({ kind, value }, i, tokens) => kind === 'string' && tokens[i - 1]?.value === 'import' && !value.startsWith('std:'),
  )?.value;
}
