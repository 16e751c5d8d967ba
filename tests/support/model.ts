/**
 * The language as its definition reads, for small values: no automata, only backtracking. Section 3.2 of the filters
 * paper gives the rules; the order in which matches are yielded is the order of preference.
 */

export type Tree = { name: string; attribute?: string; children: Value };
export type Item = string | Tree;
export type Value = Item[];

export const HOLE: Tree = { name: 'hole', children: [] };

export type Shape =
  | { is: 'empty' | 'Text' | 'Any' | 'Hole' }
  | { is: 'literal'; text: string }
  | { is: 'element'; names: string[]; attribute?: Attribute; open?: boolean; rename?: string; content: Shape }
  | { is: ',' | '|' | '||' | '&' | '\\'; left: Shape; right: Shape }
  | { is: '*' | '+' | '?'; body: Shape }
  | { is: 'as'; body: Shape; variable: string }
  | { is: 'clause'; body: Shape; gives: (Item | { variable: string })[] }
  | { is: 'named'; name: string }
  | { is: 'fill'; context: string; variable?: string; holes: Shape[] };

/** The one attribute, `k`. */
export type Attribute = { value: Shape; optional: boolean };

const sequence = (...parts: Shape[]): Shape => parts.reduce((left, right) => ({ is: ',', left, right }));
const either = (left: Shape, right: Shape): Shape => ({ is: '|', left, right });
const named = (name: string): Shape => ({ is: 'named', name });
const [ANY, GAP, NOTHING]: Shape[] = [{ is: 'Any' }, { is: 'Hole' }, { is: 'empty' }];
const inside = (names: string[], content: Shape): Shape => ({ is: 'element', names, open: true, content });

export const DEFINITIONS: Record<string, Shape> = {
  Chain: either(inside(['a'], named('Chain')), inside(['b'], NOTHING)),
  Mixed: { is: '*', body: either({ is: 'Text' }, inside(['a'], named('Mixed'))) },
  Anywhere: sequence(ANY, either(GAP, inside(['a', 'b'], named('Anywhere'))), ANY),
  UnderA: either(sequence(ANY, GAP, ANY), sequence(ANY, inside(['a'], named('UnderA')), ANY)),
  Spine: either(GAP, inside(['a', 'b'], named('Spine'))),
  Twice: sequence(named('Anywhere'), named('UnderA')),
};

export const PRELUDE = Object.entries(DEFINITIONS)
  .map(([name, shape]) => `type ${name} = ${show(shape)}\n`)
  .join('');

export function show(shape: Shape): string {
  switch (shape.is) {
    case 'empty':
      return '()';
    case 'literal':
      return JSON.stringify(shape.text);
    case 'named':
      return shape.name;
    case 'element': {
      const { names, attribute, open, rename, content } = shape;
      const parts = [
        attribute && `@k[${show(attribute.value)}]${attribute.optional ? '?' : ''}`,
        open && '@..',
        show(content),
      ];
      return `(${names.join('|')})${rename ? ` -> ${rename}` : ''}[${parts.filter(Boolean).join(', ')}]`;
    }
    case 'as':
      return `(${show(shape.body)} as ${shape.variable})`;
    case 'clause':
      return `(${show(shape.body)} { (${shape.gives.map((part) => (typeof part !== 'string' && 'variable' in part ? part.variable : showValue([part]))).join(', ')}) })`;
    case 'fill':
      return `(${shape.context}${shape.variable ? ` as ${shape.variable}` : ''}(${shape.holes.map(show).join(', ')}))`;
    default:
      if ('left' in shape) return `(${show(shape.left)} ${shape.is} ${show(shape.right)})`;
      return 'body' in shape ? `(${show(shape.body)})${shape.is}` : shape.is;
  }
}

/** As an expression, which is also the type of just that value. */
export function showValue(value: Value): string {
  const item = (part: Item) =>
    typeof part === 'string'
      ? JSON.stringify(part)
      : `${part.name}[${part.attribute === undefined ? '' : `@k["${part.attribute}"], `}${showValue(part.children)}]`;
  return value.length === 1 ? item(value[0]) : `(${value.map(item).join(', ')})`;
}

