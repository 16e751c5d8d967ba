/**
 * Makes half-typed code parse. A stand-in takes the place of the word at the caret, and the parser itself is asked
 * which closing words it will take next, so this file knows next to nothing of the grammar.
 */
import type { Limits } from '../../base/limits.js';
import { Cursor } from '../../syntax/cursor.js';
import { parseModule } from '../../syntax/parser.js';

const STAND_IN = 'being-typed';

/** `, Any` lets an unfinished filter match its input, so that its variables get types. A clause fits last. */
const CLOSERS = [
  ')',
  ', Any]',
  ']',
  ', Any}',
  'in ()',
  'then ()',
  'else ()',
  'with Any',
  '= ()',
  ': Any',
  'as x',
  '>',
  '{ () }',
];
const DEEPEST = 50;

/** The extent of the declaration around an offset, whether it parses or not. */
function declarationAround(text: string, offset: number, limits: Limits): [start: number, end: number] {
  const cursor = new Cursor({ file: '', text }, limits);
  const starts = cursor.tokens.flatMap(({ start }, index) => (cursor.atDeclaration(index) ? start : []));
  return [starts.findLast((start) => start <= offset) ?? 0, starts.find((start) => start > offset) ?? text.length];
}

/** The program with a name at `start`, in place of what lay up to `end`. Undefined if no name can stand there. */
export function repair(text: string, start: number, end: number, limits: Limits): string | undefined {
  const marked = text.slice(0, start) + STAND_IN + text.slice(end);
  const [from, to] = declarationAround(marked, start, limits);
  const [head, tail] = [marked.slice(from, start), marked.slice(start + STAND_IN.length, to)];
  const whole = (declaration: string): string => `${marked.slice(0, from)}${declaration}\n${marked.slice(to)}`;

  const firstError = (code: string): string | undefined =>
    parseModule({ file: '', text: code }, limits).diagnostics[0]?.message;
  const parses = (code: string): boolean => firstError(code) === undefined;
  // The parser gets as far as a stray character just if all before it can be continued.
  const stray = firstError('¬');
  const isViable = (code: string): boolean => firstError(`${code} ¬`) === stray;

  const openings = [`${head}${STAND_IN}[]`, head + STAND_IN];
  const intact = openings.find((opening) => parses(opening + tail));
  if (intact) return whole(intact + tail);

  let code = openings.find(isViable);
  for (let depth = 0; code !== undefined && depth < DEEPEST; depth++) {
    const prefix: string = code;
    const mended = [prefix + tail, `${prefix},${tail}`, prefix].find(parses);
    if (mended) return whole(mended);
    code = CLOSERS.map((closer) => `${prefix} ${closer}`).find(isViable);
  }
  return undefined;
}
