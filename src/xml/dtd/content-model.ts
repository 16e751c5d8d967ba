/** The grammar of what follows the name in an element declaration. */
import { isQualified } from '../chars.js';
import { Flaw, pastLimit } from '../flaw.js';
import type { ContentModel, Occurrence, Particle } from './dtd.js';
import type { DtdInput, Frame } from './input.js';

export function qualifiedName(input: DtdInput, what: string): string {
  const name = input.name(what);
  if (isQualified(name)) return name;
  throw new Flaw(`"${name}" is not a name: a colon must stand between a prefix and a local name`);
}

/** Reports a token that is given twice. */
export function checkDistinct(input: DtdInput, tokens: readonly string[]): void {
  if (new Set(tokens).size === tokens.length) return;
  const seen = new Set<string>();
  for (const token of tokens) {
    if (seen.has(token)) input.problem(`"${token}" is listed twice in this declaration`);
    seen.add(token);
  }
}

const PLAIN_CHOICES = /(?:[ \t\r\n]*\|[ \t\r\n]*[A-Za-z][\w.-]*(?![^ \t\r\n|)])){1,500}/y;

/** Passes a run such as `| a | b` at once. Large DTDs consist mostly of these. */
const plainChoices = (input: DtdInput): string[] => input.take(PLAIN_CHOICES).match(/[\w.-]+/g) ?? [];

export function contentModel(input: DtdInput): ContentModel {
  if (input.eat('EMPTY')) return { kind: 'empty' };
  if (input.eat('ANY')) return { kind: 'any' };
  const opened = input.frame;
  if (!input.eat('(')) throw input.expected('EMPTY, ANY or "("');
  input.space();
  return input.eat('#PCDATA') ? mixed(input, opened) : { kind: 'children', particle: group(input, opened, 1) };
}

function close(input: DtdInput, opened: Frame, expected: string): void {
  if (!input.eat(')')) throw input.expected(expected);
  if (input.frame !== opened) input.problem('this group opens and closes in different parameter entities');
}

function mixed(input: DtdInput, opened: Frame): ContentModel {
  const names: string[] = [];
  for (input.space(); input.eat('|'); input.space()) {
    input.space();
    names.push(qualifiedName(input, 'an element name'), ...plainChoices(input));
  }
  close(input, opened, '"|" or ")"');
  if (!input.eat('*') && names.length > 0) throw new Flaw('a group that mixes #PCDATA with elements must end in ")*"');
  checkDistinct(input, names);
  return { kind: 'mixed', names };
}

function occurrence(input: DtdInput): Occurrence {
  const mark = input.next;
  if (mark !== '?' && mark !== '*' && mark !== '+') return '';
  input.frame.position++;
  return mark;
}

function particle(input: DtdInput, depth: number): Particle {
  input.space();
  const opened = input.frame;
  if (input.eat('(')) return group(input, opened, depth + 1);
  if (input.next === '#') throw new Flaw('#PCDATA must come first, in the outermost group, as in (#PCDATA | a | b)*');
  return { kind: 'name', name: qualifiedName(input, 'an element name or "("'), occurs: occurrence(input) };
}

function group(input: DtdInput, opened: Frame, depth: number): Particle {
  const { limits } = input.context.budget;
  if (depth > limits.nesting) throw pastLimit(limits, 'nesting');
  const members = [particle(input, depth)];
  input.space();
  const separator = input.next === '|' ? '|' : ',';
  for (; input.eat(separator); input.space()) {
    members.push(particle(input, depth));
    if (separator === '|') for (const name of plainChoices(input)) members.push({ kind: 'name', name, occurs: '' });
  }
  if (input.next === '|' || input.next === ',')
    throw new Flaw('one group cannot have both "," and "|"; add parentheses');
  close(input, opened, members.length > 1 ? `"${separator}" or ")"` : '",", "|" or ")"');
  return { kind: separator === '|' ? 'choice' : 'seq', members, occurs: occurrence(input) };
}
