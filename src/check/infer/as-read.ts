import { attributes } from '../../automata/attributes.js';
import { narrow } from '../../automata/boolean.js';
import { substitution } from '../../automata/traverse.js';
import { ANY, deferred, type ElementType, EMPTY, type Type } from '../../automata/type.js';

import { cached } from '../../base/memo.js';

const originals = new WeakMap<Type, ElementType>();

/** The part of a type that reading a document can give: an attribute with a default is then always there. */
export function asRead(root: Type): Type {
  const read = substitution((item) => {
    if (item.kind !== 'element' || (item.content === ANY && !item.declaration)) return item;
    const { fields, wildcards, demands } = item.attributes;
    const defaults = [...fields.values()].some(({ fallback }) => fallback !== undefined);
    const record = defaults
      ? attributes(
          [...fields].map(([name, field]) => [
            name,
            field.fallback === undefined ? field : { ...field, optional: false },
          ]),
          wildcards,
          demands,
        )
      : item.attributes;
    const content = item.content === EMPTY || item.content === ANY ? item.content : contentOf(item.content);
    const result = narrow(item, item.names, record, content);
    originals.set(result, item);
    return result;
  }, true);
  const contents = new Map<Type, Type>();
  const contentOf = (content: Type): Type => cached(contents, content, () => deferred(() => read(content)));
  return read(root);
}

/** The schema's own element type, for one that `asRead` has narrowed. */
export function originalOf(type: ElementType): ElementType {
  return originals.get(type) ?? type;
}
