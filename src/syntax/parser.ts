/**
 * Parses programs by recursive descent. An error abandons one declaration only: its name and whatever of its signature
 * was read are kept, with `invalid` for the rest, so that its uses raise no further errors.
 */
import { type Diagnostic, PleachError, type Source } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import { nearest } from '../base/nearest.js';
import type { Declaration, Expression, Identifier, Invalid, Module, Parameter, Shape } from './ast.js';
import { Cursor } from './cursor.js';
import { expression } from './expressions.js';
import { parameter, shape, TYPE } from './shapes.js';

type Nesting = Pick<Limits, 'nesting'>;

const KEYWORDS = ['import', 'namespace', 'type', 'rule', 'fun', 'extern', 'output'];
const FOREIGN_KEYWORDS = new Map(['function', 'func', 'fn', 'def'].map((word) => [word, 'fun']));

export class Parser {
  readonly diagnostics: Diagnostic[] = [];
  /** Whether the current declaration has had its error. */
  private broken = false;

  constructor(private readonly cursor: Cursor) {}

  declarations(): Declaration[] {
    const { cursor } = this;
    const declarations: Declaration[] = [];
    while (!cursor.at('end')) {
      const start = cursor.index;
      this.broken = false;
      const declaration = this.attempt(() => this.declaration());
      if (declaration) declarations.push(declaration);
      if (!this.broken) continue;
      if (cursor.index === start) cursor.next();
      while (!cursor.atBoundary() && !(cursor.atMargin() && this.atKeyword())) cursor.next();
    }
    return declarations;
  }

  /** Parses the whole source as one phrase. */
  whole<T>(parse: (cursor: Cursor) => T): T | Invalid {
    return this.orInvalid(() => {
      const phrase = parse(this.cursor);
      if (!this.cursor.at('end')) throw this.leftOver('the end');
      return phrase;
    });
  }

