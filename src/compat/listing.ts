/** A schema's types in Pleach's notation. Unlike a type in a message, they are printed in full. */
import type { Field } from '../automata/attributes.js';
import { ANY, type ElementType, EMPTY, membersOf, partsOf, star, TEXT, type Type, unfold } from '../automata/type.js';
import { printName, printNames, type Vocabulary } from '../check/print/vocabulary.js';
import { NCNAME, NCNAMES } from '../datatypes/names.js';
import type { Schema } from '../schema/schema.js';
import { describeText } from '../text/describe.js';
import { ANY_STRING, literalsOf, NO_STRING, type TextSet } from '../text/text-set.js';
import { type Layout, type List, render, WIDTH } from './layout.js';

const list = (separator: List['separator'], parts: readonly Layout[]): Layout =>
  parts.length === 1 ? parts[0] : { open: '', parts, separator, close: '' };

const isBare = (layout: Layout): layout is List => typeof layout !== 'string' && layout.open === '';

function within(open: string, layout: Layout, close: string): List {
  return isBare(layout) ? { ...layout, open, close } : { open, parts: [layout], separator: ', ', close };
}

const grouped = (layout: Layout): Layout => (isBare(layout) ? within('(', layout, ')') : layout);

function postfix(layout: Layout, mark: string): Layout {
  const operand = grouped(layout);
  return typeof operand === 'string' ? operand + mark : { ...operand, close: operand.close + mark };
}

function strings(set: TextSet, any: string): Layout {
  if (set === ANY_STRING) return any;
  const literals = literalsOf(set)?.map((text) => JSON.stringify(text));
  if (literals?.length) return list(' | ', literals);
  const text = describeText(set);
  return / [|&\\] /.test(text) ? { open: '', parts: [text], separator: ' | ', close: '' } : text;
}

function isElement(type: Type): boolean {
  const variants = membersOf(unfold(type));
  return variants.every((variant) => variant.kind === 'element');
}

class Lister {
  /** The elements being printed, since one without a name of its own may hold itself. */
  private readonly open = new Set<Type>();

  /** The names to declare. It grows by those that are used and stand for content, rather than for one element. */
  readonly parts = new Set<string>();

  constructor(private readonly vocabulary: Vocabulary) {}

  type(type: Type): Layout {
    switch (type.kind) {
      case 'none':
        return 'None';
      case 'empty':
        return '()';
      case 'hole':
        return 'Hole';
      case 'text':
        return strings(type.strings, 'Text');
      case 'deferred':
        if (type.name === undefined) return this.type(type.target);
        if (!isElement(type)) this.parts.add(type.name);
        return type.name;
      case 'element':
        return this.element(type);
      case 'seq':
        return list(', ', this.factors(type));
      case 'interleave':
        return within('in any order(', list(', ', this.operands(type.members)), ')');
      case 'repeat': {
        if (type === star(TEXT)) return 'String';
        const { body, min, max } = type;
        return postfix(this.type(body), max === Infinity ? (['*', '+'][min] ?? `{${min},}`) : `{${min},${max}}`);
      }
      case 'alt': {
        const solid = type.members.filter((member) => member !== EMPTY).map((member) => this.type(member));
        const parts = solid.flatMap((part) =>
          isBare(part) && part.separator === ' | ' ? part.parts : [grouped(part)],
        );
        const union = list(' | ', parts.every((part) => typeof part === 'string') ? sorted(parts) : parts);
        if (solid.length === type.members.length) return union;
        return union === 'Text' ? 'String' : postfix(union, '?');
      }
    }
  }

  private operands(types: readonly Type[]): Layout[] {
    return types.map((type) => grouped(this.type(type)));
  }

  private factors(type: Type): Layout[] {
    return this.operands(partsOf(type));
  }

