import { expand, isNullable } from '../automata/expansion.js';
import { altOf, deferred, type Item, seq, TEXT, type Type } from '../automata/type.js';
import type { Name } from '../base/names.js';
import type { Action, Continuation } from './continuation.js';
import type { ElementFilter } from './filter.js';

export interface Step {
  readonly kind: 'step';
  readonly before: readonly Action[];
  /** What the item must be. */
  readonly item: Item;
  /** The part of `item` that comes from guards rather than from the filter itself. */
  readonly guard: Item | undefined;
  /** The filter to run inside the item. */
  readonly element: ElementFilter | undefined;
  readonly after: readonly Action[];
  readonly next: FilterState;
}

/** Consumes all that is left, which must be of type `rest`. Nothing is bound or changed within it. */
export interface Finish {
  readonly kind: 'finish';
  readonly before: readonly Action[];
  readonly rest: Type;
  readonly after: readonly Action[];
}

export type Move = Step | Finish;

const firstOf = (move: Move): Type => (move.kind === 'step' ? move.item : move.rest);

let stateCount = 0;

export class FilterState {
  readonly id = stateCount++;
  private knownMoves: readonly Move[] | undefined = undefined;
  private readonly byName: (readonly Move[] | undefined)[] = [];
  private onText: readonly Move[] | undefined = undefined;
  private onEnd: readonly Move[] | undefined = undefined;
  private knownDomain: Type | undefined = undefined;

  constructor(
    private readonly findMoves: (state: FilterState) => readonly Move[],
    readonly continuation: Continuation,
    /** What is left of the type of each guard in force, outermost first. */
    readonly guards: readonly Type[],
  ) {}

  get moves(): readonly Move[] {
    this.knownMoves ??= this.findMoves(this);
    return this.knownMoves;
  }

  /** The moves that might take an element of this name. */
  movesOnElement(name: Name): readonly Move[] {
    let moves = this.byName[name.id];
    if (!moves) {
      moves = this.moves.filter((move) => expand(firstOf(move)).named(name).length > 0);
      this.byName[name.id] = moves;
    }
    return moves;
  }

  get movesOnText(): readonly Move[] {
    this.onText ??= this.moves.filter((move) => expand(firstOf(move)).meeting(TEXT).length > 0);
    return this.onText;
  }

  get movesOnEnd(): readonly Move[] {
    this.onEnd ??= this.moves.filter((move) => isNullable(firstOf(move)));
    return this.onEnd;
  }

  /** The hedges that lead from here to the end. */
  get domain(): Type {
    const ofMove = (move: Move): Type => (move.kind === 'finish' ? move.rest : seq(move.item, move.next.domain));
    this.knownDomain ??=
      this.guards.length === 0 ? this.continuation.domain() : deferred(() => altOf(this.moves.map(ofMove)));
    return this.knownDomain;
  }

  /** Whether a clause has begun on this level and not yet ended. */
  get inClause(): boolean {
    return this.continuation.tasks().some((task) => task.kind === 'close' && task.scope.kind === 'clause');
  }
}
