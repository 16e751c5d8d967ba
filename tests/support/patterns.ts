/** Random RELAX NG patterns, small documents, and the standard's section 6 followed literally to judge them. */
import fc from 'fast-check';

const { pattern } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    fc.constantFrom({ kind: 'empty' }, { kind: 'text' }),
    fc.record({
      kind: fc.constant('attribute'),
      name: fc.constantFrom('x', 'y', '(x|y)', '*'),
      value: fc.constantFrom('text', '"1"', '"2"'),
    }),
    fc.record({
      kind: fc.constant('element'),
      name: fc.constantFrom('a', 'b', 'a', 'b', '*'),
      body: fc.constantFrom({ kind: 'empty' }, { kind: 'text' }, { kind: 'attribute', name: 'x', value: 'text' }),
    }),
  ),
  pattern: fc.oneof(
    { maxDepth: 3 },
    tie('leaf'),
    fc.record({ kind: fc.constantFrom(',', '|', '|', '&'), left: tie('pattern'), right: tie('pattern') }),
    fc.record({ kind: fc.constantFrom('?', '*', '+'), body: tie('pattern') }),
  ),
}));

export const randomPattern = pattern.map((body) => ({ kind: 'element', name: 'r', body }));

export function compact(p): string {
  if (p.kind === 'element') return `element ${p.name} { ${compact(p.body)} }`;
  if (p.kind === 'attribute') return `attribute ${p.name} { ${p.value} }`;
  if (p.left) return `(${compact(p.left)} ${p.kind} ${compact(p.right)})`;
  return p.body ? `(${compact(p.body)})${p.kind}` : p.kind;
}

const node = (name, attributes = [], children = []) => ({ name, attributes, children });
const CHILDREN = ['t', node('a'), node('b'), node('a', [['x', '1']]), node('a', [], ['t'])];
const CONTENTS = [
  [],
  ...CHILDREN.flatMap((a) => [[a], ...CHILDREN.filter((b) => a !== 't' || b !== 't').map((b) => [a, b])]),
];
const LISTS = ['', 'x1', 'x2', 'y1', 'z1', 'x1 y1', 'x1 y2'].map(
  (list) => list.match(/\w+/g)?.map((pair) => [...pair]) ?? [],
);

export const DOCUMENTS = LISTS.flatMap((attributes) => CONTENTS.map((children) => node('r', attributes, children)));

export function xml(n): string {
  if (typeof n === 'string') return n;
  const attributes = n.attributes.map(([name, value]) => ` ${name}="${value}"`).join('');
  return `<${n.name}${attributes}>${n.children.map(xml).join('')}</${n.name}>`;
}

const shuffles = (list) =>
  Array.from({ length: 2 ** list.length }, (_, bits) =>
    [0, 1].map((side) => list.filter((_, i) => ((bits >> i) & 1) === side)),
  );
const cuts = (list) => Array.from({ length: list.length + 1 }, (_, i) => [list.slice(0, i), list.slice(i)]);
const named = (names, name) => names === '*' || names.includes(name);

export function matches(p, attributes, children): boolean {
  const isEmpty = attributes.length + children.length === 0;
  const split = (ways, test) =>
    shuffles(attributes).some(([a, b]) => ways(children).some(([c, d]) => test(a, c, b, d)));
  switch (p.kind) {
    case 'empty':
      return isEmpty;
    case 'text':
      return attributes.length === 0 && children.every((child) => typeof child === 'string');
    case 'attribute': {
      const [[name, value] = []] = attributes;
      const isAlone = attributes.length === 1 && children.length === 0;
      return isAlone && named(p.name, name) && (p.value === 'text' || p.value === `"${value}"`);
    }
    case 'element': {
      const [child] = children;
      const isAlone = attributes.length === 0 && children.length === 1 && typeof child !== 'string';
      return isAlone && named(p.name, child.name) && matches(p.body, child.attributes, child.children);
    }
    case '|':
      return matches(p.left, attributes, children) || matches(p.right, attributes, children);
    case ',':
    case '&':
      return split(p.kind === ',' ? cuts : shuffles, (a, c, b, d) => matches(p.left, a, c) && matches(p.right, b, d));
    case '?':
      return isEmpty || matches(p.body, attributes, children);
    default:
      if (isEmpty) return p.kind === '*' || matches(p.body, [], []);
      return split(
        cuts,
        (a, c, b, d) => a.length + c.length > 0 && matches(p.body, a, c) && matches({ ...p, kind: '*' }, b, d),
      );
  }
}
