import { type Name, nameOf } from '../../base/names.js';
import type { Label } from '../../core/filter.js';
import { isNcName } from '../../xml/chars.js';
import { Builder } from '../builder.js';
import { Element, textHedge } from '../nodes.js';
import { itemsOf } from '../values.js';
import type { Builtin, Builtins, Invocation } from './builtin.js';

const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export const NAME_PARTS = {
  name: ({ uri, local }: Name): string => (uri === '' ? local : `{${uri}}${local}`),
  'local-name': ({ local }: Name): string => local,
  'namespace-uri': ({ uri }: Name): string => uri,
};

/** Reads `local`, `prefix:local` or `{uri}local` under a module's prefixes. A string says what is wrong. */
export function readName(text: string, namespaces: ReadonlyMap<string, string>, isAttribute: boolean): Label | string {
  const [, braced, prefix, local] = /^(?:\{(.*)\}|([^:]+):)?(.*)$/s.exec(text) ?? [];
  if (!isNcName(local)) return `${JSON.stringify(text.slice(0, 60))} is not an XML name`;
  const uri = braced ?? (prefix ? namespaces.get(prefix) : (!isAttribute && namespaces.get('')) || '');
  if (uri === XMLNS_NAMESPACE || prefix === 'xmlns' || (isAttribute && !uri && local === 'xmlns'))
    return `"${text}" is reserved for namespace declarations, which are written as needed`;
  if (uri === undefined) return `the prefix of "${text}" is not bound in this module`;
  const [bound = ''] = [...namespaces].find(([key, value]) => value === uri && (key !== '' || !isAttribute)) ?? [];
  return { name: nameOf(uri, local), prefix: prefix ?? bound };
}

function labelOf(call: Invocation, text: string, isAttribute: boolean): Label {
  const label = readName(text, call.site.namespaces ?? new Map(), isAttribute);
  return typeof label === 'string' ? call.fail(label) : label;
}

const property =
  (describe: (element: Element, call: Invocation) => string): Builtin =>
  (call, out) => {
    const [element] = itemsOf(call.value(0));
    if (element?.kind === 'element') out.addText(describe(element, call));
  };

export const NAMES: Builtins = {
  name: property(({ name }) => NAME_PARTS.name(name)),
  'local-name': property(({ name }) => name.local),
  'namespace-uri': property(({ name }) => name.uri),
  'generate-id': property((element, { host }) => host.identify(element)),
  'map-attributes'(call, out) {
    const [element] = itemsOf(call.value(0));
    for (const { name, value } of element?.kind === 'element' ? element.attributes : [])
      out.append(call.apply(1, textHedge(NAME_PARTS.name(name)), textHedge(value)));
  },
  element(call, out) {
    const [model] = itemsOf(call.value(0));
    const { name, prefix } = model?.kind === 'element' ? model : labelOf(call, model?.value ?? '', false);
    const inner = new Builder();
    inner.append(call.value(1));
    out.add(Element.make(name, prefix, inner.attributes, inner.content()));
  },
  attribute: (call, out) => out.addAttribute({ ...labelOf(call, call.text(0), true), value: call.text(1) }),
};
