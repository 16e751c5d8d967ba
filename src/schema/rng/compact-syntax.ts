/** The compact syntax of RELAX NG, by recursive descent. Annotations are skipped. */
import type { Source, Span } from '../../base/diagnostic.js';
import { XML_NAMESPACE } from '../../base/names.js';
import { type Token, tokenize } from './compact-lexer.js';
import {
  broken,
  checkLibrary,
  type DatatypeName,
  type Definition,
  include,
  type NameClass,
  type Parameter,
  type ParseContext,
  START,
  type Syntax,
  TOKEN,
  XSD_LIBRARY,
} from './syntax.js';

const KEYWORDS = new Set(
  `attribute default datatypes div element empty external grammar include inherit list mixed namespace notAllowed
   parent start string text token`.split(/\s+/),
);
const OPERATORS = new Map<string, 'group' | 'choice' | 'interleave'>([
  [',', 'group'],
  ['|', 'choice'],
  ['&', 'interleave'],
]);
const REPETITIONS = new Map<string, 'optional' | 'zeroOrMore' | 'oneOrMore'>([
  ['?', 'optional'],
  ['*', 'zeroOrMore'],
  ['+', 'oneOrMore'],
]);
const ASSIGNMENTS = new Map<string, Definition['combine']>([
  ['=', undefined],
  ['|=', 'choice'],
  ['&=', 'interleave'],
]);

const is = (token: Token, text: string): boolean =>
  token.text === text && (token.kind === 'mark' || token.kind === 'word');
const markOf = (token: Token): string => (token.kind === 'mark' ? token.text : '');
const isWord = (token: Token): boolean => token.kind === 'word' || token.kind === 'quoted';
const isIdentifier = (token: Token): boolean =>
  token.kind === 'quoted' || (token.kind === 'word' && !KEYWORDS.has(token.text));

export function parseCompactSyntax(source: Source, context: ParseContext): Syntax {
  return new CompactSyntax(tokenize(source), context).file();
}

class CompactSyntax {
  private at = 0;
  private readonly namespaces = new Map<string, string>();
  private readonly libraries = new Map<string, string>();

  constructor(
    private readonly tokens: readonly Token[],
    private readonly context: ParseContext,
  ) {}

  file(): Syntax {
    while (this.declaration());
    this.annotations();
    const span = this.token;
    const syntax: Syntax = this.startsGrammar()
      ? { kind: 'grammar', span, definitions: this.definitions(true) }
      : this.pattern();
    return this.token.kind === 'end' ? syntax : this.expected('the end of the file');
  }

  private get token(): Token {
    return this.tokens[this.at];
  }

  private get following(): Token {
    return this.tokens[this.at + 1] ?? this.token;
  }

  private take(): Token {
    return this.tokens[this.at++];
  }

  private accept(text: string): boolean {
    if (!is(this.token, text)) return false;
    this.at++;
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.expected(`\`${text}\``);
  }

  private expected(what: string): never {
    const { kind, source, start, end } = this.token;
    const found = kind === 'end' ? 'the file ends' : `found \`${source.text.slice(start, Math.min(end, start + 40))}\``;
    const isKeyword = kind === 'word' && KEYWORDS.has(this.token.text);
    const notes = isKeyword ? [`to use a keyword as the name of a pattern, write \\${this.token.text}`] : [];
    throw broken(this.token, `expected ${what}, but ${found}`, ...notes);
  }

  private between<T>(open: string, close: string, inside: () => T): T {
    const span = this.token;
    this.expect(open);
    const result = this.context.nested(span, inside);
    this.expect(close);
    return result;
  }

  private word(): Token {
    return isWord(this.token) ? this.take() : this.expected('a name');
  }

  private literal(): string {
    let text = '';
    do text += this.token.kind === 'literal' ? this.take().text : this.expected('a string');
    while (this.accept('~'));
    return text;
  }

