/**
 * Finds what the types allow at a point of a program. It descends to the point, carrying down what is left of the
 * input type (for patterns) and of the expected type (for constructors) after all that stands to the left.
 */
import { ANY_ATTRIBUTES, fieldOf } from '../../automata/attributes.js';
import { type NameSet, oneName } from '../../automata/name-set.js';
import { alphabetOf, elementsOf, itemsWithin } from '../../automata/traverse.js';
import {
  ANY,
  ANY_ONE,
  altOf,
  type ElementType,
  element,
  NONE,
  optional,
  plus,
  seqOf,
  star,
  type Type,
  textual,
} from '../../automata/type.js';
import { ModuleScope } from '../../check/resolve/module-scope.js';
import { domainOf } from '../../core/domain.js';
import type { Declaration, Expression, Identifier, Labels, Shape } from '../../syntax/ast.js';
import { allBinders } from '../../syntax/shape-parts.js';
import { type Resolved, touches, typeAt } from './analysis.js';
import { after, anywhereIn, anywhereWithin, contentOf, firstItems, named } from './residuals.js';

interface Surroundings {
  /** What a pattern can meet from here on. Undefined in a type, which describes and does not match. */
  readonly input: Type | undefined;
  /** What may be made from here on. */
  readonly output: Type;
  /** Where an attribute may stand: the types of its element, and the attributes that it has been given. */
  readonly tag?: { readonly owners: readonly ElementType[]; readonly given: readonly Identifier[] };
  readonly variables: readonly Identifier[];
}

/** The name of an element or attribute, and what else could stand in its place. */
export interface Site extends Pick<Surroundings, 'tag' | 'variables'> {
  readonly name: Identifier;
  readonly isAttribute: boolean;
  /** A `step` is one of a path, and a `label` any other place where nothing but a name may stand. */
  readonly within: 'type' | 'pattern' | 'expression' | 'step' | 'label';
  /** Its first items are those that may stand here. */
  readonly allowed: Type;
}

type Of<Kind, Phrase> = Phrase & { readonly kind: Kind };

const REPEATS = { '*': star, '+': plus, '?': optional };

export function siteAt(module: Resolved, offset: number): Site | undefined {
  const declaration = module.scope.module.declarations.findLast(({ span }) => touches(span, offset));
  return declaration && new Descent(module, offset).declaration(declaration);
}

class Descent {
  private everything: Type | undefined = undefined;

  constructor(
    private readonly module: Resolved,
    private readonly offset: number,
  ) {}

  /** For where nothing better is known: every element of the module's schemas and signatures. */
  private get known(): Type {
    const { imports, functions } = this.module.scope;
    const roots = [...imports.values()].flatMap((from) => (!from || from instanceof ModuleScope ? [] : from.root));
    const written = [...functions.values()].flatMap(({ parameters, result }) =>
      [...parameters.map(({ type }) => type), result].flatMap(({ span }) => typeAt(this.module, span) ?? []),
    );
    this.everything ??= anywhereWithin(altOf([...roots, ...written]));
    return this.everything;
  }

  private typeOf({ span }: Expression | Shape): Type {
    const type = typeAt(this.module, span) ?? NONE;
    return type === NONE ? this.known : type;
  }

  private holds({ span }: Pick<Identifier, 'span'>): boolean {
    return touches(span, this.offset);
  }

  /** A misplaced element is looked up further afield, so that one mistake does not spoil all that is inside it. */
  private elements(type: Type, names: NameSet): ElementType[] {
    const near = [firstItems(type), itemsWithin(type)].map((items) => named(items, names));
    return near.find((found) => found.length > 0) ?? named(alphabetOf(this.known), names);
  }

  private valueOf(name: Identifier, owners: readonly ElementType[]): Type {
    const label = this.module.scope.label(name, true);
    return altOf(owners.map(({ attributes }) => textual(fieldOf(attributes, label.name).values)));
  }

  declaration(declaration: Declaration): Site | undefined {
    if (declaration.kind === 'type') return this.type(declaration.type);
    if (declaration.kind !== 'fun' && declaration.kind !== 'rule') return undefined;
    const parameter = declaration.parameters.find(({ type }) => this.holds(type));
    if (parameter) return this.type(parameter.type);
    const variables = declaration.parameters.map(({ name }) => name);
    if (declaration.kind === 'rule')
      return this.shape(declaration.filter, { input: this.known, output: this.known, variables });
    const { result, body } = declaration;
    if (!body || !this.holds(body)) return this.type(result);
    return this.expression(body, { input: undefined, output: this.typeOf(result), variables });
  }

