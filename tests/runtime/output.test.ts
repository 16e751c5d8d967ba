import { expect, test, vi } from 'vitest';
import { startRun } from '../../src/runtime/run.js';
import { check, compiled, execute, messagesOf, run, written } from '../support/language.js';
import { sandbox } from '../support/sandbox.js';

const IMPORTS = `import "std:html" as h import "std:csv" as csv import "std:json" as json
  namespace m = "http://www.w3.org/1998/Math/MathML" namespace s = "http://www.w3.org/2000/svg"\n`;
const write = (options: string, type: string, body: string) =>
  run(`${IMPORTS}output { ${options} } fun main(): ${type} = ${body}`);

test.each([
  ['p[@title["<\\"&"], "a<b&", br[], span[]]', '<p title="&lt;&quot;&amp;">a&lt;b&amp;<br><span></span></p>'],
  ['script["a<b && \\"</ScRipt><!--\\""]', '<script>a<b && "<\\/ScRipt>\\u003C!--"</script>'],
  ['pre["\\nx\\r"], textarea["</textarea>"]', '<pre>\n\nx&#13;</pre><textarea>&lt;/textarea&gt;</textarea>'],
  ['m:math[m:mi["<"], m:mspace[]]', '<math><mi>&lt;</mi><mspace></mspace></math>'],
  ['s:svg[@viewBox["0"], s:style["a>b</style>"]]', '<svg viewBox="0"><style>a&gt;b&lt;/style&gt;</style></svg>'],
])('HTML of %s', (body, expected) => {
  expect(write('', 'h.Flow', body)).toBe(`${expected}\n`);
});

test('a page has a DOCTYPE, and is indented only between blocks', () => {
  const page = 'html[head[title["t"], style["</style>"]], body[p[b["x"], i["y"]], ul[li[pre[b["z"]]]]]]';
  expect(write('indent = "yes"', 'h.html', page)).toMatchSnapshot();
});

test('HTML keeps the space between copied elements, and refuses a repeated id', () => {
  const copy = 'output { method = "html" } fun main(Any as d): p[b[String]*] = validate d with p[b[String]*]';
  expect(run(copy, '<p><b>x</b> <!--c--><b>y</b></p>')).toBe('<p><b>x</b> <b>y</b></p>\n');
  expect(() => write('', 'h.Flow', 'p[@id["a"]], p[@id["a"]]')).toThrow('two elements have the id "a"');
});

test('no CSV cell is a formula', () => {
  const cells = ['=1+1', ' @a', '+x', '-x', '\\ta', '＝1', '-1.5e3', 'a;=b', 'q\\"\\n', ''];
  const row = cells.map((cell) => `cell["${cell}"]`).join(', ');
  expect(write('method = "csv"', 'csv', `table[row[${row}], row[cell[]]]`)).toBe(
    `'=1+1,' @a,'+x,'-x,"'\ta",'＝1,-1.5e3,"a;=b","q""\n",\r\n""\r\n`,
  );
  expect(write('method = "csv", separator = "|", newline = "\\n"', 'csv', 'table[row[cell["a|"], cell[1]]]')).toBe(
    '"a|"|1\n',
  );
});

test('JSON is what a parser reads back', () => {
  const body = `object[a["</x>\\n"], object[@key["b c"], array[number["+01.50"], number["-.5E2"], boolean[1], null[], object[]]],
    string[array[]], empty[]]`;
  const value = { a: '</x>\n', 'b c': [1.5, -50, true, null, {}], string: [], empty: '' };
  expect(JSON.parse(write('method = "json"', 'json', body))).toEqual(value);
  const plain = 'array[object[a[array[]], b[number[1]]], string["x"]]';
  expect(write('method = "json", indent = "yes"', 'json', plain)).toBe(
    `${JSON.stringify([{ a: [], b: 1 }, 'x'], null, 2)}\n`,
  );
  expect(() => write('method = "json"', 'json', 'object[a[], a[]]')).toThrow('the key "a" twice');
});

test('indentation leaves alone all that is or may be mixed', () => {
  const type = 'r[(p[(Text | b[String])*] | l[@xml:space["preserve"]?, i[]*])*]';
  const input = '<r><p><b>x</b><b>y</b></p>\n\n<!--c--> <l><i/></l><l xml:space="preserve"><i/></l><l/></r>';
  expect(run(`output { indent = "yes" } fun main(${type} as d): ${type} = d`, input)).toBe(
    '<r>\n  <p><b>x</b><b>y</b></p>\n  <!--c-->\n  <l>\n    <i/>\n  </l>\n  <l xml:space="preserve"><i/></l>\n  <l/>\n</r>',
  );
});

