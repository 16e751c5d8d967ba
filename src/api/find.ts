import type { Diagnostic } from '../base/diagnostic.js';
import { Finder, type Match as Found } from '../one-liners/find.js';
import { contextOf, readOptionsOf } from './environment.js';
import { diagnosticsFrom } from './failure.js';
import { feed, type Input } from './input.js';
import { LastMade, type OneLinerOptions } from './one-liner.js';

export interface Match {
  /** Set if the match is in an external entity or an included file. */
  readonly file?: string;
  readonly line: number;
  readonly column: number;
  /** The match as the document spells it. */
  readonly text: string;
  /** The pattern's variables: text as it is, anything else as XML. */
  readonly bindings: Readonly<Record<string, string>>;
}

export interface FindOptions extends OneLinerOptions {
  /** Takes each match as it is found, instead of `matches`. */
  readonly onMatch?: (match: Match) => void;
  /** Less is faster: `count` makes no matches, and `preview` ones with about 1000 bytes of text and no bindings. */
  readonly detail?: 'count' | 'preview' | 'full';
}

export interface FindResult {
  readonly count: number;
  readonly matches: readonly Match[];
  /** If nothing was found, a name or namespace in the document that is near one in the pattern. */
  readonly hint?: string;
  readonly diagnostics: readonly Diagnostic[];
}

const PREVIEW = 1000;
const finders = new LastMade<Finder>();

/** Finds each place where the pattern matches, nested ones too, in document order. */
export async function find(pattern: string, input: Input, options: FindOptions = {}): Promise<FindResult> {
  const matches: Match[] = [];
  const { namespaces = {}, detail = 'full', onMatch = (match) => matches.push(match) } = options;
  const context = contextOf(options);
  const reading = readOptionsOf(context, options);
  let count = 0;
  const take = ({ place: { file, line, column }, source, bindings }: Found): void => {
    count++;
    const place = file === reading.file ? { line, column } : { file, line, column };
    if (detail === 'full') onMatch({ ...place, text: source(), bindings: bindings() });
    else onMatch({ ...place, text: source(PREVIEW), bindings: {} });
  };
  try {
    const source = { file: '<pattern>', text: pattern };
    const finder = finders.get(context, [pattern, namespaces], () => new Finder(source, namespaces, context));
    const found = await feed(finder.start(reading, detail === 'count' ? undefined : take), input, options);
    return { ...found, matches, diagnostics: [] };
  } catch (error) {
    return { count, matches, diagnostics: diagnosticsFrom(error, reading.file) };
  }
}