  private type(shape: Shape): Site | undefined {
    return this.shape(shape, { input: undefined, output: NONE, variables: [] });
  }

  private site(name: Identifier, within: Site['within'], allowed: Type, at: Surroundings): Site {
    return { name, isAttribute: false, within, allowed, tag: at.tag, variables: at.variables };
  }

  private attribute(name: Identifier, within: Site['within'], at: Surroundings): Site {
    return { ...this.site(name, within, NONE, at), isAttribute: true };
  }

  private labelIn(labels: Labels): Identifier | undefined {
    if (!this.holds(labels) || labels.kind === 'any') return undefined;
    if (labels.kind === 'name') return labels.name;
    const members = labels.kind === 'union' ? labels.members : [labels.labels];
    return members.map((member) => this.labelIn(member)).find(Boolean);
  }

  /** The names that a shape can take, in their order. The one that is being typed may become any. */
  private outline(shape: Shape): Type {
    switch (shape.kind) {
      case 'sequence':
        return seqOf(shape.members.map((member) => this.outline(member)));
      case 'union':
      case 'first':
        return altOf(shape.members.map((member) => this.outline(member)));
      case 'repeat':
        return REPEATS[shape.operator](this.outline(shape.body));
      case 'bind':
      case 'clause':
        return this.outline(shape.pattern);
      case 'element':
        return this.holds(shape.labels) ? ANY_ONE : element(this.module.scope.names(shape.labels), ANY_ATTRIBUTES, ANY);
      default: {
        const filter = this.module.facts.filters.get(shape);
        return filter ? domainOf(filter) : ANY;
      }
    }
  }

  private shape(shape: Shape | undefined, at: Surroundings): Site | undefined {
    if (!shape || !this.holds(shape)) return undefined;
    const { input } = at;
    const among = (parts: readonly Shape[], inner: Surroundings): Site | undefined =>
      this.shape(
        parts.find((part) => this.holds(part)),
        inner,
      );
    switch (shape.kind) {
      case 'sequence': {
        const index = shape.members.findIndex((member) => this.holds(member));
        const before = shape.members.slice(0, Math.max(0, index)).map((member) => this.outline(member));
        return among(
          shape.members,
          index > 0 ? { ...at, tag: undefined, input: input && before.reduce(after, input) } : at,
        );
      }
      case 'union':
      case 'first':
        return among(shape.members, at);
      case 'intersection':
      case 'difference':
        return among([shape.left, shape.right], at);
      case 'repeat': {
        const earlier = input && shape.operator !== '?' ? after(input, star(this.outline(shape.body))) : input;
        return this.shape(shape.body, { ...at, tag: undefined, input: earlier });
      }
      case 'bind':
        return this.shape(shape.pattern, at);
      case 'clause':
        return this.shape(shape.pattern, at) ?? this.body(shape.body, shape.pattern, { ...at, tag: undefined });
      case 'fill':
        return this.shape(shape.context, at) ?? among(shape.holes, { ...at, input: input && anywhereWithin(input) });
      case 'element':
        return this.element(shape, at);
      case 'content':
        return this.type(shape.of);
      case 'reference': {
        const argument = shape.arguments?.find((part) => this.holds(part));
        if (argument) return this.expression(argument, { ...at, tag: undefined, output: this.known });
        return among(shape.typeArguments, { ...at, input: undefined });
      }
      default:
        return undefined;
    }
  }

  private body(body: Expression | undefined, pattern: Shape, at: Surroundings): Site | undefined {
    return this.expression(body, { ...at, variables: [...at.variables, ...allBinders(pattern)] });
  }

  private element(shape: Of<'element', Shape>, at: Surroundings): Site | undefined {
    const { scope } = this.module;
    const { labels, rename } = shape;
    const within = at.input ? 'pattern' : 'type';
    const label = this.labelIn(labels);
    if (label) return this.site(label, labels.kind === 'name' ? within : 'label', at.input ?? NONE, at);
    if (rename && this.holds(rename)) return this.site(rename, 'label', at.output, at);

    const names = scope.names(labels);
    const owners = at.input ? this.elements(at.input, names) : [];
    const results = this.elements(at.output, rename ? oneName(scope.label(rename).name) : names);
    const attributes = shape.attributes.filter((attribute) => attribute.kind === 'attribute');
    const given = attributes.map(({ name }) => name);
    const inner = { ...at, tag: { owners, given } };
    const attribute = attributes.find((part) => this.holds(part));
    if (!attribute) {
      const output = anywhereIn(contentOf(results));
      return this.shape(shape.content, { ...inner, input: at.input && contentOf(owners), output });
    }
    const { name, value, body } = attribute;
    if (this.holds(name)) return this.attribute(name, within, inner);
    const input = at.input && this.valueOf(name, owners);
    return (
      this.shape(value, { ...at, tag: undefined, input, output: this.valueOf(name, results) }) ??
      this.body(body, value, { ...at, output: NONE, tag: { owners: results, given: [] } })
    );
  }

