import { cached } from '../../base/memo.js';
import { Builder } from '../builder.js';
import { Hedge } from '../hedge.js';
import { textHedge } from '../nodes.js';
import { areEqual, booleanHedge, digestOf, textOf } from '../values.js';
import { type Builtin, type Builtins, has, type Invocation } from './builtin.js';
import { boundsIn, compareKeys, groupsIn, itemsIn, type Key, keyOf, positionOf, sortKey } from './items.js';

function appendAll(out: Builder, values: Iterable<Hedge>): Builder {
  for (const value of values) out.append(value);
  return out;
}

const together = (values: Iterable<Hedge>): Hedge => appendAll(new Builder(), values).content();

/** The item at one end, in time that does not depend on how many there are. */
const end =
  (step: 1 | -1): Builtin =>
  (call, out) => {
    const items = call.value(0);
    if (items.count === 0) return;
    let index = step > 0 ? 0 : items.length - 1;
    while (items.at(index).kind === 'layout') index += step;
    out.add(items.at(index));
  };

function sorted(call: Invocation): Hedge[] {
  const args = call.site.arguments;
  const signAfter = (index: number): number => {
    const next = args.at(index + 1);
    return next?.kind === 'text' && next.value === 'descending' ? -1 : 1;
  };
  // Index 0 stands for the item's own text.
  const indexes = [...args.keys()].filter((i) => (i === 0 ? args.at(1)?.kind !== 'lambda' : args[i].kind === 'lambda'));
  const signs = indexes.map(signAfter);
  const rows = itemsIn(call).map((item) => ({
    item,
    keys: indexes.map((index) => sortKey(index === 0 ? textOf(item) : keyOf(call, item, index))),
  }));
  rows.sort((a, b) => {
    let order = 0;
    for (let i = 0; order === 0 && i < signs.length; i++) order = signs[i] * compareKeys(a.keys[i], b.keys[i]);
    return order;
  });
  return rows.map(({ item }) => item);
}

function runsIn(call: Invocation): [string, Hedge[]][] {
  const runs: [string, Hedge[]][] = [];
  for (const item of itemsIn(call)) {
    const key = keyOf(call, item);
    const last = runs.at(-1);
    if (last?.[0] === key) last[1].push(item);
    else runs.push([key, [item]]);
  }
  return runs;
}

const grouping =
  (groups: (call: Invocation) => Iterable<[string, Hedge[]]>): Builtin =>
  (call, out) => {
    let index = 0;
    for (const [key, members] of groups(call))
      out.append(call.apply(2, together(members), textHedge(key), positionOf(index++)));
  };

function distinct(call: Invocation): Hedge[] {
  if (has(call, 1)) return [...groupsIn(call).values()].map(([first]) => first);
  const seen = new Map<string, Hedge[]>();
  return itemsIn(call).filter((item) => {
    const alike = cached(seen, digestOf(item, Infinity), () => []);
    return !alike.some((other) => areEqual(item, other)) && alike.push(item);
  });
}

const extreme =
  (sign: 1 | -1): Builtin =>
  (call, out) => {
    let best: Key | undefined;
    for (const item of itemsIn(call)) {
      const key = sortKey(keyOf(call, item));
      if (key.text !== '' && (!best || sign * compareKeys(key, best) > 0)) best = key;
    }
    out.addText(best?.text ?? '');
  };

/** A trie over a run, a call and the values of the variables that it captures. It keeps none of them alive. */
interface Indexes {
  readonly below: WeakMap<object, Indexes>;
  index?: ReadonlyMap<string, Hedge>;
}

const noIndexes = (): Indexes => ({ below: new WeakMap() });
const indexes = noIndexes();

function indexOf(call: Invocation): ReadonlyMap<string, Hedge> {
  const { captured } = call.site;
  const path = captured && [call.host, call.site, ...captured.map(call.variable)];
  const node = path?.reduce((above: Indexes, key) => cached(above.below, key, noIndexes), indexes) ?? noIndexes();
  node.index ??= new Map([...groupsIn(call)].map(([key, members]) => [key, together(members)]));
  return node.index;
}

export const SEQUENCES: Builtins = {
  exists: (call, out) => out.append(booleanHedge(call.value(0).count > 0)),
  empty: (call, out) => out.append(booleanHedge(call.value(0).count === 0)),
  first: end(1),
  last: end(-1),
  reverse: (call, out) => appendAll(out, itemsIn(call).reverse()),
  slice: (call, out) => appendAll(out, itemsIn(call).slice(...boundsIn(call))),
  select: (call, out) =>
    appendAll(
      out,
      itemsIn(call).filter((item, i) => textOf(call.apply(1, item, positionOf(i))) === 'true'),
    ),
  map(call, out) {
    for (const [i, item] of itemsIn(call).entries()) out.append(call.apply(1, item, positionOf(i)));
  },
  join(call, out) {
    const items = itemsIn(call);
    const separator = call.value(1);
    const parts = has(call, 2) ? items.map((item, i) => call.apply(2, item, positionOf(i))) : items;
    appendAll(
      out,
      parts.filter(({ count }) => count > 0).flatMap((part, i) => (i === 0 ? [part] : [separator, part])),
    );
  },
  fold: (call, out) => out.append(itemsIn(call).reduce((total, item) => call.apply(2, total, item), call.value(1))),
  range(call, out) {
    for (let n = BigInt(call.text(0)), last = BigInt(call.text(1)); n <= last; n++)
      out.append(call.apply(2, textHedge(String(n))));
  },
  sort: (call, out) => appendAll(out, sorted(call)),
  group: grouping(groupsIn),
  'group-adjacent': grouping(runsIn),
  distinct: (call, out) => appendAll(out, distinct(call)),
  min: extreme(-1),
  max: extreme(1),
  lookup: (call, out) => out.append(indexOf(call).get(call.text(2)) ?? Hedge.EMPTY),
};
