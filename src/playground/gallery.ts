/** The examples. Each shows one thing, and says what to change to see the checker at work. */
import type { State } from './state.js';

export type Tab = 'output' | 'preview' | 'types' | 'matches';

export interface Example {
  readonly title: string;
  readonly about: string;
  readonly tab: Tab;
  readonly state: State;
}

const NOTHING: State = { program: '', schema: '', input: '', pattern: '', parameters: {} };

const GARDEN = {
  ...NOTHING,
  schema: `<!ELEMENT garden (bed+)>
<!ELEMENT bed (plant*)>
<!ATTLIST bed name CDATA #REQUIRED>
<!ELEMENT plant (#PCDATA)>
<!ATTLIST plant light (sun | shade) "sun">
`,
  input: `<garden>
  <bed name="South wall">
    <plant>Fig</plant>
    <plant>Espalier pear</plant>
  </bed>
  <bed name="Under the limes">
    <plant light="shade">Hellebore</plant>
  </bed>
</garden>
`,
};

export const GALLERY: readonly Example[] = [
  {
    title: 'A page of valid HTML',
    about: 'The result is proved to be valid HTML for every garden. Try to put the h2 inside the ul.',
    tab: 'preview',
    state: {
      ...GARDEN,
      program: `import "garden.dtd" as g
import "std:html" as h

fun main(g.garden as garden): h.html =
  html[
    head[title["The garden"]],
    body[h1["What grows where"], map(garden/bed, bed => section(bed))]
  ]

fun section(g.bed as bed): h.section =
  section[h2[bed/@name], ul[map(bed/plant, plant => item(plant))]]

fun item(g.plant as plant): h.li =
  li[text(plant), " ", small["likes ", plant/@light]]
`,
    },
  },
  {
    title: 'A bug, caught early',
    about:
      'It would work on this input, but a bed may be empty. Make it plant+ in the schema, and the proof goes through.',
    tab: 'output',
    state: {
      ...GARDEN,
      program: `import "garden.dtd" as g

# A list needs at least one item.
type List = ul[@title[String], li[String]+]

fun main(g.garden as garden): List+ =
  filter garden/bed {
    (bed[@name[String as name], Any as plants] {
      ul[
        @title[name],
        filter plants { (plant[String as p] { li[p] })* }
      ]
    })*
  }
`,
    },
  },
  {
    title: 'An edit that keeps its bytes',
    about: 'Only the one version changes. Comments, quotes, references and spacing stay as they were.',
    tab: 'output',
    state: {
      ...NOTHING,
      program: `fun main(AnyOne as doc, /\\d+(\\.\\d+)*/ as to): Any =
  deep doc {
    needs[@name["trellis"], version[Any { to }]]
  }
`,
      input: `<?xml version='1.0'?>
<!-- Keep these in step with the shed. -->
<project>
  <needs   name='trellis'><version>1.4</version></needs>
  <needs   name="twine"  ><version>0.9</version></needs>
  <motto><![CDATA[<slow> & steady]]> &#x1F331;</motto>
</project>
`,
      parameters: { to: '2.0' },
    },
  },
  {
    title: 'Types, inferred exactly',
    about: 'A regular expression groups flat siblings. Each variable gets just the values that it can have.',
    tab: 'types',
    state: {
      ...NOTHING,
      program: `import "diary.rnc" as d

fun main(d.diary as diary): Any =
  filter diary {
    diary[
      ((date[String as day], ^date[Any]* as entries) {
        day[@on[day], entries]
      })*
    ]
  }
`,
      schema: `start = element diary { (date, weather?, job+)* }
date = element date { xsd:date }
weather = element weather { "fair" | "wet" }
job = element job { text }
`,
      input: `<diary>
  <date>2031-03-02</date>
  <weather>wet</weather>
  <job>Tie in the limes</job>
  <date>2031-03-09</date>
  <job>Prune</job>
  <job>Mulch</job>
</diary>
`,
    },
  },
  {
    title: 'Anywhere inside: contexts',
    about: 'A context is a tree with a hole. This unwraps each em within an em, and keeps all that surrounds it.',
    tab: 'matches',
    state: {
      ...NOTHING,
      program: `fun main(Any as doc): Any =
  filter doc {
    Context as outer(em[Context as inner(em[Any as x])]) {
      main(outer(em[inner(x)]))
    }
    || Any
  }
`,
      input: `<note>
  <p><em>Never <b>cut <em>both</em></b> leaders.</em></p>
  <p>Tie <em>loosely</em>, <em>and <em>often</em></em>.</p>
</note>
`,
      pattern: 'em[Context as inner(em[Any as x])]',
    },
  },
  {
    title: 'A forgotten case',
    about: 'A filter must cover its input. Add || pot[Any] { "a pot\\n" } after the last clause.',
    tab: 'output',
    state: {
      ...NOTHING,
      program: `type Order = order[(seeds[String] | bulbs[Integer] | pot[])*]

fun main(Order as order): String =
  filter order/~ {
    (
      seeds[String as kind] { "a packet of ", kind, "\\n" }
      || bulbs[Integer as n] { n * 12, " bulbs\\n" }
    )*
  }
`,
      input: `<order>
  <seeds>sweet peas</seeds>
  <bulbs>3</bulbs>
</order>
`,
    },
  },
  {
    title: 'From XML Schema to CSV',
    about: 'The schema says that prices are decimals, so they can be multiplied, and exactly. Make one an xs:string.',
    tab: 'output',
    state: {
      ...NOTHING,
      program: `import "bill.xsd" as b
import "std:csv" as csv

output { method = "csv" }

fun main(b.bill as bill): csv.Table =
  table[
    row[cell["item"], cell["cost"]],
    map(bill/line, l => row[cell[l/@item], cell[l/@count * l/@price]])
  ]
`,
      schema: `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="bill">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="line" maxOccurs="unbounded">
          <xs:complexType>
            <xs:attribute name="item" type="xs:string" use="required"/>
            <xs:attribute name="count" type="xs:integer" default="1"/>
            <xs:attribute name="price" type="xs:decimal" use="required"/>
          </xs:complexType>
        </xs:element>
      </xs:sequence>
    </xs:complexType>
  </xs:element>
</xs:schema>
`,
      input: `<bill>
  <line item="Canes, 2 m" count="3" price="1.10"/>
  <line item="Twine" price="4.25"/>
</bill>
`,
    },
  },
];
