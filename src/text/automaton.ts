/** The deterministic automaton of a regular set. Its states are derivatives, built when a character asks for them. */
import { cached } from '../base/memo.js';
import { inRanges } from './ranges.js';
import {
  ANY_STRING,
  and,
  concat,
  EMPTY_STRING,
  finite,
  NO_STRING,
  not,
  or,
  type Phase,
  repeatText,
  spaced,
  type TextSet,
} from './terms.js';
import { isSpace } from './whitespace.js';

const SPACE = 32;

/** What may follow the character in a member of the set. */
function derive(set: TextSet, code: number): TextSet {
  const after = (operand: TextSet): TextSet => derive(operand, code);
  switch (set.kind) {
    case 'finite': {
      const head = String.fromCodePoint(code);
      const tails = [...set.strings].filter((text) => text.startsWith(head)).map((text) => text.slice(head.length));
      return tails.length > 0 ? finite(tails) : NO_STRING;
    }
    case 'chars':
      return inRanges(set.ranges, code) ? EMPTY_STRING : NO_STRING;
    case 'category':
      return set.pattern.test(String.fromCodePoint(code)) ? EMPTY_STRING : NO_STRING;
    case 'concat': {
      const ways: TextSet[] = [];
      let rest: TextSet = set;
      for (; rest.kind === 'concat'; rest = rest.rest) {
        ways.push(concat(after(rest.first), rest.rest));
        if (!rest.first.nullable) return or(ways);
      }
      return or([...ways, after(rest)]);
    }
    case 'repeat':
      return concat(after(set.body), repeatText(set.body, Math.max(0, set.min - 1), set.max - 1));
    case 'or':
      return or(set.members.map(after));
    case 'and':
      return and(set.members.map(after));
    case 'not':
      return not(after(set.body));
    case 'spaced':
      return deriveSpaced(set.body, set.phase, code);
    case 'test':
      throw new Error('a predicate has no automaton');
  }
}

/** A run of whitespace counts as one space, and only once a word follows it. */
function deriveSpaced(body: TextSet, phase: Phase, code: number): TextSet {
  if (phase === 'replace') return spaced(derive(body, isSpace(code) ? SPACE : code), phase);
  if (isSpace(code)) return spaced(body, phase === 'collapse' ? phase : 'gap');
  return spaced(derive(phase === 'gap' ? derive(body, SPACE) : body, code), 'word');
}

export class TextState {
  readonly accepting: boolean;
  /** No further character changes `accepting`. */
  readonly settled: boolean;
  private readonly ascii: (TextState | undefined)[] = [];
  private others: Map<number, TextState> | undefined = undefined;

  constructor(private readonly set: TextSet) {
    this.accepting = set.nullable;
    this.settled = set === NO_STRING || set === ANY_STRING;
  }

  after(code: number): TextState {
    return (code < 128 ? this.ascii[code] : this.others?.get(code)) ?? this.explore(code);
  }

  private explore(code: number): TextState {
    const next = startOf(derive(this.set, code));
    if (code < 128) this.ascii[code] = next;
    else this.others = (this.others ?? new Map()).set(code, next);
    return next;
  }
}

const states = new Map<TextSet, TextState>();

export function startOf(set: TextSet): TextState {
  return cached(states, set, () => new TextState(set));
}
