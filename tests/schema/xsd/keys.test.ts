import fc from 'fast-check';
import { expect, test } from 'vitest';
import { faults, holding, load } from './support.js';

const constraint = (kind, name, selector, ...fields) =>
  `<${kind} name="${name}"${kind === 'keyref' ? ' refer="k"' : ''}><selector xpath="${selector}"/>${fields.map((field) => `<field xpath="${field}"/>`).join('')}</${kind}>`;

/** `r` and `g` hold any `g`, `a` and `to`. */
function schemaWith(onRoot, onGroup = '') {
  const body =
    '<choice minOccurs="0" maxOccurs="unbounded"><element ref="g"/><element name="a" type="A"/><element name="to" type="A"/></choice>';
  return load(`${holding('r', body, onRoot)}${holding('g', body, onGroup)}
    <complexType name="A">
      <sequence><element name="v" type="xs:decimal" default="9" minOccurs="0" maxOccurs="2"/></sequence>
      <attribute name="n" type="xs:int"/><attribute name="s" type="xs:string"/><attribute name="d" type="xs:int" default="1"/>
    </complexType>`);
}

test.each([
  ['values are compared, not spellings', constraint('unique', 'k', 'a', '@n'), '<a n="1"/><a n="+01"/>', 1],
  ['different types are never equal', constraint('unique', 'k', 'a', '@n | @s'), '<a n="1"/><a s="1"/>', 0],
  ['derived types are', constraint('unique', 'k', 'a', '@n | v'), '<a n="1"/><a><v>1.0</v></a>', 1],
  ['unique passes over what lacks a field', constraint('unique', 'k', 'a', '@n', '@s'), '<a n="1"/><a n="1"/>', 0],
  ['an attribute default counts', constraint('key', 'k', 'a', 'attribute::d'), '<a/><a d="1"/>', 1],
  ['an element default counts', constraint('key', 'k', 'child::a/v', '.'), '<a><v/><v>9</v></a>', 1],
  ['a path is of children', constraint('key', 'k', './*', '@n'), '<g><a/></g>', 1],
  ['or of descendants', constraint('key', 'k', './/a', '@n'), '<a n="1"/><g><g><a n="1"/></g></g>', 1],
  ['an invalid value is one fault', constraint('key', 'k', 'a', '@n'), '<a n="x"/>', 1],
])('%s', (_, constraints, content, count) => {
  expect(faults(schemaWith(constraints), `<r>${content}</r>`)).toHaveLength(count);
});

test('messages', () => {
  const schema = schemaWith(
    constraint('key', 'k', 'a', 'v') + constraint('keyref', 'link', 'to', '@n') + constraint('unique', 'u', 'g', 'a'),
  );
  const lines = [
    '<r>',
    '<to n="1"/>',
    '<to n="2"/>',
    '<a><v>1</v></a>',
    '<a><v>1.0</v></a>',
    '<a/>',
    '<a><v/><v/></a>',
    '<g><a/></g>',
    '</r>',
  ];
  expect(faults(schema, lines.join('\n'))).toMatchInlineSnapshot(`
    [
      "5: the key k is broken: <a> repeats v = "1.0" from line 4",
      "6: the key k needs v, which <a> lacks",
      "7: the key k takes one v, but <a> has several",
      "8: the unique constraint u needs a simple value at a in <g>, but that element's type has none",
      "3: the keyref link is broken: <to> refers to @n = "2", but the key k has no such value",
    ]
  `);
});

test('nested scopes agree with the definition, however the bytes are cut', () => {
  const schema = schemaWith(constraint('keyref', 'link', 'to', '@n'), constraint('key', 'k', 'a', '@n'));
  const numbers = fc.array(fc.nat(5), { maxLength: 2 });
  const { group } = fc.letrec((tie) => ({
    group: fc.record({
      keys: numbers,
      inner: fc.oneof({ maxDepth: 2 }, fc.constant([]), fc.array(tie('group'), { maxLength: 3 })),
    }),
  }));
  const write = ({ keys, inner }) => `<g>${inner.map(write).join('')}${keys.map((n) => `<a n="${n}"/>`).join('')}</g>`;
  const isUnique = ({ keys, inner }) => new Set(keys).size === keys.length && inner.every(isUnique);
  const isFound = (n, groups) => groups.filter(({ keys, inner }) => keys.includes(n) || isFound(n, inner)).length === 1;
  const check = (groups, n, chunk) => {
    const document = `<r><to n="${n}"/>${groups.map(write).join('')}</r>`;
    const found = faults(schema, document, chunk);
    expect(found).toEqual(faults(schema, document));
    expect(found.length === 0).toBe(groups.every(isUnique) && isFound(n, groups));
  };
  fc.assert(fc.property(fc.array(group, { maxLength: 3 }), fc.nat(5), fc.integer({ min: 1, max: 30 }), check), {
    seed: 3,
    numRuns: 400,
  });
});
