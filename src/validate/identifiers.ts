/** The constraints that attribute roles put on a whole document: IDs are unique, and references have targets. */
import type { Field } from '../automata/attributes.js';
import type { Place } from '../base/diagnostic.js';
import { nearest } from '../base/nearest.js';
import type { Mark } from '../xml/places.js';
import type { Tree } from '../xml/tree.js';
import { quoted, suggestion } from './wording.js';

export type Report = (place: Place, message: string, ...notes: string[]) => void;

/** Suggestions compare with every ID, so they are made only for documents of a usual size. */
const MAX_SUGGESTED = 20_000;

export class Identifiers {
  private readonly ids = new Map<string, Mark>();
  /** For each ID that has not come yet, the references to it. */
  private readonly awaited = new Map<string, { readonly mark: Mark; readonly holder: string }[]>();
  private readonly excused = new Set<string>();

  constructor(
    private readonly tree: Tree,
    private readonly report: Report,
  ) {}

  /** `holder` is the attribute or element that has the value, for messages. */
  note(role: NonNullable<Field['role']>, value: string, holder: string, offset: number): void {
    if (role === 'ID') this.define(value, offset);
    else {
      for (const name of value.split(' ')) {
        if (role === 'IDREF' || role === 'IDREFS') this.refer(name, holder, offset);
        else if (!this.tree.entities.declared.get(name)?.notation) {
          const cure = `declare it in the DOCTYPE, as in <!ENTITY ${name} SYSTEM "…" NDATA …>`;
          this.report(
            this.tree.place(offset),
            `"${holder}" names ${quoted(name)}, which is not an unparsed entity`,
            cure,
          );
        }
      }
    }
  }

  /** A value that was refused may have been meant as an ID. References to it are no further fault. */
  excuse(value: string): void {
    this.excused.add(value);
  }

  private define(id: string, offset: number): void {
    const { places } = this.tree;
    const first = this.ids.get(id);
    if (first) {
      const place = places.place(offset);
      const { file, line } = places.placeOfMark(first);
      this.report(
        place,
        `the ID ${quoted(id)} is already used on line ${line}${file === place.file ? '' : ` of ${file}`}`,
      );
    } else {
      this.ids.set(id, places.mark(offset));
      this.awaited.delete(id);
    }
  }

  private refer(id: string, holder: string, offset: number): void {
    if (this.ids.has(id)) return;
    const reference = { mark: this.tree.places.mark(offset), holder };
    const others = this.awaited.get(id);
    if (others) others.push(reference);
    else this.awaited.set(id, [reference]);
  }

  end(): void {
    for (const [id, references] of this.awaited) {
      if (this.excused.has(id)) continue;
      const near = this.ids.size > MAX_SUGGESTED ? undefined : nearest(id, this.ids.keys());
      for (const { mark, holder } of references) {
        const message = `"${holder}" refers to ${quoted(id)}, but no element has that ID`;
        this.report(this.tree.places.placeOfMark(mark), message + suggestion(near && quoted(near)));
      }
    }
  }
}
