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
import { hasString } from '../../text/text-set.js';
import { DATA, type ElementPattern, HAS, type Pattern } from './pattern.js';
import { stringsOf } from './strings.js';
import { Variants } from './variants.js';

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
      const declaration: Declaration = { name: label, span, ...(refusesWhitespace(body) && { forbids: 'whitespace' }) };
      return altOf(
        this.variants
          .of(body)
          .map(({ fields, wildcards, demands, content }) =>
            element(names, attributes(fields, wildcards, demands), content, declaration),
          ),
      );
    });
  }
}

const isData = ({ has }: Pattern): boolean => (has & ~DATA) === 0;

function textOf(pattern: Pattern): Type {
  const { values, whitespace } = stringsOf(pattern);
  return textual(values, whitespace);
}

/** Whitespace is no layout where the empty string is data: `string ""` matches `<a/>` but not `<a> </a>`. */
function refusesWhitespace(body: Pattern): boolean {
  if (!(body.has & DATA) || body.has & (HAS.element | HAS.text)) return false;
  if (body.kind === 'group' || body.kind === 'interleave') return body.members.some(refusesWhitespace);
  if (body.kind === 'ref') return refusesWhitespace(body.body);
  if (!isData(body)) return false;
  const { values, whitespace } = stringsOf(body);
  return whitespace !== 'collapse' && hasString(values, '') && !hasString(values, ' ');
}
