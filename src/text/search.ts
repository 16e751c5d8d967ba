/**
 * Searches a text for a regular expression with Pike's machine: all ways to match advance together, in order of
 * preference. A search gives the match that backtracking would, in time linear in the text.
 */
import { startOf, type TextState } from './automaton.js';
import { parsePattern, type Regex, RegexError } from './regex-syntax.js';

/** Counted repetition is unrolled, up to this many instructions. */
const MOST_INSTRUCTIONS = 20_000;

type Instruction =
  | { readonly kind: 'character'; readonly test: TextState; readonly next: number }
  /** Prefers `next`. */
  | { readonly kind: 'fork'; readonly next: number; readonly other: number }
  | { readonly kind: 'mark'; readonly slot: number; readonly next: number }
  | { readonly kind: 'start' | 'end'; readonly next: number }
  | { readonly kind: 'accept' };

/** Where the match begins and ends, then the same for each group; -1 for a group that took no part. */
export type Match = readonly number[];

interface Thread {
  readonly at: number;
  readonly marks: Match;
}

export class Searcher {
  /** The number of capturing groups. */
  groups = 0;
  private readonly code: Instruction[] = [{ kind: 'accept' }];
  private readonly entry: number;
  /** For each instruction, the last step in which a thread came by. */
  private readonly visited: Float64Array;
  private step = 0;

  /** Throws a `RegexError` if the pattern is not one. */
  constructor(pattern: string) {
    this.entry = this.compile({ kind: 'group', number: 0, body: parsePattern(pattern, true) }, 0);
    this.visited = new Float64Array(this.code.length);
  }

  private add(instruction: Instruction): number {
    if (this.code.length >= MOST_INSTRUCTIONS) throw new RegexError('the counts in this pattern are too large', 0);
    return this.code.push(instruction) - 1;
  }

  /** The address of code that matches `regex` and goes on at `next`. */
  private compile(regex: Regex, next: number): number {
    switch (regex.kind) {
      case 'character':
        return this.add({ kind: 'character', test: startOf(regex.set), next });
      case 'sequence':
        return regex.parts.reduceRight((rest, part) => this.compile(part, rest), next);
      case 'choice':
        return regex.parts
          .map((part) => this.compile(part, next))
          .reduceRight((other, first) => this.add({ kind: 'fork', next: first, other }));
      case 'group': {
        this.groups = Math.max(this.groups, regex.number);
        const end = this.add({ kind: 'mark', slot: 2 * regex.number + 1, next });
        return this.add({ kind: 'mark', slot: 2 * regex.number, next: this.compile(regex.body, end) });
      }
      case 'repeat':
        return this.repeat(regex, next);
      default:
        return this.add({ kind: regex.kind, next });
    }
  }

  private repeat({ body, min, max, lazy }: Regex & { kind: 'repeat' }, exit: number): number {
    const fork = (again: number): Instruction =>
      lazy ? { kind: 'fork', next: exit, other: again } : { kind: 'fork', next: again, other: exit };
    let entry = exit;
    if (max === Infinity) {
      entry = this.add(fork(exit));
      this.code[entry] = fork(this.compile(body, entry));
    } else for (let n = min; n < max; n++) entry = this.add(fork(this.compile(body, entry)));
    for (let n = 0; n < Math.min(min, MOST_INSTRUCTIONS); n++) entry = this.compile(body, entry);
    return entry;
  }

  /** The first match that begins at or after `from`. */
  find(text: string, from: number): Match | undefined {
    const fresh: Thread = { at: this.entry, marks: new Array<number>(2 * this.groups + 2).fill(-1) };
    let found: Match | undefined;
    let threads: Thread[] = [];
    for (let offset = from; offset <= text.length && (threads.length > 0 || !found); ) {
      const code = text.codePointAt(offset);
      const pending = (found ? threads : [...threads, fresh]).reverse();
      threads = [];
      this.step++;
      for (let thread = pending.pop(); thread; thread = pending.pop()) {
        const { at, marks } = thread;
        if (this.visited[at] === this.step) continue;
        this.visited[at] = this.step;
        const instruction = this.code[at];
        if (instruction.kind === 'accept') {
          // The threads that are still pending are less preferred.
          found = marks;
          break;
        }
        const { next } = instruction;
        if (instruction.kind === 'character') {
          if (code !== undefined && instruction.test.after(code).accepting) threads.push({ at: next, marks });
        } else if (instruction.kind === 'fork') pending.push({ at: instruction.other, marks }, { at: next, marks });
        else if (instruction.kind === 'mark') pending.push({ at: next, marks: marks.with(instruction.slot, offset) });
        else if (offset === (instruction.kind === 'start' ? 0 : text.length)) pending.push({ at: next, marks });
      }
      offset = afterCharacter(text, offset);
    }
    return found;
  }
}

export function afterCharacter(text: string, offset: number): number {
  return offset + ((text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1);
}
