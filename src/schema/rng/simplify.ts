/** From a schema as written to simplified patterns: name classes, grammars and references (sections 4.11 to 4.19). */
import {
  ANY_NAME,
  inNamespace,
  type NameSet,
  NO_NAME,
  oneName,
  subtractNames,
  uniteNames,
} from '../../automata/name-set.js';
import type { Span } from '../../base/diagnostic.js';
import { cached } from '../../base/memo.js';
import { nameOf, XML_NAMESPACE } from '../../base/names.js';
import { nearest } from '../../base/nearest.js';
import { dataStrings, valueStrings } from './datatypes.js';
import {
  attribute,
  combine,
  constant,
  datum,
  type ElementPattern,
  element,
  list,
  oneOrMore,
  type Pattern,
  reference,
} from './pattern.js';
import {
  broken,
  type Definition,
  describeDefinition,
  type NameClass,
  type ParseContext,
  START,
  type Syntax,
} from './syntax.js';

export interface Simplified {
  readonly start: Pattern;
  /** The definitions of the outermost grammar. */
  readonly named: ReadonlyMap<string, Pattern>;
  /** The prefix with which the schema first writes a name of each namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
}

interface Grammar {
  readonly parent: Grammar | undefined;
  readonly definitions: ReadonlyMap<string, readonly Definition[]>;
  /** A name that maps to undefined is being simplified. */
  readonly patterns: Map<string, Pattern | undefined>;
}

export function simplify(syntax: Syntax, nested: ParseContext['nested']): Simplified {
  return new Simplifier(nested).schema(syntax);
}

class Simplifier {
  private readonly grammars: Grammar[] = [];
  private readonly unfilled: [ElementPattern, Syntax, Grammar | undefined][] = [];
  private readonly prefixes = new Map<string, string>();
  /** Unreachable definitions are checked too, but they alone may loop without passing an element. */
  private reachable = true;

  constructor(private readonly nested: ParseContext['nested']) {}

  schema(syntax: Syntax): Simplified {
    const start = this.pattern(syntax, undefined);
    this.fillElements();
    this.reachable = false;
    const named = new Map<string, Pattern>();
    for (const grammar of this.grammars) {
      const isOutermost = syntax.kind === 'grammar' && grammar === this.grammars[0];
      for (const [name, [{ span }]] of grammar.definitions) {
        const pattern = this.defined(name, grammar, span);
        if (isOutermost && name !== START) named.set(name, pattern);
      }
      this.fillElements();
    }
    return { start, named, prefixes: this.prefixes };
  }

  private fillElements(): void {
    for (const [pattern, body, grammar] of this.unfilled) pattern.body = this.pattern(body, grammar);
    this.unfilled.length = 0;
  }

  private pattern(syntax: Syntax, grammar: Grammar | undefined): Pattern {
    const { span } = syntax;
    const inner = (part: Syntax): Pattern => this.nested(span, () => this.pattern(part, grammar));
    switch (syntax.kind) {
      case 'empty':
      case 'text':
      case 'notAllowed':
        return constant(syntax.kind, span);
      case 'choice':
      case 'group':
      case 'interleave':
        return combine(syntax.kind, syntax.members.map(inner), span);
      case 'optional':
        return combine('choice', [inner(syntax.body), constant('empty', span)], span);
      case 'zeroOrMore':
        return combine('choice', [oneOrMore(inner(syntax.body), span), constant('empty', span)], span);
      case 'oneOrMore':
        return oneOrMore(inner(syntax.body), span);
      case 'mixed':
        return combine('interleave', [inner(syntax.body), constant('text', span)], span);
      case 'list':
        return list(inner(syntax.body), span);
      case 'attribute':
        return attribute(this.names(syntax.names, true), inner(syntax.body), span);
      case 'element': {
        const pattern = element(this.names(syntax.names, false), labelOf(syntax.names), span);
        this.unfilled.push([pattern, syntax.body, grammar]);
        return pattern;
      }
      case 'data':
        return datum('data', dataStrings(syntax), span, syntax.except && inner(syntax.except));
      case 'value':
        return datum('value', valueStrings(syntax), span);
      case 'ref':
        return this.defined(syntax.name, grammar, span);
      case 'parentRef':
        return this.defined(syntax.name, grammar?.parent, span);
      case 'grammar': {
        const definitions = new Map<string, Definition[]>();
        for (const definition of syntax.definitions) cached(definitions, definition.name, () => []).push(definition);
        if (!definitions.has(START)) throw broken(span, 'this grammar has no start pattern');
        const own: Grammar = { parent: grammar, definitions, patterns: new Map() };
        this.grammars.push(own);
        return this.defined(START, own, span);
      }
    }
  }

