/** One run of a program over one document. */
import { fault, placeOf, undecided, wholeFile } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import { nearest } from '../base/nearest.js';
import type { Program } from '../core/program.js';
import { readDocument } from '../validate/validator.js';
import type { Reader } from '../xml/reader.js';
import type { Sink } from '../xml/sink.js';
import type { Tree } from '../xml/tree.js';
import { requireType } from './conformance.js';
import { Hedge } from './hedge.js';
import { forbiddenIn, Host, type HostOptions } from './host.js';
import { Automata, Interpreter } from './interpreter.js';
import { Element, textHedge } from './nodes.js';
import { Emitter } from './output/emitter.js';
import { Filtering } from './stream/filtering.js';
import { Reporting } from './stream/reporting.js';
import { Window } from './stream/window.js';
import { type Frame, itemsOf } from './values.js';

/** Takes a document in chunks, and never waits. */
export interface Consumer<Result> {
  push(chunk: Uint8Array | string): void;
  end(): Result;
}

export interface RunOptions extends HostOptions {
  readonly sink: Sink;
  readonly parameters?: Readonly<Record<string, string>>;
  /** The result must be one element, and gets the input's prolog whatever has become of the root. */
  readonly editing?: boolean;
}

/** A program that takes no document needs no `push`. */
export function startRun(program: Program, options: RunOptions): Consumer<void> {
  const { input, streamed } = program;
  const reader =
    input && readDocument(options.file ?? '<input>', input, streamed ? { ...options, sizeHint: undefined } : options);
  const run = new Run(program, reader, options);
  return {
    push(chunk) {
      reader?.push(chunk);
      run.advance();
    },
    end() {
      reader?.end();
      run.finish();
    },
  };
}

const automata = new WeakMap<Program, Automata>();

export class Run {
  private readonly interpreter: Interpreter;
  private readonly frame: Frame;
  private readonly emitter: Emitter;
  private readonly stream: { readonly levels: Filtering | Reporting; readonly window: Window } | undefined;

  constructor(
    private readonly program: Program,
    private readonly reader: Reader | undefined,
    private readonly options: RunOptions,
  ) {
    const shared = cached(automata, program, () => new Automata());
    const { streamed, output } = program;
    this.interpreter = new Interpreter(shared, new Host(options));
    this.frame = [...(reader ? [Hedge.EMPTY] : []), ...parametersOf(program, options.parameters ?? {})];
    this.emitter = new Emitter(
      output,
      options.sink,
      reader?.tree.file ?? program.main.body?.span.source.file ?? '',
      options,
    );
    if (reader && streamed) {
      const { interpreter, frame, emitter } = this;
      const { filter, report } = streamed;
      const levels = report
        ? new Reporting(interpreter, shared.stream.start(filter), report, frame, () => emitter.writer(undefined))
        : new Filtering(interpreter, shared.stream, filter, frame, (result) => emitter.writer(this.keptBy(result)));
      this.stream = { levels, window: new Window(reader, levels) };
    }
  }

  /** In a program that is a filter over its document, how many clauses have fired and elements were renamed. */
  get changes(): number {
    const levels = this.stream?.levels;
    return levels && 'changes' in levels ? levels.changes : 0;
  }

  /** To be called after each chunk that the reader has been given. */
  advance(): void {
    this.interpreter.guarded(() => this.stream?.window.advance());
  }

  /** To be called once the reader has ended. */
  finish(): void {
    const { interpreter, frame, reader, stream } = this;
    const { body } = this.program.main;
    interpreter.guarded(() => {
      if (stream) stream.window.finish();
      else if (body) {
        if (reader) frame[0] = Hedge.of([Element.at(reader.tree, 0)]);
        const result = interpreter.evaluate(body, frame);
        this.emitter.write(result, this.keptBy(result));
      }
    });
    this.emitter.finish();
  }

  /** The input, if the result is its root and so keeps its prolog. */
  private keptBy(result: Hedge): Tree | undefined {
    const tree = this.reader?.tree;
    const [root] = result.count === 1 ? itemsOf(result) : [];
    if (tree && this.options.editing) requireRoot(result, tree);
    return this.options.editing || (root?.kind === 'element' && root.tree === tree && root.row === 0)
      ? tree
      : undefined;
  }
}

function requireRoot(result: Hedge, tree: Tree): void {
  const items = itemsOf(result);
  if (items.length === 1 && items[0].kind === 'element') return;
  const left = items.some(({ kind }) => kind === 'text')
    ? 'text outside a root element'
    : items.length === 0
      ? 'no root element'
      : `${items.length} root elements`;
  throw fault(tree.placeOfElement(0), `this edit would leave ${left}`, 'a document has exactly one root');
}

function parametersOf({ main, parameters }: Program, given: Readonly<Record<string, string>>): Hedge[] {
  const names = parameters.map(({ name }) => name);
  const place = wholeFile(main.body?.span.source.file ?? '');
  for (const name of Object.keys(given)) {
    if (names.includes(name)) continue;
    const near = nearest(name, names);
    throw undecided(
      place,
      `\`main\` has no parameter \`${name}\``,
      near ? `did you mean \`${near}\`?` : `its text parameters are: ${names.join(', ') || 'none'}`,
    );
  }
  return parameters.map(({ name, type, optional }, i) => {
    const { span } = main.parameters[main.parameters.length - parameters.length + i];
    const value = Object.hasOwn(given, name) ? given[name] : undefined;
    if (value === undefined && !optional)
      throw undecided(
        placeOf(span),
        `the parameter \`${name}\` has no value`,
        `give it one (on the command line, --param ${name}=…), or write its type with \`?\` to make it optional`,
      );
    const forbidden = forbiddenIn(value ?? '');
    if (forbidden) throw fault(placeOf(span), `the parameter \`${name}\` ${forbidden}`);
    return requireType(textHedge(value ?? ''), type, span, `the parameter \`${name}\``);
  });
}
