/**
 * Writes values as XML. An untouched subtree is one byte range, as long as its bytes mean the same where it lands;
 * otherwise it is taken apart, down to the tags and texts that need respelling.
 */
import { hasName, NO_NAME, uniteNames } from '../../automata/name-set.js';
import type { Spelling } from '../../core/program.js';
import type { Encoding } from '../../xml/encoding/charsets.js';
import { canEncode, encodingSink } from '../../xml/encoding/encode.js';
import { spellText } from '../../xml/references.js';
import { Scope } from '../../xml/scope.js';
import type { Sink } from '../../xml/sink.js';
import type { Tree } from '../../xml/tree.js';
import { decodeUtf8 } from '../../xml/utf8.js';
import { Hedge } from '../hedge.js';
import { NameFinder } from '../name-finder.js';
import { type Element, type Extent, type Layout, type Node, Text } from '../nodes.js';
import { Patches } from '../patches.js';
import { Copier } from './copier.js';
import { agrees } from './prefixes.js';
import { canSplice, Splicer } from './splicer.js';
import { type OpenTag, outerScope, Tags, tagEnd } from './tags.js';
import { NOWHERE, type Writer } from './writer.js';

const [CR, GREATER, BRACKET] = [13, 62, 93];

/** Layout that has been taken out of its document. */
interface Loose {
  readonly kind: 'loose';
  readonly text: string;
  readonly ruled: boolean;
}

interface Level {
  readonly element: Element | undefined;
  readonly tag: OpenTag;
  readonly parent: Level | undefined;
  /** Nodes still to write, last first. */
  nodes: Node[];
  last: 'start' | 'text' | 'element';
  /** The bindings in force where the next node goes. */
  scope: Scope;
  readonly splicer: Splicer | undefined;
}

/** The prolog and encoding of a file that keeps none from its input. Its last element is followed by a line break. */
interface Standalone {
  readonly encoding: Encoding | undefined;
  readonly declaration: string;
  readonly doctype: ((root: string) => string) | undefined;
}

const MARKUP = /<!--.*?-->|<\?.*?\?>/gs;
const markupOf = (layout: string): string => layout.match(MARKUP)?.join('') ?? '';
/** Whether it has a character reference or a CDATA section, which a DTD does not allow between elements. */
const isSpelled = (layout: string): boolean => /&#|<!\[/.test(layout.replace(MARKUP, ''));

export class XmlWriter implements Writer {
  private readonly out: Copier;
  private readonly tags: Tags;
  private level: Level = {
    element: undefined,
    tag: { scope: Scope.EMPTY, name: undefined },
    parent: undefined,
    nodes: [],
    last: 'start',
    scope: Scope.EMPTY,
    splicer: undefined,
  };
  /** Layout whose fate depends on what comes next. */
  private readonly held: (Layout | Loose)[] = [];
  private finders = new Map<boolean, NameFinder | null>();
  private afterCr = false;
  private agreed: readonly [Scope, Scope] = [Scope.EMPTY, Scope.EMPTY];
  /** The output's encoding may lack a character, which a copied CDATA section could not spell. */
  private readonly transcodes: boolean;
  /** Until the root is written. */
  private doctype: Standalone['doctype'];

  /** With `kept`, the output has that document's prolog, epilog and encoding. */
  constructor(
    sink: Sink,
    private readonly spelling: Spelling,
    private readonly kept?: Tree,
    private readonly standalone?: Standalone,
  ) {
    const encoding = (kept ?? standalone)?.encoding;
    this.transcodes = !!encoding && !/^utf/i.test(encoding.name);
    this.doctype = standalone?.doctype;
    this.out = new Copier(encoding ? encodingSink(encoding, sink) : sink, kept);
    const writable = new Set<string>();
    this.tags = new Tags(
      this.out,
      spelling,
      (name) => !encoding || writable.has(name) || (canEncode(encoding, name) && !!writable.add(name)),
    );
    if (kept) this.out.copy(kept, 0, kept.start(0));
    else if (standalone?.declaration) this.out.text(standalone.declaration);
  }