  private declaration(): boolean {
    const span = this.token;
    if (ASSIGNMENTS.has(markOf(this.following))) return false;
    if (this.accept('datatypes')) {
      const prefix = this.word().text;
      this.expect('=');
      const uri = checkLibrary(this.literal(), span);
      if (prefix === 'xsd' && uri !== XSD_LIBRARY) throw broken(span, `\`xsd\` always stands for "${XSD_LIBRARY}"`);
      declare(this.libraries, prefix, uri, span);
      return true;
    }
    const isDefault = this.accept('default');
    if (isDefault) this.expect('namespace');
    else if (!this.accept('namespace')) return false;
    const prefix = isDefault && is(this.token, '=') ? undefined : this.word().text;
    this.expect('=');
    const uri = this.accept('inherit') ? this.context.ns : this.literal();
    if (prefix === 'xmlns' || (prefix === 'xml') !== (uri === XML_NAMESPACE)) {
      throw broken(span, 'the prefixes `xml` and `xmlns` and their namespaces are reserved');
    }
    if (isDefault) declare(this.namespaces, '', uri, span);
    if (prefix) declare(this.namespaces, prefix, uri, span);
    return true;
  }

  private uriOf(prefix: string): string | undefined {
    if (prefix === 'xml') return XML_NAMESPACE;
    return this.namespaces.get(prefix) ?? (prefix === '' ? this.context.ns : undefined);
  }

  private declaredUri(prefix: string, span: Span): string {
    const uri = this.uriOf(prefix);
    if (uri !== undefined) return uri;
    throw broken(span, `the prefix \`${prefix}\` is not declared`, `declare it with: namespace ${prefix} = "…"`);
  }

  private annotations(): void {
    for (let depth = 0; depth > 0 || is(this.token, '['); this.at++) {
      if (is(this.token, '[')) depth++;
      else if (is(this.token, ']')) depth--;
      else if (this.token.kind === 'prefixed') this.declaredUri(this.token.prefix, this.token);
      else if (this.token.kind === 'end') this.expected('`]`');
    }
  }

  private startsAnnotationElement(): boolean {
    return (this.token.kind === 'prefixed' || isIdentifier(this.token)) && is(this.following, '[');
  }

  private annotationElement(): void {
    if (this.token.kind === 'prefixed') this.declaredUri(this.token.prefix, this.take());
    else this.word();
    if (!is(this.token, '[')) this.expected('`[`');
    this.annotations();
  }

  private followAnnotations<T>(annotated: T): T {
    while (this.accept('>>')) this.annotationElement();
    return annotated;
  }

  private startsGrammar(): boolean {
    const { token } = this;
    if (token.kind === 'end' || is(token, 'div') || is(token, 'include')) return true;
    return ASSIGNMENTS.has(markOf(this.following)) || this.startsAnnotationElement();
  }

  private definitions(mayInclude: boolean): Definition[] {
    const groups: Definition[][] = [];
    for (this.annotations(); this.token.kind !== 'end' && !is(this.token, '}'); this.annotations()) {
      if (this.startsAnnotationElement()) this.annotationElement();
      else groups.push(this.component(mayInclude));
    }
    return groups.flat();
  }

  private component(mayInclude: boolean): Definition[] {
    const span = this.token;
    if (is(this.following, '{') && this.accept('div'))
      return this.between('{', '}', () => this.definitions(mayInclude));
    if (mayInclude && this.accept('include')) {
      const included = this.external(span);
      return include(included, is(this.token, '{') ? this.between('{', '}', () => this.definitions(false)) : [], span);
    }
    const name = this.accept('start') ? START : this.identifier('a definition');
    if (!ASSIGNMENTS.has(markOf(this.token))) this.expected('`=`, `|=` or `&=`');
    return [{ name, span, combine: ASSIGNMENTS.get(this.take().text), body: this.pattern() }];
  }

  private identifier(what: string): string {
    return isIdentifier(this.token) ? this.take().text : this.expected(what);
  }

  private external(span: Span): Syntax {
    const href = this.literal();
    let prefix = '';
    if (this.accept('inherit')) {
      this.expect('=');
      prefix = this.word().text;
    }
    return this.context.external(href, span.source.file, this.declaredUri(prefix, span), span);
  }

  private pattern(): Syntax {
    const span = this.token;
    const members = [this.particle()];
    const operator = markOf(this.token);
    const kind = OPERATORS.get(operator);
    if (!kind) return members[0];
    while (this.accept(operator)) members.push(this.particle());
    if (OPERATORS.has(markOf(this.token))) {
      throw broken(this.token, `\`${operator}\` and \`${this.token.text}\` cannot be mixed without parentheses`);
    }
    return { kind, span, members };
  }

