import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { attributes, NO_ATTRIBUTES } from '../../src/automata/attributes.js';
import { oneName } from '../../src/automata/name-set.js';
import { ANY, alt, EMPTY, element, STRING, seqOf, star, TEXT, type Type, textual } from '../../src/automata/type.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { nameOf } from '../../src/base/names.js';
import { SchemaLoader } from '../../src/schema/load.js';
import { ANY_STRING, literal } from '../../src/text/text-set.js';
import { readDocument } from '../../src/validate/validator.js';
import type { ReadOptions } from '../../src/xml/options.js';
import { brief, diagnosticsOf, feed, outline, rendered, withFiles } from '../support/documents.js';

const files = withFiles({
  'menu.dtd': `<!ELEMENT menu (dish+)>
<!ELEMENT dish (name, price, (side | sauce)?, note*)>
<!ATTLIST dish id ID #IMPLIED with IDREFS #IMPLIED course (starter | main) "main" photo ENTITY #IMPLIED>
<!ELEMENT name (#PCDATA)> <!ELEMENT note (#PCDATA | em)*> <!ELEMENT em (#PCDATA)>
<!ELEMENT price EMPTY> <!ATTLIST price amount NMTOKEN #REQUIRED>
<!ELEMENT side (name | price)> <!ELEMENT sauce EMPTY>`,
  'card.rnc': `default namespace = "urn:card"
start = element card { (element pay { attribute by { "cash" } } | element pay { attribute by { "bank" }, attribute iban { text } })*,
  element total { xsd:integer }?, element state { "open" | "closed" }? }`,
});
const schemas = new SchemaLoader(files);
const byDoctype =
  (document: string, options: ReadOptions = {}, sizes?: number[]) =>
  () =>
    feed(
      readDocument('in.xml', (tree) => schemas.forDocument(tree), { ...files, ...options }),
      document,
      sizes,
    );
const menu = (dishes: string) => `<!DOCTYPE menu SYSTEM "menu.dtd">\n<menu>\n${dishes}\n</menu>`;
const [NAME, PRICE] = ['<name>x</name>', '<price amount="1"/>'];
const dish = (content: string, rest = '') => `<dish${rest}>${content}</dish>`;

const FAULTS = {
  'misspelt element': dish(`<nmae>x</nmae>${PRICE}`),
  'unknown element': dish(`${NAME}<wine><em>red</em></wine>${PRICE}`),
  'element from elsewhere': dish(`${NAME}${PRICE}<em>x</em>`),
  'missing element': dish(`${NAME}<note/>`),
  'swapped elements': dish(`${PRICE}${NAME}`),
  'element moved to the front': dish(`<note/>${NAME}${PRICE}`),
  'element moved to the end': dish(`${PRICE}<sauce/><note/>${NAME}`),
  'late element': dish(`${NAME}${PRICE}<note/><sauce/>`),
  'repeated element': dish(`${NAME}${NAME}${PRICE}`),
  'both of a choice': dish(`${NAME}${PRICE}<sauce/><side>${NAME}</side>`),
  'missing end': dish(''),
  'missing choice': dish(`${NAME}${PRICE}<side/>`),
  'stray text': dish(`${NAME} <!-- c --> soup ${PRICE} of the day`),
  'no-break space': dish(`${NAME}\u00a0${PRICE}`),
  'whitespace in EMPTY': dish(`${NAME}<price amount="1"> </price>`),
  'CDATA between elements': dish(`${NAME}<![CDATA[ ]]>${PRICE}`),
  'missing attribute': dish(`${NAME}<price/>`),
  'misspelt attribute': dish(`${NAME}<price amont="1"/>`),
  'undeclared xmlns': dish(NAME + PRICE, ' xmlns:p="u"'),
  'wrong choice': dish(NAME + PRICE, ' course="mian"'),
  'wrong token': dish(`${NAME}<price amount="1 2"/>`),
  'repeated ID': `${dish(NAME + PRICE, ' id="twice"')}\n${dish(NAME + PRICE, ' id="twice"')}`,
  'dangling reference': dish(NAME + PRICE, ' id="soup" with="soup suop"'),
  'reference into a misspelt element': `<dsh id="lost"/>${dish(NAME + PRICE, ' with="lost"')}`,
  'unknown unparsed entity': dish(NAME + PRICE, ' photo="p"'),
  'undeclared entity': dish(`<name>&eacute;</name>${PRICE}`),
};

