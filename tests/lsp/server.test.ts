import { expect, test } from 'vitest';
import { editor, HEAD, SHELF } from './editor.js';

const files = { 'shelf.dtd': SHELF };

test('diagnostics follow the typing, with their evidence and in UTF-16 columns', async () => {
  const { type, diagnostics, textAt, uriOf } = await editor();
  await type('fun main(): (String, a[]) = "😀😀", b[]');
  const [error] = await diagnostics(1);
  expect(error).toMatchObject({ severity: 1, message: expect.stringContaining('it can be: 😀😀<b/>') });
  expect(textAt({ uri: uriOf('main.pleach'), range: error.range })).toBe('"😀😀", b[]');
  await type('fun main(): a[] = a[]');
  await diagnostics(0);
});

test('an unsaved module counts, its errors show at the import, and closing it goes back to the file', async () => {
  const { type, diagnostics, connection, uriOf, textAt } = await editor({ 'my lib é.pleach': 'fun f(): a[] = a[]' });
  const lib = 'my lib é.pleach';
  await type(`import "${lib}" as lib\nfun main(): a[] = lib.f()`);
  await diagnostics(0);
  await type('\nfun f(): a[] = b[]', lib);
  const [error] = await diagnostics(1);
  expect(textAt({ uri: uriOf('main.pleach'), range: error.range })).toBe(`"${lib}"`);
  expect(error.relatedInformation).toMatchObject([{ location: { uri: uriOf(lib), range: { start: { line: 1 } } } }]);
  await connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(lib) } });
  await diagnostics(0);
});

test('a schema that appears, changes or breaks on disk is noticed', async () => {
  const { type, diagnostics, box } = await editor();
  await type('import "a.dtd" as s\nfun main(): s.a = a[]');
  expect((await diagnostics(1))[0].message).toContain('cannot find the schema');
  box.write('a.dtd', '<!ELEMENT a EMPTY>');
  await diagnostics(0);
  box.write('a.dtd', '<!ELEMENT a (');
  expect((await diagnostics(1))[0].message).toMatch(/^a\.dtd:1: /);
});

test('hover shows inferred types, signatures and what a schema declares', async () => {
  const { ask } = await editor(files);
  const hover = async (code: string) =>
    (await ask('hover', HEAD + code))?.contents.value.replace(/```.*\n?/g, '').trim();
  const main = 'fun main(s.book as b): Any = ';
  expect(await hover(`${main}filter b { book[AnyOne, Any as re‸st] { rest } }`)).toBe('rest: s.author+, s.year?');
  expect(await hover(`${main}fil‸ter b/author { (AnyOne { x[] })* }`)).toBe('x[]+');
  expect(await hover(`${main}b/ye‸ar`)).toBe('s.year?');
  expect(await hover(`${main}deep b { book[@la‸ng[String], Any] { () } }`)).toBe('"en" | "fr"');
  expect(await hover(`${main}cou‸nt(b)`)).toMatch(/^count\(items\): /);
  expect(await hover('fun f(s.bo‸ok as b): Any = b')).toMatch(
    /^s\.book = book\[@lang.*s\.title, s\.author\+, s\.year\?\]$/,
  );
  expect(await hover(`# Says little.\nfun f(Any as x): String =\n  ("a")\n${main}f‸(b)`)).toBe(
    'fun f(Any as x): String\n\nSays little.',
  );
  expect(await hover(`${main}b # no‸thing`)).toBeUndefined();
});

test('definitions lie in the program, in modules and in each kind of schema', async () => {
  const { ask, textAt } = await editor({
    ...files,
    'lib.pleach': 'rule keep = Any',
    'r.rnc': 'start = top\ntop = element top { element leaf { empty } }',
    'x.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema">\n<element name="only" type="string"/></schema>',
  });
  const imports = `${HEAD}import "lib.pleach" as lib\nimport "r.rnc" as r\nimport "x.xsd" as x\n`;
  const find = async (code: string) => {
    const [{ uri, range }] = await ask('definition', imports + code);
    const line = { start: { line: range.start.line, character: 0 }, end: { line: range.start.line, character: 99 } };
    return `${uri.split('/').at(-1)}: ${textAt({ uri, range: line }).trim()}`;
  };
  expect(await find('fun f(): Pa‸ge = error("")')).toMatch(/^main\.pleach: type Page/);
  expect(await find('fun f(Any as a): Any = filter a { lib.ke‸ep }')).toBe('lib.pleach: rule keep = Any');
  expect(await find('type T = s.bo‸ok')).toMatch(/^shelf\.dtd: <!ELEMENT book/);
  expect(await find('fun f(s as d): Any = d//ye‸ar')).toMatch(/^shelf\.dtd: <!ELEMENT year/);
  expect(await find('fun f(r as d): Any = deep d { le‸af[] { () } }')).toMatch(/^r\.rnc: top = /);
  expect(await find('fun f(): x = on‸ly[]')).toMatch(/^x\.xsd: <element name="only"/);
  expect(await find('import "r.r‸nc" as again')).toBe('r.rnc: start = top');
});

