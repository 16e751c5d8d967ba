/** XInclude 1.0: turns an include element into the bytes that are read in its place. */
import type { Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import { nameOf, XML_NAMESPACE } from '../base/names.js';
import { firstForbidden } from './chars.js';
import { charsetOf } from './encoding/charsets.js';
import { decodeSource } from './encoding/decode.js';
import type { ExpanderHost, Replacement } from './expander.js';
import type { ExternalFile } from './files.js';
import { Flaw, forbiddenChar, obstacle, pastLimit } from './flaw.js';
import { spellText, spellValue } from './references.js';
import { Scanner } from './scan/scanner.js';
import type { Scope } from './scope.js';
import type { Shape } from './shape.js';
import type { Sink } from './sink.js';
import { decodeValue, nextValue, valueEnd } from './text.js';
import type { Tree } from './tree.js';
import { concatBytes, decodeUtf8, encodeUtf8 } from './utf8.js';

const XINCLUDE = 'http://www.w3.org/2001/XInclude';

interface IncluderHost extends ExpanderHost {
  /** The files whose includes led here, and this one. */
  readonly chain: readonly string[];
  parse(file: ExternalFile): Tree;
}

/** The declarations that give an element the bindings of `inner` where those of `outer` hold. */
function missingDeclarations(inner: Scope, outer: Scope, shape: Shape): string {
  const written = new Set(shape.attributeNames());
  return [...new Map([['', ''], ...inner.bindings()])]
    .map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri, outer.uriOf(prefix)] as const)
    .filter(([name, uri, around]) => uri !== around && !written.has(name))
    .map(([name, uri]) => ` ${name}="${spellValue(uri)}"`)
    .join('');
}

class Collector implements Sink {
  readonly parts: Uint8Array[] = [];

  write(bytes: Uint8Array, start: number, end: number): void {
    this.parts.push(bytes.slice(start, end));
  }

  writeText(text: string): void {
    this.parts.push(encodeUtf8(text));
  }
}

const beforeTagEnd = (bytes: Uint8Array, end: number): number => end - (bytes[end - 2] === 47 ? 2 : 1);

/** An element of another document, spelled so that it needs neither that one's DOCTYPE nor its ancestors. */
function extract(tree: Tree, top: number, outer: Scope): Replacement {
  const out = new Collector();
  let done = tree.start(top);
  for (let row = top; row < tree.after(top); row++) {
    const { attributes, shape, scope } = tree.tags[row];
    const defaults = attributes.slice(shape.attributes).filter(({ declares }) => !declares || row > top);
    let added = defaults
      .map(({ qualified, declared }) => ` ${qualified}="${spellValue(declared?.value ?? '')}"`)
      .join('');
    if (row === top) added += missingDeclarations(scope, outer, shape);
    if (added === '') continue;
    const at = beforeTagEnd(tree.bytes, tree.contentStart(row));
    tree.copy(done, at, out, false);
    out.writeText(added);
    done = at;
  }
  tree.copy(done, tree.end(top), out, false);
  return { bytes: concatBytes(out.parts), origin: tree.places.position(tree.start(top)) };
}

