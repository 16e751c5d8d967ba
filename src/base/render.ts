/** Diagnostics as a terminal shows them: the place and message, the source line with the span marked, the notes. */
import type { Diagnostic, Place } from './diagnostic.js';

const STYLES = { bold: '1', error: '1;31', warning: '1;33', frame: '34', note: '1;36' } as const;
type Paint = (style: keyof typeof STYLES, text: string) => string;

/** How many characters of a long line are shown, and how many of those may come before the span. */
const WINDOW = 110;
const LEAD = 50;

const WIDE_RANGES = [
  [0x1100, 0x115f],
  [0x2e80, 0x303e],
  [0x3041, 0xa4cf],
  [0xac00, 0xd7a3],
  [0xf900, 0xfaff],
  [0xfe30, 0xfe6f],
  [0xff01, 0xff60],
  [0xffe0, 0xffe6],
  [0x20000, 0x3fffd],
];

function cellsOf(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x300) return 1;
  if (/[\p{Mn}\p{Me}\p{Cf}]/u.test(character)) return 0;
  const isWide = WIDE_RANGES.some(([low, high]) => low <= code && code <= high);
  return isWide || /\p{Emoji_Presentation}/u.test(character) ? 2 : 1;
}

function widthOf(text: string): number {
  return [...text].reduce((sum, character) => sum + cellsOf(character), 0);
}

/** Text from a document must not be able to drive the terminal, so control characters become their pictures. */
export function printable(text: string): string {
  return text.replace(/[^\t\n -~\xA0-\u2029\u202F-\u2065\u206A-\uFFFF]/g, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : '\uFFFD';
  });
}

function excerptLines(diagnostic: Diagnostic, paint: Paint): string[] {
  const { excerpt, excerptColumn = 1, line, column, endLine = line, endColumn = column + 1 } = diagnostic;
  if (!excerpt?.trim()) return [];
  const characters = [...printable(excerpt)];
  const start = Math.max(0, column - excerptColumn);
  const end = endLine > line ? characters.length : Math.max(start, endColumn - excerptColumn);
  const from = Math.max(0, Math.min(start - LEAD, characters.length - WINDOW));
  const to = from + WINDOW;
  const piece = (low: number, high: number): string => characters.slice(low, high).join('').replaceAll('\t', '    ');
  const before = (from > 0 || excerptColumn > 1 ? '…' : '') + piece(from, start);
  const shown = before + piece(start, to) + (to < characters.length ? '…' : '');
  const marks = '^'.repeat(Math.max(1, widthOf(piece(start, Math.min(end, to)))));
  return [
    `${paint('frame', `  ${line} |`)} ${shown.trimEnd()}`,
    `${paint('frame', `  ${' '.repeat(`${line}`.length)} |`)} ${' '.repeat(widthOf(before))}${paint(diagnostic.severity, marks)}`,
  ];
}

/** `file:line:column`, or the file alone for a fault of the whole of it. */
export function renderPlace({ file, line, column }: Place): string {
  return printable(line > 0 ? `${file}:${line}:${column}` : file);
}

/** The text ends with a line break. With `color` it holds ANSI escapes. */
export function renderDiagnostic(diagnostic: Diagnostic, options: { readonly color?: boolean } = {}): string {
  const paint: Paint = (style, text) => (options.color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const { severity, message, notes = [] } = diagnostic;
  const place = paint('bold', `${renderPlace(diagnostic)}:`);
  const lines = [
    `${place} ${paint(severity, `${severity}:`)} ${paint('bold', printable(message))}`,
    ...excerptLines(diagnostic, paint),
    ...notes.map((note) => `  ${paint('note', 'note:')} ${printable(note).replace(/\n(?=.)/g, '\n        ')}`),
  ];
  return `${lines.join('\n')}\n`;
}