  private expression(expression: Expression | undefined, at: Surroundings): Site | undefined {
    if (!expression || !this.holds(expression)) return undefined;
    const apart = (part: Expression | undefined, output?: Type): Site | undefined =>
      part && this.holds(part)
        ? this.expression(part, { ...at, tag: undefined, output: output ?? this.known })
        : undefined;
    switch (expression.kind) {
      case 'sequence': {
        const index = expression.members.findIndex((member) => this.holds(member));
        const before = expression.members.slice(0, Math.max(0, index));
        const output = before.map(({ span }) => typeAt(this.module, span) ?? ANY).reduce(after, at.output);
        const tag = before.every(({ kind }) => kind === 'attribute' || kind === 'attributes') ? at.tag : undefined;
        return this.expression(expression.members[index], { ...at, output, tag });
      }
      case 'element': {
        const { name, content } = expression;
        if (this.holds(name)) return this.site(name, 'expression', at.output, at);
        const owners = this.elements(at.output, oneName(this.module.scope.label(name).name));
        const members = content.kind === 'sequence' ? content.members : [content];
        const given = members.flatMap((member) => (member.kind === 'attribute' ? member.name : []));
        return this.expression(content, { ...at, output: contentOf(owners), tag: { owners, given } });
      }
      case 'attribute':
        if (this.holds(expression.name)) return this.attribute(expression.name, 'expression', at);
        return apart(expression.value, this.valueOf(expression.name, at.tag?.owners ?? []));
      case 'children':
      case 'descendants':
      case 'value':
        return apart(expression.of) ?? this.step(expression, at);
      case 'filter':
      case 'deep':
        return apart(expression.input) ?? this.filter(expression, at);
      case 'for': {
        const { pattern, input, where, body } = expression;
        return (
          apart(input) ??
          this.shape(pattern, { ...at, tag: undefined, input: this.typeOf(input) }) ??
          this.body(where, pattern, { ...at, tag: undefined, output: NONE }) ??
          this.body(body, pattern, { ...at, output: anywhereIn(at.output) })
        );
      }
      case 'let':
        return (
          apart(expression.value) ??
          this.expression(expression.body, { ...at, variables: [...at.variables, expression.name] })
        );
      case 'lambda':
        return this.expression(expression.body, {
          ...at,
          variables: [...at.variables, ...expression.parameters.map(({ name }) => name)],
        });
      case 'if':
        return (
          apart(expression.condition, NONE) ??
          this.expression(expression.consequent, at) ??
          this.expression(expression.alternative, at)
        );
      case 'call': {
        const index = expression.arguments.findIndex((argument) => this.holds(argument));
        const parameter = this.module.scope.findFunction(expression.name.text)?.declaration.parameters[index];
        return apart(expression.arguments[index], parameter && this.typeOf(parameter.type));
      }
      case 'validate':
      case 'read':
        return apart(expression.value, this.typeOf(expression.type)) ?? this.type(expression.type);
      case 'binary':
        return apart(expression.left, NONE) ?? apart(expression.right, typeAt(this.module, expression.left.span));
      case 'not':
      case 'negate':
        return apart(expression.operand, NONE);
      case 'attributes':
        return apart(expression.of, NONE);
      default:
        return undefined;
    }
  }

  private filter({ kind, input, filter }: Of<'filter' | 'deep', Expression>, at: Surroundings): Site | undefined {
    const type = this.typeOf(input);
    const [matched, output] =
      kind === 'deep' ? [anywhereWithin(type), anywhereWithin(at.output)] : [type, anywhereIn(at.output)];
    return this.shape(filter, { ...at, tag: undefined, input: matched, output });
  }

  private step(step: Of<'children' | 'descendants' | 'value', Expression>, at: Surroundings): Site | undefined {
    const owners = elementsOf(alphabetOf(this.typeOf(step.of)));
    if (step.kind === 'value')
      return this.holds(step.name)
        ? this.attribute(step.name, 'step', { ...at, tag: { owners, given: [] } })
        : undefined;
    const label = this.labelIn(step.labels);
    const allowed = (step.kind === 'children' ? anywhereIn : anywhereWithin)(contentOf(owners));
    return label && this.site(label, 'step', allowed, { ...at, tag: undefined });
  }
}
