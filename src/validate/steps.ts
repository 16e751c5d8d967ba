/**
 * The automaton of dfa.ts, specialised to the tags that documents really have. All that depends only on names is
 * worked out once for a state and a tag, so that most elements cost the validator a comparison and a few loads.
 */
import { type Field, fieldOf } from '../automata/attributes.js';
import type { Declaration } from '../automata/declaration.js';
import { type Entry, type Opening, type State, stateOf } from '../automata/dfa.js';
import { expand } from '../automata/expansion.js';
import { alt, type ElementType, type Type } from '../automata/type.js';
import { cached } from '../base/memo.js';
import { type Name, nameOf, XSI_TYPE } from '../base/names.js';
import { ANY_STRING, NO_STRING } from '../text/text-set.js';
import type { Tag, TagAttribute } from '../xml/tag.js';
import { needsCounters } from './counters.js';
import { type Plan, planOf } from './xsd-checks.js';
import { rulesOf } from './xsd-rules.js';

/** Bounds what a state remembers, should a document have ever new tags. */
const MAX_STEPS = 2048;

const positions = new WeakMap<State, Position>();

export const positionOf = (state: State): Position => cached(positions, state, () => new Position(state));

/** For each tracked type, all that any of the positions allows. */
export function unitePositions(all: readonly Position[]): Position {
  const tracks = all.map(({ state }) => state.types);
  return positionOf(stateOf(tracks.reduce((a, b): Type[] => a.map((type, i) => alt(type, b[i])))));
}

/** A state of the automaton: a place in some element's content. */
export class Position {
  readonly mayEnd: boolean;
  /** Anything may follow, so the type has no say on whitespace. */
  readonly free: boolean;
  readonly takesText: boolean;
  /** Whether it matters what a text says. */
  readonly readsText: boolean;
  /** It stands in a long repetition, which counters.ts keeps track of. */
  readonly counts: boolean;
  private afterText: Position | undefined = undefined;
  private lastTag: Tag | undefined = undefined;
  private lastStep: Step | undefined = undefined;
  private readonly steps = new Map<Tag, Step>();

  constructor(readonly state: State) {
    this.mayEnd = state.accepting.includes(true);
    this.free = state.settled && !state.dead;
    this.counts = needsCounters(state);
    this.takesText = state.texts.length > 0;
    this.readsText = state.texts.some(({ strings, whitespace }) => strings !== ANY_STRING || whitespace !== 'preserve');
  }

  /** After a text that fits every text type that may come here. */
  afterAnyText(): Position {
    this.afterText ??= positionOf(this.state.afterTextFitting(this.state.texts.map(() => true)));
    return this.afterText;
  }

  /** Whether some tracked type could take an element of this name here, but not at the other position. */
  losesTo(other: Position, name: Name): boolean {
    const takes = (type: Type): boolean => expand(type).named(name).length > 0;
    return this.state.types.some((type, i) => takes(type) && !takes(other.state.types[i]));
  }

  step(tag: Tag, qualified: boolean): Step {
    if (tag === this.lastTag) return this.lastStep as Step;
    const step = this.steps.get(tag) ?? this.addStep(tag, qualified);
    this.lastTag = tag;
    this.lastStep = step;
    return step;
  }

  private addStep(tag: Tag, qualified: boolean): Step {
    const step = new Step(this.state.open(elementName(tag, qualified)), tag, qualified);
    if (this.steps.size === MAX_STEPS) this.steps.clear();
    if (tag.shape.id >= 0) this.steps.set(tag, step);
    return step;
  }
}

/** A DTD sees `p:a` as one name, and `xmlns` as an attribute like any other. */
export const elementName = (tag: Tag, qualified: boolean): Name => (qualified ? nameOf('', tag.qualified) : tag.name);

/** An attribute of a tag, as a type sees it. */
export interface Given {
  readonly name: Name;
  /** Among the tag's attributes. */
  readonly position: number;
  readonly attribute: TagAttribute;
}

export function givenAttributes(tag: Tag, qualified: boolean): Given[] {
  return tag.attributes
    .map((attribute, position) => ({
      name: qualified ? nameOf('', attribute.qualified) : attribute.name,
      position,
      attribute,
    }))
    .filter(({ attribute }) => qualified || !attribute.declares);
}

/** A value that has to be looked at. */
export interface Check extends Given {
  readonly field: Field;
}

