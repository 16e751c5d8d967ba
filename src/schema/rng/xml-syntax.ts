/** The XML syntax of RELAX NG: section 3 of the standard, and the inheritance of sections 4.1 to 4.10. */
import type { Span } from '../../base/diagnostic.js';
import { XML_NAMESPACE } from '../../base/names.js';
import { nearest } from '../../base/nearest.js';
import { isNcName } from '../../xml/chars.js';
import type { SchemaNode } from '../node.js';
import {
  broken,
  checkLibrary,
  type DatatypeName,
  type Definition,
  include,
  type NameClass,
  type ParseContext,
  START,
  type Syntax,
  TOKEN,
} from './syntax.js';

const RELAX_NG = 'http://relaxng.org/ns/structure/1.0';

/** Each element of the syntax, with the attributes that it takes besides `ns` and `datatypeLibrary`. */
const ATTRIBUTES = new Map<string, readonly string[]>([
  ...'group interleave choice optional zeroOrMore oneOrMore list mixed empty text notAllowed grammar div except name anyName nsName'
    .split(' ')
    .map((tag): [string, string[]] => [tag, []]),
  ['element', ['name']],
  ['attribute', ['name']],
  ['ref', ['name']],
  ['parentRef', ['name']],
  ['param', ['name']],
  ['value', ['type']],
  ['data', ['type']],
  ['externalRef', ['href']],
  ['include', ['href']],
  ['start', ['combine']],
  ['define', ['name', 'combine']],
]);

const trim = (text: string): string => text.replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, '');

/** An element of the syntax, with what it inherits. */
class Tag {
  readonly name: string;
  readonly span: Span;
  readonly ns: string;
  readonly library: string;

  constructor(
    readonly node: SchemaNode,
    outer: { readonly ns: string; readonly library: string },
  ) {
    this.name = node.name.local;
    this.span = node.span;
    this.ns = node.attribute('ns') ?? outer.ns;
    const library = node.attribute('datatypeLibrary');
    this.library = library === undefined ? outer.library : checkLibrary(library, this.span);
    const own = ATTRIBUTES.get(this.name);
    if (!own) {
      const near = nearest(this.name, ATTRIBUTES.keys());
      throw broken(this.span, `RELAX NG has no element <${this.name}>`, ...(near ? [`did you mean <${near}>?`] : []));
    }
    for (const { uri, local } of node.attributeNames) {
      const known = local === 'ns' || local === 'datatypeLibrary' || own.includes(local);
      if (uri === RELAX_NG || (uri === '' && !known)) this.fail(`cannot have the attribute \`${local}\``);
    }
  }

  fail(complaint: string): never {
    throw broken(this.span, `<${this.name}> ${complaint}`);
  }

  required(attribute: string): string {
    return this.node.attribute(attribute) ?? this.fail(`needs the attribute \`${attribute}\``);
  }

  ncName(attribute: string): string {
    return this.checkName(trim(this.required(attribute)));
  }

  /** RELAX NG has the names of XML 1.0's second edition, which never begin with a combining mark. */
  checkName(name: string): string {
    if (isNcName(name) && (name < '\u0300' || !/^\p{M}/u.test(name))) return name;
    throw broken(this.span, `"${name}" is not a valid name here`);
  }

  children(): Tag[] {
    if (/[^ \t\r\n]/.test(this.node.text())) this.fail('cannot hold text');
    return this.node
      .children()
      .filter((child) => child.name.uri === RELAX_NG)
      .map((child) => new Tag(child, this));
  }

  text(): string {
    return this.node.children().length > 0 ? this.fail('can hold only text') : this.node.text();
  }

  leaf(): this {
    return this.children().length > 0 ? this.fail('must be empty') : this;
  }

  uriOf(prefix: string): string | undefined {
    if (prefix === '') return this.ns;
    return prefix === 'xml' ? XML_NAMESPACE : this.node.uriOf(prefix);
  }
}

export function parseXmlSyntax(root: SchemaNode, context: ParseContext): Syntax {
  if (root.name.uri !== RELAX_NG) {
    throw broken(root.span, `this is not RELAX NG: <${root.name.local}> is not in the namespace "${RELAX_NG}"`);
  }
  return new XmlSyntax(context).pattern(new Tag(root, { ns: context.ns, library: '' }));
}

class XmlSyntax {
  constructor(private readonly context: ParseContext) {}

  pattern(tag: Tag): Syntax {
    return this.context.nested(tag.span, () => this.unguardedPattern(tag));
  }