/** `gap` gives the layout before each element and at the end of an element that has no text. */
export function toXml(value: Value, gap = () => ''): string {
  const loose = value.every((item) => typeof item !== 'string') ? gap : () => '';
  const tag = ({ name, attribute, children }: Tree) =>
    `${loose()}<${name}${attribute === undefined ? '' : ` k="${attribute}"`}${children.length > 0 ? `>${toXml(children, gap)}</${name}>` : '/>'}`;
  return (
    value.map((item) => (typeof item === 'string' ? item : tag(item))).join('') + (value.length > 0 ? loose() : '')
  );
}

export function join(items: Value): Value {
  const joined: Value = [];
  for (const item of items) {
    if (typeof item === 'string' && typeof joined.at(-1) === 'string') joined.push(joined.pop() + item);
    else if (item !== '') joined.push(item);
  }
  return joined;
}

export const sizeOf = (value: Value): number =>
  value.reduce<number>(
    (size, item) =>
      size + (typeof item === 'string' ? 1 : 1 + Number(item.attribute !== undefined) + sizeOf(item.children)),
    0,
  );

/** Every value of exactly this size, over two names and three texts. */
export function valuesOfSize(size: number): Value[] {
  if (size === 0) return [[]];
  const values: Value[] = [];
  for (let first = 1; first <= size; first++) {
    const bare = valuesOfSize(first - 1).map((children) => ({ children }));
    const marked =
      first > 1
        ? valuesOfSize(first - 2).flatMap((children) => ['', 'x', 'y'].map((attribute) => ({ attribute, children })))
        : [];
    const items: Item[] = [
      ...(first === 1 ? ['x', 'y', 'xy'] : []),
      ...[...bare, ...marked].flatMap((rest) => ['a', 'b'].map((name) => ({ name, ...rest }))),
    ];
    for (const item of items)
      for (const rest of valuesOfSize(size - first))
        if (typeof item !== 'string' || typeof rest[0] !== 'string') values.push([item, ...rest]);
  }
  return values;
}

export const SMALL_VALUES = [0, 1, 2, 3].flatMap(valuesOfSize);

export type Binding = { variable: string; value: Value; place: number[][] };
export type Match = { end: number; bindings: Binding[]; output: Value; holes: number[][] };

type Mode = {
  /** In a type, a text may be cut anywhere and attributes are closed. In a pattern, neither. */
  asType?: boolean;
  /** For a context: the patterns for the holes that are still to come. */
  holes?: Shape[];
};

function* matchAll(shape: Shape, value: Value, path: number[], mode: Mode): Generator<Match> {
  const items = mode.asType ? value.flatMap((item): Value => (typeof item === 'string' ? [...item] : [item])) : value;
  for (const match of matches(shape, items, 0, path, mode)) if (match.end === items.length) yield match;
}

export const matchesOf = (shape: Shape, value: Value) => matchAll(shape, value, [], {});
export const isOfType = (value: Value, type: Shape) => !matchAll(type, value, [], { asType: true }).next().done;

