/**
 * Intersection and difference, and with them subtyping: A is a subtype of B if `A \ B` has no value.
 *
 * Both build a `Meet`, a state whose transitions are worked out when a question reaches it. A difference needs no
 * determinisation: a value `x, rest` escapes the rivals `b₁, B₁ | … | bₙ, Bₙ` if for each i either x is no bᵢ or
 * rest is no Bᵢ. That is exponential in the number of rivals that share a name, and in real schemas there is one.
 *
 * `Any` is taken to admit holes here. Callers compare hole counts first, and then that makes no difference.
 */
import { spend } from '../base/budget.js';
import { cached } from '../base/memo.js';
import { ANY_STRING, intersectText, literal, NO_STRING, subtractText, type TextSet } from '../text/text-set.js';
import { type Attributes, intersectAttributes, subtractAttributes } from './attributes.js';
import { countFreeGuard } from './counts.js';
import { isInhabited, isSoonEmpty, premisesOf } from './emptiness.js';
import { type Edge, expand, isNullable } from './expansion.js';
import { subtractFromShuffles } from './interleave.js';
import { isPlainlyMixedIn, loopOf, mixtureOf } from './mixtures.js';
import { intersectNames, type NameSet, NO_NAME, subtractNames } from './name-set.js';
import { sampleAttributes } from './sample-attributes.js';
import {
  ANY,
  ANY_ELEMENT,
  alt,
  altOf,
  CircularDefinition,
  Deferred,
  type ElementType,
  EMPTY,
  element,
  guarded,
  type Item,
  intern,
  isItem,
  membersOf,
  NONE,
  seq,
  seqOf,
  star,
  TEXT,
  type TextType,
  type Type,
  textNode,
  unfold,
} from './type.js';
import { isUniversal } from './universal.js';

/** The values that are in every one of `all` and not in `not`. No operand is itself a meet, so there are finitely many. */
interface Meet {
  readonly all: readonly Type[];
  readonly not: Type;
}

const meets = new WeakMap<Type, Meet>();
const differences = new WeakMap<Type, WeakMap<Type, Type>>();
const TEXT_FIRST = seq(TEXT, ANY);
/** Pairing this many edges takes as long as making a state, even if all that they lead to is known. */
const EDGES_PER_STATE = 2;

/** How many terms one look for emptiness may visit, and how many such looks may be open within each other. */
const [PROBE_STEPS, MAX_PROBES] = [100, 2];
const probed = new WeakSet<Item>();
let probes = 0;

export function intersect(a: Type, b: Type): Type {
  return meet([a, b], NONE);
}

export function subtract(a: Type, b: Type): Type {
  return meet([a], b);
}

export function isSubtype(a: Type, b: Type): boolean {
  return !isInhabited(subtract(a, b));
}

/** What may follow a text node: no value has two side by side. */
export function afterText(type: Type): Type {
  return startsWithText(type) ? subtract(type, TEXT_FIRST) : type;
}

const startsWithText = (type: Type): boolean => expand(type).meeting(TEXT).length > 0;

function meet(types: readonly Type[], without: Type): Type {
  if (types.length === 1 && without === NONE) return types[0];
  if (types.length !== 1) return normalMeet(types, without);
  const known = cached(differences, types[0], () => new WeakMap<Type, Type>());
  return cached(known, without, () => normalMeet(types, without));
}

function normalMeet(types: readonly Type[], without: Type): Type {
  const all: Type[] = [];
  let not = without;
  for (const type of types) {
    const inner = meets.get(type);
    if (inner) not = alt(not, inner.not);
    for (const operand of inner ? inner.all : [type]) if (operand !== ANY && !all.includes(operand)) all.push(operand);
  }
  if (all.length === 0) all.push(ANY);
  const excluded = membersOf(not);
  if (excluded.includes(ANY) || all.some((type) => membersOf(type).every((member) => excluded.includes(member))))
    return NONE;
  if (all.length === 1 && not === NONE) return all[0];
  const youngest = all.reduce((a, b) => (a.id > b.id ? a : b), not);
  return intern(youngest, `${all.map((type) => type.id).sort()}\\${not.id}`, () => {
    const type: Deferred = new Deferred(() => define({ all, not }, type));
    type.holdsEmpty = () => all.every(isNullable) && !isNullable(not);
    meets.set(type, { all, not });
    return type;
  });
}