  private attempt<T>(parse: () => T): T | undefined {
    if (this.broken) return undefined;
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof PleachError)) throw error;
      this.diagnostics.push(...error.diagnostics);
      this.broken = true;
      return undefined;
    }
  }

  private orInvalid<T>(parse: () => T): T | Invalid {
    const first = this.cursor.peek();
    return this.attempt(parse) ?? { kind: 'invalid', span: this.cursor.spanFrom(first) };
  }

  private atKeyword(): boolean {
    return KEYWORDS.some((word) => this.cursor.atWord(word));
  }

  private leftOver(what: string): PleachError {
    const { kind } = this.cursor.peek();
    return /^[)\]}]$/.test(kind) ? this.cursor.error(`this \`${kind}\` closes nothing`) : this.cursor.leftOver(what);
  }

  /** `= …`, to the end of the declaration. A word at the margin starts the next one, even if it is misspelt. */
  private definition<T>(form: string, parse: (cursor: Cursor) => T): T | Invalid {
    const { cursor } = this;
    return this.orInvalid(() => {
      cursor.expect('=', '`=`', `the form is \`${form}\``);
      const phrase = parse(cursor);
      const atWord = cursor.at('name') && !cursor.at('[', 1);
      const atNext = atWord && (cursor.atMargin() || (cursor.startsLine() && this.atKeyword()));
      if (!cursor.atBoundary() && !atNext) throw this.leftOver('the next declaration');
      return phrase;
    });
  }

  private declaration(): Declaration {
    const { cursor } = this;
    const first = cursor.peek();
    if (cursor.takeWord('import')) {
      const form = 'import "schema.dtd" as name';
      const path = cursor.expect('string', 'a path or identifier in quotes', `the form is \`${form}\``);
      cursor.expectWord('as', form);
      const alias = cursor.identifier('a name for the import');
      return { kind: 'import', path: path.value, pathSpan: cursor.spanOf(path), alias, span: cursor.spanFrom(first) };
    }
    if (cursor.takeWord('namespace')) {
      const note = 'the form is `namespace prefix = "uri"`, or `namespace = "uri"` for unprefixed names';
      const prefix = cursor.at('name') && { prefix: cursor.identifier('a prefix') };
      cursor.expect('=', '`=`', note);
      const uri = cursor.expect('string', 'a URI in quotes', note).value;
      return { kind: 'namespace', ...prefix, uri, span: cursor.spanFrom(first) };
    }
    if (cursor.takeWord('type')) {
      const name = cursor.identifier('a name for the type');
      const typeParameters = this.typeParameters();
      const type = this.definition('type Name = …', shape);
      return { kind: 'type', name, typeParameters, type, span: cursor.spanFrom(first) };
    }
    if (cursor.takeWord('rule')) {
      const name = cursor.identifier('a name for the rule');
      const parameters = cursor.at('(') ? this.parameters() : [];
      const filter = this.definition('rule name = filter', shape);
      return { kind: 'rule', name, parameters, filter, span: cursor.spanFrom(first) };
    }
    if (cursor.takeWord('output')) {
      const options = cursor.list('{', () => this.outputOption(), 'the form is `output { method = "html" }`');
      return { kind: 'output', options, span: cursor.spanFrom(first) };
    }
    if (cursor.atWord('fun') || cursor.atWord('extern')) return this.function();
    const meant = first.kind === 'name' && (FOREIGN_KEYWORDS.get(first.value) ?? nearest(first.value, KEYWORDS));
    const note = meant ? `did you mean \`${meant}\`?` : `one starts with one of these words: ${KEYWORDS.join(', ')}`;
    throw cursor.expected('a declaration', note);
  }

  /** A function whose signature is broken has an `invalid` result. */
  private function(): Declaration {
    const { cursor } = this;
    const first = cursor.peek();
    const isExtern = cursor.takeWord('extern') !== undefined;
    cursor.expectWord('fun', 'extern fun name(Type as x): Result');
    const name = cursor.identifier('a name for the function');
    const form = `fun ${name.text}(Type as x): Result = expression`;
    const typeParameters = this.typeParameters();
    const parameters = this.parameters(`the form is \`${form}\``);
    const result = this.orInvalid(() => {
      cursor.expect(':', '`:` and the result type', `the form is \`${form}\`; \`Any\` admits every result`);
      const type = shape(cursor, TYPE);
      if (isExtern && cursor.at('=')) throw cursor.error('an `extern` function has no body: the host supplies it');
      return type;
    });
    const body = !isExtern && { body: this.definition(form, expression) };
    return { kind: 'fun', name, typeParameters, parameters, result, ...body, span: cursor.spanFrom(first) };
  }

  private typeParameters(): Identifier[] {
    const { cursor } = this;
    if (!cursor.at('<')) return [];
    return this.attempt(() => cursor.list('<', () => cursor.identifier('a type parameter'))) ?? [];
  }

  private parameters(...notes: string[]): Parameter[] {
    return this.attempt(() => this.cursor.arguments(() => parameter(this.cursor), ...notes)) ?? [];
  }

  private outputOption(): Extract<Declaration, { kind: 'output' }>['options'][number] {
    const { cursor } = this;
    const name = cursor.identifier('the name of an option');
    cursor.expect('=', '`=`', `the form is \`${name.text} = "value"\``);
    const value = cursor.expect('string', 'a value in quotes');
    return { name, value: value.value, valueSpan: cursor.spanOf(value) };
  }
}

export function parseModule(source: Source, limits: Nesting): { module: Module; diagnostics: Diagnostic[] } {
  const parser = new Parser(new Cursor(source, limits));
  return { module: { source, declarations: parser.declarations() }, diagnostics: parser.diagnostics };
}

export function parseShape(source: Source, limits: Nesting): { shape: Shape; diagnostics: Diagnostic[] } {
  const parser = new Parser(new Cursor(source, limits));
  return { shape: parser.whole(shape), diagnostics: parser.diagnostics };
}

export function parseExpression(
  source: Source,
  limits: Nesting,
): { expression: Expression; diagnostics: Diagnostic[] } {
  const parser = new Parser(new Cursor(source, limits));
  return { expression: parser.whole(expression), diagnostics: parser.diagnostics };
}
