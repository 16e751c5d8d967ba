/**
 * Walks two schemas side by side, and pairs each old element type with its rivals: the new types of that name
 * which the rivals of its parent may hold. An element that fails all of its rivals locally is a break.
 *
 * Where each name has one rival, as in any DTD, finding no such element proves compatibility, at a cost linear in
 * the pairs. Otherwise the rivals overstate the new schema, and only the full inclusion test can say yes.
 */
import { intersectAttributes } from '../automata/attributes.js';
import { narrow, splitByName } from '../automata/boolean.js';
import { hasName, intersectNames, NO_NAME, sampleName } from '../automata/name-set.js';
import { alphabetOf, elementsOf } from '../automata/traverse.js';
import { altOf, type ElementType, NONE, type Type, unfold } from '../automata/type.js';
import { BudgetExceeded, withBudget } from '../base/budget.js';
import { cached } from '../base/memo.js';
import type { Name } from '../base/names.js';
import { attributeFindings } from './attributes.js';
import { ContentComparison } from './content.js';
import { type Finding, removal, type Speller, spellNames } from './finding.js';
import { marking, withContent } from './terms.js';

export interface Pair {
  /** The item in the old parent's content. */
  readonly item: ElementType;
  /** The part of it that has these rivals: all of it, unless it is a wildcard. */
  readonly old: ElementType;
  readonly rivals: readonly ElementType[];
  /** On a shortest way from the root. */
  readonly parent: Pair | undefined;
}

/** A finding whose evidence is of the pair's element. */
export interface Site {
  readonly pair: Pair;
  readonly finding: Finding;
}

export class Survey {
  readonly pairs: Pair[] = [];
  readonly sites: Site[] = [];
  /** The pairs that were too costly to compare. */
  readonly abandoned: { pair: Pair; question: string }[] = [];
  /** Whether having no sites proves that the old type is included in the new. */
  conclusive = true;
  private readonly seen = new Set<string>();
  private readonly contents = new Map<string, readonly Finding[]>();
  private readonly indexes = new Map<Type, Map<Name | undefined, ElementType[]>>();
  private readonly comparison: ContentComparison;

  constructor(
    private readonly root: Type,
    newRoot: Type,
    private readonly spell: Speller,
    states: number,
  ) {
    this.comparison = new ContentComparison(spell);
    for (const pair of this.pairChildren(root, newRoot, undefined)) {
      const message = `${this.showGone(pair.old, newRoot)} is no longer allowed as the root`;
      this.sites.push({ pair, finding: { message, evidence: () => pair.old } });
    }
    for (const pair of this.pairs) {
      try {
        withBudget(states, () => this.compare(pair));
      } catch (error) {
        if (!(error instanceof BudgetExceeded)) throw error;
        this.abandoned.push({ pair, question: `it fits the new declaration (${error.message})` });
      }
    }
  }

  pathOf(pair: Pair): string {
    let path = '';
    for (let at: Pair | undefined = pair; at; at = at.parent) path = `/${spellNames(at.old.names, this.spell)}${path}`;
    return path;
  }

  /** The old documents that have a value of `type` at the pair's path. */
  documentsWith(pair: Pair, type: Type): Type {
    let inner = type;
    for (let at: Pair | undefined = pair; at; at = at.parent) {
      const [marked, part] = [at.item, inner];
      const place = marking((item) => (item === marked ? part : NONE));
      inner = at.parent ? withContent(at.parent.old, place(unfold(at.parent.old.content))) : place(this.root);
    }
    return inner;
  }

  private compare(pair: Pair): void {
    const { old, rivals } = pair;
    const report = (finding: Finding): number => this.sites.push({ pair, finding });
    const records = rivals.map((rival) => rival.attributes);
    for (const { evidence, ...words } of attributeFindings(old.attributes, records, this.spell)) {
      report({ ...words, evidence: () => narrow(old, old.names, evidence(), old.content) });
    }
    const possible =
      rivals.length > 1 ? rivals.filter((rival) => intersectAttributes(old.attributes, rival.attributes)) : rivals;
    if (possible.length === 0) return;
    const [content, rival] = [unfold(old.content), altOf(possible.map((rival) => unfold(rival.content)))];
    const findings = cached(this.contents, `${content.id} ${rival.id}`, () =>
      this.compareContent(content, rival, pair),
    );
    for (const { evidence, ...words } of findings) report({ ...words, evidence: () => withContent(old, evidence()) });
  }

  private compareContent(content: Type, rival: Type, parent: Pair): Finding[] {
    const gone = this.pairChildren(content, rival, parent);
    const removals = gone.map(({ item: marked, old }) => ({
      ...removal('child', this.showGone(old, rival)),
      evidence: () => marking((item) => (item === marked ? old : NONE))(content),
    }));
    const whole = gone.filter(({ item, old }) => item === old).map(({ item }) => item);
    return [...removals, ...this.comparison.findings(content, rival, whole)];
  }

  /** Queues the children that have rivals, and returns those that have none. */
  private pairChildren(content: Type, rival: Type, parent: Pair | undefined): Pair[] {
    const gone: Pair[] = [];
    for (const item of elementsOf(alphabetOf(content))) {
      const parts = item.names.only
        ? [item]
        : splitByName(
            item,
            this.rivalsOf(item, rival).map((item) => ({ item })),
          );
      for (const old of parts as readonly ElementType[]) {
        const rivals = this.rivalsOf(old, rival);
        const key = `${old.id} ${rivals.map(({ id }) => id)}`;
        if (rivals.length === 0) gone.push({ item, old, rivals, parent });
        else if (!this.seen.has(key)) {
          this.seen.add(key);
          this.pairs.push({ item, old, rivals, parent });
          this.conclusive &&= rivals.length === 1;
        }
      }
    }
    return gone;
  }

  /** The elements of a content model by name, with those that have several names under undefined. */
  private rivalsIn(content: Type): ReadonlyMap<Name | undefined, readonly ElementType[]> {
    return cached(this.indexes, content, () => {
      const index = new Map<Name | undefined, ElementType[]>();
      for (const item of elementsOf(alphabetOf(content))) cached(index, item.names.only, () => []).push(item);
      return index;
    });
  }

  private rivalsOf({ names }: ElementType, content: Type): readonly ElementType[] {
    const { only } = names;
    if (!only) return elementsOf(alphabetOf(content)).filter((rival) => intersectNames(rival.names, names) !== NO_NAME);
    const index = this.rivalsIn(content);
    const [exact = [], wide] = [index.get(only), index.get(undefined)];
    return wide ? [...exact, ...wide.filter((rival) => hasName(rival.names, only))] : exact;
  }

  /** Says so where only the namespace has changed. */
  private showGone({ names }: ElementType, rival: Type): string {
    if (!names.finite) return `an element that only a wildcard admits, such as \`${this.spell(sampleName(names))}\`,`;
    const { uri, local } = sampleName(names);
    const hasMoved = [...this.rivalsIn(rival).keys()].some((name) => name?.local === local);
    const namespace = uri === '' ? ' in no namespace' : ` in the namespace "${uri}"`;
    return `\`${spellNames(names, this.spell)}\`${hasMoved ? namespace : ''}`;
  }
}