function define({ all, not }: Meet, self: Type): Type {
  if (not !== NONE && isUniversal(not)) return NONE;
  const strict = all.length > 1 ? all.filter((type) => !isUniversal(type)) : all;
  if (strict.length < all.length) return meet(strict, not);
  if (all.some((type) => isPlainlyMixedIn(type, not, (term) => meets.has(term)))) return NONE;
  const mixture = not === NONE && meetMixtures(all);
  if (mixture) return mixture;
  const shortcut = all.length === 1 && (subtractLoops(all[0], not) ?? subtractFromShuffles(all[0], not, subtract));
  if (shortcut) return shortcut;

  const rivals = expand(not);
  const byNext = new Map<Type, Item[]>();
  const emit = (item: Item, nexts: readonly Type[], without: Type): void => {
    let next = meet(nexts, without);
    const loops = next === self && item.kind === 'text' && item.strings === ANY_STRING;
    if (item.kind === 'text' && !loops && nexts.every(startsWithText)) next = subtract(next, TEXT_FIRST);
    cached(byNext, next, () => []).push(item);
  };
  for (const { item, nexts } of jointEdges(all)) {
    for (const part of splitByName(item, rivals.meeting(item))) escapeRivals(part, nexts, rivals.meeting(part), emit);
  }
  // Hundreds of items may share what follows them, and many states share those items.
  const terms = [...byNext].map(([next, items]) => seq(altOf(items), next));
  const type = altOf(all.every(isNullable) && !rivals.nullable ? [EMPTY, ...terms] : terms);
  const guard = all.length === 1 && countFreeGuard(unfold(all[0]), unfold(not), subtract);
  return guard ? guarded(type, guard) : type;
}

/** Mixed content is most of a document schema. One loop escapes another by a single item. */
function subtractLoops(a: Type, b: Type): Type | undefined {
  const rivals = loopOf(b);
  const own = rivals && loopOf(a);
  if (!own) return undefined;
  const strays: Type[] = [];
  for (const { item } of own.edges) {
    for (const part of splitByName(item, rivals.meeting(item))) {
      const others = rivals.meeting(part);
      if (others.length === 1) strays.push(subtractItems(part, others[0].item));
      else
        strays.push(
          ...subtractFromItems(
            [part],
            others.map((rival) => rival.item),
            false,
          ),
        );
    }
  }
  // A stray text would stand next to the texts of the loops.
  return strays.some(({ kind }) => kind === 'text') ? undefined : seqOf([a, altOf(strays), a]);
}

/** The intersection of mixtures is the mixture of their items' intersections, which has one state. */
function meetMixtures(all: readonly Type[]): Type | undefined {
  if (!all.every(mixtureOf)) return undefined;
  return star(altOf(jointEdges(all.map((type) => altOf(mixtureOf(type) ?? []))).map(({ item }) => item)));
}

function jointEdges([first, ...others]: readonly Type[]): { item: Item; nexts: readonly Type[] }[] {
  let edges = expand(first).edges.map(({ item, next }) => ({ item, nexts: [next] }));
  for (const other of others) {
    edges = edges.flatMap(({ item, nexts }) =>
      expand(other)
        .meeting(item)
        .flatMap((edge) =>
          itemsOf(intersectItems(item, edge.item)).map((both) => ({ item: both, nexts: [...nexts, edge.next] })),
        ),
    );
    spend(edges.length / EDGES_PER_STATE);
  }
  return edges;
}

const itemsOf = (type: Type): Item[] => membersOf(type).filter(isItem);

/** Parts of an item such that each rival's names hold all of a part's or none. */
export function splitByName(item: Item, rivals: readonly Pick<Edge, 'item'>[]): readonly Item[] {
  if (item.kind !== 'element' || item.names.only) return [item];
  let regions = [item.names];
  for (const names of new Set(rivals.map((rival) => (rival.item as ElementType).names))) {
    regions = regions
      .flatMap((region) => [intersectNames(region, names), subtractNames(region, names)])
      .filter((region) => region !== NO_NAME);
  }
  return regions.flatMap((names) => itemsOf(narrow(item, names, item.attributes, item.content)));
}

/** Emits every way for `item, nexts` to be none of the rivals. */
function escapeRivals(
  item: Item,
  nexts: readonly Type[],
  rivals: readonly Edge[],
  emit: (item: Item, nexts: readonly Type[], without: Type) => void,
): void {
  if (rivals.length === 1) {
    // As below, for the usual case.
    for (const piece of itemsOf(subtractItems(item, rivals[0].item))) emit(piece, nexts, NONE);
    emit(item, nexts, rivals[0].next);
    return;
  }
  const byNext = new Map<Type, Item[]>();
  for (const rival of rivals) cached(byNext, rival.next, () => []).push(rival.item);
  const groups = [...byNext];
  // With many rivals, it pays to find out early which combinations of them no item fits.
  const prune = groups.length > 2;
  const visit = (pieces: readonly Item[], index: number, without: Type): void => {
    if (pieces.length === 0) return;
    if (index === groups.length) {
      for (const piece of pieces) emit(piece, nexts, without);
      return;
    }
    if (prune) spend();
    const [next, items] = groups[index];
    const outside = subtractFromItems(pieces, items, prune);
    visit(outside, index + 1, without);
    if (meet(nexts, alt(without, next)) === NONE) return;
    const inside = prune
      ? pieces
          .flatMap((piece) => itemsOf(altOf(items.map((rival) => intersectItems(piece, rival)))))
          .filter(mayBeInhabited)
      : pieces;
    visit(inside, index + 1, alt(without, next));
  };
  visit([item], 0, NONE);
}

