/** Built-ins over texts. They count in characters, so none can split a surrogate pair. */
import { cached } from '../../base/memo.js';
import type { RegexArgument } from '../../core/expression.js';
import { afterCharacter, type Match, Searcher } from '../../text/search.js';
import { isSpace, normalize } from '../../text/whitespace.js';
import { textHedge } from '../nodes.js';
import { booleanHedge } from '../values.js';
import type { Builtin, Builtins, Invocation } from './builtin.js';
import { boundsIn, positionOf } from './items.js';

function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

const percent = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase()}`;

/** From one text to one text. The checker applies them too, to finite sets. */
export const CONVERSIONS = {
  'upper-case': (text: string): string => text.toUpperCase(),
  'lower-case': (text: string): string => text.toLowerCase(),
  trim,
  'normalize-space': (text: string): string => normalize(text, 'collapse'),
  'encode-for-uri': (text: string): string => encodeURIComponent(text).replace(/[!'()*]/g, percent),
};

const searchers = new WeakMap<RegexArgument, Searcher>();

function finderFor(call: Invocation, text: string): (from: number) => Match | undefined {
  const pattern = call.site.arguments[1];
  if (pattern.kind === 'regex') {
    const searcher = cached(searchers, pattern, () => new Searcher(pattern.pattern));
    return (from) => searcher.find(text, from);
  }
  const part = call.text(1);
  return (from) => {
    const start = from > text.length ? -1 : text.indexOf(part, from);
    return start < 0 ? undefined : [start, start + part.length];
  };
}

/** The matches of the second argument, from left to right, which do not overlap. */
function* matchesIn(call: Invocation, text: string): Generator<Match> {
  const find = finderFor(call, text);
  for (let match = find(0); match; match = find(match[1] > match[0] ? match[1] : afterCharacter(text, match[1])))
    yield match;
}

const around =
  (part: (text: string, match: Match) => string): Builtin =>
  (call, out) => {
    const text = call.text(0);
    const match = finderFor(call, text)(0);
    if (match) out.addText(part(text, match));
  };

export const STRINGS: Builtins = {
  ...Object.fromEntries(
    Object.entries(CONVERSIONS).map(([name, convert]): [string, Builtin] => [
      name,
      (call, out) => out.addText(convert(call.text(0))),
    ]),
  ),
  length(call, out) {
    const text = call.text(0);
    let length = 0;
    for (let offset = 0; offset < text.length; offset = afterCharacter(text, offset)) length++;
    out.addText(String(length));
  },
  substring(call, out) {
    const text = call.text(0);
    const [start, end] = boundsIn(call).map((count) => {
      let offset = 0;
      for (let n = 0; n < count && offset < text.length; n++) offset = afterCharacter(text, offset);
      return offset;
    });
    out.addText(text.slice(start, end));
  },
  'substring-before': around((text, [start]) => text.slice(0, start)),
  'substring-after': around((text, [, end]) => text.slice(end)),
  contains: (call, out) => out.append(booleanHedge(finderFor(call, call.text(0))(0) !== undefined)),
  'starts-with': (call, out) => out.append(booleanHedge(call.text(0).startsWith(call.text(1)))),
  'ends-with': (call, out) => out.append(booleanHedge(call.text(0).endsWith(call.text(1)))),
  translate(call, out) {
    const [text, from, to] = [0, 1, 2].map((index) => [...call.text(index)]);
    const table = new Map(from.map((char, i): [string, string] => [char, to[i] ?? '']).reverse());
    out.addText(text.map((char) => table.get(char) ?? char).join(''));
  },
  replace(call, out) {
    const text = call.text(0);
    let done = 0;
    for (const match of matchesIn(call, text)) {
      const group = (_: unknown, n: number): string => text.slice(match[2 * n], match[2 * n + 1]);
      out.addText(text.slice(done, match[0]));
      out.append(call.apply(2, ...Array.from({ length: match.length / 2 }, group).map(textHedge)));
      done = match[1];
    }
    out.addText(text.slice(done));
  },
  split(call, out) {
    const text = call.text(0);
    let [done, count] = [0, 0];
    const emit = (end: number): void =>
      out.append(call.apply(2, textHedge(text.slice(done, end)), positionOf(count++)));
    for (const [start, end] of matchesIn(call, text)) {
      if (end === done || start === text.length) continue;
      emit(start);
      done = end;
    }
    if (text !== '') emit(text.length);
  },
};
