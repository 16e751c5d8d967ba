/** How a running program reaches the world: further documents, and the functions of its host. */
import type { Type } from '../automata/type.js';
import { fault, PleachError, placeOf, type Span, undecided } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import type { ExpressionOf, Routine } from '../core/expression.js';
import { readDocument } from '../validate/validator.js';
import { codeName, firstForbidden } from '../xml/chars.js';
import { resolveLocation } from '../xml/files.js';
import type { ReadOptions } from '../xml/options.js';
import { parseXml } from '../xml/reader.js';
import type { Sink } from '../xml/sink.js';
import { requireType } from './conformance.js';
import { Hedge } from './hedge.js';
import { Element, textHedge } from './nodes.js';
import { Emitter } from './output/emitter.js';
import { toXml } from './output/to-xml.js';
import { textOf } from './values.js';

/** Arguments and results of a type that holds only text are that text; others are XML. */
export type HostFunction = (...args: string[]) => string | number | boolean;

export interface HostOptions extends ReadOptions {
  /** The name of the document, and the base of the paths that `read` is given. */
  readonly file?: string;
  readonly functions?: Readonly<Record<string, HostFunction>>;
  /** Opens a further output file. */
  readonly write?: (path: string) => Sink;
}

/** Why a text cannot be part of a value, if it cannot. */
export function forbiddenIn(text: string): string | undefined {
  const at = firstForbidden(text);
  return at < 0 ? undefined : `has the character ${codeName(text.charCodeAt(at))}, which XML does not allow`;
}

export class Host {
  private readonly documents = new Map<Type, Map<string, Hedge>>();
  private readonly written = new Set<string>();
  /** The documents, and the constructed elements, that `identify` has met. */
  private readonly ordinals = new WeakMap<object, number>();
  private met = 0;

  constructor(readonly options: HostOptions) {}

  /** Each document is read once for each type. */
  read(path: string, type: Type, span: Span): Hedge {
    const location = resolveLocation(path, this.options.file ?? '');
    return cached(
      cached(this.documents, type, () => new Map()),
      location,
      () => {
        const content = this.options.resolver?.read(location);
        if (content === undefined)
          throw undecided(
            placeOf(span),
            `cannot read "${location}"`,
            this.options.resolver
              ? 'there is no such file'
              : 'files are read only through a resolver, and none was given',
          );
        const reader = readDocument(location, type, { ...this.options, sizeHint: content.length });
        reader.push(content);
        return Hedge.of([Element.at(reader.end(), 0)]);
      },
    );
  }

  write(path: string, value: Hedge, { output, span }: ExpressionOf<'builtin'>): void {
    const steps = path.split('/').filter((step) => step !== '.' && step !== '');
    const name = steps.join('/');
    if (name === '' || /^\/|^[a-z]:|\\|\/$/i.test(path) || steps.includes('..'))
      throw fault(placeOf(span), `"${path}" is not a file under the output folder`, 'a path is relative, with no `..`');
    if (this.written.has(name)) throw fault(placeOf(span), `the file "${name}" is written twice`);
    this.written.add(name);
    if (!this.options.write || !output)
      throw undecided(placeOf(span), `cannot write "${name}"`, 'the host has given no way to open a further file');
    const emitter = new Emitter(output, this.options.write(name), name, this.options);
    emitter.write(value);
    emitter.finish();
  }

  /** A name that is the same for one element of one document, however it is reached, and differs for any other. */
  identify(element: Element): string {
    const { tree, row } = element;
    if (tree && tree.file === (this.options.file ?? '<input>')) return `_e${row}`;
    const ordinal = cached(this.ordinals, tree ?? element, () => ++this.met);
    return tree ? `_d${ordinal}e${row}` : `_n${ordinal}`;
  }

  call({ name, extern }: Routine, args: readonly Hedge[], span: Span): Hedge {
    const supplied = this.options.functions;
    if (!extern || !supplied || !Object.hasOwn(supplied, name))
      throw undecided(placeOf(span), `the host supplies no function \`${name}\``);
    const fail = (problem: string): PleachError => fault(placeOf(span), `the host function \`${name}\` ${problem}`);
    let result: unknown;
    try {
      result = supplied[name](...args.map((value, i) => (extern.textParameters[i] ? textOf(value) : toXml(value))));
    } catch (error) {
      throw fail(`failed: ${error instanceof Error ? error.message : String(error)}`);
    }
    if (!['string', 'number', 'boolean'].includes(typeof result))
      throw fail('must return a string, a number or a Boolean, at once');
    const forbidden = forbiddenIn(String(result));
    if (forbidden) throw fail(`gave a text that ${forbidden}`);
    const value = extern.textResult ? textHedge(String(result)) : this.parse(String(result), fail);
    return requireType(value, extern.result, span, `the result of the host function \`${name}\``);
  }

  private parse(xml: string, fail: (problem: string) => PleachError): Hedge {
    try {
      return Element.at(parseXml('', `<result>${xml}</result>`, { limits: this.options.limits }), 0).children;
    } catch (error) {
      throw error instanceof PleachError ? fail(`gave malformed XML: ${error.diagnostics[0].message}`) : error;
    }
  }
}