  write(hedge: Hedge): void {
    const base = this.level;
    base.nodes = hedge.toArray().toReversed();
    for (;;) {
      const node = this.level.nodes.pop();
      if (!node) {
        if (this.level === base) return;
        if (!this.splice()) this.close(this.level.element?.row ?? 0);
      } else if (node.kind === 'element') this.element(node);
      else if (node.kind === 'text') this.text(node);
      else if (node.kind === 'layout') this.held.push(node);
      // Programs write no holes, but `find` shows contexts.
      else if (node.kind === 'hole') this.text(new Text('□'));
    }
  }

  private element(element: Element): void {
    const { tree, row } = element;
    this.release('element');
    this.declareType(element);
    if (tree && element.intact && this.canCopy(tree, row)) {
      this.out.copy(tree, tree.start(row), tree.end(row));
      return;
    }
    const tag = this.tags.start(element, this.level.scope);
    const selfClosed = !tree || tree.contentEnd(row) === tree.end(row);
    const splicer = tree && !selfClosed ? this.splicerFor(element, tree, tag) : undefined;
    const children = splicer ? Hedge.EMPTY : element.peek();
    if (children.length === 0 && selfClosed) {
      if (tree) this.out.copy(tree, tagEnd(tree, row), tree.end(row));
      else this.out.text('/>');
      return;
    }
    if (tree && !selfClosed) this.out.copy(tree, tagEnd(tree, row), tree.contentStart(row));
    else this.out.text('>');
    const only = children.length === 1 ? children.nodes[0] : undefined;
    if (only?.kind === 'text' && !only.extent && !only.pieces) {
      this.out.text(spellText(only.value));
      this.tags.end(tag, tree, row);
      return;
    }
    this.level = {
      element,
      tag,
      parent: this.level,
      nodes: children.toArray().toReversed(),
      last: 'start',
      scope: tag.scope,
      splicer,
    };
  }

  /** Set if the element's content is the source's, but for patches, and its bytes mean the same here. */
  private splicerFor({ content, contentIntact, row, name }: Element, tree: Tree, tag: OpenTag): Splicer | undefined {
    const patches = content instanceof Patches ? content : undefined;
    const { tight, respelled } = this.spelling;
    if (!(contentIntact || patches) || tag.scope !== tree.scope(row) || !this.canCopyContent(tree, row))
      return undefined;
    if (hasName(tight, name) || hasName(respelled, name) || (patches && !canSplice(tree, patches, tight)))
      return undefined;
    // Text that a schema has normalised is read the same only under its own name.
    if ((name !== tree.name(row) || tree !== this.kept) && hasName(this.spelling.implicit, tree.name(row)))
      return undefined;
    return new Splicer(tree, row, patches);
  }

  /** Goes on to the current level's next patch, if it has one. */
  private splice(): boolean {
    const { level } = this;
    const tree = level.element?.tree;
    const patch = level.splicer?.advance(this.out);
    if (!patch || !tree) return false;
    level.scope = outerScope(tree, patch.row);
    level.nodes = patch.result.toArray().toReversed();
    return true;
  }

  open(element: Element): void {
    this.release('element');
    this.declareType(element);
    const tag = this.tags.start(element, this.level.scope);
    if (element.tree)
      this.out.copy(element.tree, tagEnd(element.tree, element.row), element.tree.contentStart(element.row));
    else this.out.text('>');
    this.level = { element, tag, parent: this.level, nodes: [], last: 'start', scope: tag.scope, splicer: undefined };
  }

  /** A DOCTYPE names the root as it will be spelled, which a trial run of its start tag shows. */
  private declareType(root: Element): void {
    if (!this.doctype) return;
    const nowhere = new Copier(NOWHERE, undefined);
    const { name } = new Tags(nowhere, this.spelling, () => true).start(root, Scope.EMPTY);
    const prefix = root.tree?.prefix(root.row);
    this.out.text(this.doctype(name ?? (prefix ? `${prefix}:${root.name.local}` : root.name.local)));
    this.doctype = undefined;
  }

  close(row: number): void {
    const { element, tag, parent } = this.level;
    this.release('end');
    this.tags.end(tag, element?.tree, row);
    if (parent) this.level = parent;
  }