test('completion offers what the types allow, also in unfinished code', async () => {
  const { ask } = await editor(files);
  const main = 'fun main(s.shelf as d): Page = ';
  const cases = {
    [`${main}‸`]: 'page',
    [`${main}page[‸]`]: 'head @theme',
    [`${main}page[@‸`]: 'theme',
    [`${main}page[@theme[‸]`]: '"dark" "light"',
    [`${main}page[head["x"], ‸\nfun next(): () = ()`]: 'list rule',
    [`${main}page[head[], li‸ rule[]]`]: 'list rule',
    [`${main}page[head[], list[if true then ‸`]: 'item',
    [`${main}page[head[], list[for Any as x in d { ‸`]: 'item',
    [`${main}page[head[text(d/‸)]]`]: 'book label map note',
    [`${main}page[head[text(d/book/(title|‸`]: 'author title year',
    [`${main}let t = d//‸`]: 'author book label map note title year',
    [`${main}d/book/@‸\n\ntype Next = ()`]: 'id lang',
    [`${main}filter d { ‸ }`]: 'shelf',
    [`${main}filter d { shelf[‸`]: 'label',
    [`${main}filter d { shelf[label[String as l], ‸`]: 'book map note',
    [`${main}filter d { shelf[AnyOne, (map[] { () } | ‸)*] }`]: 'book map note',
    [`${main}filter d { shelf[AnyOne, (book[Any] as b { b/‸`]: 'author title year',
    [`${main}filter d { shelf -> ‸`]: 'page',
    [`${main}filter d { shelf -> page[AnyOne, (book[Any] { list[‸] } | AnyOne)*] }`]: 'item',
    [`${main}deep d { book[‸] { () } }`]: 'title @id @lang',
    [`${main}deep d { book[@id[String], @‸`]: 'lang',
    [`${main}deep d { book[@lang[‸`]: '"en" "fr"',
    [`${main}deep d { book[title[Any], author[Any]+, ‸`]: 'author year',
    [`${main}for Context(book[title[Any], ‸]) in d { () }`]: 'author',
    [`${main}f(‸)\nfun f(s.year as y): Page = f(y)`]: 'year',
    'rule r = (book[s.title, ‸': 'author',
    [`${main}page["a ‸"]`]: '',
  };
  for (const [code, expected] of Object.entries(cases)) {
    const { items = [] } = (await ask('completion', HEAD + code)) ?? {};
    const typed = items.filter(({ kind }) => [5, 10, 20].includes(kind)).map(({ label }) => label);
    expect.soft(typed.sort(), code).toEqual(expected.split(' ').filter(Boolean).sort());
  }
  const labels = async (code: string) => (await ask('completion', HEAD + code)).items.map(({ label }) => label);
  expect(await labels(`${main}let x = d in deep d { Text as t { ‸`)).toEqual(
    expect.arrayContaining(['d', 'x', 't', 'main', 'count']),
  );
  expect(await labels('fun f(s.‸')).toEqual(expect.arrayContaining(['s.book', 'Page', 'Any']));
  expect(await labels('fu‸')).toContain('fun');
});

test('a completed name brings its brackets, and the namespace that it needs', async () => {
  const capabilities = { textDocument: { completion: { completionItem: { snippetSupport: true } } } };
  const { ask, edited } = await editor({ 'a.rnc': 'default namespace = "urn:a"\nelement top { empty }' }, capabilities);
  const { items } = await ask('completion', 'import "a.rnc" as a\nfun main(): a = t‸');
  expect(edited('main.pleach', [items[0].textEdit, ...items[0].additionalTextEdits])).toBe(
    'import "a.rnc" as a\nnamespace ns = "urn:a"\nfun main(): a = ns:top[$0]',
  );
});

test('rename reaches every use, in closed files too, and no namesake', async () => {
  const other = 'import "lib.pleach" as m\nfun f(): Any = m.twice(())';
  const { ask, edited, uriOf } = await editor({
    'lib.pleach': 'fun twice(Any as x): Any = x, x',
    'other.pleach': other,
  });
  const rename = async (code: string, newName: string) => {
    const { changes } = await ask('rename', code, { newName });
    return ['main.pleach', 'lib.pleach', 'other.pleach'].flatMap((name) =>
      changes[uriOf(name)] ? edited(name, changes[uriOf(name)]) : [],
    );
  };
  expect(await rename('fun f(Any as x): Any = x[x‸, let x = x in x]', 'item')).toEqual([
    'fun f(Any as item): Any = x[item, let x = item in x]',
  ]);
  expect(await rename('fun f(Any as d): Any = for (AnyOne as a‸, AnyOne as a) in d { a }', 'b')).toEqual([
    'fun f(Any as d): Any = for (AnyOne as b, AnyOne as b) in d { b }',
  ]);
  expect(await rename('type L<T‸> = T*\ntype T = ()', 'U')).toEqual(['type L<U> = U*\ntype T = ()']);
  const user = 'import "lib.pleach" as lib\nfun f(): Any = ';
  expect(await rename(`${user}l‸ib.twice(())`, 'l')).toEqual(['import "lib.pleach" as l\nfun f(): Any = l.twice(())']);
  expect(await rename(`${user}lib.tw‸ice(())`, 'both')).toEqual([
    `${user}lib.both(())`,
    'fun both(Any as x): Any = x, x',
    other.replace('twice', 'both'),
  ]);
  expect(await ask('references', `${user}lib.tw‸ice(())`, { context: { includeDeclaration: false } })).toHaveLength(2);
});

