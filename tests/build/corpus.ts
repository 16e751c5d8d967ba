/** Programs that between them reach every part that a built module may leave out, with good and bad documents. */

export const SCHEMAS = {
  'notes.dtd': `<!ELEMENT notes (note*)> <!ELEMENT note (#PCDATA | b)*> <!ELEMENT b (#PCDATA)>
    <!ATTLIST note id ID #IMPLIED see IDREF #IMPLIED rank (low | high) "low">`,
  'cards.rnc': `default namespace = "urn:cards"
    element cards { element card { attribute born { xsd:date { minInclusive = "1900-01-01" } }?,
      (element name { text } & element mail { xsd:string { pattern = "\\p{L}+@.+" } }*) }* }`,
  'stock.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:complexType name="Item"><xs:sequence><xs:element name="price" type="xs:decimal" nillable="true" maxOccurs="3"/></xs:sequence>
      <xs:attribute name="sku" type="xs:int"/><xs:attribute name="kind" type="xs:QName"/></xs:complexType>
    <xs:element name="stock">
      <xs:complexType><xs:sequence><xs:element name="item" type="Item" maxOccurs="unbounded"/></xs:sequence></xs:complexType>
      <xs:key name="sku"><xs:selector xpath="item"/><xs:field xpath="@sku"/></xs:key>
    </xs:element></xs:schema>`,
  'lib.pleach': 'fun twice<T>(T* as xs): T* = xs, xs\nfun fail(): () = error("from the module")',
  'more.xml': '<notes><note>read</note></notes>',
};

const NOTES = [
  `<?xml version="1.0"?>\n<!DOCTYPE notes [<!ENTITY e "<b>é</b>">]>\n<notes>\n  <note id='a'>1 &e; <![CDATA[<]]></note><!-- c -->\n  <note see="a" rank=" high "><b>2</b><b>2</b></note>\n</notes>`,
  Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><notes><note>caf\xe9<b>\xe0</b></note></notes>', 'latin1'),
  Buffer.from('\uFEFF<notes><note>😀</note></notes>', 'utf16le'),
  '<notes/>',
  '<notes><note see="nobody" rank="mid"/><nte id="x"/></notes>',
  '<notes><note></notes>',
];
const CARDS = [
  '<cards xmlns="urn:cards"><card born="1950-01-01"><mail>é@x</mail><name>N</name></card></cards>',
  '<cards xmlns="urn:cards"><card born="1850-01-01"><mail>@</mail></card></cards>',
];
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const STOCK = [
  `<stock ${XSI}><item sku="1" kind="xs:a"><price>1.50</price><price xsi:type="xs:byte">2</price><price xsi:nil="true"/></item></stock>`,
  '<stock><item sku="1"><price>1</price></item><item sku="01" kind="no:a"><price>1</price></item></stock>',
  `<stock ${XSI}><item sku="1"><price xsi:type="xs:byte">200</price></item></stock>`,
];

const notes = (result: string, body: string, head = '') => ({
  program: `import "notes.dtd" as n\n${head}\nfun main(n.notes as d): ${result} = ${body}`,
  documents: NOTES,
});

export const CORPUS = {
  copy: notes('n.notes', 'd'),
  streaming: notes('n.notes', 'deep d { b[String as s] { "*", s, "*" } }'),
  attributes: notes('Any', 'deep d { note -> p[@rank[String as r] { @class[r] }, self] }'),
  rules: notes('Any', 'filter d/note { r(1) }', 'rule r(Integer as i) = (~ -> x[r(i + 1)] || Text { i })*'),
  contexts: notes('Any', 'filter d { Context as c(b[Any as x]) { c(i[x]) } || Any }'),
  ownContexts: notes('Any', 'for Last as c(Any as x) in d { c(i[x]) }', 'type Last = notes[Any, note[Hole]]'),
  joins: notes('Any', 'for Context((b[String as x], b[String as x])) in d { same[x] }'),
  paths: notes('String', 'if count(d//b) > 1 then text(d/note/@rank) else count(d/note) div 4'),
  validation: notes('Integer', 'validate text(d) with Integer'),
  modules: notes('Any', 'if count(d/note) == 0 then l.fail() else l.twice(d/note)', 'import "lib.pleach" as l'),
  reading: notes('Any', 'all[d/note, (read "more.xml" with n.notes)/note]'),
  builtins: notes(
    'String',
    `join(sort(d//b, b => text(b)), ",", b => upper-case(text(b))), sum(d/note, x => length(text(x))),
     replace(text(d), /\\p{Nd}+/, "#"), join(d/note, " ", x => generate-id(x))`,
  ),
  html: notes(
    'html[body[p[String], br[]]]',
    'html[body[p[text(d)], br[]]]',
    'output { method = "html", indent = "yes" }',
  ),
  indent: notes('a[b[]+]', 'a[b[], b[]]', 'output { indent = "yes", encoding = "UTF-16" }'),
  csv: notes('c.Table', 'table[row[cell[text(d)], cell["=1"]]]', 'import "std:csv" as c\noutput { method = "csv" }'),
  json: notes('j.Value', 'object[all[text(d)]]', 'import "std:json" as j\noutput { method = "json" }'),
  relaxNg: {
    program: `import "cards.rnc" as c\nnamespace = "urn:cards"
      fun main(c as d): c = deep d { card[name[Any] as n, Any] { card[n] } || mail[Any] { () } }`,
    documents: CARDS,
  },
  xsd: { program: 'import "stock.xsd" as s\nfun main(s as d): s = d', documents: STOCK },
};
