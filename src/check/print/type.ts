/** Types in Pleach's notation, under the user's names, and never long: what does not fit becomes `…`. */
import type { Attributes } from '../../automata/attributes.js';
import { isInhabited } from '../../automata/emptiness.js';
import { alphabetOf } from '../../automata/traverse.js';
import {
  ANY_ONE,
  type ElementType,
  EMPTY,
  type Item,
  membersOf,
  partsOf,
  STRING,
  TEXT,
  type Type,
} from '../../automata/type.js';
import { describeText } from '../../text/describe.js';
import { ANY_STRING } from '../../text/text-set.js';
import { readable } from './readable.js';
import { abridge, printName, printNames, type Vocabulary } from './vocabulary.js';

/** How tightly a text binds: union, sequence, postfix. */
const [UNION, SEQUENCE, ATOM] = [0, 1, 2];

interface Printed {
  readonly text: string;
  readonly level: number;
}

const atom = (text: string): Printed => ({ text, level: ATOM });
const wrap = ({ text, level }: Printed, least: number): string => (level < least ? `(${text})` : text);

export function printType(type: Type, vocabulary: Vocabulary, width = 160): string {
  let text = '';
  for (let depth = 3; depth >= 0; depth--) {
    text = new Printer(vocabulary).type(type, depth).text;
    if (text.length <= width) return text;
  }
  return `${text.slice(0, width - 1)}…`;
}

class Printer {
  private readonly items = new Map<string, Printed>();

  constructor(private readonly vocabulary: Vocabulary) {}

  /** `depth` is how many levels of elements to spell out. */
  type(type: Type, depth: number): Printed {
    const term = readable(type, (item) => this.item(item, depth).text);
    if (term) return this.term(term, depth);
    const items = alphabetOf(type)
      .filter(isInhabited)
      .map((item) => this.item(item, 0).text);
    return { text: `a sequence of ${abridge([...new Set(items)]).join(', ')}`, level: UNION };
  }

  private term(type: Type, depth: number): Printed {
    const inner = (part: Type, least: number): string => wrap(this.term(part, depth), least);
    switch (type.kind) {
      case 'none':
        return atom('None');
      case 'empty':
        return atom('()');
      case 'deferred':
        return atom(this.vocabulary.callType?.(type) ?? type.name ?? '…');
      case 'seq':
        return {
          text: abridge(
            partsOf(type).map((part) => inner(part, SEQUENCE)),
            12,
          ).join(', '),
          level: SEQUENCE,
        };
      case 'interleave':
        return atom(`in any order(${abridge(type.members.map((member) => inner(member, ATOM))).join(', ')})`);
      case 'repeat': {
        const counts = type.max === Infinity ? (['*', '+'][type.min] ?? `{${type.min},}`) : `{${type.min},${type.max}}`;
        return atom(inner(type.body, ATOM) + counts);
      }
      case 'alt':
        return this.union(type, depth);
      default:
        return this.item(type, depth);
    }
  }

  private union(type: Type, depth: number): Printed {
    if (type === STRING) return atom('String');
    if (type === ANY_ONE) return atom('AnyOne');
    const members = membersOf(type);
    const solid = members.filter((member) => member !== EMPTY).map((member) => this.term(member, depth));
    const texts = [...new Set(solid.map(({ text }) => text))];
    const union = texts.length === 1 ? solid[0] : { text: abridge(texts).join(' | '), level: UNION };
    return solid.length < members.length ? atom(`${wrap(union, ATOM)}?`) : union;
  }

  private item(item: Item, depth: number): Printed {
    const key = `${item.id} ${depth}`;
    let printed = this.items.get(key);
    if (!printed) {
      if (item.kind === 'element') printed = atom(this.element(item, depth));
      else if (item.kind === 'hole') printed = atom('Hole');
      else {
        const text = item.strings === TEXT.strings ? 'Text' : describeText(item.strings);
        printed = { text, level: /^("(\\.|[^"])*"|\/.*\/|[\w:.-]+)$/.test(text) ? ATOM : UNION };
      }
      this.items.set(key, printed);
    }
    return printed;
  }

  private element(type: ElementType, depth: number): string {
    const called = this.vocabulary.callType?.(type);
    if (called) return called;
    const label = printNames(type.names, this.vocabulary);
    if (depth === 0) return `${label}[${type.content === EMPTY && type.attributes.fields.size === 0 ? '' : '…'}]`;
    const attributes = printAttributes(type.attributes, this.vocabulary);
    const content =
      type.content === EMPTY
        ? []
        : [wrap(this.type(type.content, depth - 1), attributes.length > 0 ? SEQUENCE : UNION)];
    return `${label}[${[...attributes, ...content].join(', ')}]`;
  }
}

export function printAttributes({ fields, wildcards }: Attributes, vocabulary: Vocabulary): string[] {
  const named = [...fields].map(
    ([name, { values, optional }]) =>
      `@${printName(name, vocabulary, true)}[${values === ANY_STRING ? 'String' : describeText(values)}]${optional ? '?' : ''}`,
  );
  return [...abridge(named, 6), ...(wildcards.length > 0 ? ['@..'] : [])];
}