test('a prolog and an encoding replace those of the input', () => {
  const box = sandbox({
    'in.xml': '<!DOCTYPE p:r [<!ENTITY e "é">]><p:r xmlns:p="u" k="€">&e;<![CDATA[€]]></p:r>',
    'name.xml': '<r><ж/></r>',
    'xml.pleach': `output { encoding = "ISO-8859-1", doctype-system = "r.dtd" }
      fun main(~[@.., Any] as d): ~[@.., Any] = deep d { none[] }`,
    'text.pleach': 'output { encoding = "ISO-8859-1" } fun main(Any as d): String = text(d)',
  });
  expect(box.pleach('run', 'xml.pleach', 'in.xml', '-o', 'out.xml').status).toBe(0);
  expect(box.bytes('out.xml').toString('latin1')).toBe(
    '<?xml version="1.0" encoding="ISO-8859-1"?>\n<!DOCTYPE p:r SYSTEM "r.dtd">\n<p:r xmlns:p="u" k="&#8364;">é&#8364;</p:r>\n',
  );
  expect(box.pleach('run', 'xml.pleach', 'name.xml').stderr).toContain('the name `ж` cannot be written');
  expect(box.pleach('run', 'text.pleach', 'in.xml').stderr).toContain('ISO-8859-1 lacks "€"');
});

test.each([
  ['method = "csv"', 'csv', 'r -> table[(i -> row[Text as t { cell[t] }])*]'],
  ['method = "json", indent = "yes"', 'json', 'r -> array[(i -> string[Text])*]'],
  ['method = "html"', 'h.ul', 'r -> ul[(i -> li[Text as t { script[t] }])*]'],
  ['declaration = "yes", doctype-system = "s"', 'z[i[Text]*]', 'r -> z[Any]'],
])('with %s, a streamed run gives the bytes of a whole one', (options, type, filter) => {
  const program = compiled(
    `${IMPORTS}output { ${options} } fun main(r[i[Text]*] as d): ${type} = filter d { ${filter} }`,
  );
  const chunks = ['<r>', ...Array.from({ length: 40 }, (_, i) => `\n<i>=${'x'.repeat(80_000)}&lt;${i}</i>`), '</r>'];
  const streamed = written((sink) => {
    const writeText = vi.fn(sink.writeText);
    const consumer = startRun(program, { sink: { ...sink, writeText } });
    for (const chunk of chunks) consumer.push(chunk);
    expect(writeText).toHaveBeenCalled();
    consumer.end();
  });
  expect(streamed === execute({ ...program, streamed: undefined }, chunks.join(''))).toBe(true);
});

test('indentation and generated ids keep a program from streaming', () => {
  const reason = (text: string) => check(text).streaming;
  expect(reason('output { indent = "yes" } fun main(Any as d): Any = deep d { a -> b }')).toMatchObject({
    streams: false,
  });
  expect(reason('fun main(Any as d): Any = deep d { a[] as a { generate-id(a) } }')).toMatchObject({ streams: false });
});

test('what the checker says of output', () => {
  const programs = [
    ['metod = "xml", indent = "true", indent = "no", indent = "no"', 'Any'],
    ['method = "json", encoding = "UTF-16", separator = ";"', 'json'],
    ['encoding = "Shift_JIS", declaration = "no", byte-order-mark = "yes", doctype-public = "p"', 'a[]'],
    ['doctype-system = "s"', 'a[]+'],
    ['method = "text"', 'a[]'],
    ['method = "csv"', 'table[row[]]'],
    ['method = "json"', 'array[number[String]]'],
    ['method = "html"', 'br[String]'],
    ['method = "html"', 's:svg[script[]]'],
  ].map(([options, type]) => `${IMPORTS}output { ${options} }\nfun main(): ${type} = error("")`);
  expect(programs.map((program) => messagesOf(program)).join('')).toMatchSnapshot();
});

test('further files are written by their methods, and verified like the result', () => {
  const box = sandbox({
    'l.dtd': '<!ELEMENT l (i*)> <!ELEMENT i EMPTY> <!ATTLIST i id ID #REQUIRED>',
    'in.xml': '<l><i id="a"/><i id="b"/></l>',
    'main.pleach': `import "l.dtd" as l import "std:json" as json
      output { doctype-system = "l.dtd" }
      fun main(l.l as d, String? as name): l.l =
        map(d/i, i => write(("parts/", i/@id, ".xml"), l[i])),
        write("n.json", number[count(d/i)], "json"),
        write("n.txt", "a<b"),
        (if name == "twins" then write("t.xml", l[d/i, d/i]) else if exists(name) then write(name, ()) else ()),
        l[]`,
  });
  const attempt = (...args: string[]) => box.pleach('run', 'main.pleach', 'in.xml', '--out-dir', 'out', ...args).stderr;
  expect(attempt('--param', 'name=twins')).toContain('the output would be invalid');
  expect(attempt('--param', 'name=../x')).toContain('not a file under the output folder');
  expect(attempt('--param', 'name=./n.txt')).toContain('written twice');
  expect(box.list().filter((name) => /^out.*\./.test(name))).toEqual([]);
  attempt();
  expect(['parts/b.xml', 'n.json', 'n.txt'].map((name) => box.read(`out/${name}`))).toEqual([
    '<!DOCTYPE l SYSTEM "l.dtd">\n<l><i id="b"/></l>\n',
    '2\n',
    'a<b',
  ]);
  expect(messagesOf('fun main(): () = write("a", a[], "csv")')).toContain('to be written as CSV');
});
