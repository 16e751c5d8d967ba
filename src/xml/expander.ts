/** Decides what a reference to a general entity stands for, under the rules of XML and those for files. */
import type { Diagnostic } from '../base/diagnostic.js';
import type { Builder } from './builder.js';
import { normalizeLines } from './chars.js';
import { DECLARATION_START, parseDeclaration } from './declaration.js';
import type { Entity } from './dtd/dtd.js';
import { decodeSource } from './encoding/decode.js';
import type { ExpansionBudget } from './entities.js';
import type { ExternalFile, ExternalId, Files } from './files.js';
import { Flaw, obstacle } from './flaw.js';
import type { Position } from './places.js';
import { spellText, spellValue } from './references.js';
import { GAP_MARKUP, GAP_SPACE, GAP_SPELLED, GAP_TEXT } from './rows.js';
import type { Reference } from './scan/scanner.js';
import type { Tree } from './tree.js';
import { decodeUtf8, encodeUtf8 } from './utf8.js';

/** Bytes to be read in place of a reference or an include. */
export interface Replacement {
  readonly bytes: Uint8Array;
  /** Undefined for an internal entity. */
  readonly origin: Position | undefined;
}

export interface ExpanderHost {
  readonly tree: Tree;
  readonly builder: Builder;
  readonly files: Files;
  readonly budget: ExpansionBudget;
  readonly keepUnknown: boolean;
  /** Reports a fault that reading can go on from. */
  report(diagnostic: Diagnostic): void;
}

const MARKUP_OR_RETURN = /<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>|<(?:[^"'<>]|"[^"<]*"|'[^'<]*')*>|\r/gs;

/** A CR in replacement text came from a character reference, and must not be taken for a line end once spliced. */
function protectReturns(text: string): string {
  if (!text.includes('\r')) return text;
  return text.replace(MARKUP_OR_RETURN, (part) =>
    part === '\r' ? '&#13;' : part.replaceAll('\r', part.startsWith('<![') ? ']]>&#13;<![CDATA[' : ' '),
  );
}

/** What a reference to an entity without markup costs, adds to its gap, and is spelled out as. */
interface PlainText {
  readonly size: number;
  readonly gap: number;
  readonly spelled: string;
}

export class Expander {
  private readonly plainTexts = new Map<Entity, PlainText>();
  private readonly replacements = new Map<Entity, Replacement>();

  constructor(private readonly host: ExpanderHost) {}

  /** Handles a reference in content. If its entity has markup, the result is what to read next. */
  inContent(reference: Reference): [Entity, Replacement] | undefined {
    const { tree, builder, budget } = this.host;
    const entity = this.resolve(reference.name, reference);
    builder.noteEntity(false);
    builder.gap |= entity ? GAP_MARKUP : GAP_TEXT;
    if (!entity) return undefined;
    const plain = this.plainTexts.get(entity) ?? this.measure(entity);
    if (plain) {
      budget.spend(plain.size);
      builder.gap |= plain.gap;
      tree.spellings.add({ start: reference.start, end: reference.end, spliced: false, other: plain.spelled });
      return undefined;
    }
    let replacement = this.replacements.get(entity);
    if (!replacement) {
      const { value, name } = entity;
      replacement =
        typeof value === 'string'
          ? { bytes: encodeUtf8(protectReturns(value)), origin: undefined }
          : this.load(name, value);
      this.replacements.set(entity, replacement);
    }
    return [entity, replacement];
  }

  /** Throws before anything is expanded if the whole would be too much. Undefined for an entity with markup. */
  private measure(entity: Entity): PlainText | undefined {
    const { tree, budget } = this.host;
    const size = tree.entities.sizeOf(entity);
    budget.foresee(size);
    const text = tree.entities.textOf(entity);
    if (text === undefined) return undefined;
    const content = text === '' ? 0 : /[^ \t\r\n]/.test(text) ? GAP_TEXT : GAP_SPACE;
    const spelled = typeof entity.value === 'string' && entity.value.includes('&#') ? GAP_SPELLED : 0;
    const plain = { size, gap: content | spelled, spelled: spellText(text) };
    this.plainTexts.set(entity, plain);
    return plain;
  }

  inAttribute(reference: Reference): void {
    const { tree, budget } = this.host;
    const entity = this.resolve(reference.name, reference);
    if (!entity) return;
    budget.spend(tree.entities.sizeOf(entity));
    const value = tree.entities.attributeValue(
      `&${entity.name};`,
      (name, nested) => nested && this.resolve(name, reference),
    );
    tree.spellings.add({ start: reference.start, end: reference.end, spliced: false, other: spellValue(value) });
  }

  /** Undefined for an undeclared entity, if reading can go on. */
  private resolve(name: string, { start, end }: Reference): Entity | undefined {
    const { tree, keepUnknown } = this.host;
    const { doctype, entities, standalone } = tree;
    const entity = entities.declared.get(name);
    if (entity?.notation) throw new Flaw(`&${name}; is an unparsed entity, which only an ENTITY attribute can name`);
    if (entity?.outside && standalone) {
      throw new Flaw(
        `the document says standalone="yes", but &${name}; is declared outside it`,
        'write standalone="no"',
      );
    }
    if (entity) return entity;
    if (name.includes(':')) throw new Flaw(`the name of the entity "${name}" cannot hold ":"`);
    if (!doctype?.openEnded) throw entities.undeclared(name);
    if (keepUnknown) return undefined;
    const { unread } = doctype;
    if (unread) throw obstacle(`the meaning of &${name}; is not known: ${unread.message}`, ...(unread.notes ?? []));
    this.host.report(entities.undeclared(name).placed(tree.place(start, end)).diagnostics[0]);
    return undefined;
  }

  private load(name: string, id: ExternalId): Replacement {
    const { files, budget } = this.host;
    const file = files.read(id);
    if (!file) throw files.missing(`the file of &${name};,`, id);
    budget.earnOnce(file.location, file.bytes.length);
    return parsedEntity(file);
  }
}

/** An external parsed entity, less its text declaration. */
function parsedEntity({ location, bytes, decoded }: ExternalFile): Replacement {
  const { text } = decodeSource(location, decoded ? decodeUtf8(bytes, 0, bytes.length) : bytes);
  try {
    const skipped = DECLARATION_START.test(text) ? parseDeclaration(text, 'entity').length : 0;
    const lines = normalizeLines(text.slice(0, skipped)).split('\n');
    const origin = { file: location, line: lines.length, column: lines[lines.length - 1].length + 1 };
    return { bytes: encodeUtf8(text.slice(skipped)), origin };
  } catch (error) {
    throw error instanceof Flaw ? error.placed({ file: location, line: 1, column: 1 }) : error;
  }
}
