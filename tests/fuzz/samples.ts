/** What the fuzzer mutates. Between them they use every construct of each grammar. */

export const DTD = `<?xml version="1.0" encoding="UTF-8"?>
<!-- A shelf of jars. -->
<!ENTITY % yes "INCLUDE">
<!ENTITY % inline "#PCDATA | em | x:ref">
<!ENTITY % common "id ID #IMPLIED xml:lang NMTOKEN #IMPLIED">
<!ENTITY % more SYSTEM "more.ent">
%more;
<![%yes;[ <!ELEMENT shelf (label?, (jar | tin)+, note*)> <![IGNORE[ <![ nested ]]> ]]> ]]>
<!ATTLIST shelf %common; xmlns:x CDATA #FIXED "urn:x" note CDATA "a &amp; b">
<!ELEMENT label (%inline;)*>
<!ELEMENT note ANY>
<!ELEMENT em (#PCDATA)>
<!ELEMENT x:ref EMPTY>
<!ATTLIST x:ref to IDREFS #REQUIRED picture ENTITY #IMPLIED>
<!ELEMENT jar (label, label?)>
<!ATTLIST jar %common; size (small | large) "small" form NOTATION (png) #IMPLIED>
<!ELEMENT tin EMPTY>
<!NOTATION png PUBLIC "-//Shelf//NOTATION PNG//EN">
<!ENTITY photo SYSTEM "photo.png" NDATA png>
<?keep this?>
`;

export const FILES = {
  'shelf.dtd': DTD,
  'more.ent': '<!ENTITY dash "&#x2014;"><!ENTITY plum "<label>plum &dash; <em>new</em></label>">',
  'jar.xml': '<?xml version="1.0" encoding="UTF-8"?>\n<jar id="far">\r\n&plum;</jar>',
  'part.xml': '<p:part xmlns:p="urn:p"><one xml:id="one">1</one></p:part>',
};

export const DOCUMENTS = [
  `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE shelf SYSTEM "shelf.dtd" [
  <!ENTITY far SYSTEM "jar.xml"> <!ENTITY who 'Zoë &dash; &#38;#60;'> <!-- ] -->
]>
<shelf id="top" note='&who;'>
  <label>Kept by &who; <x:ref to="far  top" picture="photo"/></label>
  <jar size=" large " id="near">&plum;<label><![CDATA[<5 € ]] >]]></label></jar>
  &far;<tin/><tin></tin>
  <note><?pi data?><em>日本語 😀</em> and &#233;&lt;</note>
</shelf>
<!-- end -->`,
  `<a xmlns="urn:a" xmlns:b='urn:b'>\r\n\t<b:c b:d="1" d = '2 &quot; &#x10FFFF;'/>\r<!-- é - ü --> x ] y ]] z >
<e f="привет мир" g="a\tb"><e f="" g="'"/><e f='"' g="&#9;"></e ></e><b:c b:d="3" d="4"/><имя>текст и &amp; &#32; 𝄞</имя><имя/></a>`,
  `<!DOCTYPE k [<!ENTITY % p "<!ELEMENT k (j*)>">%p;<!ELEMENT j (#PCDATA)><!ATTLIST j n NMTOKENS "1 2">
<!ENTITY e ""><!ENTITY r "a&#13;b"><!ENTITY m "<j n='&r;'>&r;]]</j>">]><k>&e; &m;<j>]]&e;></j></k>`,
  `<d xmlns:xi="http://www.w3.org/2001/XInclude"><xi:include href="part.xml" xpointer="one"/>
<xi:include href="more.ent" parse="text"/><xi:include href="none.xml"><xi:fallback><f/>x</xi:fallback></xi:include></d>`,
];

export const PROGRAM = `import "shelf.dtd" as s
namespace x = "urn:x"
type List<T> = list[@n[Integer]?, @.., T*] | ^(a | b)[/[a-z]+/] \\ x:~[]
rule bare(Integer as depth) = (em -> i[bare(depth + 1)] || ~[Any] { () } || Text)*
# The labels, in order.
fun labels(s.shelf as shelf, String as title): out[Any] =
  let all = shelf//label in
  if count(all) >= 2 and not title == "a\\n\\u00e9" then out[@n[shelf/@id], deep all { em[Any as c] { c } }]
  else out[for Context as c(jar[@size[String as v], Any]) in shelf where v != "" { text(c(())) }]
fun main(Any as d): Any = filter validate d with s.shelf { AnyOne+ as some { labels(some, "t") } }
`;

/** Spliced in by the fuzzer, since random bytes rarely spell them. */
export const WORDS = [
  ...'< > </ /> & ; &# &#x % " \' = : [ ] ]]> <![CDATA[ <!-- --> -- <? ?> <! ( ) | , * { } \\ # @'.split(' '),
  ...[
    '\r',
    '\r\n',
    '\t',
    ' ',
    '\0',
    'é',
    '\uFFFF',
    '😀',
    '\uFEFF',
    ' xmlns=""',
    ' xmlns:x="urn:b"',
    '&plum;',
    '&far;',
    '%more;',
    '<tin/>',
  ],
];
