/** XML Schema's three ways to treat whitespace in a value. */
export type Whitespace = 'preserve' | 'replace' | 'collapse';

const UNCOLLAPSED = /[\t\n\r]|^ | $| {2}/;

export function normalize(text: string, whitespace: Whitespace): string {
  if (whitespace === 'preserve' || !UNCOLLAPSED.test(text)) return text;
  if (whitespace === 'replace') return text.replace(/[\t\n\r]/g, ' ');
  return text.replace(/[\t\n\r ]+/g, ' ').replace(/^ | $/g, '');
}

export function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}
