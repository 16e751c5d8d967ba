/** Exact inference for one filter and one input type, as section 3.3 of "Regular expression filters for XML" specifies. */
import { type Attributes, fieldOf, withField } from '../../automata/attributes.js';
import { oneName } from '../../automata/name-set.js';
import { seal, stringsOf } from '../../automata/seams.js';
import { altOf, deferred, EMPTY, element, HOLE, NONE, type Type } from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import type { Scope } from '../../core/continuation.js';
import type { Variable } from '../../core/expression.js';
import { type Clause, type ElementFilter, type Filter, variablesOf } from '../../core/filter.js';
import type { FilterAutomaton } from '../../core/filter-automaton.js';
import { attributeSort, hedgeSort, overrideAll, type Sort, unionSort, withoutFields } from '../sort.js';
import { Image } from './images.js';
import { type Case, type Consumption, type Pair, Product, type Transition } from './product.js';

export type Bodies = (clause: Clause, kind: Case) => Sort;

export class Inference {
  readonly product: Product;
  /** The clauses that can fire, each with its cases. */
  readonly clauses = new Map<Clause, Set<Case>>();
  /** The element filters that can apply. */
  readonly elements = new Set<ElementFilter>();
  private readonly sites = new Map<Variable, Map<Case, (() => Sort)[]>>();
  private readonly images = new Map<Scope, Image>();

  constructor(automaton: FilterAutomaton, input: Type, filter: Filter, split: boolean) {
    this.product = new Product(automaton, input, filter, split);
    const seen = new Set<Transition>();
    for (const { transitions } of this.product.pairs.values())
      for (const transition of transitions) seen.add(transition);
    for (const transition of seen) this.note(transition);
  }

  private note(transition: Transition): void {
    const bind = (variable: Variable, kind: Case, sort: () => Sort): void => {
      cached(
        cached(this.sites, variable, () => new Map()),
        kind,
        () => [],
      ).push(sort);
    };
    transition.move.before.forEach(({ kind, scope }, i) => {
      if (kind !== 'open' || scope.kind === 'hole' || scope.kind === 'rule') return;
      const own = this.product.caseOf(transition, scope);
      if (scope.kind === 'clause') cached(this.clauses, scope, () => new Set()).add(own);
      else if (scope.variable) bind(scope.variable, own, () => hedgeSort(this.imageFor(scope).from(transition, i + 1)));
    });
    if (transition.kind !== 'step' || !transition.move.element || transition.item.kind !== 'element') return;
    const filter = transition.move.element;
    const record = transition.item.attributes;
    const kind = transition.content?.case;
    this.elements.add(filter);
    if (filter.others)
      bind(filter.others, kind, () =>
        attributeSort([
          withoutFields(
            record,
            filter.attributes.map(({ name }) => name),
          ),
        ]),
      );
    for (const { name, value, replacement } of filter.attributes) {
      if (replacement) cached(this.clauses, replacement, () => new Set()).add(kind);
      if (fieldOf(record, name).optional && (replacement || !filter.rewrites))
        for (const variable of variablesOf(value)) bind(variable, kind, () => hedgeSort(EMPTY));
    }
  }

  private imageFor(until: Scope): Image {
    return cached(this.images, until, () => {
      const contents = new Map<Pair, Type>();
      return new Image({
        until,
        replace: (scope) => (scope.kind === 'hole' && scope.fill === until ? HOLE : undefined),
        item: ({ item, move, content }, imageOf) =>
          item.kind === 'element' && content && move.element?.path === until
            ? element(
                item.names,
                item.attributes,
                cached(contents, content, () => deferred(() => imageOf(content))),
              )
            : item,
      });
    });
  }

  /** Exactly the values that the variable can be bound to. */
  variable(variable: Variable, kind: Case): Sort {
    return unionSort((this.sites.get(variable)?.get(kind) ?? []).map((sort) => sort()));
  }

  /** Exactly the values that the filter can give, if each body can give every value of its type. */
  result(bodies: Bodies): Type {
    const changing = this.changingPairs();
    // Elements that share their content before the filter share it after, so that it is proved once.
    const contents = new Map<Pair, Type>();
    const image = new Image({
      replace: (scope, transition) =>
        scope.kind === 'clause' ? bodies(scope, this.product.caseOf(transition, scope)).content : undefined,
      item: (step, imageOf) => {
        const { item, move, content } = step;
        if (!move.element?.rewrites || item.kind !== 'element' || !content) return item;
        const names = move.element.rename ? oneName(move.element.rename.name) : item.names;
        const children = changing.has(content)
          ? cached(contents, content, () => deferred(() => seal(imageOf(content))))
          : item.content;
        const records = attributesAfter(step, item.attributes, imageOf, bodies);
        const same = (record: Attributes): boolean =>
          names === item.names && children === item.content && record === item.attributes;
        return altOf(records.map((record) => (same(record) ? item : element(names, record, children))));
      },
    });
    return changing.has(this.product.root) ? seal(image.of(this.product.root)) : this.unchanged();
  }

  private unchanged(): Type {
    const { root } = this.product;
    return root.itemwise || root.transitions.length > 0 ? root.type : NONE;
  }

  /** The pairs from which a clause, a renaming or a change of attributes can be reached. The others only copy. */
  private changingPairs(): Set<Pair> {
    const callers = new Map<Pair, Pair[]>();
    const changing = new Set<Pair>();
    for (const pair of this.product.pairs.values()) {
      for (const transition of pair.transitions) {
        if (transition.move.before.some(({ scope }) => scope.kind === 'clause')) changing.add(pair);
        if (transition.kind !== 'step') continue;
        const { next, content, move } = transition;
        if (
          move.element?.rewrites &&
          (move.element.rename ||
            move.element.attributes.some(({ value, replacement }) => replacement || value.kind !== 'type'))
        )
          changing.add(pair);
        for (const callee of content ? [next, content] : [next]) cached(callers, callee, () => []).push(pair);
      }
    }
    for (const pair of changing) for (const caller of callers.get(pair) ?? []) changing.add(caller);
    return changing;
  }
}

function attributesAfter(
  { values, content }: Consumption,
  record: Attributes,
  imageOf: (pair: Pair) => Type,
  bodies: Bodies,
): readonly Attributes[] {
  let kept = record;
  const added: (readonly Attributes[])[] = [];
  for (const [{ name, value, replacement }, pair] of values ?? []) {
    if (replacement) {
      const body = bodies(replacement, content?.case);
      kept = withoutFields(kept, [name]);
      added.push(body.content === NONE ? [] : body.attributes);
    } else if (value.kind !== 'type') {
      const { optional } = fieldOf(record, name);
      kept = withField(withoutFields(kept, [name]), name, { values: stringsOf(seal(imageOf(pair))), optional });
    }
  }
  return added.reduce(overrideAll, [kept]);
}
