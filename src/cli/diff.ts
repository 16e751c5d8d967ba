/**
 * Unified diffs of large files. Myers' algorithm takes time quadratic in the number of changes, and an edit may make
 * a million, so it is given only a window of lines at each difference. That is linear, and minimal for local changes.
 */
import { diffArrays } from 'diff';

const CONTEXT = 3;
const WINDOW = 64;
const LARGEST_WINDOW = 4096;

/** Lines `from` to `to` of the old text became lines `newFrom` to `newTo` of the new. */
interface Change {
  readonly from: number;
  readonly to: number;
  readonly newFrom: number;
  readonly newTo: number;
}

/** The changes from a point of difference up to the last shared line in the first half of a window, where it is sure. */
function changesAt(old: readonly string[], fresh: readonly string[], from: number, newFrom: number): Change[] {
  for (let size = WINDOW; ; size *= 4) {
    const ours = old.slice(from, from + size);
    const theirs = fresh.slice(newFrom, newFrom + size);
    const known = new Set(ours);
    const parts = theirs.some((line) => known.has(line)) ? diffArrays(ours, theirs) : [];
    const shared = parts.reduce((sum, part) => sum + (part.added || part.removed ? 0 : part.count), 0);
    const isWhole = ours.length < size && theirs.length < size;
    if (shared < size / 4 && !isWhole && size < LARGEST_WINDOW) continue;
    const changes: Change[] = [];
    let start = { from, newFrom };
    let [to, newTo] = [from, newFrom];
    for (const { added, removed, count } of parts) {
      if (!added && !removed && (to > start.from || newTo > start.newFrom)) changes.push({ ...start, to, newTo });
      if (!added) to += count;
      if (!removed) newTo += count;
      if (added || removed) continue;
      start = { from: to, newFrom: newTo };
      if (Math.max(to - from, newTo - newFrom) > size / 2) break;
    }
    return changes.length > 0 ? changes : [{ from, to: from + ours.length, newFrom, newTo: newFrom + theirs.length }];
  }
}

/** Runs of changes whose contexts touch. */
function* hunksOf(old: readonly string[], fresh: readonly string[]): Generator<Change[]> {
  let hunk: Change[] = [];
  for (let from = 0, newFrom = 0; from < old.length || newFrom < fresh.length; ) {
    if (old[from] === fresh[newFrom]) {
      from++;
      newFrom++;
      continue;
    }
    for (const change of changesAt(old, fresh, from, newFrom)) {
      if (change.from - (hunk.at(-1)?.to ?? change.from) > 2 * CONTEXT) {
        yield hunk;
        hunk = [];
      }
      hunk.push(change);
      [from, newFrom] = [change.to, change.newTo];
    }
  }
  if (hunk.length > 0) yield hunk;
}

function range(start: number, end: number): string {
  return end - start === 1 ? `${end}` : `${end > start ? start + 1 : start},${end - start}`;
}

function marked(mark: string, lines: readonly string[]): string {
  return lines.map((line) => `${mark}${line}${line.endsWith('\n') ? '' : '\n\\ No newline at end of file\n'}`).join('');
}

/** The text of each hunk. The caller adds the two lines that name the files. */
export function* unifiedDiff(before: string, after: string): Generator<string> {
  const [old, fresh] = [before, after].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  for (const hunk of hunksOf(old, fresh)) {
    const [first, last] = [hunk[0], hunk[hunk.length - 1]];
    const lead = Math.min(CONTEXT, first.from);
    const tail = Math.min(CONTEXT, old.length - last.to);
    let text = `@@ -${range(first.from - lead, last.to + tail)} +${range(first.newFrom - lead, last.newTo + tail)} @@\n`;
    let line = first.from - lead;
    for (const { from, to, newFrom, newTo } of hunk) {
      text += marked(' ', old.slice(line, from));
      text += marked('-', old.slice(from, to));
      text += marked('+', fresh.slice(newFrom, newTo));
      line = to;
    }
    yield text + marked(' ', old.slice(line, line + tail));
  }
}
