/**
 * Writes HTML's own syntax (section 13.1 of the standard). The checker has proved that void elements are empty, that
 * raw text has no elements, and that MathML and SVG stand where a parser gives them their namespaces.
 */
import { type Name, XML_NAMESPACE } from '../../base/names.js';
import { spellText } from '../../xml/references.js';
import type { Sink } from '../../xml/sink.js';
import type { Attribute, Element, Layout } from '../nodes.js';
import { EventWriter } from './event-writer.js';
import type { Refusal } from './writer.js';

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

export const VOID_ELEMENTS = words('area base br col embed hr img input link meta source track wbr');
const PREFIXES: Readonly<Record<string, string>> = { [XML_NAMESPACE]: 'xml', 'http://www.w3.org/1999/xlink': 'xlink' };
/** What could end a raw text or an element around it, or make a parser pass over its end tag. */
const RAW_MARKUP = /<(?=\/(?:script|style|noscript|noframes|noembed|iframe|xmp)|!--)/gi;

/** The name of an HTML element, as a parser sees it. Undefined for a foreign one. */
export function htmlName({ uri, local }: Name): string | undefined {
  return uri === '' || uri === 'http://www.w3.org/1999/xhtml' ? local.toLowerCase() : undefined;
}

/** Raw text has no references, so these are the escapes of JavaScript, JSON and CSS strings. */
function spellRaw(text: string, element: string): string {
  return text.replace(RAW_MARKUP, (_, at: number) =>
    text[at + 1] === '/' ? '<\\' : element === 'script' ? '\\u003C' : '<',
  );
}

function spellAttribute({ name, prefix, value }: Attribute): string {
  const qualified = name.uri === '' ? name.local : `${PREFIXES[name.uri] ?? (prefix || 'ns')}:${name.local}`;
  return ` ${qualified}="${spellText(value).replaceAll('"', '&quot;')}"`;
}

export class HtmlWriter extends EventWriter {
  private readonly names: Name[] = [];
  private readonly ids = new Set<string>();
  /** The text so far of an open `script` or `style`. */
  private raw: string | undefined = undefined;
  /** Just after a start tag that swallows one line break. */
  private swallows = false;
  private last: 'nothing' | 'text' | 'tag' = 'nothing';

  constructor(
    private readonly sink: Sink,
    /** Goes before a leading `html` element. */
    private readonly doctype: string,
    private readonly refuse: Refusal,
  ) {
    super();
  }

  open({ name, attributes }: Element): void {
    const html = htmlName(name);
    const id = attributes.find((attribute) => attribute.name.uri === '' && attribute.name.local === 'id')?.value;
    if (id !== undefined && this.ids.has(id)) this.refuse(`two elements have the id ${JSON.stringify(id)}`);
    if (id !== undefined) this.ids.add(id);
    if (html === 'html' && this.last === 'nothing') this.sink.writeText(this.doctype);
    this.tag(`<${name.local}${attributes.map(spellAttribute).join('')}>`);
    this.names.push(name);
    this.raw = html === 'script' || html === 'style' ? '' : undefined;
    this.swallows = html === 'pre' || html === 'textarea' || html === 'listing';
  }

  private tag(text: string): void {
    this.sink.writeText(text);
    this.last = 'tag';
    this.swallows = false;
  }

  protected text(text: string): void {
    if (this.raw !== undefined) this.raw += text;
    else this.sink.writeText((this.swallows && text[0] === '\n' ? '\n' : '') + spellText(text));
    this.last = 'text';
    this.swallows = false;
  }

  /** Whitespace that was only presumed to be layout may be what parts two words. */
  protected override layout({ tree, row, start, end }: Layout): void {
    const space = tree.hasSchemaLayout(row) || this.names.length === 0 ? '' : tree.text(start, end);
    if (space !== '' && !VOID_ELEMENTS.has(htmlName(this.names[this.names.length - 1]) ?? '')) this.text(space);
  }

  close(): void {
    const [name] = this.names.splice(-1);
    const html = htmlName(name) ?? '';
    this.tag(spellRaw(this.raw ?? '', html) + (VOID_ELEMENTS.has(html) ? '' : `</${name.local}>`));
    this.raw = undefined;
  }

  override finish(): void {
    if (this.last === 'tag') this.sink.writeText('\n');
  }
}
