/** Programs for the fuzzer to mutate. They share one small vocabulary, so that parts of one make sense in another. */

export const SCHEMAS = {
  'd.dtd': `<!ELEMENT k (a | b | c)*> <!ELEMENT a (#PCDATA | b)*> <!ELEMENT b EMPTY> <!ELEMENT c (a+, b?)>
<!ATTLIST a n NMTOKEN "1" id ID #IMPLIED> <!ATTLIST b m (x | y) #IMPLIED>`,
  'r.rnc': `start = element k { a* & b* & c* }
a = element a { attribute n { xsd:int }?, (xsd:int | mixed { b* }) }
b = element b { attribute m { "x" }?, empty } | element b { attribute m { "y" }, xsd:token }
c = element c { a+, b? }`,
  'x.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:s="http://www.w3.org/2001/XMLSchema">
<element name="k"><complexType><choice minOccurs="0" maxOccurs="9">
  <s:element xmlns="" ref="a"/><s:element xmlns="" ref="b"/><s:element xmlns="" ref="c"/>
</choice></complexType></element>
<element name="a" default="7"><complexType><simpleContent><extension base="int">
  <attribute name="n" type="token" default="1"/>
</extension></simpleContent></complexType></element>
<element name="b"><complexType><attribute name="m"/></complexType></element>
<element name="c"><complexType><sequence><s:element xmlns="" ref="a" maxOccurs="3"/></sequence></complexType></element>
</schema>`,
};

export const PRELUDE = `import "d.dtd" as d
import "r.rnc" as r
import "x.xsd" as x
namespace p = "urn:p"
type Mixed = (Text | (a | b | c)[@.., Mixed])*
type Plain = (a[@n[String]?, String] | b[@m[String]?] | c[Plain])*
type Two = Context, Context
rule bare = (~[@n[String]? { () }, bare] | Text)*
fun twice<T>(T as t): T, T = t, t`;

export const MAINS = [
  '(d.k as i): d.k = deep i { a[@n[String { "2" }], self] }',
  '(d.k as i): d.k = deep i { c[Any as v] { v } }',
  '(d.k as i): d.k = filter i { k[(a[Any]+ as v { c[v] } || AnyOne)*] }',
  '(d.k as i): r.k = k[for Context(a[Any as v]) in i { a[text(v)] }]',
  '(d.k as i): k[a[@n[xs:NMTOKEN], @.., Any]*] = k[i//a]',
  '(r.k as i): r.k = deep i { b[@m["y"], Any] { b[@m["x"]] } }',
  '(r.k as i): k[Mixed] = filter i { k[Context as u(b[Any] as v) { v, u("x") }] || Any }',
  '(x.k as i): x.k = deep i { (a[Any] as u, a[Any] as v) { v, u } }',
  '(x.k as i): k[a[@.., Integer?]*] = filter i { k[(a[Any] || AnyOne { () })*] }',
  '(x.k as i): d.k = k[filter i//a { (a[Any as v] { a[v, b[]] })* }]',
  '(x.k as i): r.k = k[for Context(a[Any as v]) in i { c[a[@n[count(v)], v]] }]',
  '(k[Plain] as i): k[Plain] = deep i { c[Any as v] { twice(v) } }',
  '(k[Plain] as i): k[(b[] | "x")*] | k[Text] = filter i { k[(AnyOne { b[] })*, () { "x" }] }',
  '(k[Plain] as i): d.k = filter i { k[(a -> b[@n[String]? { () }, Any { () }] || AnyOne { a["1"] })*] }',
  '(k[Plain] as i): x.k = filter i { k[Any { a[1], b[@m[" x "]] }] }',
  '(k[Plain] as i): k[(c[Integer] | b[@..])*] = deep i { a -> c[@n[String]? { () }, Any as v { count(v) }] || c[Any] { () } }',
  '(k[Mixed] as i): k[Mixed] = deep i { Text as v { v, "]]", v } || b -> c }',
  '(k[Mixed] as i): k[Mixed] = filter i { k[Two as u(a[Any] as v, b[Any] as w) { u(w, v) }] || bare }',
  '(k[Mixed] as i): p:k[p:a[@.., String]*] = p:k[for Context(~[@..u, Text as v]) in i where v != "1" { p:a[@..u, @p:n[v], v] }]',
  '(Any as i): k[a[String]*] = k[for (Context(a[@n[String as v], Any]), Any) in i { a[v] }]',
  '(Any as i): k[b[]*] = k[for k[Context(a[String as v]), Context(a[String as v])] in i { b[] }]',
  '(Any as i): d.k = validate (deep i { p:a -> a || ^(k | a | b | c)[Any] { () } }) with d.k',
  '(k[Mixed] as i): k[Mixed] = k[for Context as u(b[Any] as v) in i { let w = u(c[Hole, "x", Hole]) in w(v, "y")/~ }]',
  '(Any as i): x.k = validate i with x.k',
  '(Any as i): r.k = validate i with r.k',
  '(Any as i): k[c[Integer]] = let v = i/a in if v/@n == "1" or not count(v) < 2 then k[c[count(v) + 1]] else k[c["-", 1]]',
  '(Any as i): Any = deep i { a[@n[String as v] { @m[v] }, self] || (b[] & ~[@m["x"]]) { " " } }',
];

export const INPUTS = [
  '<k/>',
  '<k> <!--0--> </k>',
  '<k>\n  <a>1</a>\n  <!--1-->\n  <a n=" 2 "> 1 </a>\n  <b m="x"/>\n  <c>\r\n<a/><?pi?> <a>3<!--2-->4</a></c>\n</k>',
  '<?xml version="1.0"?><k><c> <a n="1">&#49;<![CDATA[2]]></a> </c><b></b></k>',
  '<k><a>]]<b/> <b m="x"/>></a><b m="y"/><a> </a></k>',
  '<k>&#32;<a>5</a><![CDATA[ ]]><b><!--3--></b><c><![CDATA[]]><a>6</a>&#10;</c><b> </b></k>',
  '<!DOCTYPE k [<!ENTITY e "<a>8</a> <b/>"><!ENTITY t "9">]><k> &e;<c><a n="&t;">&t;</a></c></k>',
  '<k xmlns:p="urn:q" xmlns:q="urn:p"><a xmlns="">1</a><c xmlns:z="urn:z"><a>2</a></c></k>',
  '<k xmlns:p="urn:q">x <a p:n="1">y<c> <b/> </c></a> <a xmlns="urn:p"/>\r<b/>\n</k>',
];