const POINTER = /^(?:([^()/\s]+)|element\(([^()]+)\)|xpointer\(id\((["'])([^()/]+)\3\)\))$/;

/** An element by its id, or by the element() scheme. */
function pointedRow(tree: Tree, pointer: string): number | undefined {
  const [, shorthand, path, , quotedId] = POINTER.exec(pointer) ?? [];
  const target = shorthand ?? path ?? quotedId;
  if (!target) throw obstacle(`the pointer "${pointer}" is not supported`, 'use an id, or element(id/2/1)');
  const [id, ...steps] = target.split('/');
  const idNames = [nameOf(XML_NAMESPACE, 'id'), nameOf('', 'id')];
  const hasId = (row: number): boolean =>
    tree.tags[row].attributes.some(
      ({ name, declared }, i) => (declared?.type === 'ID' || idNames.includes(name)) && tree.valueAt(row, i) === id,
    );
  let row = id === '' ? -1 : 0;
  while (row >= 0 && row < tree.rows && !hasId(row)) row++;
  if (row === tree.rows) return undefined;
  for (const step of steps) {
    const end = row < 0 ? tree.rows : tree.after(row);
    row++;
    for (let n = 1; n < Number(step) && row < end; n++) row = tree.after(row);
    if (row >= end || !/^[1-9]\d*$/.test(step)) return undefined;
  }
  return row;
}

function includedText({ location, bytes, decoded }: ExternalFile, encoding: string | undefined): Replacement {
  const charset = charsetOf(decoded ? 'UTF-8' : (encoding ?? 'UTF-8'));
  if (!charset) throw obstacle(`the encoding "${encoding}" is not supported`);
  const { text } = decodeSource(location, decoded || encoding ? charset.decoder()(bytes, true) : bytes);
  const forbidden = firstForbidden(text);
  if (forbidden >= 0) throw forbiddenChar(text.charCodeAt(forbidden));
  return { bytes: encodeUtf8(spellText(text)), origin: { file: location, line: 1, column: 1 } };
}

export class Includer {
  private readonly scanner: Scanner;
  private readonly trees = new Map<string, Tree>();

  constructor(
    private readonly host: IncluderHost,
    private readonly limits: Limits,
  ) {
    this.scanner = new Scanner(host.tree, limits);
  }

  /** The local name of a tag in XInclude's namespace. `scope` has the tag's own declarations. */
  private localName(shape: Shape, scope: Scope): string | undefined {
    const { name } = shape.element;
    const colon = name.indexOf(':');
    const attribute = colon < 0 ? 'xmlns' : `xmlns:${name.slice(0, colon)}`;
    const uri =
      scope.uriOf(attribute.slice('xmlns:'.length)) ?? this.host.builder.lists.get(name)?.get(attribute)?.value;
    return uri === XINCLUDE ? name.slice(colon + 1) : undefined;
  }

  isInclude(shape: Shape, start: number): boolean {
    if (!/(?:^|:)(?:include|fallback)$/.test(shape.element.name)) return false;
    const local = this.localName(shape, this.host.builder.declared(shape, start));
    if (local === 'fallback') throw new Flaw('a fallback must be the child of an include');
    return local === 'include';
  }

  /** What replaces the include element at `start`, and where that ends. Undefined if it is cut off. */
  expand(start: number, last: boolean): [Replacement, number] | undefined {
    const { scanner } = this;
    const empty = scanner.next(start, last) === 'empty';
    const { shape } = scanner;
    const children = empty ? {} : this.children(shape, this.host.builder.declared(shape, start), last);
    if (!children) return undefined;
    const found = this.load(this.settings(shape, start), this.host.tree.places.position(start).file);
    if (!(found instanceof Flaw)) return [found, scanner.position];
    if (!children.fallback) throw found;
    return [children.fallback, scanner.position];
  }

  private settings(shape: Shape, start: number): Map<string, string> {
    const { bytes, entities } = this.host.tree;
    const settings = new Map<string, string>();
    let end = start;
    for (const name of shape.attributeNames()) {
      const valueStart = nextValue(bytes, end + 1);
      end = valueEnd(bytes, valueStart);
      settings.set(name, decodeValue(decodeUtf8(bytes, valueStart, end), entities));
    }
    return settings;
  }

  /** Reads to the end tag of an include, and keeps the content of its fallback. */
  private children(include: Shape, scope: Scope, last: boolean): { fallback?: Replacement } | undefined {
    const { scanner } = this;
    const { tree, builder } = this.host;
    const open = [include.element.name];
    const out = new Collector();
    let origin: Replacement['origin'];
    let inFallback: Scope | undefined;
    while (open.length > 0) {
      const start = scanner.position;
      const token = start < tree.length ? scanner.next(start, last) : 'cut';
      if (token === 'cut' && last) throw new Flaw(`this <${open[0]}> is never closed`);
      if (token === 'cut') return undefined;
      const { shape, position } = scanner;
      const opens = token === 'start' || token === 'empty';
      if (token === 'end' && open.pop() !== shape.name)
        throw new Flaw(`the end tag </${shape.name}> does not match`).at(start, position);
      if (open.length <= 1) inFallback = undefined;
      if (inFallback) {
        const at = opens && open.length === 2 ? beforeTagEnd(tree.bytes, position) : position;
        out.write(tree.bytes, start, at);
        if (at < position) out.writeText(missingDeclarations(inFallback, builder.scope, shape));
        out.write(tree.bytes, at, position);
      } else if (opens && open.length === 1) {
        const inner = builder.declared(shape, start, scope);
        const local = this.localName(shape, inner);
        if (local && (local !== 'fallback' || origin))
          throw new Flaw('an include may hold only one fallback').at(start, position);
        if (local) [origin, inFallback] = [tree.places.position(position), inner];
      }
      if (token === 'start' && open.push(shape.element.name) > this.limits.depth) throw pastLimit(this.limits, 'depth');
    }
    return { fallback: origin && { bytes: concatBytes(out.parts), origin } };
  }

  /** A flaw that is returned, not thrown, is one that a fallback mends. */
  private load(settings: Map<string, string>, base: string): Replacement | Flaw {
    const { files, budget, chain, builder } = this.host;
    const [href, parse = 'xml', pointer] = ['href', 'parse', 'xpointer'].map((name) => settings.get(name));
    if (!href)
      throw (pointer ? obstacle : (message: string) => new Flaw(message))(
        'an include needs an "href" that names another file',
      );
    if (href.includes('#')) throw new Flaw('the "href" of an include cannot hold "#"', 'put the id in xpointer="…"');
    if (parse !== 'xml' && parse !== 'text') throw new Flaw('"parse" must be "xml" or "text"');
    if (parse === 'text' && pointer !== undefined)
      throw new Flaw('an include with parse="text" cannot have an "xpointer"');
    const id = { publicId: undefined, systemId: href, base, trusted: false };
    const file = files.read(id);
    if (!file) return files.missing('the included file', id);
    budget.earnOnce(file.location, file.bytes.length);
    if (parse === 'text') return includedText(file, settings.get('encoding'));
    if (chain.includes(file.location)) throw new Flaw(`"${href}" includes itself`);
    if (chain.length > Math.min(this.limits.nesting, 200)) throw pastLimit(this.limits, 'nesting');
    const tree = cached(this.trees, file.location, () => this.host.parse(file));
    const row = pointer === undefined ? 0 : pointedRow(tree, pointer);
    return row === undefined ? new Flaw(`"${href}" has no element "${pointer}"`) : extract(tree, row, builder.scope);
  }
}
