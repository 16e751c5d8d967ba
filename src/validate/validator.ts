/** Validates a document against a type while it is read. DTDs, RELAX NG, XML Schema and programs all come here. */
import { stateOf } from '../automata/dfa.js';
import { expand } from '../automata/expansion.js';
import type { Type } from '../automata/type.js';
import type { Place } from '../base/diagnostic.js';
import type { Name } from '../base/names.js';
import { hasString, normalize } from '../text/text-set.js';
import type { Observer } from '../xml/builder.js';
import type { ReadOptions } from '../xml/options.js';
import { Reader } from '../xml/reader.js';
import { AS_COLLAPSED, AS_LAYOUT, AS_REPLACED, AS_TEXT, GAP_SPACE, GAP_TEXT, UNRULED } from '../xml/rows.js';
import type { Tag } from '../xml/tag.js';
import type { Tree } from '../xml/tree.js';
import { attributeFaults, meetsDemands, seenValue, type Valued } from './attribute-faults.js';
import { type Complaint, resumeAfter, Site, Vocabulary, wrongRoot } from './content-faults.js';
import { Counters } from './counters.js';
import { Identifiers, type Report } from './identifiers.js';
import { type FrameForecast, isLayout, isPlainText, mayBeText, PositionOutlook } from './outlook.js';
import { StandaloneCheck } from './standalone.js';
import {
  type Check,
  elementName,
  Frame,
  givenAttributes,
  type Position,
  positionOf,
  type Step,
  unitePositions,
} from './steps.js';
import { describeNext } from './wording.js';
import { XsdChecks } from './xsd-checks.js';
import { needsXsiType, passOver, selectType, standIn, stepInto, undeclared } from './xsi-type.js';

const RULINGS = { preserve: AS_TEXT, replace: AS_REPLACED, collapse: AS_COLLAPSED };

/**
 * A reader that validates. A function is asked for the type at the root's start tag, and may decline. Validity errors
 * are collected, and thrown together by `end`.
 */
export function readDocument(
  file: string,
  type: Type | ((tree: Tree) => Type | undefined),
  options: ReadOptions = {},
): Reader {
  const reader = new Reader(file, options);
  const { tree } = reader;
  const report: Report = (place, message, ...notes) => reader.report({ severity: 'error', ...place, message, notes });
  reader.observeFromRoot(() => {
    const root = typeof type === 'function' ? type(tree) : type;
    if (!root) return undefined;
    const first = expand(root).edges[0]?.item;
    const qualified = first?.kind === 'element' && first.declaration?.qualified === true;
    const byDoctype = qualified && typeof type === 'function';
    const validator = new Validator(tree, root, report, {
      qualified,
      byDoctype,
      verdictOnly: options.discard === true,
    });
    if (!byDoctype) return validator;
    for (const problem of tree.doctype?.dtd.problems ?? []) reader.report(problem);
    return tree.standalone ? new StandaloneCheck(tree, validator, report) : validator;
  });
  return reader;
}

interface Mode {
  /** The type is a DTD's, over names as they are written. */
  readonly qualified: boolean;
  readonly byDoctype: boolean;
  /** No pattern will see the text, so whitespace may be both text and layout until the content decides. */
  readonly verdictOnly: boolean;
}

class Validator implements Observer {
  private position: Position;
  /** The open elements. Entries from `depth` on are stale, and the one at `depth` is the previous sibling's, if any. */
  private readonly frames: Frame[] = [];
  private depth = 0;
  private readonly counters: Counters[] = [];
  private readonly qualified: boolean;
  private readonly identifiers: Identifiers;
  private readonly xsd: XsdChecks;

  constructor(
    private readonly tree: Tree,
    private readonly root: Type,
    private readonly report: Report,
    private readonly mode: Mode,
  ) {
    this.position = positionOf(stateOf([root]));
    this.qualified = mode.qualified;
    this.identifiers = new Identifiers(tree, report);
    this.xsd = new XsdChecks(tree, this.identifiers, report);
  }

  open(row: number, tag: Tag, gap: number, gapStart: number): number {
    const ruling = this.position.free ? UNRULED : gap === 0 ? AS_LAYOUT : this.cross(gap, gapStart, row, tag);
    const step = this.position.step(tag, this.qualified);
    let frame = step.only;
    if (frame === undefined || (step.checks.length > 0 && !this.passes(step.checks, row)))
      frame = this.enter(step, row, tag, gapStart);
    else if (step.checks.length > 0) this.noteRoles(step.checks, row);
    this.tree.tags[row] = frame.tags[0];
    if (frame.xsd !== undefined) this.xsd.open(row, this.depth, frame.xsd);
    this.frames[this.depth++] = frame;
    this.position = frame.inner;
    return ruling;
  }