/** The matches that begin at `start`. While a context is matched, `output` is the context and `holes` its holes' places. */
function* matches(shape: Shape, value: Value, start: number, path: number[], mode: Mode): Generator<Match> {
  const copy = (end: number): Match => ({ end, bindings: [], output: value.slice(start, end), holes: [] });
  const inner = (part: Shape, from = start, own = mode) => matches(part, value, from, path, own);
  const reaches = (part: Shape, end: number) => [...inner(part)].some((match) => match.end === end);
  const after = (match: Match): Mode => ({ ...mode, holes: mode.holes?.slice(match.holes.length / 2) });
  const then = (a: Match, b: Match): Match => ({
    end: b.end,
    bindings: [...a.bindings, ...b.bindings],
    output: [...a.output, ...b.output],
    holes: [...a.holes, ...b.holes],
  });
  const item = value[start];
  switch (shape.is) {
    case 'empty':
      return yield copy(start);
    case 'Any':
      for (let end = value.length; end >= start; end--) yield copy(end);
      return;
    case 'Text':
    case 'literal':
      for (let end = start + 1; typeof value[end - 1] === 'string'; end++)
        if (shape.is === 'Text' || value.slice(start, end).join('') === shape.text) yield copy(end);
      return;
    case 'named':
      return yield* inner(DEFINITIONS[shape.name]);
    case 'element':
      if (typeof item === 'object' && shape.names.includes(item.name))
        yield* matchElement(shape, item, [...path, start], mode);
      return;
    case ',':
      for (const a of inner(shape.left)) for (const b of inner(shape.right, a.end, after(a))) yield then(a, b);
      return;
    case '|':
    case '||':
      yield* inner(shape.left);
      for (const match of inner(shape.right)) if (shape.is === '|' || !reaches(shape.left, match.end)) yield match;
      return;
    case '&':
    case '\\':
      for (const match of inner(shape.left)) if (reaches(shape.right, match.end) === (shape.is === '&')) yield match;
      return;
    case '*':
      for (const a of inner(shape.body)) if (a.end > start) for (const b of inner(shape, a.end)) yield then(a, b);
      return yield copy(start);
    case '+':
      return yield* inner(sequence(shape.body, { is: '*', body: shape.body }));
    case '?':
      return yield* inner(either(shape.body, NOTHING));
    case 'as':
      for (const match of inner(shape.body)) {
        const binding = {
          variable: shape.variable,
          value: value.slice(start, match.end),
          place: [
            [...path, start],
            [...path, match.end],
          ],
        };
        yield { ...match, bindings: [binding, ...match.bindings] };
      }
      return;
    case 'clause':
      for (const match of inner(shape.body)) {
        const boundTo = (name: string) => match.bindings.find(({ variable }) => variable === name).value;
        yield {
          ...match,
          output: shape.gives.flatMap((part) =>
            typeof part !== 'string' && 'variable' in part ? boundTo(part.variable) : [part],
          ),
        };
      }
      return;
    case 'Hole':
      for (const match of inner(mode.holes[0], start, {}))
        yield {
          ...match,
          output: [HOLE],
          holes: [
            [...path, start],
            [...path, match.end],
          ],
        };
      return;
    case 'fill':
      for (const match of inner(named(shape.context), start, { holes: shape.holes })) {
        const own = shape.variable
          ? [
              {
                variable: shape.variable,
                value: match.output,
                place: [[...path, start], ...match.holes, [...path, match.end]],
              },
            ]
          : [];
        yield { ...copy(match.end), bindings: [...own, ...match.bindings] };
      }
  }
}

function* matchElement(shape: Shape & { is: 'element' }, tree: Tree, path: number[], mode: Mode): Generator<Match> {
  const { attribute } = shape;
  const absent = tree.attribute === undefined;
  if (attribute ? absent && !attribute.optional : !absent && mode.asType && !shape.open) return;
  let heads = [{ bindings: [] as Binding[], value: tree.attribute }];
  if (attribute && absent)
    heads = [
      {
        bindings: variablesIn(attribute.value).map((variable) => ({ variable, value: [], place: [path] })),
        value: undefined,
      },
    ];
  else if (attribute) {
    heads = [...matchAll(attribute.value, join([tree.attribute]), path, { asType: mode.asType })].map(
      ({ bindings, output }) => ({
        bindings: bindings.map((binding) => ({ ...binding, place: [path] })),
        value: output.join(''),
      }),
    );
  }
  for (const head of heads) {
    for (const match of matchAll(shape.content, tree.children, path, mode)) {
      const output = [{ name: shape.rename ?? tree.name, attribute: head.value, children: join(match.output) }];
      yield { end: path.at(-1) + 1, bindings: [...head.bindings, ...match.bindings], output, holes: match.holes };
    }
  }
}

export function partsOf(shape: Shape): Shape[] {
  if (shape.is === 'element') return [...(shape.attribute ? [shape.attribute.value] : []), shape.content];
  if (shape.is === 'fill') return shape.holes;
  return 'left' in shape ? [shape.left, shape.right] : 'body' in shape ? [shape.body] : [];
}

export function variablesIn(shape: Shape): string[] {
  return [
    ...new Set([
      ...('variable' in shape && shape.variable ? [shape.variable] : []),
      ...partsOf(shape).flatMap(variablesIn),
    ]),
  ];
}
