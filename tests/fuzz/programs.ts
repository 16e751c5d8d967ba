/**
 * Mutates whole programs by tokens and bracketed groups, so that many mutants still check. The checker must answer
 * with diagnostics, and a mutant that it accepts must keep the promise on each input that it takes.
 */
import assert from 'node:assert/strict';
import { PleachError } from '../../src/base/diagnostic.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { renderDiagnostic } from '../../src/base/render.js';
import { checkProgram } from '../../src/check/check.js';
import type { Program } from '../../src/core/program.js';
import { brief, withFiles } from '../support/documents.js';
import { execute, optionsWith } from '../support/language.js';
import { INPUTS, MAINS, PRELUDE, SCHEMAS } from './program-samples.js';

export type Random = (below: number) => number;

const TOKEN = /"[^"]*"|@\.\.|->|\|\||\/\/|[=!<>]=|[\w.:-]+\[?|\s+|./g;
const CLASSES = [/^"/, /^[a-z][\w:-]*\[$/, /^([A-Z]|\w+\.\w|xs:)/, /^[a-z]$/, /^[*+?]$/, /^(,|\||\|\||&|\\)$/, /^\d/];

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];
const classOf = (token: string) => CLASSES.findIndex((pattern) => pattern.test(token));
const POOL = MAINS.flatMap(tokensOf);

/** Where the token at `start` ends, with all that it encloses. */
function groupEnd(tokens: readonly string[], start: number): number {
  let [end, depth] = [start, 0];
  do {
    depth += /[[({]$/.test(tokens[end]) ? 1 : /^[\])}]$/.test(tokens[end]) ? -1 : 0;
    end++;
  } while (depth > 0 && end < tokens.length);
  return end;
}

export function mutateProgram(random: Random): string {
  const pick = <T>(list: readonly T[]): T => list[random(list.length)];
  const placeOf = (tokens: readonly string[], test: (token: string) => boolean) =>
    pick([...tokens.keys()].filter((i) => test(tokens[i]))) ?? 0;
  const tokens = tokensOf(pick(MAINS));
  for (let edits = 1 + random(2) * random(3); edits > 0; edits--) {
    const at = placeOf(tokens, (token) => classOf(token) >= 0 || /^[({]$/.test(token));
    const end = groupEnd(tokens, at);
    const donor = random(2) ? POOL : tokens;
    const from = placeOf(donor, (token) =>
      classOf(tokens[at]) < 0 ? token === tokens[at] : classOf(token) === classOf(tokens[at]),
    );
    const [own, other] = [tokens.slice(at, end), donor.slice(from, groupEnd(donor, from))];
    const group = pick([
      other,
      [donor[from], ...own.slice(1)],
      [donor[from], ...own.slice(1)],
      [...own, pick(['*', '+', '?'])],
      ['(', ...own, pick([',', '|', '||', '&', '\\']), ...other, ')'],
      ['(', ')'],
    ]);
    tokens.splice(at, end - at, ...group);
  }
  return tokens.join('');
}

/** The output, or else the messages of an explicit error. */
function outcomeOf(program: Program, input: string | string[]): string | string[] {
  try {
    return execute(program, input, withFiles(SCHEMAS));
  } catch (error) {
    if (!(error instanceof PleachError)) throw error;
    return error.diagnostics.map(brief);
  }
}

/** `main` is its signature and body. The result is the number of outputs that were held against its result type. */
export function tryProgram(main: string): number {
  const options = { ...optionsWith(SCHEMAS), limits: { ...DEFAULT_LIMITS, states: 50_000 } };
  const check = (text: string) => checkProgram({ file: 'main.pleach', text: `${PRELUDE}\nfun main${text}` }, options);
  const checked = check(main);
  for (const diagnostic of checked.diagnostics) assert.ok(renderDiagnostic(diagnostic).length < 2000);
  const program = checked.program();
  if (!program) return 0;
  const result = /\): (.*?) =\s/s.exec(main)?.[1];
  const judge = check(`(w[(${result})] as d): String = ""`).program();
  let judged = 0;
  for (const input of INPUTS) {
    const output = outcomeOf(program, input);
    if (typeof output !== 'string') {
      for (const message of output) assert.doesNotMatch(message, /would be invalid: (?!.*(\bID\b|key))/, input);
      continue;
    }
    assert.equal(outcomeOf(program, input.match(/.{1,7}/gsu) ?? []), output, `in chunks: ${input}`);
    assert.equal(outcomeOf({ ...program, streamed: undefined }, input), output, `unstreamed: ${input}`);
    if (!judge || program.output.method !== 'xml') continue;
    const [, prolog, body] = /^(<\?xml.*?\?>|<!DOCTYPE.*?\]>|)(.*?)\n?$/s.exec(output) ?? [];
    assert.equal(outcomeOf(judge, `${prolog}<w>${body}</w>`), '', `${input} gave ${output}`);
    judged++;
  }
  return judged;
}
