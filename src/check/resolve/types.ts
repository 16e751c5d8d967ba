/** From written types to automata. */
import { ANY_ATTRIBUTES, type Attributes, type Field, withGroups } from '../../automata/attributes.js';
import { intersect, subtract } from '../../automata/boolean.js';
import { holesIn, isInhabited } from '../../automata/emptiness.js';
import { expand } from '../../automata/expansion.js';
import { agreesOnHoles, fillType } from '../../automata/holes.js';
import { seal, stringsOf } from '../../automata/seams.js';
import { alphabetOf, operandsOf } from '../../automata/traverse.js';
import {
  ANY,
  ANY_ONE,
  alt,
  altOf,
  CircularDefinition,
  CONTEXT,
  deferred,
  EMPTY,
  element,
  HOLE,
  NONE,
  optional,
  plus,
  STRING,
  seqOf,
  star,
  TEXT,
  type Type,
  textual,
} from '../../automata/type.js';
import type { Span } from '../../base/diagnostic.js';
import { cached } from '../../base/memo.js';
import type { Name } from '../../base/names.js';
import { BUILTIN_NAMES, builtinDatatype } from '../../datatypes/builtin.js';
import { DECIMAL, INTEGER } from '../../datatypes/decimal.js';
import type { AttributeShape, Identifier, Shape } from '../../syntax/ast.js';
import { RegexError, regexSet } from '../../text/regex.js';
import { literal, NO_STRING } from '../../text/text-set.js';
import type { Facts } from '../facts.js';
import { plural, type Report } from '../report.js';
import { isStandard, PRIMITIVE_TYPES } from '../standard/index.js';
import { type DeclarationOf, ModuleScope } from './module-scope.js';
import type { Recursion } from './recursion.js';

export type ShapeOf<Kind extends Shape['kind']> = Shape & { readonly kind: Kind };

/** Stands for a type that had an error. Checks that involve it are skipped. */
export const BROKEN = deferred(() => NONE, '?');

export const BOOLEAN = deferred(() => alt(textual(literal('true')), textual(literal('false'))), 'Boolean');

export const PREDEFINED_TYPES: ReadonlyMap<string, Type> = new Map(
  Object.entries({
    Text: TEXT,
    String: STRING,
    Integer: textual(INTEGER, 'collapse'),
    Decimal: textual(DECIMAL, 'collapse'),
    Boolean: BOOLEAN,
    AnyOne: ANY_ONE,
    Any: ANY,
    None: NONE,
    Hole: HOLE,
    Context: CONTEXT,
  }),
);

/** Whether a written type mentions the term, at any depth. Types from schemas are not entered. */
export function mentions(root: Type, wanted: (term: Type) => boolean): boolean {
  const seen = new Set([root]);
  for (const type of seen) {
    if (wanted(type)) return true;
    if (type.kind === 'element' && !type.declaration) seen.add(type.content);
    for (const operand of operandsOf(type)) seen.add(operand);
  }
  return false;
}

export interface TypeContext {
  readonly scope: ModuleScope;
  readonly parameters?: ReadonlyMap<string, Type>;
  /** In a pattern, an element admits attributes that it does not mention. */
  readonly open?: boolean;
  /** At the top level of a type that recurs in tail position, which can be sealed only as a whole. */
  readonly looping?: boolean;
}

interface Instance {
  readonly raw: Type;
  readonly sealed: Type;
}

export class TypeResolver {
  /** Whether any type has a hole, and so whether holes need checking. */
  holes = false;
  private readonly instances = new Map<DeclarationOf<'type'>, Map<string, Instance>>();
  /** Checks that must wait until every name is defined. */
  private readonly postponed: { span: Span; check: () => void }[] = [];

  constructor(
    private readonly report: Report,
    private readonly facts: Facts,
    private readonly recursionIn: (scope: ModuleScope) => Recursion,
  ) {}

