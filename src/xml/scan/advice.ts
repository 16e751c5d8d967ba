/** What to tell someone whose file is not XML at all. */
import { Flaw } from '../flaw.js';

export const HTML_CURE = 'if this file is HTML rather than XML, convert it first, for example with `tidy -asxml`';

const FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^[[{]/, 'it looks like JSON'],
  [
    /^PK[^ -\uFFFF]/,
    'it is a zip archive, as office documents and EPUB books are: unzip it and take the part that you need',
  ],
  [/^[^ -\uFFFF]\uFFFD/, 'it looks compressed: unpack it first'],
  [/^%PDF/, 'it is a PDF'],
  [/^&lt;/, 'its markup has been escaped once too often'],
  [/^\uFEFF|^ï»¿/, 'it has a stray byte-order mark here: remove that'],
];

/** `head` is the text that stands where the root element should. */
export function notXml(head: string): Flaw {
  const cause = FORMATS.find(([pattern]) => pattern.test(head))?.[1];
  if (cause) return new Flaw(`this file is not XML: ${cause}`);
  return new Flaw(
    'text is not allowed before the root element',
    'an XML document begins with "<": remove what comes before',
  );
}