  private element(type: ElementType): Layout {
    const hasDefault = [...this.vocabulary.prefixes].some(([uri, prefix]) => uri !== '' && prefix === '');
    const label = (hasDefault && type.names.only?.uri === '' ? '{}' : '') + printNames(type.names, this.vocabulary);
    if (this.open.has(type)) return `${label}[…]`;
    this.open.add(type);
    const { fields, wildcards } = type.attributes;
    const attributes = [...fields]
      .filter(([, { hint, values }]) => !hint && values !== NO_STRING)
      .sort(([, a], [, b]) => Number(a.optional) - Number(b.optional))
      .map(([name, field]) => attribute(printName(name, this.vocabulary, true), field));
    if (wildcards.length > 0) attributes.push('@..');
    const content = type.content === EMPTY ? undefined : type.content === ANY ? 'Any' : this.type(type.content);
    this.open.delete(type);
    if (attributes.length === 0) return content ? within(`${label}[`, content, ']') : `${label}[]`;
    const rest = content && (isBare(content) && content.separator === ', ' ? content : grouped(content));
    return {
      open: `${label}[`,
      parts: [list(', ', attributes), ...(rest ? [rest] : [])],
      separator: ', ',
      close: ']',
      tall: true,
    };
  }
}

function sorted(names: readonly string[]): string[] {
  const isReference = (name: string): boolean => name !== 'Text' && !name.startsWith('"');
  return [...new Set([...names.filter((name) => !isReference(name)), ...names.filter(isReference).sort()])];
}

function attribute(name: string, { values, optional, role }: Field): Layout {
  const isPlain = role && (values === NCNAME || values === NCNAMES);
  return within(`@${name}[`, isPlain ? `xs:${role}` : strings(values, 'String'), optional ? ']?' : ']');
}

/** The notation cannot say what an absent attribute defaults to. */
function remarks(type: Type, vocabulary: Vocabulary): string[] {
  const fields = type.kind === 'element' ? [...type.attributes.fields] : [];
  const said = fields.flatMap(([name, { fallback }]) =>
    fallback === undefined ? [] : `@${printName(name, vocabulary, true)} defaults to ${JSON.stringify(fallback)}`,
  );
  return said.length === 0 ? [] : [`# ${render(list(', ', said), '# ', 2)}`];
}

function declare(name: string, type: Type, lister: Lister, vocabulary: Vocabulary): string {
  let body = type;
  while (body.kind === 'deferred' && (body.name ?? name) === name) body = body.target;
  const [head, layout] = [`type ${name} = `, lister.type(body)];
  const text = render(layout, isBare(layout) ? '  ' : '', head.length);
  const isBelow = isBare(layout) && head.length + text.length >= WIDTH;
  return [...remarks(body, vocabulary), isBelow ? `${head.trimEnd()}\n  ${text}` : head + text].join('\n');
}

/** One type and the content models that it names or, without a name, the roots and every type. */
export function listTypes(schema: Schema, only: string | undefined): string {
  const vocabulary = { prefixes: schema.prefixes };
  const lister = new Lister(vocabulary);
  for (const name of only === undefined ? schema.names() : [only]) lister.parts.add(name);
  const hasRoots = only === undefined && schema.language !== 'dtd';
  const roots = hasRoots ? [`# A document is: ${render(lister.type(schema.root), '# ', 17)}`] : [];
  const declarations: string[] = [];
  for (const name of lister.parts) {
    const type = schema.lookup(name);
    if (type) declarations.push(declare(name, type, lister, vocabulary));
  }
  const isUsed = (prefix: string): boolean => prefix === '' || declarations.some((text) => text.includes(`${prefix}:`));
  const namespaces = [...schema.prefixes]
    .filter(([uri, prefix]) => uri !== '' && prefix !== 'xml' && isUsed(prefix))
    .map(([uri, prefix]) => `namespace ${prefix && `${prefix} `}= ${JSON.stringify(uri)}`);
  return `${[namespaces.join('\n'), ...roots, ...declarations].filter((block) => block !== '').join('\n\n')}\n`;
}