/** Each rival must have all the names of each piece. */
function subtractFromItems(pieces: readonly Item[], rivals: readonly Item[], prune: boolean): readonly Item[] {
  const byContent = new Map<Type, Item[]>();
  for (const rival of rivals) cached(byContent, rival.kind === 'element' ? rival.content : rival, () => []).push(rival);
  let rest = pieces;
  for (const variants of byContent.values()) {
    rest = itemsOf(altOf(rest.map((piece) => subtractVariants(piece, variants))));
    if (prune || byContent.size > 2) rest = rest.filter(mayBeInhabited);
  }
  return rest;
}

/** Rivals that differ only in their attributes, as RELAX NG has many, are escaped together: the content just once. */
function subtractVariants(item: Item, variants: readonly Item[]): Type {
  if (item.kind !== 'element' || variants.length === 1) return subtractItems(item, variants[0]);
  const rivals = (variants as ElementType[]).filter(({ attributes }) =>
    intersectAttributes(item.attributes, attributes),
  );
  if (rivals.length < 2) return rivals.length === 0 ? item : subtractItems(item, rivals[0]);
  if (rivals.some((rival) => isWithin(item, rival))) return NONE;
  const records = rivals.reduce(
    (rest, rival) =>
      [...new Set(rest.flatMap((own) => subtractAttributes(own, rival.attributes)))].filter(sampleAttributes),
    [item.attributes],
  );
  return altOf([
    ...records.map((record) => narrow(item, item.names, record, item.content)),
    narrow(item, item.names, item.attributes, subtract(item.content, rivals[0].content)),
  ]);
}

/** Pruning only saves work, so it gives up where the answer lies deep in a recursive type. */
function mayBeInhabited(item: Item): boolean {
  if (probes >= MAX_PROBES || probed.has(item)) return item.holes !== -1 && premisesOf(item) !== undefined;
  probed.add(item);
  probes++;
  try {
    return !isSoonEmpty(item, PROBE_STEPS);
  } catch (error) {
    if (error instanceof CircularDefinition) return true;
    throw error;
  } finally {
    probes--;
  }
}

function isWithin(a: ElementType, b: ElementType): boolean {
  for (let outer: ElementType | undefined = a; outer; outer = outer.within) if (outer === b) return true;
  return b === ANY_ELEMENT;
}

/** A subset of an element type, which remembers where it came from. */
export function narrow(type: ElementType, names: NameSet, attributes: Attributes, content: Type): Type {
  if (names === type.names && attributes === type.attributes && content === type.content) return type;
  return intern(type.id > content.id ? type : content, `n${type.id} ${names.id} ${attributes.id} ${content.id}`, () => {
    const part = element(names, attributes, content, type.declaration);
    if (part.kind === 'element' && part.id > type.id) part.within ??= type;
    return part;
  });
}

function narrowText(type: TextType, strings: TextSet): Type {
  return strings === NO_STRING || strings === literal('') ? NONE : textNode(strings, type.whitespace);
}

/** An item, or `NONE` where the two are plainly disjoint. */
export function intersectItems(a: Item, b: Item): Type {
  if (a === b) return a;
  if (a.kind === 'text' && b.kind === 'text') return narrowText(a, intersectText(a.strings, b.strings));
  if (a.kind !== 'element' || b.kind !== 'element') return NONE;
  if (isWithin(a, b)) return a;
  if (isWithin(b, a)) return b;
  const names = intersectNames(a.names, b.names);
  const attributes = names !== NO_NAME && intersectAttributes(a.attributes, b.attributes);
  return attributes ? narrow(a, names, attributes, intersect(a.content, b.content)) : NONE;
}

/** A union of items: those with another name, those with other attributes, those with other content. */
function subtractItems(a: Item, b: Item): Type {
  if (a === b) return NONE;
  if (a.kind === 'text' && b.kind === 'text') return narrowText(a, subtractText(a.strings, b.strings));
  if (a.kind !== 'element' || b.kind !== 'element') return a;
  return intern(a.id > b.id ? a : b, a.id > b.id ? -2 * b.id - 1 : -2 * a.id - 2, () => {
    if (isWithin(a, b)) return NONE;
    const names = intersectNames(a.names, b.names);
    const attributes = names !== NO_NAME && intersectAttributes(a.attributes, b.attributes);
    if (!attributes) return a;
    return altOf([
      narrow(a, subtractNames(a.names, b.names), a.attributes, a.content),
      ...subtractAttributes(a.attributes, b.attributes).map((other) => narrow(a, names, other, a.content)),
      narrow(a, names, attributes, subtract(a.content, b.content)),
    ]);
  });
}
