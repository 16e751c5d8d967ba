import { Hedge, LEAF } from './hedge.js';
import { type Attribute, type Layout, NO_ATTRIBUTES, type Node, Text } from './nodes.js';

/** Collects a value from left to right, joining adjacent texts. A long hedge is shared, not copied. */
export class Builder {
  private done = Hedge.EMPTY;
  private nodes: Node[] | undefined = undefined;
  private list: Attribute[] | undefined = undefined;

  /** Of two attributes with one name, the later wins. */
  addAttribute(attribute: Attribute): void {
    this.list ??= [];
    const index = this.list.findIndex(({ name }) => name === attribute.name);
    this.list[index < 0 ? this.list.length : index] = attribute;
  }

  addAttributes(list: readonly Attribute[]): void {
    if (list.length === 0) return;
    // Through a map, so that an element with very many attributes costs linear time.
    this.list = this.list
      ? [...new Map([...this.list, ...list].map((attribute) => [attribute.name, attribute])).values()]
      : [...list];
  }

  addText(value: string): void {
    if (value !== '') this.add(new Text(value));
  }

  add(node: Node): void {
    if (node.kind === 'attributes') this.addAttributes(node.list);
    else {
      const joined = node.kind === 'text' && (this.nodes || this.done.length > 0) ? this.joinText(node) : node;
      if (this.nodes) this.nodes.push(joined);
      else this.nodes = [joined];
    }
  }

  append(hedge: Hedge, start = 0, end = hedge.length): void {
    if (start >= end) return;
    const whole = end - start === hedge.length;
    if (whole && !this.nodes && this.done.length === 0 && hedge.at(0).kind !== 'attributes') this.done = hedge;
    else if (end - start <= 2 * LEAF) for (let i = start; i < end; i++) this.add(hedge.at(i));
    else {
      // Nodes go in singly up to the first item, which may have to be joined to a text.
      let i = start;
      for (let kind = 'layout'; i < end && (kind === 'layout' || kind === 'attributes'); i++) {
        kind = hedge.at(i).kind;
        this.add(hedge.at(i));
      }
      this.done = Hedge.join(this.content(), hedge.slice(i, end));
    }
  }

  /** Takes back a text that only layout separates from this one, and gives the join of the two. */
  private joinText(text: Text): Text {
    const { done, nodes = [] } = this;
    const at = (index: number): Node | undefined =>
      index >= done.length ? nodes[index - done.length] : done.at(index);
    let index = done.length + nodes.length - 1;
    while (index >= 0 && at(index)?.kind === 'layout') index--;
    const previous = index >= 0 ? at(index) : undefined;
    if (previous?.kind !== 'text') return text;
    const pieces: (Text | Layout)[] = [];
    for (let i = index; i < done.length + nodes.length; i++) pieces.push(at(i) as Text | Layout);
    nodes.length = Math.max(0, index - done.length);
    this.done = done.slice(0, index);
    const plain = pieces.length === 1 && !previous.extent && !previous.pieces && !text.extent && !text.pieces;
    return plain ? new Text(previous.value + text.value) : new Text(undefined, undefined, [...pieces, text]);
  }

  get attributes(): readonly Attribute[] {
    return this.list ?? NO_ATTRIBUTES;
  }

  /** What has been collected, less the attributes. */
  content(): Hedge {
    if (this.nodes) this.done = Hedge.join(this.done, Hedge.of(this.nodes));
    this.nodes = undefined;
    return this.done;
  }

  value(): Hedge {
    return this.list ? Hedge.join(Hedge.of([{ kind: 'attributes', list: this.list }]), this.content()) : this.content();
  }
}
