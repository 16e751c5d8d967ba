/** What XML Schema's types leave to the validator: the prefixes in QNames, IDs outside plain attributes, and keys. */
import { cached } from '../base/memo.js';
import type { Name } from '../base/names.js';
import { admits, type Datatype, involves, itemsOf, literalOf, usesNamespaces } from '../datatypes/datatype.js';
import type { Tree } from '../xml/tree.js';
import type { Identifiers, Report } from './identifiers.js';
import { Keys, keyValue } from './keys.js';
import { quoted } from './wording.js';
import type { XsdRules } from './xsd-rules.js';

/** The rules of an element type, and which of its values need a look. For most, none does. */
export interface Plan {
  readonly rules: XsdRules;
  readonly attributes: ReadonlyMap<Name, Datatype>;
  readonly content: Datatype | undefined;
}

const plans = new WeakMap<XsdRules, Plan>();
const needsLook = (type: Datatype): boolean => usesNamespaces(type) || involves(type, ({ role }) => role !== undefined);

export function planOf(rules: XsdRules): Plan {
  return cached(plans, rules, () => ({
    rules,
    // An attribute's own role is that of its field, which the validator sees to.
    attributes: new Map([...rules.attributes].filter(([, type]) => !type.role && needsLook(type))),
    content: rules.value && !rules.nil && needsLook(rules.value) ? rules.value : undefined,
  }));
}

export class XsdChecks {
  private readonly keys: Keys;

  constructor(
    private readonly tree: Tree,
    private readonly identifiers: Identifiers,
    private readonly report: Report,
  ) {
    this.keys = new Keys(tree, report);
  }

  open(row: number, depth: number, { rules, attributes }: Plan): void {
    const { tree } = this;
    if (attributes.size > 0) {
      tree.tags[row].attributes.forEach(({ name, qualified, declares }, position) => {
        const type = declares ? undefined : attributes.get(name);
        if (type) this.check(type, tree.valueAt(row, position), row, qualified, tree.offsetOfAttribute(row, position));
      });
    }
    if (this.keys.active || rules.constraints.length > 0) this.keys.open(row, depth, rules);
  }

  /** The last gap of the element begins at `gapStart`; in simple content it is the only one. */
  close(row: number, depth: number, { rules, content }: Plan, gapStart: number, fallback: string | undefined): void {
    if (!content && !this.keys.active) return;
    const { tree } = this;
    const written = (): string => tree.text(gapStart, tree.contentEnd(row));
    const text = (): string => written() || (fallback ?? '');
    // A default QName belongs to the schema's prefixes, not to the document's.
    if (content && (written() || !usesNamespaces(content)))
      this.check(content, text(), row, tree.tags[row].qualified, gapStart);
    if (this.keys.active)
      this.keys.close(depth, () =>
        rules.nil ? { text: '', key: undefined } : keyValue(rules.value, text(), tree.scope(row)),
      );
  }

  /** A value that its type does not admit has been reported already. */
  private check(type: Datatype, text: string, row: number, holder: string, offset: number): void {
    if (!admits(type, text)) return;
    this.noteRoles(type, text, holder, offset);
    if (!usesNamespaces(type)) return;
    const { key } = keyValue(type, text, this.tree.scope(row));
    const subject = `the name ${quoted(text.trim())} in "${holder}"`;
    if (key === undefined)
      this.report(this.tree.place(offset), `${subject} has a prefix that is not bound to a namespace`);
    else if (type.qualified && !type.qualified.includes(key)) {
      const expected = type.qualified.map((one) => one.replace(/^(QName|NOTATION) /, '')).join(' or ');
      this.report(this.tree.place(offset), `${subject} is in the wrong namespace`, `expected ${expected}`);
    }
  }

  private noteRoles(declared: Datatype, written: string, holder: string, offset: number): void {
    const { type, text } = literalOf(declared, written);
    if (type.item) for (const part of itemsOf(text)) this.noteRoles(type.item, part, holder, offset);
    else if (type.role) this.identifiers.note(type.role, text, holder, offset);
  }
}