  private defined(name: string, grammar: Grammar | undefined, use: Span): Pattern {
    const definitions = grammar?.definitions.get(name);
    if (!grammar || !definitions) {
      const near = nearest(name, grammar?.definitions.keys() ?? []);
      throw broken(use, `no pattern named \`${name}\` is defined`, ...(near ? [`did you mean \`${near}\`?`] : []));
    }
    const known = grammar.patterns.get(name);
    if (known) return known;
    if (grammar.patterns.has(name)) {
      if (this.reachable) throw broken(use, `\`${name}\` refers to itself with no element in between`);
      return constant('notAllowed', use);
    }
    grammar.patterns.set(name, undefined);
    const [{ span }] = definitions;
    const parts = this.nested(use, () => definitions.map(({ body }) => this.pattern(body, grammar)));
    const body = combine(combinatorOf(definitions), parts, span);
    const pattern = name === START ? body : reference(name, body, span);
    grammar.patterns.set(name, pattern);
    return pattern;
  }

  /** `excepted` is the wildcard whose exception this is part of (section 4.16). */
  private names(names: NameClass, ofAttribute: boolean, excepted?: 'anyName' | 'nsName'): NameSet {
    if (names.kind === 'choice') {
      return names.members.map((member) => this.names(member, ofAttribute, excepted)).reduce(uniteNames);
    }
    if (ofAttribute && isNamespaceDeclaration(names)) {
      throw broken(names.span, 'a namespace declaration is not an attribute, so a schema cannot mention it');
    }
    if (names.kind === 'name') {
      const { uri, local, prefix } = names;
      const isSpelled = uri !== XML_NAMESPACE && (prefix !== '' || !ofAttribute);
      if (isSpelled && !this.prefixes.has(uri)) this.prefixes.set(uri, uri && prefix);
      return oneName(nameOf(uri, local));
    }
    if (excepted === 'nsName' || excepted === names.kind) {
      throw broken(names.span, 'an exception cannot be as wide as the name class that it is taken from');
    }
    const except = names.except ? this.names(names.except, ofAttribute, names.kind) : NO_NAME;
    return subtractNames(names.kind === 'anyName' ? ANY_NAME : inNamespace(names.uri), except);
  }
}

function isNamespaceDeclaration(names: NameClass): boolean {
  if (names.kind === 'name' && names.uri === '') return names.local === 'xmlns';
  return 'uri' in names && names.uri === 'http://www.w3.org/2000/xmlns';
}

function labelOf(names: NameClass): string {
  if (names.kind === 'name') return names.prefix ? `${names.prefix}:${names.local}` : names.local;
  return names.kind === 'choice' ? names.members.map(labelOf).join('|') : '~';
}

/** Section 4.17. */
function combinatorOf(definitions: readonly Definition[]): 'choice' | 'interleave' {
  const what = describeDefinition(definitions[0].name);
  const again = definitions.filter((definition) => !definition.combine)[1];
  if (again) {
    throw broken(again.span, `${what} is defined twice`, 'to add to a definition, combine it by choice or interleave');
  }
  const [first, ...others] = definitions.filter((definition) => definition.combine);
  const odd = others.find((definition) => definition.combine !== first.combine);
  if (odd) throw broken(odd.span, `${what} is combined both by choice and by interleave`);
  return first?.combine ?? 'choice';
}
