/** `validate e with T`: a test at run time, and the place where it fails. */
import { type Attributes, fieldOf } from '../automata/attributes.js';
import type { State } from '../automata/dfa.js';
import { expand } from '../automata/expansion.js';
import { altOf, type Type } from '../automata/type.js';
import { fault, type Place, placeOf, type Span } from '../base/diagnostic.js';
import { describeText } from '../text/describe.js';
import { ANY_STRING, hasString, NO_STRING } from '../text/text-set.js';
import type { Hedge } from './hedge.js';
import { fitsAttributes, isOfType, startOf, step } from './membership.js';
import type { Element, Node } from './nodes.js';
import { itemsOf } from './values.js';

const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
const tagOf = ({ prefix, name }: Element): string => `<${prefix && `${prefix}:`}${name.local}>`;

function placeOfNode(node: Node | undefined): Place | undefined {
  if (node?.kind === 'text') return node.extent?.tree.place(node.extent.start);
  return node?.kind === 'element' ? node.tree?.placeOfElement(node.row) : undefined;
}

function expected(state: State): string {
  const { nullable, edges } = expand(state.types[0]);
  const choices = edges.map(({ item }) => {
    if (item.kind === 'text') return item.strings === ANY_STRING ? 'text' : describeText(item.strings);
    return item.kind === 'element' && item.names.finite
      ? [...item.names.names].map(({ local }) => `<${local}>`).join(' or ')
      : 'an element';
  });
  const all = [...new Set(choices), ...(nullable ? ['the end'] : [])];
  return `expected ${all.slice(0, 10).join(' or ') || 'no value at all'}${all.length > 10 ? ' …' : ''}`;
}

function attributeProblem(element: Element, record: Attributes): string {
  for (const { name, value } of element.attributes) {
    const { values } = fieldOf(record, name);
    if (values === NO_STRING) return `may not have the attribute ${name.local}`;
    if (!hasString(values, value)) return `has ${name.local}=${quote(value)}; expected ${describeText(values)}`;
  }
  const [missing] =
    [...record.fields].find(([name, { optional }]) => !optional && element.attribute(name) === undefined) ?? [];
  return missing ? `lacks the attribute ${missing.local}` : 'lacks an attribute';
}

/** Goes down into the first element that fails, for as long as its tag is allowed. */
function findFault(value: Hedge, type: Type): { problem: string; path: Element[]; node?: Node } {
  const path: Element[] = [];
  for (let [items, state] = [itemsOf(value), startOf(type)]; ; ) {
    const node = items.find((item) => {
      const next = step(state, item);
      if (!next.dead) state = next;
      return next.dead;
    });
    if (!node)
      return { problem: `${path.length > 0 ? 'the content' : 'the value'} ends too early; ${expected(state)}`, path };
    if (node.kind === 'text')
      return { problem: `the text ${quote(node.value)} is not allowed; ${expected(state)}`, path, node };
    const { candidates } = state.open(node.name);
    const suited = candidates.filter(({ attributes }) => fitsAttributes(attributes, node));
    if (candidates.length === 0) return { problem: `${tagOf(node)} is not allowed; ${expected(state)}`, path, node };
    if (suited.length === 0)
      return { problem: `${tagOf(node)} ${attributeProblem(node, candidates[0].attributes)}`, path, node };
    path.push(node);
    [items, state] = [itemsOf(node.children), startOf(altOf(suited.map(({ content }) => content)))];
  }
}

export function requireType(value: Hedge, type: Type, span: Span, subject: string): Hedge {
  if (isOfType(value, type)) return value;
  const { problem, path, node } = findFault(value, type);
  const source = placeOfNode(node) ?? placeOfNode(path.at(-1));
  const notes = [
    ...(path.length > 0
      ? [
          `in ${path.length > 8 ? '…' : ''}/${path
            .slice(-8)
            .map(({ name }) => name.local)
            .join('/')}`,
        ]
      : []),
    ...(source?.file ? [`it comes from ${source.file}:${source.line}:${source.column}`] : []),
  ];
  throw fault(placeOf(span), `${subject} is not of its type: ${problem}`, ...notes);
}
