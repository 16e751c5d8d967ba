/**
 * Reads a document from chunks of bytes into a tree. The result, and the first fault, are the same wherever the
 * chunks are cut.
 */
import { type Diagnostic, PleachError } from '../base/diagnostic.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { Builder, type Observer } from './builder.js';
import { isSpace } from './chars.js';
import { lateDeclaration, parseDeclaration } from './declaration.js';
import type { Entity } from './dtd/dtd.js';
import { parseDoctype } from './dtd/load.js';
import { Transcoder } from './encoding/decode.js';
import { Entities, ExpansionBudget, selfReference } from './entities.js';
import { Expander, type Replacement } from './expander.js';
import { type ExternalFile, Files } from './files.js';
import { Flaw, pastLimit } from './flaw.js';
import { Intake } from './intake.js';
import type { ReadOptions } from './options.js';
import { Accelerator } from './scan/accelerator.js';
import { notXml } from './scan/advice.js';
import { type Reference, Scanner, type Token } from './scan/scanner.js';
import { makeRoomForShapes } from './shape.js';
import { Tree } from './tree.js';
import { decodeUtf8, NO_BYTES } from './utf8.js';
import { Includer } from './xinclude.js';

/** What an included document takes from the one that includes it. */
interface Inclusion {
  readonly files: Files;
  readonly budget: ExpansionBudget;
  readonly chain: readonly string[];
}

/** A token is rarely longer. */
const SHORT_TOKEN = 256;
/** When discarding, how many bytes gather before they are released. */
const WINDOW = 500_000;
const NO_ENTITIES = new Map<string, Entity>();

/** The buffers of the last document that was discarded. Among many small files, making new ones is a tenth of the work. */
let spare: Pick<Tree, 'bytes' | 'index'> | undefined;

export class Reader {
  readonly tree: Tree;
  readonly limits: Limits;
  private readonly problems: Diagnostic[] = [];
  private readonly transcoder = new Transcoder();
  private readonly builder: Builder;
  private readonly scanner: Scanner;
  private readonly expander: Expander;
  private readonly includer: Includer | undefined;
  private readonly accelerator: Accelerator | undefined;
  private readonly files: Files;
  private readonly budget: ExpansionBudget;
  private readonly intake: Intake;
  /** Where scanning goes on. */
  private position = 0;
  /** How many bytes must be at hand before a long token that was cut off is tried again. Doubling keeps that linear. */
  private awaited = 0;
  /** How many of the document's own bytes have counted toward the budget. */
  private credited = 0;
  private rooted = false;
  private ended = false;

  constructor(
    file: string,
    private readonly options: ReadOptions = {},
    inclusion?: Inclusion,
  ) {
    const limits = options.limits ?? DEFAULT_LIMITS;
    const tree = new Tree(file, new Entities(NO_ENTITIES, limits));
    const builder = new Builder(tree, limits);
    const { files, budget, chain } = inclusion ?? {
      files: new Files(file, options),
      budget: new ExpansionBudget(limits),
      chain: [file],
    };
    const keepUnknown = options.keepUnknownEntities ?? false;
    const host = {
      tree,
      builder,
      files,
      budget,
      keepUnknown,
      report: (diagnostic: Diagnostic) => this.report(diagnostic),
    };
    const parse = ({ location, bytes, decoded }: ExternalFile): Tree => {
      const inner = { ...options, discard: false, requireDtd: false, sizeHint: bytes.length };
      const reader = new Reader(location, inner, { files, budget, chain: [...chain, location] });
      reader.push(decoded ? decodeUtf8(bytes, 0, bytes.length) : bytes);
      return reader.end();
    };
    makeRoomForShapes();
    if (options.discard) {
      Object.assign(tree, spare);
      spare = undefined;
    }
    this.limits = limits;
    this.tree = tree;
    this.builder = builder;
    this.files = files;
    this.budget = budget;
    this.intake = new Intake(tree, Math.min(options.sizeHint ?? 0, options.discard ? 2 * WINDOW : Infinity));
    this.scanner = new Scanner(tree, limits);
    this.expander = new Expander(host);
    this.includer = options.xinclude ? new Includer({ ...host, chain, parse }, limits) : undefined;
    this.accelerator = options.xinclude ? undefined : Accelerator.create(tree, builder, limits);
  }

  /** Has `choose` called once the root's row is written. The observer that it gives sees that tag and all the rest. */
  observeFromRoot(choose: () => Observer | undefined): void {
    this.builder.chooseObserver = choose;
  }

  /** The offset up to which the tree is indexed. */
  get complete(): number {
    return this.ended ? this.tree.length : this.builder.gapStart;
  }

  /** Whether `end` is already sure to throw. */
  get failed(): boolean {
    return this.problems.length > 0;
  }