  private canCopy(tree: Tree, row: number): boolean {
    if (this.tags.isImplicit(tree, row)) return false;
    const [source, target] = [outerScope(tree, row), this.level.scope];
    if (source !== target && (source !== this.agreed[0] || target !== this.agreed[1])) {
      if (!agrees(source, target)) return false;
      this.agreed = [source, target];
    }
    return this.canCopyContent(tree, row);
  }

  private canCopyContent(tree: Tree, row: number): boolean {
    const kept = tree === this.kept;
    if (!kept && (this.transcodes || tree.needsDoctype(row))) return false;
    let finder = this.finders.get(kept);
    if (finder === undefined) {
      const names = kept ? this.spelling.respelled : uniteNames(this.spelling.respelled, this.spelling.implicit);
      finder = names === NO_NAME ? null : new NameFinder(names);
      this.finders.set(kept, finder);
    }
    return !finder?.occursInside(tree, row);
  }

  private text(text: Text): void {
    const { level, out } = this;
    if (text.pieces) {
      level.nodes.push(...text.pieces.toReversed());
      return;
    }
    const follows = level.last === 'text';
    this.release('text');
    const { extent } = text;
    // A CR that was copied and an LF after it would be read as one line end.
    if (follows && this.afterCr && text.value[0] === '\n') out.text(`&#10;${spellText(text.value.slice(1))}`);
    else if (extent && this.canCopyText(text, extent, follows)) out.copy(extent.tree, extent.start, extent.end);
    else out.text(spellText(text.value));
    this.afterCr = extent?.tree.bytes[extent.end - 1] === CR;
  }

  private canCopyText(text: Text, { tree, row, start, end }: Extent, follows: boolean): boolean {
    if (this.transcodes && tree !== this.kept) return false;
    // After other text, these bytes could make "]]>".
    if (follows && (tree.bytes[start] === GREATER || tree.bytes[start] === BRACKET)) return false;
    if (!tree.hasSchemaLayout(row)) return true;
    // A schema may have normalised the value. Alone in its own element it will be normalised again.
    const { element, nodes } = this.level;
    const atHome =
      element?.tree === tree && element.name === tree.name(row) && !hasName(this.spelling.respelled, element.name);
    return (
      (atHome && !follows && nodes.length < 2 && nodes[0]?.kind !== 'text') || tree.text(start, end) === text.value
    );
  }

  /**
   * Writes the held layout, now that it is known what follows. Whitespace that a type ruled to be layout must not run
   * into text; whitespace that was only presumed to be layout may, unless the result type constrains that text.
   */
  private release(next: 'text' | 'element' | 'end'): void {
    const { level, held, out } = this;
    const { last } = level;
    if (next !== 'end') level.last = next;
    if (held.length === 0) return;
    const name = level.element?.name;
    const alone = last === 'start' && next === 'end';
    const byText = last === 'text' || next === 'text';
    const tight = !!name && hasName(alone || byText ? this.spelling.tight : this.spelling.fussy, name);
    const byDtd = !!name && this.spelling.bindings.has(name);
    for (const layout of alone && name && hasName(this.spelling.bare, name) ? [] : held) {
      if (tight || (byText && loosen(layout).ruled) || (byDtd && isSpelled(loosen(layout).text)))
        out.text(markupOf(loosen(layout).text));
      else if (layout.kind === 'loose') out.text(layout.text);
      else out.copy(layout.tree, layout.start, layout.end);
    }
    held.length = 0;
  }

  pause(): void {
    this.held.forEach((layout, i) => {
      this.held[i] = loosen(layout);
    });
    this.finders = new Map();
    this.out.flush();
  }

  finish(): void {
    const endsInElement = this.level.last === 'element' && this.held.length === 0;
    this.release('end');
    if (this.standalone && endsInElement) this.out.text('\n');
    if (this.kept) this.out.copy(this.kept, this.kept.end(0), this.kept.length);
    this.out.flush();
  }
}

function loosen(layout: Layout | Loose): Loose {
  if (layout.kind === 'loose') return layout;
  const { tree, row, start, end } = layout;
  return { kind: 'loose', text: decodeUtf8(tree.bytes, start, end), ruled: tree.hasSchemaLayout(row) };
}