/** What the names in a tag leave to be checked for one element type. */
export interface Demands {
  /** Every attribute is allowed, and none that is required is missing. */
  readonly viable: boolean;
  readonly checks: readonly Check[];
  /** The tag as this type reads it. */
  readonly tag: Tag;
}

const demands = new WeakMap<ElementType, WeakMap<Tag, Demands>>();

function demandsOf(type: ElementType, tag: Tag, qualified: boolean): Demands {
  return cached(
    cached(demands, type, () => new WeakMap<Tag, Demands>()),
    tag,
    () => {
      const given = givenAttributes(tag, qualified).map((one) => ({
        ...one,
        field: fieldOf(type.attributes, one.name),
      }));
      const names = new Set(given.map(({ name }) => name));
      let viable = given.every(({ field }) => field.values !== NO_STRING);
      type.attributes.fields.forEach((field, name) => {
        viable &&= field.optional || names.has(name);
      });
      const isSettled = ({ field, position, attribute }: Check): boolean =>
        field.values === ANY_STRING ||
        (position >= tag.shape.attributes && attribute.declared?.value === field.fallback);
      return { viable, checks: given.filter((check) => check.field.role || !isSettled(check)), tag: tag.readAs(type) };
    },
  );
}

/** A position and a start tag, values apart. */
export class Step {
  readonly candidates: readonly ElementType[];
  /** For each candidate. */
  readonly demands: readonly Demands[];
  readonly viable: boolean;
  /** Set if just one candidate is viable, and `checks` is all that it asks. */
  readonly only: Frame | undefined = undefined;
  readonly checks: readonly Check[] = [];
  /** The position of the tag's `xsi:type` among its attributes if that selects among the candidates, else -1. */
  readonly xsiType: number;
  private readonly frames = new Map<Entry, Frame>();

  constructor(
    private readonly opening: Opening,
    tag: Tag,
    qualified: boolean,
  ) {
    this.candidates = opening.candidates;
    this.demands = this.candidates.map((type) => demandsOf(type, tag, qualified));
    const fits = this.demands.map(({ viable }) => viable);
    const first = fits.indexOf(true);
    this.viable = first >= 0;
    const isXsd = this.candidates.some(({ declaration }) => rulesOf(declaration));
    this.xsiType = isXsd ? tag.attributes.findIndex(({ name }) => name === XSI_TYPE) : -1;
    if (this.xsiType >= 0) return;
    if (this.viable && first === fits.lastIndexOf(true) && this.candidates[first].attributes.demands.length === 0) {
      this.only = this.enter(fits);
      this.checks = this.demands[first].checks;
    }
  }

  /** `fits` marks the candidates that the attributes suit, of which there must be one. */
  enter(fits: readonly boolean[]): Frame {
    const entry = this.opening.enter(fits.includes(false) ? fits : undefined);
    return cached(
      this.frames,
      entry,
      () =>
        new Frame(
          entry,
          this.demands.filter((_, i) => fits[i]).map(({ tag }) => tag),
        ),
    );
  }
}

/** An open element. */
export class Frame {
  /** Before the content. */
  readonly inner: Position;
  /** After the element, if there is only one type that it can have. */
  readonly after: Position | undefined;
  /** What all its possible types agree on. */
  readonly forbids: Declaration['forbids'];
  readonly fallback: string | undefined;
  readonly xsd: Plan | undefined;

  constructor(
    readonly entry: Entry,
    /** The tag as each candidate reads it. */
    readonly tags: readonly Tag[],
    /** The rest belongs to recovery: where the parent goes on, and the children whose faults have been reported. */
    readonly resume: Position | undefined = undefined,
    readonly excused: Set<Name | 'text'> | undefined = undefined,
  ) {
    const declarations = entry.candidates.map(({ declaration }) => declaration);
    const { forbids, fallback } = declarations[0] ?? {};
    this.inner = positionOf(entry.start);
    this.after = resume ?? (tags.length === 1 ? positionOf(entry.leaveFitting([true])) : undefined);
    this.forbids = declarations.every((declaration) => declaration?.forbids === forbids) ? forbids : undefined;
    this.fallback = fallback;
    const rules = declarations.map(rulesOf).find((own) => own !== undefined);
    this.xsd = rules && planOf(rules);
  }
}