  /** Records a fault that reading can go on from. */
  report(diagnostic: Diagnostic): void {
    if (this.problems.length < this.limits.errors) {
      this.problems.push(diagnostic);
      return;
    }
    const last = this.problems.pop() ?? diagnostic;
    const notes = [
      ...(last.notes ?? []),
      `there are more errors than the limit of ${this.limits.errors}; --max-errors raises it`,
    ];
    throw new PleachError([{ ...last, notes }]);
  }

  /** The chunk is copied. A string is taken as it is, whatever encoding it declares. */
  push(chunk: Uint8Array | string): void {
    this.guarded(() => this.read(chunk, false));
  }

  end(): Tree {
    const { tree, builder } = this;
    this.guarded(() => {
      this.read(NO_BYTES, true);
      if (builder.depth > 0)
        throw new Flaw(
          `the file ends inside ${builder.describeOpen()}`,
          'an end tag is missing, or the file was cut short',
        );
      if (!this.rooted) throw new Flaw(tree.length === 0 ? 'the file is empty' : 'the file has no root element');
      builder.observer?.end();
    });
    if (this.failed) throw new PleachError(this.problems);
    this.ended = true;
    if (this.options.discard && tree.bytes.length <= 4 * WINDOW) spare = { bytes: tree.bytes, index: tree.index };
    tree.bytes = tree.bytes.subarray(0, tree.length);
    return tree;
  }

