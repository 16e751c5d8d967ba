/** What the general entities of one document expand to, and the bound on how much that may be. */
import type { Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import { nearest } from '../base/nearest.js';
import type { Entity } from './dtd/dtd.js';
import { Flaw, pastLimit } from './flaw.js';
import { expandReferences, PREDEFINED, unknownReference } from './references.js';

/** What a reference costs beyond its text, so that countless empty ones meet the limit too. */
const REFERENCE_COST = 20;
const REFERENCES = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|&([^#;&<\s]+);/gs;

/** Counts the bytes that expansion adds against those that were really read. */
export class ExpansionBudget {
  private balance = 0;
  private readonly files = new Set<string>();

  constructor(readonly limits: Limits) {}

  earn(bytes: number): void {
    this.balance += 10 * bytes;
  }

  /** Another file counts as part of the document, but only the first time. */
  earnOnce(file: string, bytes: number): void {
    if (!this.files.has(file)) this.earn(bytes);
    this.files.add(file);
  }

  /** Throws unless that much could be spent. */
  foresee(bytes: number): void {
    if (bytes > this.balance + this.limits.expansion) throw pastLimit(this.limits, 'expansion');
  }

  spend(bytes: number): void {
    this.foresee(bytes + REFERENCE_COST);
    this.balance -= bytes + REFERENCE_COST;
  }
}

const HTML_ENTITIES =
  'nbsp A0 copy A9 laquo AB shy AD reg AE deg B0 middot B7 raquo BB times D7 agrave E0 auml E4 ccedil E7 egrave E8 ' +
  'eacute E9 ouml F6 uuml FC szlig DF ndash 2013 mdash 2014 lsquo 2018 rsquo 2019 ldquo 201C rdquo 201D bull 2022 ' +
  'hellip 2026 euro 20AC trade 2122';

export class Entities {
  private readonly sizes = new Map<Entity, number>();
  private readonly texts = new Map<Entity, string | null>();
  private readonly values = new Map<Entity, string>();

  constructor(
    readonly declared: ReadonlyMap<string, Entity>,
    private readonly limits: Limits,
  ) {}

  undeclared(name: string): Flaw {
    const words = HTML_ENTITIES.split(' ');
    const html = words.indexOf(name);
    const near = nearest(name, [...this.declared.keys(), ...PREDEFINED.keys()]);
    const cure =
      html % 2 === 0
        ? `it belongs to HTML, not XML: write &#x${words[html + 1]}; or the character itself`
        : near
          ? `did you mean &${near};?`
          : 'XML itself has only &lt; &gt; &amp; &quot; and &apos;: write the character, or declare the entity in the DOCTYPE';
    return new Flaw(`the entity &${name}; is not declared`, cure);
  }

  /**
   * The size of the whole expansion, as far as internal entities go, in time linear in their declarations.
   * It throws on a loop, so the methods below end for any entity that has passed through here.
   */
  sizeOf(entity: Entity, path: readonly Entity[] = []): number {
    return cached(this.sizes, entity, () => {
      if (typeof entity.value !== 'string') return 0;
      if (path.includes(entity)) throw selfReference(entity);
      if (path.length >= this.limits.nesting) throw pastLimit(this.limits, 'nesting');
      let size = entity.value.length;
      for (const [, name] of entity.value.matchAll(REFERENCES)) {
        const inner = PREDEFINED.has(name) ? undefined : this.declared.get(name);
        if (inner) size += REFERENCE_COST + this.sizeOf(inner, [...path, entity]);
      }
      return size;
    });
  }

  /** The characters that an entity stands for in content. Undefined unless it is sound and holds no markup. */
  textOf(entity: Entity | undefined): string | undefined {
    if (typeof entity?.value !== 'string') return undefined;
    const { value } = entity;
    const expand = (): string | null => {
      let plain = !value.includes('<') && !value.includes(']]>');
      if (!plain) return null;
      const text = expandReferences(value, (name) => {
        const inner = this.textOf(this.declared.get(name));
        plain &&= inner !== undefined;
        return inner ?? '';
      });
      return plain ? text : null;
    };
    return cached(this.texts, entity, expand) ?? undefined;
  }

  /**
   * An attribute value as section 3.3.3 normalises it for CDATA. `visit` sees each entity that is named, and may
   * object.
   */
  attributeValue(literal: string, visit?: (name: string, nested: boolean) => void, nested = false): string {
    return expandReferences(literal.replace(/[\t\n\r]/g, ' '), (name) => {
      visit?.(name, nested);
      const entity = this.declared.get(name);
      if (!entity) return unknownReference(name);
      const { value } = entity;
      if (typeof value !== 'string') throw new Flaw(`an attribute value cannot use the external entity &${name};`);
      if (value.includes('<')) throw new Flaw(`an attribute value cannot use &${name};, which holds a "<"`);
      return cached(this.values, entity, () => this.attributeValue(value, visit, true));
    });
  }
}

export const selfReference = (entity: Entity): Flaw => new Flaw(`the entity "${entity.name}" refers to itself`);