test('rename refuses what would change the meaning of the program', async () => {
  const { ask } = await editor(files);
  const refusals = [
    ['fun f(Any as x‸): Any = let y = () in x', 'y', 'already has a meaning'],
    ['fun f‸(): Any = count(())', 'count', 'already has a meaning'],
    ['fun f(Any as x‸): Any = x', 'a b', 'not a plain name'],
    ['fun f‸(): Any = ()\nfun g(): Any = f(', 'h', 'syntax error'],
    [`${HEAD}type T = s.bo‸ok`, 'tome', 'is defined by'],
    ['fun f(): Any = a‸[]', 'b', 'only a variable'],
  ];
  for (const [code, newName, reason] of refusals)
    await expect(ask('rename', code, { newName })).rejects.toThrow(reason);
});

test('the quick fix puts the missing clauses where they belong, and the program then passes', async () => {
  const { type, connection, edited, uriOf, box } = await editor(files);
  const main = 'fun main(s.shelf as d): Any = ‸filter';
  const cases = [
    [`${main} d/book/year { year[Any]+ }`, 'year[Any]+ || () { () } }'],
    [`${main} d/(book|map) { book[Any] { "b" }* }`, '{ (book[Any] { "b" } || map[Any] { () })* }'],
    [`${main} d { shelf[label[Any], (map[] { () })*] }`, '(map[] { () } || book[Any] { () } || note[Any] { () })*]'],
    [`${main} d/~ { (\n  label[Any]\n  | map[]\n  | note[Any]\n)* }`, '  | note[Any]\n  || book[Any] { () }\n)*'],
    [`${main} d/book { book[(title[Any] | author -> by)*]* }`, 'author -> by || year[Any] { () })*]*'],
    [`${main} d/book { (book[@id[String], @lang["en"], Any] { () })* }`, '{ () } || book[Any] { () })*'],
    [`rule r = (title[Any] | author[Any])*\n${main} d/book { book[r]* }`, 'author[Any] || year[Any] { () })*\n'],
    ['fun f(a[] | b[] as x): c[] = ‸filter x { a[] { c[] } }', '|| b[Any] { error("not handled") } }'],
    ['fun f(Any as x): Any = ‸filter x { a[]* }', '(a[] || AnyOne { () })*'],
  ];
  for (const [index, [code, expected]] of cases.entries()) {
    const { textDocument, position } = await type(HEAD + code);
    const request = { textDocument, range: { start: position, end: position }, context: { diagnostics: [] } };
    const [action] = await connection.sendRequest('textDocument/codeAction', request);
    const mended = edited('main.pleach', action.edit.changes[uriOf('main.pleach')]);
    expect.soft(mended).toContain(expected);
    box.write(`mended-${index}.pleach`, mended);
  }
  expect(box.pleach('check', '.')).toMatchObject({ status: 0, stderr: '' });
});

test('formatting is that of fmt, and leaves a broken program alone', async () => {
  const { ask, edited } = await editor();
  const options = { options: { tabSize: 2, insertSpaces: true } };
  expect(edited('main.pleach', await ask('formatting', 'fun f( ):Any=a[ ]#hi', options))).toBe(
    'fun f(): Any = a[]  #hi\n',
  );
  expect(await ask('formatting', 'fun f( ', options)).toBeNull();
});

test('no request fails anywhere in a program that is being typed', async () => {
  const { ask } = await editor(files);
  const code = `fun f<T>(s as d, T as t): Page = page[@theme["dark"], head[text(d/label)],
    deep d//book { Context as c(year[Any] as y) { if y/@a == 1 then c(()) else validate t with content(s.book) } }]`;
  for (let end = 0; end <= code.length; end += 7) {
    for (const method of ['completion', 'hover', 'definition']) {
      await expect(
        ask(method, `${HEAD}${code.slice(0, end)}‸${end % 2 ? code.slice(end) : ''}`),
      ).resolves.toBeDefined();
    }
  }
});

test('it ends when it is told to', async () => {
  const { connection, exited } = await editor();
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect(await exited).toBe(0);
});