  /**
   * Drops the bytes before `offset` and the rows before `row`, but for the elements that reach past the offset. Those
   * become rows 0 to k - 1, and `row` becomes row k. Gives the number of bytes dropped.
   */
  release(row: number, offset: number): number {
    const count = Math.min(offset, this.builder.gapStart);
    this.builder.release(row, count);
    this.position -= count;
    return count;
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      const fatal =
        error instanceof Flaw ? error.placed(this.tree.place(error.start ?? this.position, error.end)) : error;
      throw fatal instanceof PleachError ? new PleachError([...this.problems, ...fatal.diagnostics]) : fatal;
    }
  }

  private read(chunk: Uint8Array | string, last: boolean): void {
    const { intake, transcoder } = this;
    intake.offer(transcoder.push(chunk, last));
    this.tree.encoding = transcoder.encoding;
    for (;;) {
      const { nesting } = intake;
      if (nesting === 0 && this.options.discard) this.discard();
      const spent = intake.take();
      this.scan(spent && (last || nesting > 0), spent ? 0 : SHORT_TOKEN);
      if (!spent || intake.nesting > nesting) continue;
      if (nesting === 0) return;
      intake.leave();
    }
  }

  /** A release visits every open element, so a deep document waits for more bytes to pay for that. */
  private discard(): void {
    const { gapStart, depth } = this.builder;
    if (gapStart > WINDOW + 16 * depth) this.release(this.tree.rows, gapStart);
  }

  /**
   * Reads tokens until the bytes run out or a replacement is to be read. What the accelerator leaves within `margin`
   * of the end is most likely just cut off, and waits for the next slice.
   */
  private scan(last: boolean, margin: number): void {
    const { tree, builder, scanner, accelerator, intake, limits } = this;
    if (!last && tree.length - this.position < this.awaited) return;
    const { nesting } = intake;
    this.awaited = 0;
    accelerator?.invalidate();
    while (intake.nesting === nesting) {
      if (accelerator && builder.depth > 0) this.position = accelerator.run(this.position);
      const start = this.position;
      if (builder.depth > 0 && start - builder.gapStart > limits.text)
        throw pastLimit(limits, 'text').at(builder.gapStart);
      if (tree.length - start <= (accelerator ? margin : 0)) return;
      let done: boolean;
      try {
        done = builder.depth > 0 ? this.inContent(scanner.next(start, last), last) : this.outsideRoot(last);
      } catch (error) {
        throw error instanceof Flaw && error.start === undefined ? error.at(start, scanner.position) : error;
      }
      if (done) continue;
      const pending = tree.length - start;
      this.awaited = pending > SHORT_TOKEN ? Math.min(2 * pending, limits.text + 1) : 0;
      return;
    }
  }

  /** Each of these two handles the token at the position, and says whether it was all there. */
  private inContent(token: Token, last: boolean): boolean {
    const { builder, scanner, position: start } = this;
    const { shape, references, position: end } = scanner;
    if (token === 'cut') return false;
    if (token === 'declaration') throw lateDeclaration();
    if (token === 'doctype') throw new Flaw('the DOCTYPE must come before the root element');
    if (token === 'reference') return this.reference(references[0]);
    if (token === 'gap') builder.gap |= scanner.gap;
    else if (token === 'end') builder.close(shape, start, end, builder.gap);
    else if (this.includer?.isInclude(shape, start)) return this.include(this.includer, last);
    else {
      for (const reference of references) this.expanding(reference, () => this.expander.inAttribute(reference));
      builder.reserve(1);
      builder.open(shape, start, end, this.rooted ? builder.gap : 0);
      this.rooted = true;
      if (references.length > 0) builder.noteEntity(true);
      if (token === 'empty') builder.close(shape, end, end, 0);
    }
    if (token !== 'gap') builder.gap = 0;
    this.position = end;
    return true;
  }

  private outsideRoot(last: boolean): boolean {
    const { tree, scanner, position: start } = this;
    const { bytes, length } = tree;
    if (isSpace(bytes[start])) {
      while (this.position < length && isSpace(bytes[this.position])) this.position++;
      return true;
    }
    if (bytes[start] !== 60) {
      if (this.rooted) throw new Flaw('text is not allowed after the root element').at(start);
      if (!last && length - start < 8) return false;
      throw notXml(decodeUtf8(bytes, start, Math.min(length, start + 8))).at(start);
    }
    const token = scanner.next(start, last);
    if (token === 'declaration' && start === 0 && !this.rooted) {
      tree.standalone = parseDeclaration(decodeUtf8(bytes, 0, scanner.position), 'document').standalone === 'yes';
    } else if (token === 'doctype' && !this.rooted) this.doctype(start, scanner.position);
    else if (token === 'gap' && bytes[start + 2] === 91)
      throw new Flaw('a CDATA section must be inside the root element');
    else if (this.rooted && (token === 'start' || token === 'empty')) {
      throw new Flaw(
        `a document has one root element, and <${scanner.shape.element.name}> is a second`,
        'wrap them all in one element',
      );
    } else return this.inContent(token, last);
    this.position = scanner.position;
    return true;
  }

  private doctype(start: number, end: number): void {
    const { tree, files, budget, options } = this;
    if (tree.doctype) throw new Flaw('a document has one DOCTYPE, and this is a second');
    const source = { file: tree.file, text: decodeUtf8(tree.bytes, 0, end) };
    const context = { files, budget, lenient: !options.requireDtd, standalone: tree.standalone };
    this.credit(end);
    tree.doctype = parseDoctype(source, decodeUtf8(tree.bytes, 0, start).length, context, options.resolver);
    tree.entities = new Entities(tree.doctype.dtd.entities, this.limits);
    this.builder.lists = tree.doctype.dtd.attributes;
  }

  /** Counts the document's own bytes before an offset toward the budget. What lies beyond depends on the chunks. */
  private credit(offset: number): void {
    if (this.intake.nesting > 0) return;
    const read = this.intake.received - (this.tree.length - offset);
    this.budget.earn(read - this.credited);
    this.credited = read;
  }

  private expanding<T>({ start, end }: Reference, expand: () => T): T {
    this.credit(end);
    try {
      return expand();
    } catch (error) {
      throw error instanceof Flaw ? error.at(start, end) : error;
    }
  }

  private reference(reference: Reference): boolean {
    const found = this.expanding(reference, () => this.expander.inContent(reference));
    if (found) this.splice(found[1], reference.end, found[0]);
    else this.position = reference.end;
    return true;
  }

  private include(includer: Includer, last: boolean): boolean {
    const found = includer.expand(this.position, last);
    if (found) this.splice(found[0], found[1]);
    return found !== undefined;
  }

  /** Goes on reading from a replacement for the bytes from the position to `end`. */
  private splice({ bytes, origin }: Replacement, end: number, entity?: Entity): void {
    const { tree, builder, intake, position: start } = this;
    if (entity && intake.isReading(entity)) throw selfReference(entity);
    if (intake.nesting >= this.limits.nesting) throw pastLimit(this.limits, 'nesting');
    this.credit(end);
    this.budget.spend(bytes.length);
    const resume = tree.places.divert(start, end - start, origin);
    const spelling = entity && { start, end: start, spliced: true, other: `&${entity.name};` };
    if (spelling) tree.spellings.add(spelling);
    const { floor, depth } = builder;
    builder.floor = depth;
    const finish = (): void => {
      if (builder.depth > depth)
        throw new Flaw(`${builder.describeOpen()}, must end in the same entity`).at(tree.start(builder.row));
      if (spelling) spelling.end = tree.length;
      builder.floor = floor;
      resume(tree.length);
    };
    intake.enter(start, end, { bytes, entity, finish });
  }
}

/** Reads a whole document. */
export function parseXml(file: string, content: Uint8Array | string, options: ReadOptions = {}): Tree {
  const reader = new Reader(file, { sizeHint: content.length, ...options });
  reader.push(content);
  return reader.end();
}