  private unguardedPattern(tag: Tag): Syntax {
    const { name: kind, span } = tag;
    switch (kind) {
      case 'element':
      case 'attribute':
        return this.named(kind, tag);
      case 'group':
      case 'interleave':
      case 'choice':
        return this.combined(kind, tag);
      case 'optional':
      case 'zeroOrMore':
      case 'oneOrMore':
      case 'list':
      case 'mixed':
        return { kind, span, body: this.combined('group', tag) };
      case 'ref':
      case 'parentRef':
        return { kind, span, name: tag.leaf().ncName('name') };
      case 'empty':
      case 'text':
      case 'notAllowed':
        return { kind, span: tag.leaf().span };
      case 'value': {
        const datatype = tag.node.attribute('type') === undefined ? TOKEN : datatypeOf(tag);
        return { kind, span, datatype, value: tag.text(), prefixes: (prefix) => tag.uriOf(prefix) };
      }
      case 'data':
        return this.data(tag);
      case 'externalRef':
        return this.external(tag.leaf());
      case 'grammar':
        return { kind, span, definitions: this.definitions(tag, true) };
      default:
        return tag.fail('cannot stand where a pattern is expected');
    }
  }

  private combined(kind: 'group' | 'interleave' | 'choice', tag: Tag, children = tag.children()): Syntax {
    if (children.length === 0) tag.fail('needs at least one pattern inside it');
    const members = children.map((child) => this.pattern(child));
    return members.length === 1 ? members[0] : { kind, span: tag.span, members };
  }

  private named(kind: 'element' | 'attribute', tag: Tag): Syntax {
    const { span } = tag;
    const children = tag.children();
    const written = tag.node.attribute('name');
    const names =
      written === undefined
        ? this.nameClass(children.shift() ?? tag.fail('needs the attribute `name`, or a name class inside it'))
        : qualifiedName(tag, written, kind === 'element' ? tag.ns : (tag.node.attribute('ns') ?? ''));
    if (kind === 'attribute' && children.length > 1) tag.fail('can hold only one pattern');
    const isBare = kind === 'attribute' && children.length === 0;
    return { kind, span, names, body: isBare ? { kind: 'text', span } : this.combined('group', tag, children) };
  }

  private data(tag: Tag): Syntax {
    const children = tag.children();
    const except = children.at(-1)?.name === 'except' ? children.pop() : undefined;
    const parameters = children.map((child) =>
      child.name === 'param'
        ? { name: child.ncName('name'), value: child.text() }
        : tag.fail('can hold only <param> elements, and then one <except>'),
    );
    const datatype = datatypeOf(tag);
    return { kind: 'data', span: tag.span, datatype, parameters, except: except && this.combined('choice', except) };
  }

  private external(tag: Tag): Syntax {
    return this.context.external(tag.required('href'), tag.node.base(), tag.ns, tag.span);
  }

  private definitions(parent: Tag, mayInclude: boolean): Definition[] {
    return parent.children().flatMap((tag): Definition[] => {
      const { span } = tag;
      if (tag.name === 'div') return this.context.nested(span, () => this.definitions(tag, mayInclude));
      if (tag.name === 'include' && mayInclude) return include(this.external(tag), this.definitions(tag, false), span);
      if (tag.name !== 'start' && tag.name !== 'define') tag.fail(`cannot stand directly inside <${parent.name}>`);
      const children = tag.children();
      if (tag.name === 'start' && children.length > 1) tag.fail('can hold only one pattern');
      const name = tag.name === 'start' ? START : tag.ncName('name');
      return [{ name, span, combine: combineOf(tag), body: this.combined('group', tag, children) }];
    });
  }

  private nameClass(tag: Tag): NameClass {
    const { name: kind, span } = tag;
    if (kind === 'name') return qualifiedName(tag, tag.text(), tag.ns);
    if (kind === 'choice') return this.nameChoice(tag);
    if (kind !== 'anyName' && kind !== 'nsName') return tag.fail('cannot stand where a name class is expected');
    const [first, ...rest] = tag.children();
    if (rest.length > 0 || (first && first.name !== 'except')) tag.fail('can hold only one <except>');
    const except = first && this.nameChoice(first);
    return kind === 'anyName' ? { kind, span, except } : { kind, span, uri: tag.ns, except };
  }

  private nameChoice(tag: Tag): NameClass {
    const members = this.context.nested(tag.span, () => tag.children().map((child) => this.nameClass(child)));
    return members.length > 0 ? { kind: 'choice', span: tag.span, members } : tag.fail('needs a name class inside it');
  }
}

const datatypeOf = (tag: Tag): DatatypeName => ({ library: tag.library, type: tag.ncName('type') });

function combineOf(tag: Tag): Definition['combine'] {
  const written = tag.node.attribute('combine');
  const combine = written === undefined ? undefined : trim(written);
  if (combine === undefined || combine === 'choice' || combine === 'interleave') return combine;
  return tag.fail(`must combine by "choice" or "interleave", not "${combine}"`);
}

function qualifiedName(tag: Tag, written: string, ns: string): NameClass {
  const name = trim(written);
  const colon = name.indexOf(':');
  const prefix = colon < 0 ? '' : tag.checkName(name.slice(0, colon));
  const uri = colon < 0 ? ns : tag.uriOf(prefix);
  if (uri === undefined) throw broken(tag.span, `the prefix \`${prefix}\` is not declared`);
  return { kind: 'name', span: tag.span, uri, local: tag.checkName(name.slice(colon + 1)), prefix };
}