  close(row: number, gap: number, gapStart: number): number {
    let ruling = this.position.free ? UNRULED : gap === 0 ? AS_LAYOUT : this.cross(gap, gapStart, row, undefined);
    const { after, fallback, xsd, forbids } = this.frames[this.depth - 1];
    if (
      forbids === 'blank' &&
      ruling === AS_LAYOUT &&
      gap & GAP_SPACE &&
      !(gap & GAP_TEXT) &&
      gapStart === this.tree.contentStart(row)
    )
      this.refuseGap(gap, gapStart, row, undefined);
    if (fallback !== undefined && !(gap & (GAP_SPACE | GAP_TEXT)) && gapStart === this.tree.contentStart(row)) {
      ruling = this.takeText(fallback, gap, undefined) ?? ruling;
    }
    this.position = after !== undefined && this.position.mayEnd ? after : this.leave(row);
    this.depth--;
    if (this.position.counts) this.count();
    if (xsd !== undefined) this.xsd.close(row, this.depth, xsd, gapStart, fallback);
    return ruling;
  }

  private count(): void {
    this.counters[this.depth] ??= new Counters();
    this.position = positionOf(this.counters[this.depth].wind(this.position.state));
  }

  end(): void {
    const { position, tree } = this;
    if (!position.mayEnd) {
      const more = describeNext(position.state.types, tree.scope(0), '');
      this.report(tree.placeOfElement(0), `a document is one element, but its type wants ${more} after that`);
    }
    this.identifiers.end();
  }

  outlook(): PositionOutlook {
    return PositionOutlook.of(this.position, this.frames[this.depth - 1].forbids, this.qualified);
  }

  catchUp({ frame, after }: FrameForecast): void {
    this.frames[this.depth] = frame;
    this.position = after.position;
  }

  /** Takes the gap before a start tag or, without one, before the end tag of `row`. */
  private cross(gap: number, gapStart: number, row: number, next: Tag | undefined): number {
    const { position } = this;
    if (mayBeText(position, gap)) {
      const plain = isPlainText(position, gap);
      if (plain) this.position = position.afterAnyText();
      const ruling = plain ? AS_TEXT : this.takeText(this.textOfGap(gapStart, row, next), gap, next);
      if (ruling !== undefined) return ruling;
    }
    if (!isLayout(gap, this.frames[this.depth - 1].forbids)) this.refuseGap(gap, gapStart, row, next);
    return AS_LAYOUT;
  }

  private textOfGap(gapStart: number, row: number, next: Tag | undefined): string {
    return this.tree.text(gapStart, next ? this.tree.start(row) : this.tree.contentEnd(row));
  }

  /** Steps over a text if it fits. Whitespace is text only if what follows it is then still allowed. */
  private takeText(text: string, gap: number, next: Tag | undefined): number | undefined {
    const { position } = this;
    const { texts } = position.state;
    const fits = texts.map(({ strings, whitespace }) => {
      const seen = normalize(text, whitespace);
      return seen !== '' && hasString(strings, seen);
    });
    const first = fits.indexOf(true);
    if (first < 0) return undefined;
    const after = fits.includes(false) ? positionOf(position.state.afterTextFitting(fits)) : position.afterAnyText();
    const blank = gap & GAP_SPACE && !(gap & GAP_TEXT);
    if (blank && !(next ? after.step(next, this.qualified).viable : after.mayEnd)) return undefined;
    if (blank && next && !this.mode.verdictOnly && position.losesTo(after, elementName(next, this.qualified)))
      return undefined;
    this.position = blank && this.mode.verdictOnly ? unitePositions([position, after]) : after;
    return RULINGS[texts[first].whitespace];
  }

  private passes(checks: readonly Check[], row: number): boolean {
    for (let i = 0; i < checks.length; i++)
      if (!hasString(checks[i].field.values, this.valueOf(checks[i], row))) return false;
    return true;
  }

  private valueOf(check: Check, row: number): string {
    return seenValue(check, this.tree.valueAt(row, check.position), check.field.whitespace);
  }

  private noteRoles(checks: readonly Check[], row: number): void {
    for (let i = 0; i < checks.length; i++) {
      const { field, attribute, position } = checks[i];
      if (field.role)
        this.identifiers.note(
          field.role,
          this.valueOf(checks[i], row),
          attribute.qualified,
          this.tree.offsetOfAttribute(row, position),
        );
    }
  }

  private valued(row: number, tag: Tag): Valued[] {
    const all = this.tree.allAttributes(row);
    return givenAttributes(tag, this.qualified).map((given) => ({ ...given, value: all[given.position].value }));
  }

  /** Enters an element whose type its names do not decide, or that has a fault. */
  private enter(step: Step, row: number, tag: Tag, gapStart: number): Frame {
    if (step.candidates.length === 0) return this.refuseElement(row, tag, gapStart);
    if (step.xsiType >= 0) return this.enterByXsiType(step, row, tag);
    if (!step.candidates.every(needsXsiType)) return this.enterByAttributes(step, row, tag);
    this.complain(this.tree.placeOfElement(row), undeclared(tag));
    return passOver(step, tag);
  }

