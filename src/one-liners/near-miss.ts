import { EMPTY } from '../automata/type.js';
import type { Name } from '../base/names.js';
import { nearest } from '../base/nearest.js';
import { writtenElements } from '../check/unreachable.js';
import { domainOf } from '../core/domain.js';
import { type Filter, filtersWithin } from '../core/filter.js';
import type { Tag } from '../xml/tag.js';
import type { Tree } from '../xml/tree.js';

const SLASH = 47;

/** Notes the names in a document, to explain a pattern that matches nothing in it. */
export class NearMiss {
  private readonly elements = new Set<Name>();
  private readonly attributes = new Set<Name>();
  /** The elements that are not first met as an empty tag. */
  private readonly filled = new Set<Name>();
  private readonly tags = new Set<Tag>();
  private scanned = 0;

  /** To be called before rows are released, and `released` after. */
  scan(tree: Tree): void {
    for (; this.scanned < tree.rows; this.scanned++) {
      const tag = tree.tags[this.scanned];
      if (this.tags.has(tag)) continue;
      this.tags.add(tag);
      this.elements.add(tag.name);
      if (tree.bytes[tree.contentStart(this.scanned) - 2] !== SLASH) this.filled.add(tag.name);
      for (const { name } of tag.attributes) this.attributes.add(name);
    }
  }

  released(tree: Tree): void {
    this.scanned = tree.rows;
  }

  hint(filter: Filter): string | undefined {
    const written = filtersWithin(filter).flatMap((part) => writtenElements(domainOf(part)));
    for (const { names, attributes } of written) {
      const required = [...attributes.fields].filter(([, { optional }]) => !optional).map(([name]) => name);
      const hints = [
        names.only && suggest('element', names.only, this.elements),
        ...required.map((name) => suggest('attribute', name, this.attributes)),
      ];
      const hint = hints.find((text) => text);
      if (hint) return hint;
    }
    const local = written.find(({ names, content }) => content === EMPTY && names.only && this.filled.has(names.only))
      ?.names.only?.local;
    return local && `brackets without content match only an empty \`${local}\`; for any content, put \`Any\` in them`;
  }
}

function suggest(kind: string, name: Name, known: ReadonlySet<Name>): string | undefined {
  if (known.has(name)) return undefined;
  const { local } = name;
  const twin = [...known].find((other) => other.local === local);
  if (twin?.uri === '') return `the ${kind} \`${local}\` is in no namespace there, not in "${name.uri}": pass --ns =`;
  if (twin)
    return `the ${kind} \`${local}\` is in the namespace "${twin.uri}" there: pass --ns p=${twin.uri} and write p:${local}`;
  const near = nearest(
    local,
    [...known].map((other) => other.local),
  );
  return near && `there is no ${kind} \`${local}\`; did you mean \`${near}\`?`;
}
