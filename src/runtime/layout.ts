/** What becomes of the layout around a clause. */
import type { Builder } from './builder.js';
import type { Hedge } from './hedge.js';
import { Layout, type Node } from './nodes.js';

const [TAB, LF, CR, SPACE] = [9, 10, 13, 32];

/** Where the last line break and the indentation after it begin; `end` if the bytes do not end so. */
export function indentStart(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start && (bytes[at - 1] === SPACE || bytes[at - 1] === TAB)) at--;
  const indented = at;
  if (at > start && bytes[at - 1] === LF) at--;
  if (at > start && bytes[at - 1] === CR) at--;
  return at === indented ? end : at;
}

const endsIndented = (node: Node | undefined): node is Layout =>
  node?.kind === 'layout' && indentStart(node.tree.bytes, node.start, node.end) < node.end;

function addUnindented(out: Builder, { tree, row, start, end }: Layout): void {
  const cut = indentStart(tree.bytes, start, end);
  if (cut > start) out.add(new Layout(tree, row, start, cut));
}

/**
 * Puts `result` in the place of the nodes `start` to `end`, after the untouched ones from `copied` on. A deleted element
 * takes its line along, and so do the tags of an unwrapped one. With `keepInner`, comments between the nodes stay.
 */
export function replaceRange(
  out: Builder,
  hedge: Hedge,
  copied: number,
  start: number,
  end: number,
  result: Hedge,
  keepInner: boolean,
): void {
  const lead = start > copied && start < end && hedge.at(start).kind !== 'text' ? hedge.at(start - 1) : undefined;
  const last = result.length > 1 ? result.at(result.length - 1) : undefined;
  const deleted = result.length === 0 || (result.count === 0 && endsIndented(result.at(result.length - 1)));
  const unwrapped = endsIndented(last) && endsIndented(result.at(0));
  const closeUp = (deleted || unwrapped) && endsIndented(lead);
  out.append(hedge, copied, closeUp ? start - 1 : start);
  if (closeUp) addUnindented(out, lead);

  const tail = closeUp && result.length > 0 ? result.at(result.length - 1) : undefined;
  out.append(result, 0, tail ? result.length - 1 : result.length);
  if (tail?.kind === 'layout') addUnindented(out, tail);

  if (!keepInner || end - start < 3) return;
  for (const node of hedge.slice(start, end).toArray())
    if (node.kind === 'layout' && hasMarkup(node)) addUnindented(out, node);
}

function hasMarkup({ tree, start, end }: Layout): boolean {
  for (let i = start; i < end; i++) if (tree.bytes[i] > SPACE) return true;
  return false;
}
