/** `e/name`, `e//name` and `e/@name`. Within untouched elements they read the document's index and build only what they find. */
import { hasName, type NameSet } from '../automata/name-set.js';
import type { Name } from '../base/names.js';
import type { Builder } from './builder.js';
import type { Hedge } from './hedge.js';
import { Element, type Node } from './nodes.js';

export function selectChildren(hedge: Hedge, names: NameSet, out: Builder): void {
  for (const node of hedge.toArray()) {
    if (node.kind !== 'element') continue;
    const { tree } = node;
    if (tree && node.contentIntact) {
      const end = tree.after(node.row);
      for (let row = node.row + 1; row < end; row = tree.after(row))
        if (hasName(names, tree.name(row))) out.add(Element.at(tree, row));
    } else
      for (const child of node.children.toArray())
        if (child.kind === 'element' && hasName(names, child.name)) out.add(child);
  }
}

export function selectDescendants(hedge: Hedge, names: NameSet, out: Builder): void {
  const pending: Node[] = [];
  const descend = (element: Element): void => {
    const { tree } = element;
    if (tree && element.contentIntact) {
      const end = tree.after(element.row);
      for (let row = element.row + 1; row < end; row++)
        if (hasName(names, tree.name(row))) out.add(Element.at(tree, row));
    } else for (const child of element.children.toArray().toReversed()) pending.push(child);
  };
  for (const top of hedge.toArray()) {
    if (top.kind === 'element') descend(top);
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node.kind !== 'element') continue;
      if (hasName(names, node.name)) out.add(node);
      descend(node);
    }
  }
}

export function selectValues(hedge: Hedge, name: Name, out: Builder): void {
  for (const node of hedge.toArray()) if (node.kind === 'element') out.addText(node.attribute(name) ?? '');
}
