import type { Sample } from '../../automata/witness.js';
import { spellText, spellValue } from '../../xml/references.js';
import { printName, type Vocabulary } from './vocabulary.js';

const LONGEST = 600;

/** A value as XML on one line, under the user's prefixes and without declarations for them. */
export function printSample(samples: readonly Sample[], vocabulary: Vocabulary): string {
  if (samples.length === 0) return '()';
  const [first] = samples;
  if (samples.length === 1 && first.kind === 'text') return JSON.stringify(first.value);
  let xml = '';
  const pending: (Sample | string)[] = samples.toReversed();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (xml.length > LONGEST) return `${xml}…`;
    if (typeof next === 'string') xml += next;
    else if (next.kind === 'element') {
      const name = printName(next.name, vocabulary);
      const attributes = next.attributes.map(
        (attribute) => ` ${printName(attribute.name, vocabulary, true)}="${spellValue(attribute.value)}"`,
      );
      xml += `<${name}${attributes.join('')}${next.children.length > 0 ? '>' : '/>'}`;
      if (next.children.length > 0) pending.push(`</${name}>`, ...next.children.slice(0, LONGEST).reverse());
    } else xml += next.kind === 'text' ? spellText(next.value) : '□';
  }
  return xml;
}
