/** Writes a `Value` of std:json. Its type is what makes values and members alternate. */
import { nameOf } from '../../base/names.js';
import type { Sink } from '../../xml/sink.js';
import { formatNumber, parseNumber } from '../decimal.js';
import type { Element } from '../nodes.js';
import { EventWriter } from './event-writer.js';
import { lineAt } from './indent.js';
import type { Refusal } from './writer.js';

const KEY = nameOf('', 'key');

interface Level {
  /** The name of a value's element, or `member`. */
  readonly kind: string;
  readonly keys: Set<string> | undefined;
  children: number;
  text: string;
}

/** JSON has no plus sign, leading zero or bare point. */
function numeral(text: string): string {
  const [mantissa, exponent] = text.split(/e/i);
  const number = parseNumber(mantissa);
  return `${number && formatNumber(number)}${exponent ? `e${exponent}` : ''}`;
}

/** With `<` escaped before `/` and `!`, the text can stand in a `script` element. */
const quote = (text: string): string => JSON.stringify(text).replace(/<(?=[/!])/g, '\\u003c');

export class JsonWriter extends EventWriter {
  private readonly levels: Level[] = [];
  /** The number of open objects and arrays. */
  private depth = 0;

  constructor(
    private readonly sink: Sink,
    private readonly indent: boolean,
    private readonly refuse: Refusal,
  ) {
    super();
  }

  private get line(): string {
    return this.indent ? lineAt(this.depth) : '';
  }

  open(element: Element): void {
    const parent = this.levels.at(-1);
    const kind = parent?.keys ? 'member' : element.name.local;
    if (parent && parent.kind !== 'member') this.sink.writeText((parent.children > 0 ? ',' : '') + this.line);
    if (parent) parent.children++;
    if (parent?.keys) {
      const key = element.attribute(KEY) ?? element.name.local;
      if (parent.keys.has(key)) this.refuse(`an object has the key ${JSON.stringify(key)} twice`);
      parent.keys.add(key);
      this.sink.writeText(quote(key) + (this.indent ? ': ' : ':'));
    } else if (kind === 'object' || kind === 'array') {
      this.sink.writeText(kind === 'object' ? '{' : '[');
      this.depth++;
    }
    this.levels.push({ kind, keys: kind === 'object' ? new Set() : undefined, children: 0, text: '' });
  }

  protected text(text: string): void {
    this.levels[this.levels.length - 1].text += text;
  }

  close(): void {
    const level = this.levels.pop();
    if (level) this.sink.writeText(this.ending(level) + (this.levels.length === 0 ? '\n' : ''));
  }

  private ending({ kind, children, text }: Level): string {
    switch (kind) {
      case 'object':
      case 'array':
        this.depth--;
        return (children > 0 ? this.line : '') + (kind === 'object' ? '}' : ']');
      case 'number':
        return numeral(text);
      case 'boolean':
        return String(text === 'true' || text === '1');
      case 'null':
        return 'null';
      default:
        return children > 0 ? '' : quote(text);
    }
  }
}
