import { type Place, PleachError, type Source } from '../base/diagnostic.js';
import { isError } from '../check/report.js';
import { Locals } from '../check/resolve/locals.js';
import { type CheckOptions, Resolution } from '../check/resolve/resolution.js';
import type { Clause } from '../core/filter.js';
import type { Hedge } from '../runtime/hedge.js';
import { Host, type HostOptions } from '../runtime/host.js';
import { Automata, Interpreter } from '../runtime/interpreter.js';
import type { Element, Text } from '../runtime/nodes.js';
import { toXml } from '../runtime/output/to-xml.js';
import type { Consumer } from '../runtime/run.js';
import { Finding, type Found } from '../runtime/stream/finding.js';
import { Window } from '../runtime/stream/window.js';
import { itemsOf, textOf } from '../runtime/values.js';
import { Reader } from '../xml/reader.js';
import { restoreReferences, spellValue } from '../xml/references.js';
import type { Tree } from '../xml/tree.js';
import { decodeUtf8 } from '../xml/utf8.js';
import { NearMiss } from './near-miss.js';
import { OneLiner } from './one-liner.js';

/** Its methods work only during the call that it is passed to. */
export interface Match {
  readonly place: Place;
  /** The matched bytes as the file has them, or about the first `most` of them. */
  source(most?: number): string;
  /** Text as it is, anything else as XML, and attributes as `name="value"`. */
  bindings(): Record<string, string>;
}

export interface FindResult {
  readonly count: number;
  /** If nothing was found, a near name or namespace that the document has. */
  readonly hint: string | undefined;
}

interface Search {
  readonly clause: Clause;
  readonly finding: Finding;
  readonly window: Window;
}

/** A pattern, ready for any number of documents. The constructor throws its syntax errors. */
export class Finder {
  private readonly automata = new Automata();
  private readonly oneLiner: OneLiner<Clause>;

  constructor(pattern: Source, namespaces: Readonly<Record<string, string>>, options: CheckOptions) {
    this.oneLiner = new OneLiner(pattern, options.limits, namespaces, (declarations) => {
      const { shape, span } = this.oneLiner;
      const resolution = new Resolution(options);
      const [resolved] = resolution.filters.pattern(
        shape,
        new Locals(resolution.open({ source: pattern, declarations })),
        true,
      );
      resolution.types.finish();
      const errors = resolution.report.sorted().filter(isError);
      if (errors.length > 0) throw new PleachError(errors);
      return { kind: 'clause', pattern: resolved, body: { kind: 'invalid', span }, span };
    });
  }

  start(options: HostOptions, onMatch?: (match: Match) => void): Consumer<FindResult> {
    const reader = new Reader(options.file ?? '<input>', {
      ...options,
      sizeHint: undefined,
      keepUnknownEntities: true,
    });
    const { tree } = reader;
    const nearMiss = new NearMiss();
    let search: Search | undefined;
    const begin = (): Search => {
      const clause = this.oneLiner.for(tree);
      const finding = new Finding(
        new Interpreter(this.automata, new Host(options)),
        clause,
        onMatch && ((found) => onMatch(matchOf(found, tree))),
      );
      return { clause, finding, window: new Window(reader, finding) };
    };
    return {
      push(chunk) {
        reader.push(chunk);
        if (tree.rows === 0) return;
        search ??= begin();
        if (search.finding.count === 0) nearMiss.scan(tree);
        search.window.advance();
        nearMiss.released(tree);
      },
      end() {
        reader.end();
        const { clause, finding, window } = search ?? begin();
        window.finish();
        if (finding.count === 0) nearMiss.scan(tree);
        return { count: finding.count, hint: finding.count === 0 ? nearMiss.hint(clause) : undefined };
      },
    };
  }
}

function matchOf({ first, hedge, bindings }: Found, tree: Tree): Match {
  const extent = (node: Element | Text): [number, number] =>
    node.kind === 'element'
      ? [tree.start(node.row), tree.end(node.row)]
      : [node.extent?.start ?? 0, node.extent?.end ?? 0];
  const [start] = extent(first);
  return {
    place: tree.place(start),
    source(most = Infinity) {
      const matched = hedge();
      let end = extent(matched.at(matched.length - 1) as Element | Text)[1];
      if (end > start + most) for (end = start + most; (tree.bytes[end] & 0xc0) === 0x80; ) end++;
      return decodeUtf8(tree.bytes, start, end);
    },
    bindings: () => Object.fromEntries([...bindings()].map(([name, value]) => [name, show(value)])),
  };
}

function show(value: Hedge): string {
  const [first] = value.toArray();
  if (first?.kind === 'attributes')
    return first.list
      .map(({ prefix, name, value }) => `${prefix && `${prefix}:`}${name.local}="${spellValue(value)}"`)
      .join(' ');
  return value.holes === 0 && itemsOf(value).every(({ kind }) => kind === 'text')
    ? restoreReferences(textOf(value))
    : toXml(value);
}
