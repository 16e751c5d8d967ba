/** The grammar of markup declarations and conditional sections. */
import type { Span } from '../../base/diagnostic.js';
import { cached } from '../../base/memo.js';
import { collapseSpaces, NAME, NAME_TOKEN } from '../chars.js';
import { checkTarget, doubleHyphen } from '../declaration.js';
import { Entities } from '../entities.js';
import type { ExternalId } from '../files.js';
import { Flaw } from '../flaw.js';
import { checkConsistency } from './consistency.js';
import { checkDistinct, contentModel, qualifiedName } from './content-model.js';
import { type AttributeDeclaration, type Dtd, type ElementDeclaration, type Entity, KEYWORD_TYPES } from './dtd.js';
import type { DtdInput, Frame } from './input.js';

const NO_VALUES: readonly string[] = [];

export class DtdParser {
  readonly elements = new Map<string, ElementDeclaration>();
  readonly attributes = new Map<string, Map<string, AttributeDeclaration>>();
  readonly entities = new Map<string, Entity>();
  readonly notations = new Set<string>();
  /** The first reference in a default value to an entity that was not declared by then. */
  undeclared: { readonly name: string; readonly span: Span } | undefined = undefined;
  /** Whether any default value refers to an entity. */
  defaultsUseEntities = false;
  /** Whether the declaration being read is outside the document entity. */
  private outside = false;
  private readonly groups = new Map<Entity, readonly AttributeDeclaration[]>();

  constructor(
    private readonly input: DtdInput,
    private readonly inDocument: boolean,
  ) {}

  finish(): Dtd {
    const { elements, attributes, entities, notations, input, undeclared } = this;
    const dtd = { elements, attributes, entities, notations, problems: input.problems };
    if (undeclared)
      input.problem(`the entity &${undeclared.name}; must be declared before this default value`, undeclared.span);
    checkConsistency(dtd, (message, span) => input.problem(message, span));
    return dtd;
  }

  /** Reads declarations to the end of the current frame, or to the `]` that ends an internal subset. */
  subset(): void {
    const { input } = this;
    const home = input.frame;
    /** For each open INCLUDE section, the entity that must also hold its end. */
    const sections: Frame[] = [];
    const wholes = [home];
    for (;;) {
      input.blanks();
      const { frame, next } = input;
      const holder = wholes[wholes.length - 1];
      if (next === undefined) {
        if (frame === sections.at(-1)) throw input.expected('"]]>" to close the conditional section');
        if (frame === home) return;
        if (frame === holder) wholes.pop();
        input.leave();
      } else if (next === '%') {
        input.include(true);
        if (input.frame !== frame) wholes.push(input.frame);
      } else if (holder === sections.at(-1) && input.eat(']]>')) sections.pop();
      else if (next === ']' && frame === home && !home.external) return;
      else if (input.eat('<!--')) this.comment();
      else if (input.eat('<![')) {
        if (this.includesSection()) sections.push(holder);
      } else if (input.eat('<?')) this.instruction();
      else this.declaration();
    }
  }

  private comment(): void {
    this.input.until('--', 'comment');
    if (!this.input.eat('>')) throw doubleHyphen();
  }

  private instruction(): void {
    const { input } = this;
    checkTarget(input.name('the name of a processing instruction'));
    if (input.eat('?>')) return;
    if (!input.blanks()) throw input.expected('a space or "?>"');
    input.until('?>', 'processing instruction');
  }

