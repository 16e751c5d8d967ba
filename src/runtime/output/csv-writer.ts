/** Writes a `Table` of std:csv as RFC 4180 has it. */
import type { Sink } from '../../xml/sink.js';
import { EventWriter } from './event-writer.js';

const [ROW, CELL] = [2, 3];
/** Spreadsheets read a cell that begins so as a formula, in some locales with the full-width signs too. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** Any usual separator is quoted, since a spreadsheet may guess another than ours. */
const SPECIAL = /[",;\t\r\n]/;

export class CsvWriter extends EventWriter {
  private depth = 0;
  private cells: string[] = [];
  private cell = '';

  constructor(
    private readonly sink: Sink,
    private readonly separator: string,
    private readonly newline: string,
  ) {
    super();
  }

  open(): void {
    this.depth++;
  }

  protected text(text: string): void {
    this.cell += text;
  }

  close(): void {
    if (this.depth === CELL) {
      this.cells.push(this.spell(this.cell));
      this.cell = '';
    } else if (this.depth === ROW) {
      // Readers skip an empty line.
      this.sink.writeText((this.cells.join(this.separator) || '""') + this.newline);
      this.cells = [];
    }
    this.depth--;
  }

  private spell(cell: string): string {
    const inert = FORMULA.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell;
    return SPECIAL.test(inert) || inert.includes(this.separator) ? `"${inert.replaceAll('"', '""')}"` : inert;
  }
}
