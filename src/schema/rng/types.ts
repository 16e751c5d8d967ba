/** Simplified patterns as types. An element is translated when a question first reaches it. */
import { attributes } from '../../automata/attributes.js';
import type { Declaration } from '../../automata/declaration.js';
import {
  altOf,
  deferred,
  EMPTY,
  element,
  interleave,
  NONE,
  plus,
  seqOf,
  star,
  TEXT,
  type Type,
  textual,
} from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import { ANY_STRING, hasString } from '../../text/text-set.js';
import type { XsdDeclaration } from '../../validate/xsd-rules.js';
import { DATA, type ElementPattern, type Pattern, partsOf } from './pattern.js';
import { type Strings, stringsOf } from './strings.js';
import { type Variant, Variants } from './variants.js';

export class Translation {
  private readonly types = new Map<Pattern, Type>();
  private readonly elements = new Map<Pattern, Type>();
  private readonly variants: Variants;

  constructor(states: number) {
    this.variants = new Variants(this.typeOf, states);
  }

  /** The pattern must have no attributes outside its elements. */
  readonly typeOf = (pattern: Pattern): Type => cached(this.types, pattern, () => this.translate(pattern));

  private translate(pattern: Pattern): Type {
    switch (pattern.kind) {
      case 'empty':
        return EMPTY;
      case 'text':
        return star(TEXT);
      case 'notAllowed':
      case 'attribute':
        return NONE;
      case 'data':
      case 'value':
      case 'list':
        return textOf(pattern);
      case 'choice': {
        if (isData(pattern)) return textOf(pattern);
        const [first, second, ...others] = pattern.members;
        const isStar = first.kind === 'oneOrMore' && second.kind === 'empty' && others.length === 0;
        return isStar ? star(this.typeOf(first.body)) : altOf(pattern.members.map(this.typeOf));
      }
      case 'group':
        return seqOf(pattern.members.map(this.typeOf));
      case 'interleave':
        return interleave(pattern.members.map(this.typeOf));
      case 'oneOrMore':
        return plus(this.typeOf(pattern.body));
      case 'element':
        return deferred(() => this.variantsOf(pattern));
      case 'ref': {
        const { body, name, span } = pattern;
        return deferred(() => (body.kind === 'element' ? this.variantsOf(body) : this.typeOf(body)), name, span);
      }
    }
  }

  private variantsOf(pattern: ElementPattern): Type {
    return cached(this.elements, pattern, () => {
      const { names, label, span, body } = pattern;
      const data = soleData(body);
      const plain: Declaration = {
        name: label,
        span,
        forbids: forbiddenLayout(body, data),
      };
      const typeOf = ({ fields, wildcards, demands, content }: Variant): Type => {
        const record = [...fields].map(([name, { qnames, ...field }]) => [name, field] as const);
        return element(names, attributes(record, wildcards, demands), content, withQNames(plain, data, fields));
      };
      return altOf(
        this.variants
          .of(body)
          .toSorted((a, b) => demandsOf(a) - demandsOf(b))
          .map(typeOf),
      );
    });
  }
}

/** The plainest variant comes first, where people and examples find it. */
const demandsOf = ({ fields }: Variant): number => [...fields.values()].filter(({ optional }) => !optional).length;

const isData = ({ has }: Pattern): boolean => (has & ~DATA) === 0;

function textOf(pattern: Pattern): Type {
  const { values, whitespace } = stringsOf(pattern);
  return textual(values, whitespace);
}

/** The data that is the whole content of an element, whatever its attributes. */
function soleData(body: Pattern): Strings | undefined {
  if (!(body.has & DATA)) return undefined;
  if (isData(body)) return stringsOf(body);
  const part = body.kind === 'choice' ? undefined : partsOf(body).find(({ has }) => has & DATA);
  return part && soleData(part);
}

/** Whitespace is no layout where the empty string is data: `string ""` matches `<a/>` but not `<a> </a>`. */
function refusesWhitespace({ values, whitespace }: Strings): boolean {
  return whitespace !== 'collapse' && values !== ANY_STRING && hasString(values, '');
}

function forbiddenLayout(body: Pattern, data: Strings | undefined): Declaration['forbids'] {
  if (data) return refusesWhitespace(data) ? 'whitespace' : undefined;
  return body.has & DATA && !mayBeBlank(body) ? 'blank' : undefined;
}

/** Whether content of only whitespace can count as none. */
function mayBeBlank(pattern: Pattern): boolean {
  if (pattern.kind === 'element' || pattern.kind === 'notAllowed') return false;
  if (pattern.kind === 'attribute' || pattern.nullable) return true;
  if (pattern.has & DATA && isData(pattern)) {
    const strings = stringsOf(pattern);
    return hasString(strings.values, '') && !refusesWhitespace(strings);
  }
  return pattern.kind === 'choice' ? pattern.members.some(mayBeBlank) : partsOf(pattern).every(mayBeBlank);
}

/** QNames are checked against the prefixes in scope just as for XML Schema. */
function withQNames(
  plain: Declaration,
  data: Strings | undefined,
  fields: Variant['fields'],
): Declaration | XsdDeclaration {
  const datatypes = new Map([...fields].flatMap(([name, { qnames }]) => (qnames ? [[name, qnames] as const] : [])));
  if (!data?.qnames && datatypes.size === 0) return plain;
  return { ...plain, xsd: { value: data?.qnames, attributes: datatypes, constraints: [] } };
}