  /** Reads the head of a conditional section, and all of one that is ignored. */
  private includesSection(): boolean {
    const { input } = this;
    const opened = input.frame;
    if (!opened.external && !opened.entity) throw new Flaw('a conditional section is allowed only in an external DTD');
    input.space();
    const included = input.eat('INCLUDE');
    if (!included && !input.eat('IGNORE')) throw input.expected('INCLUDE or IGNORE');
    input.space();
    input.expect('[');
    if (input.frame !== opened) input.problem('this conditional section has its "<![" and "[" in different entities');
    const brackets = /<!\[|\]\]>/g;
    for (let depth = included ? 0 : 1; depth > 0; ) {
      const { frame } = input;
      brackets.lastIndex = frame.position;
      const found = brackets.exec(frame.text);
      if (found) {
        depth += found[0] === '<![' ? 1 : -1;
        frame.position = brackets.lastIndex;
      } else if (frame.whole) throw new Flaw('this conditional section is never closed with ]]>');
      else input.leave();
    }
    return included;
  }

  private declaration(): void {
    const { input } = this;
    const opened = input.frame;
    this.outside = !this.inDocument || input.depth > 0;
    input.trusted = opened.trusted;
    if (input.eat('<!ENTITY')) this.entity();
    else if (input.eat('<!ELEMENT')) this.element();
    else if (input.eat('<!ATTLIST')) this.attributeList();
    else if (input.eat('<!NOTATION')) this.notation();
    else throw input.expected(input.eat('<!') ? 'ELEMENT, ATTLIST, ENTITY or NOTATION' : 'a declaration');
    input.space();
    input.expect('>');
    if (input.frame !== opened) input.problem('this declaration begins and ends in different parameter entities');
  }

  private spanOf(name: string): Span {
    return this.input.span(this.input.frame.position - name.length);
  }

  private element(): void {
    const { input } = this;
    input.needSpace();
    const name = qualifiedName(input, 'an element name');
    const span = this.spanOf(name);
    input.needSpace();
    const content = contentModel(input);
    if (this.elements.has(name)) input.problem(`the element "${name}" is declared twice`, span);
    else this.elements.set(name, { name, span, outside: this.outside, content });
  }

  private attributeList(): void {
    const { input } = this;
    input.needSpace();
    const list = cached(this.attributes, qualifiedName(input, 'an element name'), () => new Map());
    while (input.space() && input.next !== '>') {
      for (const attribute of this.attributeGroup()) if (!list.has(attribute.name)) list.set(attribute.name, attribute);
    }
  }

  /**
   * The next definition or, at the start of a parameter entity, all those in it. Large DTDs use a few such groups
   * hundreds of times, so one that consists of whole definitions is parsed only once.
   */
  private attributeGroup(): readonly AttributeDeclaration[] {
    const { input } = this;
    const { frame } = input;
    const { text, entity } = frame;
    if (frame.whole || !entity || frame.position !== text.search(/[^ \t\r\n]/)) return [this.attribute()];
    const known = this.groups.get(entity);
    if (known) {
      frame.position = text.length;
      return known;
    }
    const group: AttributeDeclaration[] = [];
    for (;;) {
      group.push(this.attribute());
      const end = frame.position;
      if (input.frame !== frame) return group;
      const spaced = input.blanks();
      if (input.next === undefined && !/[%&]/.test(text)) this.groups.set(entity, group);
      if (spaced && input.next !== undefined && input.next !== '%' && input.next !== '>') continue;
      frame.position = end;
      return group;
    }
  }

  private attribute(): AttributeDeclaration {
    const { input, outside } = this;
    const name = qualifiedName(input, 'an attribute name or ">"');
    const span = this.spanOf(name);
    input.needSpace();
    const type = this.attributeType();
    const values =
      type === 'NOTATION' ? this.choices(NAME) : type === 'enumeration' ? this.choices(NAME_TOKEN) : NO_VALUES;
    input.needSpace();
    if (input.eat('#IMPLIED')) return { name, span, outside, type, values, presence: 'implied', value: undefined };
    if (input.eat('#REQUIRED')) return { name, span, outside, type, values, presence: 'required', value: undefined };
    const presence = input.eat('#FIXED') ? 'fixed' : 'default';
    if (presence === 'fixed') input.needSpace();
    const value = this.defaultValue(presence === 'fixed' ? 'a value' : '#REQUIRED, #IMPLIED, #FIXED or a default');
    return { name, span, outside, type, values, presence, value: type === 'CDATA' ? value : collapseSpaces(value) };
  }

  private attributeType(): AttributeDeclaration['type'] {
    const { input } = this;
    if (input.next === '(') return 'enumeration';
    const word = input.name('an attribute type such as CDATA');
    if (word === 'NOTATION') {
      input.needSpace();
      return word;
    }
    const type = KEYWORD_TYPES[(KEYWORD_TYPES as readonly string[]).indexOf(word)];
    if (type) return type;
    input.frame.position -= word.length;
    throw input.expected('an attribute type such as CDATA');
  }

  private choices(pattern: RegExp): string[] {
    const { input } = this;
    const values: string[] = [];
    input.expect('(');
    do {
      input.space();
      values.push(input.name('a name', pattern));
      input.space();
    } while (input.eat('|'));
    if (!input.eat(')')) throw input.expected('"|" or ")"');
    checkDistinct(input, values);
    return values;
  }

  private defaultValue(what: string): string {
    const { input } = this;
    const { budget } = input.context;
    const literal = input.literal(what);
    if (literal.includes('<')) throw new Flaw('"<" is not allowed in an attribute value; write &lt;');
    if (!/[&\t\n\r]/.test(literal)) return literal;
    // More entities may yet be declared, so what is known of these is not kept.
    const entities = new Entities(this.entities, budget.limits);
    return entities.attributeValue(literal, (name, nested) => {
      const entity = this.entities.get(name);
      this.defaultsUseEntities = true;
      if (!entity) this.undeclared ??= { name, span: input.span() };
      else if (!nested) budget.spend(entities.sizeOf(entity));
    });
  }

  private unprefixedName(of: string): string {
    const name = this.input.name(`the name of the ${of}`);
    if (name.includes(':')) throw new Flaw(`the name of the ${of} "${name}" cannot hold ":"`);
    return name;
  }

  private entity(): void {
    const { input } = this;
    const base = input.span().source.file;
    input.needSpace();
    const parameter = input.eat('%');
    if (parameter) input.needSpace();
    const name = this.unprefixedName('entity');
    const span = this.spanOf(name);
    input.needSpace();
    const value = input.next === '"' || input.next === "'" ? input.entityValue() : this.externalId(base);
    let notation: string | undefined;
    if (typeof value !== 'string' && !parameter && input.space() && input.eat('NDATA')) {
      input.needSpace();
      notation = input.name('the name of a notation');
    }
    const table = parameter ? input.parameters : this.entities;
    if (!table.has(name))
      table.set(name, { name, span, outside: this.outside, value, notation, trusted: input.trusted });
  }

  private notation(): void {
    const { input } = this;
    input.needSpace();
    const name = this.unprefixedName('notation');
    if (this.notations.has(name)) input.problem(`the notation "${name}" is declared twice`, this.spanOf(name));
    this.notations.add(name);
    input.needSpace();
    const publicId = this.publicId();
    if (publicId === undefined || (input.space() && input.next !== '>')) input.literal('a system identifier');
  }

  /** Reads the keyword, and the identifier after PUBLIC or the space after SYSTEM. */
  private publicId(): string | undefined {
    const { input } = this;
    const isPublic = input.eat('PUBLIC');
    if (!isPublic && !input.eat('SYSTEM')) throw input.expected('SYSTEM or PUBLIC');
    input.needSpace();
    if (!isPublic) return undefined;
    const id = input.literal('a public identifier');
    const odd = /[^-\w \r\n'()+,./:=?;!*#@$%]/u.exec(id);
    if (odd) throw new Flaw(`a public identifier cannot hold ${JSON.stringify(odd[0])}`);
    return id.trim().replace(/\s+/g, ' ');
  }

  externalId(base: string): ExternalId {
    const { input } = this;
    const publicId = this.publicId();
    if (publicId !== undefined && !input.space()) {
      if (input.next !== '>') throw input.expected('a space and a system identifier');
      throw new Flaw(
        'a system identifier must follow the public one',
        'HTML may leave it out, XML may not: add the file name or URL of the DTD in quotes',
      );
    }
    const systemId = input.literal('a system identifier');
    return { publicId, systemId, base, trusted: input.trusted };
  }
}
