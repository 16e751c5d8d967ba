/** Puts each child of an element on a line of its own, where whitespace there means nothing. */
import { hasName, type NameSet } from '../../automata/name-set.js';
import { nameOf, XML_NAMESPACE } from '../../base/names.js';
import { isSpace } from '../../xml/chars.js';
import { Hedge } from '../hedge.js';
import { type Element, Layout, type Node, Text } from '../nodes.js';
import { htmlName } from './html-writer.js';

/** Lines go no further to the right than this many levels, so that the output stays linear in the value. */
const DEEPEST = 60;
const XML_SPACE = nameOf(XML_NAMESPACE, 'space');
/** The HTML elements that a browser never sets on a line with text. */
const BLOCKS = new Set(
  `address article aside base blockquote body caption col colgroup dd details dialog div dl dt fieldset figcaption figure
  footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li link main menu meta nav ol p pre script search
  section style summary table tbody td tfoot th thead title tr ul`.split(/\s+/),
);

export const lineAt = (depth: number): string => `\n${'  '.repeat(Math.min(depth, DEEPEST))}`;

/** Whether to indent an element's children, to leave them but go on inside them, or to leave all as it is. */
export type Policy = (element: Element, children: readonly Node[]) => 'indent' | 'enter' | 'leave';

/** `mixed` are the elements whose type admits text, whether or not they have any. */
export const xmlPolicy =
  (mixed: NameSet): Policy =>
  (element, children) =>
    hasName(mixed, element.name) ||
    element.attribute(XML_SPACE) === 'preserve' ||
    children.some(({ kind }) => kind === 'text')
      ? 'leave'
      : 'indent';

const isBlock = (node: Node): boolean =>
  node.kind === 'layout' || (node.kind === 'element' && BLOCKS.has(htmlName(node.name) ?? ''));

export const htmlPolicy: Policy = (element, children) => {
  if (!isBlock(element) || htmlName(element.name) === 'pre') return 'leave';
  return children.every(isBlock) ? 'indent' : 'enter';
};

/** The comments and processing instructions of a layout, if it has any. */
function trimmed({ tree, row, start, end }: Layout): Layout[] {
  let [from, to] = [start, end];
  while (from < to && isSpace(tree.bytes[from])) from++;
  while (from < to && isSpace(tree.bytes[to - 1])) to--;
  return tree.bytes[from] === '<'.charCodeAt(0) && from < to ? [new Layout(tree, row, from, to)] : [];
}

function onLines(children: readonly Node[], depth: number, comments: boolean): Node[] {
  const solid = children.flatMap((node): Node[] => (node.kind !== 'layout' ? [node] : comments ? trimmed(node) : []));
  const inner = new Text(lineAt(depth + 1));
  const nodes = solid.flatMap((node) => [inner, node]);
  return [...nodes, new Text(lineAt(depth))];
}

/** The result is for writing only: a comment may stand between two of its texts. */
export function indented(hedge: Hedge, policy: Policy, comments: boolean): Hedge {
  const top = [...hedge.toArray()];
  const pending = [{ nodes: top, depth: 0 }];
  // Children are finished before their parents, since a hedge cannot change once it is made.
  const rebuild: (() => void)[] = [];
  for (const { nodes, depth } of pending) {
    nodes.forEach((node, i) => {
      if (node.kind !== 'element') return;
      const children = node.peek().toArray();
      const choice = children.some(({ kind }) => kind === 'element') ? policy(node, children) : 'leave';
      if (choice === 'leave') return;
      const inner = choice === 'indent' ? onLines(children, depth, comments) : [...children];
      pending.push({ nodes: inner, depth: depth + 1 });
      rebuild.push(() => {
        nodes[i] = node.withChildren(Hedge.of(inner));
      });
    });
  }
  for (const step of rebuild.reverse()) step();
  return Hedge.of(top);
}
