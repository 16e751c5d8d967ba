/** Start and end tags. One that comes from a document keeps every byte that still means the same. */
import { hasName } from '../../automata/name-set.js';
import { fault, wholeFile } from '../../base/diagnostic.js';
import type { Name } from '../../base/names.js';
import type { Spelling } from '../../core/program.js';
import { isSpace } from '../../xml/chars.js';
import { restoreReferences } from '../../xml/references.js';
import { Scope } from '../../xml/scope.js';
import { decodeValue } from '../../xml/text.js';
import type { Tree, Attribute as Written } from '../../xml/tree.js';
import { decodeUtf8 } from '../../xml/utf8.js';
import type { Attribute, Element } from '../nodes.js';
import type { Copier } from './copier.js';
import { agrees, Prefixes } from './prefixes.js';

const [SLASH, EQUALS, GREATER] = [47, 61, 62];
const ESCAPES: Readonly<Record<string, string>> = { '<': '&lt;', '&': '&amp;', '"': '&quot;', "'": '&apos;' };

function escapeValue(value: string, quote: string): string {
  const escaped = value.replace(
    quote === '"' ? /[<&"\t\n\r]/g : /[<&'\t\n\r]/g,
    (char) => ESCAPES[char] ?? `&#${char.charCodeAt(0)};`,
  );
  return restoreReferences(escaped);
}

const qualify = (prefix: string, local: string): string => (prefix ? `${prefix}:${local}` : local);
const spell = (name: string, value: string): string => ` ${name}="${escapeValue(value, '"')}"`;

function nameEnd({ bytes }: Tree, from: number): number {
  let end = from;
  while (!isSpace(bytes[end]) && bytes[end] !== SLASH && bytes[end] !== GREATER && bytes[end] !== EQUALS) end++;
  return end;
}

export const outerScope = (tree: Tree, row: number): Scope => (row === 0 ? Scope.EMPTY : tree.scope(tree.parent(row)));

/** What is needed to write an element's content and its end tag. */
export interface OpenTag {
  readonly scope: Scope;
  /** The qualified name, unless the source's end tag will do. */
  readonly name: string | undefined;
}

export class Tags {
  /** For each name, how a constructed element without attributes was last begun. */
  private readonly bareTags = new Map<Name, OpenTag & { outer: Scope; prefix: string; text: string }>();

  constructor(
    private readonly out: Copier,
    private readonly spelling: Spelling,
    /** Whether the output's encoding has these characters. */
    private readonly canWrite: (name: string) => boolean,
  ) {}

  /** Whether an element's bytes leave something to a DOCTYPE or a schema that the output does not have. */
  isImplicit(tree: Tree, row: number): boolean {
    const name = tree.name(row);
    return (
      hasName(this.spelling.respelled, name) ||
      (tree !== this.out.kept && (tree.tagNeedsDoctype(row) || hasName(this.spelling.implicit, name)))
    );
  }

  /** Writes all of a start tag but its closing `>` or `/>`. */
  start(element: Element, outer: Scope): OpenTag {
    const { tree, row } = element;
    if (!tree) return this.constructed(element, outer);
    if (element.ownAttributes || this.isImplicit(tree, row) || outerScope(tree, row) !== outer)
      return this.edited(element, tree, outer);
    if (element.name !== tree.name(row)) return this.renamed(element, tree) ?? this.edited(element, tree, outer);
    this.out.copy(tree, tree.start(row), tagEnd(tree, row));
    return { scope: tree.scope(row), name: undefined };
  }

  /** A renaming within the namespace, of a tag whose bytes say all that there is to say. */
  private renamed({ name, row }: Element, tree: Tree): OpenTag | undefined {
    const { implicit, respelled, bindings } = this.spelling;
    const old = tree.name(row);
    const qualified = qualify(tree.prefix(row), name.local);
    if (name.uri !== old.uri || tree.tagNeedsDoctype(row) || hasName(implicit, old)) return undefined;
    if (hasName(respelled, name) || bindings.has(name) || !this.canWrite(qualified)) return undefined;
    this.out.text(`<${qualified}`);
    this.out.copy(tree, nameEnd(tree, tree.start(row) + 1), tagEnd(tree, row));
    return { scope: tree.scope(row), name: qualified };
  }

  /** `row` is where the element is now, and its start tag may be gone. */
  end(tag: OpenTag, tree: Tree | undefined, row: number): void {
    if (!tree || tree.contentEnd(row) === tree.end(row))
      this.out.text(`</${tag.name ?? qualify(tree?.prefix(row) ?? '', tree?.name(row).local ?? '')}>`);
    else if (tag.name === undefined) this.out.copy(tree, tree.contentEnd(row), tree.end(row));
    else {
      this.out.text(`</${tag.name}`);
      this.out.copy(tree, nameEnd(tree, tree.contentEnd(row) + 2), tree.end(row));
    }
  }

  private name(
    name: Name,
    own: string,
    prefixes: Prefixes,
    byDtd: boolean,
    isAttribute: boolean,
    written = false,
  ): string {
    const required = byDtd ? this.spelling.prefixes.get(name.uri) : undefined;
    const qualified = qualify(
      prefixes.choose(name, required ?? own, written || required !== undefined, isAttribute),
      name.local,
    );
    if (!this.canWrite(qualified))
      throw fault(
        wholeFile(this.out.kept?.file ?? ''),
        `the name \`${qualified}\` cannot be written in the output's encoding`,
        'convert the file to UTF-8 first',
      );
    return qualified;
  }

  /** Declares what a DTD wants declared on this element, and says whether there is one. */
  private obeyDtd(name: Name, prefixes: Prefixes): boolean {
    const bindings = this.spelling.bindings.get(name);
    for (const { prefix, uri, required } of bindings ?? []) {
      if (uri !== undefined && (required || this.spelling.hoisted.has(prefix))) prefixes.declare(prefix, uri);
    }
    return bindings !== undefined;
  }

  private declarations({ added }: Prefixes): string {
    let text = '';
    if (added) for (const [prefix, uri] of added) text += spell(prefix ? `xmlns:${prefix}` : 'xmlns', uri);
    return text;
  }

  private constructed(element: Element, outer: Scope): OpenTag {
    const known = element.isBare ? this.bareTags.get(element.name) : undefined;
    if (known?.outer === outer && known.prefix === element.prefix) {
      this.out.text(known.text);
      return known;
    }
    const prefixes = new Prefixes(outer);
    const byDtd = this.obeyDtd(element.name, prefixes);
    const name = this.name(element.name, element.prefix, prefixes, byDtd, false);
    let attributes = '';
    for (const attribute of element.attributes)
      attributes += spell(this.name(attribute.name, attribute.prefix, prefixes, byDtd, true), attribute.value);
    const tag = {
      scope: prefixes.scope,
      name,
      outer,
      prefix: element.prefix,
      text: `<${name}${this.declarations(prefixes)}${attributes}`,
    };
    if (attributes === '') this.bareTags.set(element.name, tag);
    this.out.text(tag.text);
    return tag;
  }

  private edited(element: Element, tree: Tree, outer: Scope): OpenTag {
    const { out } = this;
    const { row } = element;
    const renamed = element.name !== tree.name(row);
    const explicit = renamed || this.isImplicit(tree, row);
    const prefixes = new Prefixes(outer);
    const allowed =
      renamed || hasName(this.spelling.respelled, element.name) ? this.spelling.bindings.get(element.name) : undefined;
    const declarations = tree
      .declarations(row)
      .filter(({ prefix }) => allowed?.some((binding) => binding.prefix === prefix) ?? true);
    for (const { prefix, value, start } of declarations) {
      if (start < 0 && explicit) prefixes.declare(prefix, value);
      else prefixes.scope = prefixes.scope.with(prefix, value);
    }
    const byDtd = !!allowed && this.obeyDtd(element.name, prefixes);
    const inherits = element.name.uri === tree.name(row).uri;
    const name = this.name(
      element.name,
      inherits ? tree.prefix(row) : element.prefix,
      prefixes,
      byDtd,
      false,
      inherits,
    );

    const originals = tree.attributes(row);
    const byName = new Map(originals.map((original) => [original.name, original]));
    const placed = new Map<Written, [string, Attribute]>();
    let appended = '';
    const attributes: readonly Attribute[] = element.ownAttributes ?? originals;
    for (const attribute of attributes) {
      const namesake = byName.get(attribute.name);
      const original = namesake ?? (attribute.replaces && byName.get(attribute.replaces));
      const qualified = this.name(attribute.name, (namesake ?? attribute).prefix, prefixes, byDtd, true, !!namesake);
      keepPrefixInValue(attribute.value, tree.scope(row), prefixes, byDtd);
      if (original && original.start >= 0 && !placed.has(original)) placed.set(original, [qualified, attribute]);
      else if (explicit || !namesake || namesake.start >= 0 || namesake.value !== attribute.value)
        appended += spell(qualified, attribute.value);
    }

    const start = tree.start(row);
    const ownName = name === qualify(tree.prefix(row), tree.name(row).local);
    let done = nameEnd(tree, start + 1);
    if (ownName) out.copy(tree, start, done);
    else out.text(`<${name}`);
    const surviving = new Set(
      declarations.filter(({ prefix }) => !prefixes.added?.has(prefix)).map((declaration) => declaration.start),
    );
    for (const written of [...tree.declarations(row), ...originals]
      .filter((attribute) => attribute.start >= 0)
      .sort((a, b) => a.start - b.start)) {
      const [qualified, attribute] = placed.get(written) ?? [];
      if (qualified && attribute) this.attribute(tree, written, qualified, attribute.value, explicit);
      else if (surviving.has(written.start)) this.attribute(tree, written, undefined, written.value, explicit);
      done = written.end;
    }
    if (prefixes.added || appended) out.text(this.declarations(prefixes) + appended);
    out.copy(tree, done, tagEnd(tree, row));
    return {
      scope:
        agrees(tree.scope(row), prefixes.scope) && agrees(prefixes.scope, tree.scope(row))
          ? tree.scope(row)
          : prefixes.scope,
      name: ownName ? undefined : name,
    };
  }

  /** Writes an attribute in the place, and with the spacing and quotes, of one in the source. */
  private attribute(tree: Tree, written: Written, name: string | undefined, value: string, explicit: boolean): void {
    const { out } = this;
    let from = written.start;
    if (name !== undefined && name !== qualify(written.prefix, written.name.local)) {
      while (isSpace(tree.bytes[from])) from++;
      out.copy(tree, written.start, from);
      out.text(name);
      from = nameEnd(tree, from);
    }
    if (
      value === written.value &&
      (written.verbatim || !explicit || (tree === out.kept && isUnnormalised(tree, written)))
    )
      out.copy(tree, from, written.end);
    else {
      const quote = String.fromCharCode(tree.bytes[written.end - 1]);
      out.copy(tree, from, written.valueStart);
      out.text(escapeValue(value, quote) + quote);
    }
  }
}

/** Whether the value differs from its bytes by entity references alone. */
function isUnnormalised({ bytes, entities }: Tree, { value, valueStart, end }: Written): boolean {
  return decodeValue(decodeUtf8(bytes, valueStart, end - 1), entities) === value;
}

/** Where the `>` or `/>` of a start tag begins. */
export function tagEnd(tree: Tree, row: number): number {
  const end = tree.contentStart(row);
  return tree.bytes[end - 2] === SLASH ? end - 2 : end - 1;
}

/** A value such as that of `xsi:type` may be a qualified name, which needs its prefix too. */
function keepPrefixInValue(value: string, source: Scope, prefixes: Prefixes, byDtd: boolean): void {
  const prefix = byDtd ? undefined : /^([^\s:/]+):[^\s:/]+$/.exec(value)?.[1];
  const uri = prefix && source.uriOf(prefix);
  if (prefix && uri && prefixes.scope.uriOf(prefix) === undefined) prefixes.declare(prefix, uri);
}