  private enterByXsiType(step: Step, row: number, tag: Tag): Frame {
    const selection = selectType(step.candidates, tag, this.tree.valueAt(row, step.xsiType));
    if ('complaint' in selection) {
      this.complain(this.tree.placeOfAttribute(row, step.xsiType), selection.complaint);
      return passOver(step, tag);
    }
    const { allowed, substitute } = selection;
    if (!substitute) return this.enterByAttributes(step, row, tag, allowed);
    return standIn(this.enterByAttributes(stepInto(substitute, tag), row, tag), step, allowed);
  }

  private enterByAttributes(step: Step, row: number, tag: Tag, allowed?: readonly boolean[]): Frame {
    const { candidates, demands } = step;
    let fits = demands.map(
      ({ viable, checks }, i) =>
        viable &&
        allowed?.[i] !== false &&
        this.passes(checks, row) &&
        (candidates[i].attributes.demands.length === 0 || meetsDemands(candidates[i], this.valued(row, tag))),
    );
    if (fits.includes(true)) this.noteRoles(demands[fits.indexOf(true)].checks, row);
    else fits = this.refuseAttributes(step, row, tag, allowed);
    return step.enter(fits);
  }

  private leave(row: number): Position {
    const { tree, position } = this;
    const { entry, tags, resume } = this.frames[this.depth - 1];
    let fits = position.state.accepting;
    if (!position.mayEnd) {
      const isEmptyTag = tree.contentEnd(row) === tree.end(row);
      this.complain(
        isEmptyTag ? tree.placeOfElement(row) : tree.place(tree.contentEnd(row), tree.end(row)),
        this.site().end(),
      );
      fits = tags.map(() => true);
    }
    tree.tags[row] = tags[fits.indexOf(true)];
    return resume ?? positionOf(entry.leaveFitting(fits));
  }

  private complain(place: Place, complaint: Complaint | undefined): void {
    if (complaint) this.report(place, ...complaint);
  }

  /** Frames are shared, so one that is to remember a fault is copied first. */
  private site(): Site {
    const { entry, tags, resume, excused = new Set<Name | 'text'>() } = this.frames[this.depth - 1];
    this.frames[this.depth - 1] = new Frame(entry, tags, resume, excused);
    return new Site(this.position, this.frames[this.depth - 1], excused);
  }

  private refuseGap(gap: number, gapStart: number, row: number, next: Tag | undefined): void {
    const { tree, position } = this;
    const end = next ? tree.start(row) : tree.contentEnd(row);
    const text = tree.text(gapStart, end);
    const frame = this.frames[this.depth - 1];
    const isValue = gap & GAP_TEXT || position.takesText;
    this.complain(
      tree.placeOfText(gapStart, end),
      isValue ? this.site().text(text) : this.site().layout(frame.forbids === 'spelled-space'),
    );
    if (isValue) this.position = resumeAfter(position, undefined);
  }

  private refuseAttributes(step: Step, row: number, tag: Tag, allowed?: readonly boolean[]): boolean[] {
    const { tree } = this;
    const candidates = step.candidates.filter((_, i) => allowed?.[i] !== false);
    const { faults, closest: best } = attributeFaults(tag, candidates, this.valued(row, tag));
    const closest = step.candidates.map((candidate) => best[candidates.indexOf(candidate)] === true);
    for (const { given, complaint } of faults) {
      if (given) this.identifiers.excuse(given.value);
      this.complain(given ? tree.placeOfAttribute(row, given.position) : tree.placeOfElement(row), complaint);
    }
    this.noteRoles(
      step.demands[closest.indexOf(true)].checks.filter((check) => this.passes([check], row)),
      row,
    );
    return closest;
  }

  /** An element that is out of place is still held to whatever types the schema has for its name. */
  private refuseElement(row: number, tag: Tag, gapStart: number): Frame {
    const { tree, position, depth } = this;
    const name = elementName(tag, this.qualified);
    const vocabulary = Vocabulary.of(this.root);
    const previous =
      depth > 0 && gapStart !== tree.contentStart(tree.parent(row))
        ? elementName(this.frames[depth].tags[0], this.qualified)
        : undefined;
    const complaint =
      depth > 0
        ? this.site().element(tag, name, previous, vocabulary)
        : wrongRoot(tag, name, this.root, this.mode.byDoctype);
    this.complain(tree.placeOfElement(row), complaint);
    if (!vocabulary.names.has(name)) for (const { value } of this.valued(row, tag)) this.identifiers.excuse(value);
    const { entry, tags } = this.enter(vocabulary.lax.step(tag, this.qualified), row, tag, gapStart);
    return new Frame(entry, tags, depth > 0 ? resumeAfter(position, name) : vocabulary.lax);
  }
}
