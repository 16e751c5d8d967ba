/** Sets of strings in words that fit on a line. */
import { ANY_CHAR, ANY_STRING, EMPTY_STRING, factorsOf, NO_STRING, type TextSet } from './terms.js';

const MAX_LENGTH = 100;
const MAX_LITERAL = 40;
const MAX_DEPTH = 4;

const clip = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

export function describeText(set: TextSet): string {
  return clip(describe(set, 0), 2 * MAX_LENGTH);
}

function list(parts: readonly string[], separator: string): string {
  let shown = 1;
  for (let length = parts[0].length; shown < parts.length; shown++) {
    length += separator.length + parts[shown].length;
    if (length > MAX_LENGTH && shown < parts.length - 1) break;
  }
  const more = shown < parts.length ? [`… (${parts.length - shown} more)`] : [];
  return [...parts.slice(0, shown), ...more].join(separator);
}

function isCompound(set: TextSet): boolean {
  if (set.label !== undefined) return false;
  return set.kind === 'finite' ? set.strings.size > 1 : ['concat', 'or', 'and', 'not'].includes(set.kind);
}

function quantifier(min: number, max: number): string {
  if (max === Infinity) return ['*', '+'][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return max === 1 ? '?' : `{${min},${max}}`;
}

function describeRanges(ranges: readonly number[]): string {
  const show = (code: number): string =>
    code > 32 && code < 127 ? String.fromCodePoint(code).replace(/[-[\]\\^/]/, '\\$&') : `&#x${code.toString(16)};`;
  let text = '';
  for (let i = 0; i < ranges.length; i += 2) {
    text += show(ranges[i]) + (ranges[i + 1] > ranges[i] + 1 ? `-${show(ranges[i + 1] - 1)}` : '');
  }
  return `/[${clip(text, MAX_LITERAL)}]/`;
}

function describe(set: TextSet, depth: number): string {
  if (set === ANY_STRING) return 'String';
  if (set === NO_STRING) return 'None';
  if (set.kind === 'repeat' && set.body === ANY_CHAR && set.min === 1 && set.max === Infinity) return 'Text';
  if (set.label !== undefined) return clip(set.label, MAX_LENGTH);
  if (depth > MAX_DEPTH) return '…';
  const inner = (part: TextSet): string => describe(part, depth + 1);
  const operand = (part: TextSet): string => (isCompound(part) ? `(${inner(part)})` : inner(part));
  switch (set.kind) {
    case 'finite':
      return list(
        Array.from(set.strings, (text) => JSON.stringify(clip(text, MAX_LITERAL))),
        ' | ',
      );
    case 'chars':
      return set === ANY_CHAR ? '/./' : describeRanges(set.ranges);
    case 'category':
      return `/\\p{${set.name}}/`;
    case 'concat':
      return list(factorsOf(set).map(operand), ', ');
    case 'repeat':
      if (set.body === ANY_CHAR) return `/.${quantifier(set.min, set.max)}/`;
      return operand(set.body) + quantifier(set.min, set.max);
    case 'or':
      return list([...new Set(set.written.filter((part) => part !== NO_STRING).map(inner))], ' | ');
    case 'and': {
      const kept = set.written.filter((part) => part.kind !== 'not' && part !== ANY_STRING);
      const removed = set.written.flatMap((part) => (part.kind === 'not' ? [part.body] : []));
      const chained = (part: TextSet): string => (part.kind === 'and' ? inner(part) : operand(part));
      return [kept.map(chained).join(' & ') || 'String', ...removed.map(operand)].join(' \\ ');
    }
    case 'not':
      return set.body === EMPTY_STRING ? 'Text' : `String \\ ${operand(set.body)}`;
    case 'spaced':
      return operand(set.body);
    case 'test':
      return set.predicate.data.join(' ');
  }
}