describe('messages', () => {
  test.each(Object.entries(FAULTS))('%s is one error', (_, content) => {
    expect(diagnosticsOf(byDoctype(menu(content)))).toHaveLength(1);
    expect(rendered(byDoctype(menu(content)))).toMatchSnapshot();
  });

  test('separate faults all show, up to the limit', () => {
    const all = menu(Object.values(FAULTS).join('\n'));
    expect(diagnosticsOf(byDoctype(all))).toHaveLength(Object.keys(FAULTS).length);
    const few = diagnosticsOf(byDoctype(all, { limits: { ...DEFAULT_LIMITS, errors: 3 } }));
    expect(few.map(({ line }) => line)).toEqual([3, 4, 5]);
    expect(few[2].notes?.at(-1)).toContain('--max-errors');
  });

  test('an element that is out of place is still checked inside', () => {
    expect(diagnosticsOf(byDoctype(menu(`<side><price/></side>${dish(NAME + PRICE)}`)))).toHaveLength(2);
  });

  test('faults before a fatal one are kept', () => {
    expect(diagnosticsOf(byDoctype(menu(`${dish('')}<dish>`))).map(({ line }) => line)).toEqual([3, 4]);
  });

  test('places survive the release of their bytes', () => {
    const filler = `${dish(NAME + PRICE)}\n`.repeat(30_000);
    const document = menu(`${dish(NAME + PRICE, ' id="a" with="b"')}\n${filler}${dish(NAME + PRICE, ' id="a"')}`);
    expect(diagnosticsOf(byDoctype(document, { discard: true }, [50_000])).map(brief)).toEqual([
      'in.xml:30004:11: the ID "a" is already used on line 3',
      'in.xml:3:20: "with" refers to "b", but no element has that ID',
    ]);
  });

  test('of roots, standalone, namespaces, variants and values', () => {
    const card = (document: string) =>
      rendered(() => feed(readDocument('in.xml', schemas.load('card.rnc').root), document));
    const inCard = (content: string) => card(`<card xmlns="urn:card">${content}</card>`);
    const told = [
      rendered(byDoctype('<!DOCTYPE menu SYSTEM "menu.dtd"><name/>')),
      rendered(byDoctype(`<?xml version="1.0" standalone="yes"?>${menu(dish(NAME + PRICE))}`)),
      card('<card><total>1</total></card>'),
      ...[
        '<total xmlns="">1</total>',
        '<pay by="bank"/>',
        '<pay by="card"/>',
        '<total>many</total>',
        '<total/>',
        '<state>opne</state>',
      ].map(inCard),
    ];
    expect(told.map((text) => text.match(/error:/g)?.length)).toEqual(told.map(() => 1));
    expect(told.join('\n')).toMatchSnapshot();
  });
});

test('a content model accepts what the same regular expression does', () => {
  const { model } = fc.letrec<{ model: string; particle: string }>((tie) => ({
    particle: fc
      .tuple(
        fc.oneof({ maxDepth: 3 }, fc.constantFrom('a', 'b', 'c'), tie('model')),
        fc.constantFrom('', '?', '*', '+'),
      )
      .map((parts) => parts.join('')),
    model: fc
      .tuple(fc.array(tie('particle'), { minLength: 1, maxLength: 3 }), fc.constantFrom(',', '|'))
      .map(([parts, separator]) => `(${parts.join(separator)})`),
  }));
  fc.assert(
    fc.property(model, fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 4 }), (text, children) => {
      const doctype = `<!DOCTYPE r [<!ELEMENT r ${text}><!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY>]>`;
      const errors = diagnosticsOf(byDoctype(`${doctype}<r>${children.map((name) => ` <${name}/>`).join('')}</r>`));
      expect(errors.length === 0).toBe(new RegExp(`^${text.replaceAll(',', '')}$`).test(children.join('')));
    }),
    { seed: 1, numRuns: 600 },
  );
});

describe('a type guides reading', () => {
  const named = (name: string, content: Type, record = NO_ATTRIBUTES) =>
    element(oneName(nameOf('', name)), record, content);
  const b = named('b', EMPTY);
  const fields = attributes([
    [nameOf('', 'n'), { values: literal('1'), optional: true, whitespace: 'collapse' }],
    [nameOf('', 'm'), { values: ANY_STRING, optional: true, fallback: '2' }],
  ]);

  test.each([
    [named('a', star(b)), '<a> <b/> </a>', 'a[b[]]'],
    [named('a', star(alt(b, TEXT))), '<a> <b/> </a>', 'a[" ", b[], " "]'],
    [named('a', alt(TEXT, b)), '<a> <b/> </a>', 'a[b[]]'],
    [named('a', seqOf([b, STRING])), '<a> <b/> </a>', 'a[b[], " "]'],
    [
      alt(named('a', named('c', b)), named('a', star(alt(TEXT, named('c', EMPTY))))),
      '<a> <c><b/></c></a>',
      'a[c[b[]]]',
    ],
    [named('a', ANY), '<a> <b/> <c> </c></a>', 'a[b[], c[" "]]'],
    [named('a', seqOf([textual(literal('x y'), 'collapse'), b, TEXT])), '<a> x\n y<b/> z </a>', 'a["x y", b[], " z "]'],
    [named('a', EMPTY, fields), '<a n=" 1 "> </a>', 'a[@n="1", @m="2"]'],
    [named('a', alt(seqOf([named('c', TEXT), b]), named('c', b))), '<a><c><b/></c></a>', 'a[c[b[]]]'],
  ])('%#', (type, document, expected) => {
    expect(outline(feed(readDocument('in.xml', type), document))).toBe(expected);
  });
});
