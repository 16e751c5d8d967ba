/** The XML declaration, the text declaration of an external entity, and the targets of other instructions. */
import { Flaw } from './flaw.js';

export const DECLARATION_START = /^<\?xml[ \t\r\n?]/;

const SETTING = /([ \t\r\n]*)([\w-]+)[ \t\r\n]*=[ \t\r\n]*(?:"([^"]*)"|'([^']*)')/y;
const VALUES: Readonly<Record<string, readonly [RegExp, string]>> = {
  version: [/^1\.[0-9]+$/, '"1.0"'],
  encoding: [/^[A-Za-z][\w.-]*$/, 'a name such as "UTF-8"'],
  standalone: [/^(?:yes|no)$/, '"yes" or "no"'],
};

interface XmlDeclaration {
  readonly standalone?: string;
  readonly length: number;
}

/** Reads the declaration with which `text` begins. Offsets in a flaw are those of `text`. */
export function parseDeclaration(text: string, of: 'document' | 'entity'): XmlDeclaration {
  const order = of === 'document' ? ['version', 'encoding', 'standalone'] : ['version', 'encoding'];
  const model = `write it as <?xml version="1.0" encoding="UTF-8"${of === 'document' ? ' standalone="no"' : ''}?>`;
  const settings: Record<string, string> = {};
  let next = 0;
  let offset = '<?xml'.length;
  for (SETTING.lastIndex = offset; ; offset = SETTING.lastIndex) {
    const match = SETTING.exec(text);
    if (!match) break;
    const [, space, name, double, single] = match;
    const flaw = (message: string): Flaw => new Flaw(message, model).at(offset + space.length);
    if (!order.includes(name)) throw flaw(`the XML declaration of this ${of} cannot have "${name}"`);
    if (order.indexOf(name) < next) throw flaw(`"${name}" is out of order in the XML declaration`);
    if (space === '') throw flaw(`a space is missing before "${name}"`);
    settings[name] = double ?? single;
    if (!VALUES[name][0].test(settings[name])) throw flaw(`"${name}" must be ${VALUES[name][1]}`);
    next = order.indexOf(name) + 1;
  }
  const close = /^[ \t\r\n]*\?>/.exec(text.slice(offset));
  if (!close) throw new Flaw('malformed XML declaration', model).at(offset);
  const required = of === 'document' ? 'version' : 'encoding';
  if (!settings[required]) throw new Flaw(`the XML declaration of this ${of} lacks "${required}"`, model).at(0);
  if (of === 'entity' && settings.version === '1.1')
    throw new Flaw('an XML 1.1 entity cannot be read as XML 1.0').at(0);
  return { ...settings, length: offset + close[0].length };
}

export const lateDeclaration = (): Flaw =>
  new Flaw(
    'the XML declaration must be the very first thing in the file',
    'remove what comes before it, even a blank line or a comment; if two documents were joined, split them',
  );

export function checkTarget(target: string): void {
  if (target === 'xml') throw lateDeclaration();
  if (target.toLowerCase() === 'xml') throw new Flaw(`"<?${target}" is reserved; the XML declaration begins "<?xml"`);
  if (target.includes(':')) throw new Flaw('the name of a processing instruction cannot hold ":"');
}

export const doubleHyphen = (): Flaw =>
  new Flaw('"--" is not allowed inside a comment', 'put a space between the hyphens');
