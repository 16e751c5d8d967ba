import type { Place } from '../../base/diagnostic.js';

/** A place counts lines and characters; editors count UTF-16 units. A place without an end is one character long. */
export function extentOf(text: string, place: Place): { readonly start: number; readonly end: number } {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (found) => found.index + found[0].length)];
  const offsetOf = (line: number, column: number): number => {
    const start = starts[line - 1] ?? text.length;
    return start + [...text.slice(start, starts[line])].slice(0, column - 1).join('').length;
  };
  if (place.line === 0) return { start: 0, end: 0 };
  const { line, column, endLine = line, endColumn = column + 1 } = place;
  return { start: offsetOf(line, column), end: offsetOf(endLine, endColumn) };
}