  /** A whole written type: sealed, and checked for its holes. */
  resolve(shape: Shape, context: TypeContext): Type {
    const type = sealLater(this.term(shape, context));
    this.checkHoles(type, shape.span);
    this.facts.record(shape.span, type);
    return type;
  }

  checkHoles(type: Type, span: Span): void {
    this.onceDefined(span, () => {
      if (this.holes && !agreesOnHoles(type)) {
        this.report.error(
          span,
          'the values of this type differ in their number of holes',
          'a hole cannot be optional or repeated, and all alternatives need the same number',
        );
      }
    });
  }

  onceDefined(span: Span, check: () => void): void {
    this.postponed.push({ span, check });
  }

  /** Runs the postponed checks. */
  finish(): void {
    for (const { span, check } of this.postponed) this.guard(span, () => this.report.within(span, 'this type', check));
    this.postponed.length = 0;
  }

  private guard<T>(span: Span, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CircularDefinition)) throw error;
      this.report.error(span, 'this type is needed for its own definition');
      return undefined;
    }
  }

  private fail(span: Span, message: string, note?: string): Type {
    this.report.error(span, message, note);
    return BROKEN;
  }

  term(shape: Shape, context: TypeContext): Type {
    const inner = (part: Shape): Type => this.term(part, context);
    switch (shape.kind) {
      case 'invalid':
        return BROKEN;
      case 'empty':
        return EMPTY;
      case 'literal':
        return textual(literal(shape.value));
      case 'regex':
        return this.regex(shape, (pattern) => textual(regexSet(pattern))) ?? BROKEN;
      case 'reference':
        return this.reference(shape, context);
      case 'content':
        return this.contentOf(inner(shape.of), shape.span);
      case 'element':
        return this.element(shape, context);
      case 'sequence':
        return seqOf(shape.members.map(inner));
      case 'union':
      case 'first':
        return altOf(shape.members.map(inner));
      case 'repeat':
        return { '*': star, '+': plus, '?': optional }[shape.operator](inner(shape.body));
      case 'intersection':
      case 'difference':
        return this.combine(shape, sealLater(inner(shape.left)), sealLater(inner(shape.right)));
      case 'fill':
        if (shape.variable) return this.fail(shape.variable.span, 'a type cannot bind a variable');
        return this.fill(shape, this.contextOf(shape, context), shape.holes.map(inner));
      case 'bind':
        return this.fail(
          shape.variable.span,
          `a type cannot bind the variable \`${shape.variable.text}\``,
          'variables are bound by the patterns of `filter`, `deep` and `for`',
        );
      case 'clause':
        return this.fail(shape.span, 'a type cannot have a clause', 'to name a filter, write `rule` instead of `type`');
    }
  }

  /** What `compile` makes of a regular expression; undefined, and an error, if it is not one. */
  regex<T>({ pattern, span }: ShapeOf<'regex'>, compile: (pattern: string) => T): T | undefined {
    try {
      return compile(pattern);
    } catch (error) {
      if (!(error instanceof RegexError)) throw error;
      const start = Math.min(span.start + 1 + error.offset, span.end - 1);
      this.report.error({ ...span, start, end: start + 1 }, error.message);
      return undefined;
    }
  }

  private combine({ kind, span }: Shape, left: Type, right: Type): Type {
    this.onceDefined(span, () => {
      if (this.holes && isInhabited(left) && isInhabited(right) && holesIn(left) !== holesIn(right)) {
        this.report.error(
          span,
          `both sides of ${kind === 'difference' ? '`\\`' : '`&`'} need the same number of holes`,
        );
      }
    });
    if (left === BROKEN || right === BROKEN) return BROKEN;
    return kind === 'difference' ? subtract(left, right) : intersect(left, right);
  }

  /** The context type of `C(…)`, which must have a hole for each argument. */
  contextOf(shape: ShapeOf<'fill'>, context: TypeContext): Type {
    const type = this.resolve(shape.context, { ...context, looping: false });
    this.onceDefined(shape.span, () => {
      if (isInhabited(type) && holesIn(type) !== shape.holes.length) {
        this.report.error(
          shape.span,
          `this context has ${plural(holesIn(type), 'hole')}, but is given ${shape.holes.length}`,
          'commas separate the holes, so a sequence needs parentheses of its own',
        );
      }
    });
    return type;
  }

  private fill({ span }: Shape, context: Type, fillings: readonly Type[]): Type {
    const filled = (): Type => (holesIn(context) === fillings.length ? fillType(context, fillings, sealLater) : BROKEN);
    return deferred(() => this.guard(span, filled) ?? BROKEN);
  }

  private contentOf(type: Type, span: Span): Type {
    const content = (): Type => {
      const items = alphabetOf(type);
      const contents = items.flatMap((item) => (item.kind === 'element' ? [item.content] : []));
      if (contents.length > 0) return altOf(contents);
      return mentions(type, (term) => term === BROKEN) ? BROKEN : this.fail(span, '`content` needs an element type');
    };
    const result = deferred(() => this.guard(span, content) ?? BROKEN, span.source.text.slice(span.start, span.end));
    this.onceDefined(span, () => expand(result));
    return result;
  }

  private element(shape: ShapeOf<'element'>, context: TypeContext): Type {
    if (shape.rename || !shape.content)
      return this.fail(shape.span, 'a type cannot rename', 'to name a filter, write `rule` instead of `type`');
    const nested = { ...context, looping: false };
    const fields = new Map<Name, Field>();
    const groups: Attributes[] = [];
    for (const attribute of shape.attributes) {
      if (attribute.kind === 'others') {
        const group = attribute.variable ? this.group(attribute.variable, nested) : ANY_ATTRIBUTES;
        if (!group) return BROKEN;
        groups.push(group);
      } else if (attribute.body) return this.fail(attribute.span, 'a type cannot have a clause');
      else if (!this.addField(fields, attribute, sealLater(this.term(attribute.value, nested)), context.scope))
        return BROKEN;
    }
    if (context.open) groups.push(ANY_ATTRIBUTES);
    const content = this.term(shape.content, nested);
    return element(
      context.scope.names(shape.labels),
      withGroups(fields, groups),
      context.open ? content : sealLater(content),
    );
  }

  /** `@..T`: the attributes of the element type T. Undefined if that is an error. */
  private group(name: Identifier, context: TypeContext): Attributes | undefined {
    const { span } = name;
    const type = this.reference({ kind: 'reference', name, typeArguments: [], span }, context);
    if (type === BROKEN) return undefined;
    const items = this.guard(span, () => alphabetOf(type));
    const [only, other] = new Set(items?.map((item) => (item.kind === 'element' ? item.attributes : undefined)));
    if (only && !other) return only;
    if (items && !mentions(type, (term) => term === BROKEN))
      this.report.error(span, `\`@..${name.text}\` needs an element type with one list of attributes`);
    return undefined;
  }

  /** False if the attribute has an error. */
  addField(
    fields: Map<Name, Field>,
    attribute: AttributeShape & { kind: 'attribute' },
    value: Type,
    scope: ModuleScope,
  ): boolean {
    const { name } = scope.label(attribute.name, true);
    const values = this.guard(attribute.value.span, () => stringsOf(value));
    if (!values) return false;
    const { edges } = expand(value);
    if (values === NO_STRING && edges.length > 0)
      this.report.error(attribute.value.span, 'the value of an attribute is one text');
    if (fields.has(name))
      this.report.error(attribute.name.span, `the attribute \`${attribute.name.text}\` is mentioned twice`);
    const [text] = edges.flatMap(({ item }) => (item.kind === 'text' ? [item] : []));
    const whitespace = edges.length === 1 && text?.whitespace !== 'preserve' ? text?.whitespace : undefined;
    fields.set(name, { values, optional: attribute.optional, whitespace });
    return values !== NO_STRING || value === NONE;
  }

  private reference(shape: ShapeOf<'reference'>, context: TypeContext): Type {
    const { scope, parameters } = context;
    const { name, typeArguments } = shape;
    const found = parameters?.has(name.text) ? undefined : scope.findShape(name.text);
    if (found) {
      this.facts.refer(name.span, found.declaration.name.span);
      if (found.declaration.kind === 'rule')
        return this.fail(name.span, `\`${name.text}\` is a rule, and a type is needed here`);
    }
    const wanted = found?.declaration.kind === 'type' ? found.declaration.typeParameters.length : 0;
    const type = found ? undefined : (parameters?.get(name.text) ?? this.external(shape, scope));
    if (type === BROKEN) return type;
    if (shape.arguments) return this.fail(shape.span, `\`${name.text}\` is not a rule, and takes no arguments`);
    if (typeArguments.length !== wanted)
      return this.fail(
        shape.span,
        `\`${name.text}\` takes ${plural(wanted, 'type argument')}, but is given ${typeArguments.length}`,
      );
    if (found?.declaration.kind !== 'type') return type ?? BROKEN;
    const instance = this.instance(
      found.declaration,
      found.scope,
      typeArguments.map((argument) => sealLater(this.term(argument, { ...context, looping: false }))),
    );
    return context.looping ? instance.raw : instance.sealed;
  }

  /** A predefined type, a datatype, or a type of a schema. */
  private external({ name }: ShapeOf<'reference'>, scope: ModuleScope): Type {
    const { from, rest } = scope.qualifier(name.text) ?? {};
    const datatype = name.text.startsWith('xs:') ? builtinDatatype(name.text.slice(3)) : undefined;
    let type = datatype ? textual(datatype.values, datatype.whitespace) : PREDEFINED_TYPES.get(name.text);
    if (isStandard(scope.module.source)) type ??= PRIMITIVE_TYPES.get(name.text);
    if (from && !(from instanceof ModuleScope)) type = rest ? from.lookup(rest) : from.root;
    if (!type)
      scope.reportUnknown('type', name, [...PREDEFINED_TYPES.keys(), ...BUILTIN_NAMES.map((local) => `xs:${local}`)]);
    else if (type.kind === 'deferred') this.facts.refer(name.span, type.span);
    this.holes ||= type === HOLE || type === CONTEXT;
    return type ?? BROKEN;
  }

  instance(declaration: DeclarationOf<'type'>, scope: ModuleScope, typeArguments: readonly Type[]): Instance {
    const { looping, irregular } = this.recursionIn(scope);
    if (irregular.has(declaration)) return { raw: BROKEN, sealed: BROKEN };
    return cached(
      cached(this.instances, declaration, () => new Map()),
      typeArguments.map(({ id }) => id).join(),
      () => {
        const { name, type, typeParameters } = declaration;
        const parameters = new Map(typeParameters.map(({ text }, i) => [text, typeArguments[i]]));
        const label = typeArguments.length > 0 ? undefined : name.text;
        const body = (): Type => this.term(type, { scope, parameters, looping: looping.has(declaration) });
        if (!looping.has(declaration)) {
          const sealed = deferred(() => sealLater(body()), label, name.span);
          return { raw: sealed, sealed };
        }
        const raw = deferred(body, label, name.span);
        return { raw, sealed: deferred(() => seal(raw), label, name.span) };
      },
    );
  }
}

/** Sealing looks into named types, so it waits until they are defined. */
function sealLater(type: Type): Type {
  if (type.kind === 'deferred') return type;
  const seen = new Set<Type>([type]);
  for (const term of seen) {
    if (term.kind === 'deferred') return deferred(() => seal(type));
    for (const operand of operandsOf(term)) seen.add(operand);
  }
  return seal(type);
}
