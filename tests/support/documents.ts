/** Reads documents from memory, and turns trees and errors into data that tests can compare. */
import { type Diagnostic, PleachError } from '../../src/base/diagnostic.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { renderDiagnostic } from '../../src/base/render.js';
import type { ReadOptions } from '../../src/xml/options.js';
import type { Reader } from '../../src/xml/reader.js';
import type { Tree } from '../../src/xml/tree.js';

export type Content = string | Uint8Array;

export const bytesOf = (content: Content) => (typeof content === 'string' ? Buffer.from(content) : content);

export function withFiles(files: Record<string, Content>): ReadOptions {
  return { resolver: { read: (location) => (Object.hasOwn(files, location) ? bytesOf(files[location]) : undefined) } };
}

/** A limit on text that is below the kernel's window leaves all the work to the plain scanner. */
export const WITHOUT_KERNEL = { ...DEFAULT_LIMITS, text: 65_000 };

/** Pushes the content in chunks whose sizes go round `sizes`. */
export function feed(
  reader: Reader,
  content: Content,
  sizes: readonly number[] = [Infinity],
  between = () => {},
): Tree {
  const bytes = bytesOf(content);
  for (let offset = 0, i = 0; offset < bytes.length; i++) {
    const chunk = Uint8Array.from(bytes.subarray(offset, offset + sizes[i % sizes.length]));
    reader.push(chunk);
    offset += chunk.length;
    // A caller may use its buffer again.
    chunk.fill(0);
    between();
  }
  return reader.end();
}

export function diagnosticsOf(work: () => unknown): readonly Diagnostic[] {
  try {
    work();
    return [];
  } catch (error) {
    if (error instanceof PleachError) return error.diagnostics;
    throw error;
  }
}

export const rendered = (work: () => unknown) =>
  diagnosticsOf(work)
    .map((diagnostic) => renderDiagnostic(diagnostic))
    .join('');

export const brief = ({ file, line, column, message }: Diagnostic) => `${file}:${line}:${column}: ${message}`;

export function copyOf(tree: Tree, keepEntities: boolean, start = 0, end = tree.length): string {
  const parts: Uint8Array[] = [];
  const sink = {
    write: (bytes: Uint8Array, from: number, to: number) => parts.push(bytes.slice(from, to)),
    writeText: (text: string) => parts.push(Buffer.from(text)),
  };
  tree.copy(start, end, sink, keepEntities);
  return Buffer.concat(parts).toString();
}

/** What patterns see, as in `a[@n="1", "text", b[]]`. */
export function outline(tree: Tree, row = 0): string {
  const show = ({ uri, local }: { uri: string; local: string }) => (uri ? `{${uri}}${local}` : local);
  const items = tree.attributes(row).map(({ name, value }) => `@${show(name)}=${JSON.stringify(value)}`);
  let gap = tree.contentStart(row);
  for (let child = row + 1; child < tree.after(row); child = tree.after(child)) {
    if (tree.textBefore(child)) items.push(JSON.stringify(tree.textOf(row, gap, tree.start(child))));
    items.push(outline(tree, child));
    gap = tree.end(child);
  }
  if (tree.textAtEnd(row)) items.push(JSON.stringify(tree.textOf(row, gap, tree.contentEnd(row))));
  return `${show(tree.name(row))}[${items.join(', ')}]`;
}