  private particle(): Syntax {
    const body = this.followAnnotations(this.primary());
    const kind = REPETITIONS.get(markOf(this.token));
    return kind ? this.followAnnotations({ kind, span: this.take(), body }) : body;
  }

  private primary(): Syntax {
    this.annotations();
    const span = this.token;
    const body = (): Syntax => this.between('{', '}', () => this.pattern());
    if (is(span, '(')) return this.between('(', ')', () => this.pattern());
    if (span.kind === 'literal') return this.value(TOKEN, span);
    if (span.kind === 'prefixed' || is(span, 'string') || is(span, 'token')) return this.data();
    if (isIdentifier(span)) return { kind: 'ref', span, name: this.take().text };
    const kind = span.kind === 'word' ? span.text : '';
    this.at++;
    switch (kind) {
      case 'element':
      case 'attribute':
        return { kind, span, names: this.nameClass(kind), body: body() };
      case 'list':
      case 'mixed':
        return { kind, span, body: body() };
      case 'empty':
      case 'text':
      case 'notAllowed':
        return { kind, span };
      case 'parent':
        return { kind: 'parentRef', span, name: this.identifier('the name of a pattern') };
      case 'external':
        return this.external(span);
      case 'grammar':
        return { kind, span, definitions: this.between('{', '}', () => this.definitions(true)) };
      default:
        this.at--;
        return this.expected('a pattern');
    }
  }

  private value(datatype: DatatypeName, span: Span): Syntax {
    return { kind: 'value', span, datatype, value: this.literal(), prefixes: (prefix) => this.uriOf(prefix) };
  }

  private data(): Syntax {
    const span = this.take();
    const { prefix, text: type } = span;
    const library = prefix && (this.libraries.get(prefix) ?? (prefix === 'xsd' ? XSD_LIBRARY : undefined));
    if (library === undefined) throw broken(span, `the datatype prefix \`${prefix}\` is not declared`);
    const datatype = { library, type };
    if (this.token.kind === 'literal') return this.value(datatype, span);
    const parameters = is(this.token, '{') ? this.between('{', '}', () => this.parameters()) : [];
    const except = this.accept('-') ? this.context.nested(span, () => this.primary()) : undefined;
    return { kind: 'data', span, datatype, parameters, except };
  }

  private parameters(): Parameter[] {
    const parameters: Parameter[] = [];
    for (this.annotations(); !is(this.token, '}'); this.annotations()) {
      const name = this.word().text;
      this.expect('=');
      parameters.push({ name, value: this.literal() });
    }
    return parameters;
  }

  private nameClass(of: 'element' | 'attribute'): NameClass {
    const span = this.token;
    const members: NameClass[] = [];
    do members.push(this.followAnnotations(this.simpleNameClass(of)));
    while (this.accept('|'));
    return members.length === 1 ? members[0] : { kind: 'choice', span, members };
  }

  private simpleNameClass(of: 'element' | 'attribute'): NameClass {
    this.annotations();
    const span = this.token;
    const { prefix } = span;
    if (is(span, '(')) return this.between('(', ')', () => this.nameClass(of));
    if (is(span, '*') || span.kind === 'nsName') {
      this.at++;
      const except = this.accept('-') ? this.context.nested(span, () => this.simpleNameClass(of)) : undefined;
      return prefix
        ? { kind: 'nsName', span, uri: this.declaredUri(prefix, span), except }
        : { kind: 'anyName', span, except };
    }
    const local = span.kind === 'prefixed' ? this.take().text : this.word().text;
    return {
      kind: 'name',
      span,
      uri: of === 'attribute' && !prefix ? '' : this.declaredUri(prefix, span),
      local,
      prefix,
    };
  }
}

function declare(table: Map<string, string>, prefix: string, uri: string, span: Span): void {
  if (table.has(prefix)) throw broken(span, `${prefix ? `\`${prefix}\`` : 'the default namespace'} is declared twice`);
  table.set(prefix, uri);
}
