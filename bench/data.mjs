// Seeded documents of three kinds, of about the size asked for.

function generator() {
  let state = 1;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const times = (count, make) => Array.from({ length: count }, make).join('');
  const words = (count, list) => Array.from({ length: count }, () => list[below(list.length)]).join(' ');
  return { below, times, words };
}

const LATIN = 'hedge lime beech bough trained along wires every second winter and tied with care &amp; twine'.split(
  ' ',
);
const OTHER = '生垣 剪定 枝 冬 изгородь липа ветка φράχτης κλαδί سياج غصن'.split(' ');

function fill(bytes, head, item, tail) {
  const parts = [head];
  for (let size = 0; size < bytes; size += Buffer.byteLength(parts.at(-1))) parts.push(item());
  return parts.join('') + tail;
}

/** Indented records with many attributes, and a DTD. */
export function records(bytes) {
  const { below, times, words } = generator();
  const stock = () =>
    `\n      <stock depot="${words(2, LATIN)}" count="${below(900)}" batch="${below(2 ** 31).toString(16)}"/>`;
  const variant = () =>
    `\n    <variant label="${words(4, LATIN)}" price="${below(9000) / 100}">${times(1 + below(3), stock)}\n    </variant>`;
  const remark = () => `\n    <remark>${words(8, LATIN)}</remark>`;
  const product = () =>
    `\n  <product code="p${below(1e6)}" sold="yes">\n    <title>${words(5, LATIN)}</title>\n    <maker>${words(2, LATIN)}</maker>${times(below(3), remark)}${times(below(12), variant)}\n  </product>`;
  return fill(bytes, '<!DOCTYPE shop SYSTEM "shop.dtd">\n<shop name="all">', product, '\n</shop>\n');
}

/** Sections of mixed content. */
export function prose(bytes) {
  const { below, times, words } = generator();
  const inline = (depth) => {
    const name = ['emphasis', 'emphasis', 'literal', 'quote'][below(4)];
    return `${words(3 + below(20), LATIN)} <${name}>${words(2, LATIN)}${depth > 0 && below(3) === 0 ? ` ${inline(depth - 1)}` : ''}</${name}> `;
  };
  const para = () => `\n<para>${times(1 + below(5), () => inline(2))}${words(9, LATIN)}.</para>`;
  return fill(
    bytes,
    '<book>',
    () => `\n<section><title>${words(4, LATIN)}</title>${times(3 + below(9), para)}\n</section>`,
    '\n</book>\n',
  );
}

/** Prefixes declared over and over, and text in other scripts. */
export function namespaces(bytes) {
  const { below, times, words } = generator();
  const term = () => `\n    <t:term xml:lang="und" t:weight="${below(99)}">${words(6, OTHER)}</t:term>`;
  const entry = () =>
    `\n  <entry xmlns:t="urn:example:terms">\n    <m:source>${words(3, OTHER)}</m:source>${times(2 + below(9), term)}\n  </entry>`;
  return fill(bytes, '<glossary xmlns="urn:example:glossary" xmlns:m="urn:example:meta">', entry, '\n</glossary>\n');
}
