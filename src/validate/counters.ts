/**
 * Counts long repetitions beside the automaton, where each count would be a new state that is kept for good.
 *
 * A long repetition is replaced by a stand-in that allows a few more rounds. After each element the rounds that it has
 * lost are taken from the real bounds, and it is wound up again, until so few are left that the real term can come back.
 */
import { countsPast } from '../automata/counts.js';
import { type State, stateOf } from '../automata/dfa.js';
import { altOf, deferred, membersOf, partsOf, repeat, seqOf, type Type } from '../automata/type.js';
import { cached } from '../base/memo.js';

/** Counts up to this are states, which the scanner's kernel can replay. */
const LONG = 2000;
/** One element takes one round, but recovery from a fault may take several. */
const ROUNDS = 8;

/** For each body, its stand-ins by the number of parts that follow, since a sequence may repeat one body twice. */
const standIns = new WeakMap<Type, Type[]>();
const bodies = new WeakMap<Type, Type>();

function standInFor(body: Type, following: number): Type {
  const known = cached(standIns, body, () => []);
  known[following] ??= deferred(() => body);
  bodies.set(known[following], body);
  return known[following];
}

const isCounted = (part: Type): boolean => (part.kind === 'repeat' && bodies.has(part.body)) || countsPast(part, LONG);

export function needsCounters({ types }: State): boolean {
  return types.length === 1 && membersOf(types[0]).some((member) => partsOf(member).some(isCounted));
}

/** The counts at one depth. A real term starts its count anew, so the next element there can use them again. */
export class Counters {
  /** The real bounds of each stand-in when it was last wound up. */
  private readonly bounds = new Map<Type, { readonly min: number; readonly max: number }>();

  /** A state that behaves as this one should over the next element. Alternatives cannot share a count, and get the real terms. */
  wind({ types: [type] }: State): State {
    const members = membersOf(type);
    const wound = members.map((member) =>
      seqOf(partsOf(member).map((part, i, all) => this.windPart(part, all.length - i, members.length === 1))),
    );
    return stateOf([altOf(wound)]);
  }

  private windPart(part: Type, following: number, alone: boolean): Type {
    if (part.kind !== 'repeat' || !isCounted(part)) return part;
    const body = bodies.get(part.body) ?? part.body;
    const before = this.bounds.get(part.body);
    const used = ROUNDS - part.max;
    const { min, max } = before ? { min: Math.max(0, before.min - used), max: before.max - used } : part;
    if (!alone || (max < Infinity ? max : min) <= ROUNDS) return repeat(body, min, max);
    const standIn = standInFor(body, following);
    this.bounds.set(standIn, { min, max });
    return repeat(standIn, Math.min(min, ROUNDS), ROUNDS);
  }
}
