/** Lays bracketed lists out in lines: a list that does not fit is broken, and its short parts fill lines. */

export type Layout = string | List;

export interface List {
  readonly open: string;
  readonly parts: readonly Layout[];
  readonly separator: ', ' | ' | ';
  readonly close: string;
  /** When broken, it gives each part a line. */
  readonly tall?: boolean;
}

export const WIDTH = 100;
const STEP = '  ';

function flat(layout: Layout): string {
  return typeof layout === 'string'
    ? layout
    : layout.open + layout.parts.map(flat).join(layout.separator) + layout.close;
}

/** `used` columns of the first line are taken, and further lines begin with `indent`. */
export function render(layout: Layout, indent: string, used: number): string {
  const whole = flat(layout);
  if (typeof layout === 'string' || used + whole.length < WIDTH) return whole;
  const { open, parts, separator, close, tall } = layout;
  const inner = open ? indent + STEP : indent;
  const lines: string[] = [];
  let isFull = true;
  for (const [index, part] of parts.entries()) {
    const lead = index > 0 && separator === ' | ' ? '| ' : '';
    const trail = index < parts.length - 1 && separator === ', ' ? ',' : '';
    const text = lead + render(part, inner, inner.length + lead.length) + trail;
    const isBlock = tall === true || text.includes('\n');
    const last = lines.at(-1) ?? '';
    if (isFull || isBlock || inner.length + last.length + text.length >= WIDTH) lines.push(text);
    else lines[lines.length - 1] = `${last} ${text}`;
    isFull = isBlock;
  }
  const body = lines.join(`\n${inner}`);
  return open ? `${open}\n${inner}${body}\n${indent}${close}` : body;
}
