import { expect, test } from 'vitest';
import { isSubtype } from '../../src/automata/boolean.js';
import { isInhabited } from '../../src/automata/emptiness.js';
import { Resolution } from '../../src/check/resolve/resolution.js';
import { HTML_SYNTAX } from '../../src/check/standard/index.js';
import { check, optionsWith } from '../support/language.js';

const VALID = [
  'a[@href["x"], div[p["a link may hold a block where its parent may"]]]',
  'p[a[@href["x"], em[input[@type["hidden"]]]], ins[b["x"]]]',
  'div[@data-row-id["1"], @aria-hidden["true"], @role["note"], @onclick["f()"], @hidden[""]]',
  'ol[@start[-1], li[@value[3]]], dl[dt[], dt[], dd[]], figure[p[], figcaption[]]',
  'table[caption[], thead[tr[th[@scope["col"]]]], tbody[tr[td[@colspan[2], table[]]]]]',
  'form[label["x", select[option["a"]]], button["go"]], details[summary[], p[]]',
  'video[source[@src["a"]], track[@src["b"]], p[]], picture[source[@srcset["a"]], img[@src["a"], @alt[""]]]',
  'p[m:math[m:mfrac[m:mn[1], m:mi["x"]]], s:svg[@viewBox["0 0 1 1"], s:foreignObject[p[]]]]',
];

const INVALID = [
  'p[a[div[]]]',
  'a[em[a[]]]',
  'a[div[button[]]]',
  'button[span[input[]]]',
  'form[div[form[]]]',
  'header[footer[]]',
  'p[@clas["x"]]',
  'p[@data-["x"]]',
  'p[@data-Row["x"]]',
  'p[@id["a b"]]',
  'p[@aria-hidden["yes"]]',
  'ul[li[@value[1]]]',
  'ul["x"]',
  'dl[dd[]]',
  'img[@src["a"]]',
  'br["x"]',
  'table[tr[td[@colspan[0]]]]',
  'details[p[]]',
  'svg[]',
  'm:math[p[]]',
  'center[]',
];

test('std:html admits valid pages and no others', () => {
  const head = `import "std:html" as h namespace m = "http://www.w3.org/1998/Math/MathML" namespace s = "http://www.w3.org/2000/svg"`;
  const bodies = [...VALID, ...INVALID];
  const { diagnostics } = check([head, ...bodies.map((body, i) => `fun f${i}(): h.Flow = ${body}`)].join('\n'));
  expect(diagnostics.map(({ line }) => bodies[line - 2])).toEqual(INVALID);
});

test('what is taken on trust: the standard types have values, and the html method can write those of std:html', () => {
  const resolution = new Resolution(optionsWith());
  const typeIn = (module: string, name: string) => {
    const scope = resolution.standard(module);
    const declaration = scope.shapes.get(name);
    if (declaration?.kind !== 'type') throw new Error(name);
    return resolution.types.instance(declaration, scope, []).sealed;
  };
  for (const name of ['html', 'Flow'])
    expect(isSubtype(typeIn('std:html', name), typeIn(HTML_SYNTAX, 'WritableHtml')), name).toBe(true);
  for (const module of ['std:html', 'std:csv', 'std:json'])
    for (const [name, declaration] of resolution.standard(module).shapes)
      if (declaration.kind === 'type' && declaration.typeParameters.length === 0)
        expect(isInhabited(typeIn(module, name)), name).toBe(true);
  resolution.types.finish();
  expect(resolution.report.diagnostics).toEqual([]);
});
