/** The source of std:html. Written from the content models and the index of the HTML Living Standard. */
import { htmlAttributes } from './html-attributes.js';

export const html = (): string => String.raw`
namespace m = "http://www.w3.org/1998/Math/MathML"
namespace s = "http://www.w3.org/2000/svg"

# Kinds of content

type Document = html
type Phrasing = (Text | PhrasingElement)*
type Flow = (Text | FlowElement)*

type PhrasingElement = Inline | Transparent<Phrasing>
type FlowElement = Inline | Transparent<Flow> | Block

type Inline =
  abbr | b | bdi | bdo | br | button | cite | code | data | datalist | dfn | em | embed | i | iframe | img | input | kbd
  | label | mark | math | meter | output | picture | progress | q | ruby | s | samp | script | select | slot | small
  | span | strong | sub | sup | svg | template | textarea | time | u | var | wbr

type Block =
  address | article | aside | blockquote | details | dialog | div | dl | fieldset | figure | footer | form | Heading
  | header | hgroup | hr | main | menu | nav | ol | p | pre | search | section | table | ul

type Heading = h1 | h2 | h3 | h4 | h5 | h6

# These hold whatever their parent may hold.
type Transparent<T> = A<T> | Audio<T> | Canvas<T> | Del<T> | Ins<T> | Map<T> | Noscript<T> | Object<T> | Video<T>

# What may not occur inside an element, at any depth

type NotInteractive = (
  Text
  | ^(a | button | details | embed | iframe | input | label | select | textarea)[@.., NotInteractive]
  | input[@type["hidden"], @..]
)*
type NoForm = (Text | ^form[@.., NoForm])*

# Flow without certain children. To bar these at any depth too would multiply the kinds of element by four.

type NoBanner = (Text | FlowElement \ (header | footer | main)[@.., Any])*
type NoOutline = (Text | FlowElement \ (header | footer | main | article | aside | nav | section | hgroup)[@.., Any] \ Heading)*

# What a link in a paragraph may hold.
type LinkText = Phrasing & NotInteractive

# The document and its metadata

type html = html[@..Global, head, body]
type head = head[@..Global, Metadata*, (title, Metadata*, (base, Metadata*)? | base, Metadata*, title, Metadata*)]
type Metadata = link | meta | script | style | template | noscript[@..Global, (link | meta | style)*]
type title = title[@..Global, Text]
type base = base[@..Global, @href[String], @target[Text]?] | base[@..Global, @target[Text]]
type link = link[
  @..Global, @..Fetching, @href[Text], @rel[Text], @as[Text]?, @blocking["render"]?, @color[Text]?,
  @disabled["" | "disabled"]?, @hreflang[Language]?, @imagesizes[Text]?, @imagesrcset[Text]?, @integrity[String]?,
  @media[String]?, @sizes[Text]?, @type[Text]?
]
type meta =
  meta[@..Global, @charset[/[uU][tT][fF]-8/]]
  | meta[@..Global, @name[Text], @content[String], @media[String]?]
  | meta[@..Global, @property[Text], @content[String]]
  | meta[
    @..Global, @content[String],
    @http-equiv["content-security-policy" | "content-type" | "default-style" | "refresh" | "x-ua-compatible"]
  ]
type style = style[@..Global, @blocking["render"]?, @media[String]?, String]
type script = script[
  @..Global, @..Fetching, @async["" | "async"]?, @blocking["render"]?, @defer["" | "defer"]?, @integrity[String]?,
  @nomodule["" | "nomodule"]?, @src[Text]?, @type[String]?, String
]
type template = template[@..Global, @shadowrootmode["open" | "closed"]?, Flow | li+ | tr+ | (td | th)+ | option+]
type Scripting = script | template

# Sections

type body = body[@..Global, @..WindowEvents, Flow]
type article = article[@..Global, Flow]
type section = section[@..Global, Flow]
type nav = nav[@..Global, Flow]
type aside = aside[@..Global, Flow]
type h1 = h1[@..Global, Phrasing]
type h2 = h2[@..Global, Phrasing]
type h3 = h3[@..Global, Phrasing]
type h4 = h4[@..Global, Phrasing]
type h5 = h5[@..Global, Phrasing]
type h6 = h6[@..Global, Phrasing]
type hgroup = hgroup[@..Global, p*, Heading, p*]
type header = header[@..Global, NoBanner]
type footer = footer[@..Global, NoBanner]
type address = address[@..Global, NoOutline]

# Grouping

type p = p[@..Global, Phrasing]
type hr = hr[@..Global]
type pre = pre[@..Global, Phrasing]
type blockquote = blockquote[@..Global, @cite[String]?, Flow]
type ol = ol[
  @..Global, @reversed["" | "reversed"]?, @start[Whole]?, @type["1" | "a" | "A" | "i" | "I"]?,
  (li[@..Global, @value[Whole]?, Flow] | Scripting)*
]
type ul = ul[@..Global, (li | Scripting)*]
type menu = menu[@..Global, (li | Scripting)*]
type li = li[@..Global, Flow]
type dl = dl[@..Global, (dt+, dd+)* | div[@..Global, dt+, dd+]+]
type dt = dt[@..Global, NoOutline]
type dd = dd[@..Global, Flow]
type figure = figure[@..Global, figcaption, Flow | Flow, figcaption?]
type figcaption = figcaption[@..Global, Flow]
type main = main[@..Global, Flow]
type search = search[@..Global, Flow]
type div = div[@..Global, Flow]

# Text

type a = A<Phrasing>
type A<T> = a[@..Global, @..Hyperlink, @hreflang[Language]?, @type[Text]?, T & NotInteractive]
type abbr = abbr[@..Global, Phrasing]
type b = b[@..Global, Phrasing]
type bdi = bdi[@..Global, Phrasing]
type bdo = bdo[@..Global, @dir["ltr" | "rtl"], Phrasing]
type br = br[@..Global]
type cite = cite[@..Global, Phrasing]
type code = code[@..Global, Phrasing]
type data = data[@..Global, @value[String], Phrasing]
type dfn = dfn[@..Global, Phrasing]
type em = em[@..Global, Phrasing]
type i = i[@..Global, Phrasing]
type kbd = kbd[@..Global, Phrasing]
type mark = mark[@..Global, Phrasing]
type q = q[@..Global, @cite[String]?, Phrasing]
type ruby = ruby[@..Global, (Phrasing, (rt+ | rp, (rt, rp)+))+]
type rt = rt[@..Global, Phrasing]
type rp = rp[@..Global, String]
type s = s[@..Global, Phrasing]
type samp = samp[@..Global, Phrasing]
type small = small[@..Global, Phrasing]
type span = span[@..Global, Phrasing]
type strong = strong[@..Global, Phrasing]
type sub = sub[@..Global, Phrasing]
type sup = sup[@..Global, Phrasing]
type time = time[@..Global, @datetime[Text], Phrasing] | time[@..Global, Text]
type u = u[@..Global, Phrasing]
type var = var[@..Global, Phrasing]
type wbr = wbr[@..Global]
type ins = Ins<Phrasing>
type Ins<T> = ins[@..Global, @cite[String]?, @datetime[Text]?, T]
type del = Del<Phrasing>
type Del<T> = del[@..Global, @cite[String]?, @datetime[Text]?, T]

# Embedded content

type picture = picture[
  @..Global, source[@..Global, @..Sized, @srcset[Text], @media[String]?, @sizes[Text]?, @type[Text]?]*, img
]
type img = img[
  @..Global, @..Fetching, @..Sized, @src[Text], @alt[String], @decoding["sync" | "async" | "auto"]?,
  @ismap["" | "ismap"]?, @loading["lazy" | "eager"]?, @sizes[Text]?, @srcset[Text]?, @usemap[Text]?
]
type iframe = iframe[
  @..Global, @..Sized, @allow[String]?, @allowfullscreen["" | "allowfullscreen"]?, @loading["lazy" | "eager"]?,
  @name[Text]?, @referrerpolicy[Referrer]?, @sandbox[String]?, @src[Text]?, @srcdoc[String]?
]
type embed = embed[@..Global, @..Sized, @src[Text]?, @type[Text]?]
type object = Object<Phrasing>
type Object<T> = object[@..Global, @..Sized, @data[Text], @form[Id]?, @name[Text]?, @type[Text]?, T]
type video = Video<Phrasing>
type Video<T> =
  video[@..Global, @..Playing, @..Screened, @src[Text], track*, T]
  | video[@..Global, @..Playing, @..Screened, source*, track*, T]
type audio = Audio<Phrasing>
type Audio<T> = audio[@..Global, @..Playing, @src[Text], track*, T] | audio[@..Global, @..Playing, source*, track*, T]
type source = source[@..Global, @src[Text], @media[String]?, @type[Text]?]
type track = track[
  @..Global, @src[Text], @default["" | "default"]?, @label[Text]?, @srclang[Language]?,
  @kind["subtitles" | "captions" | "descriptions" | "chapters" | "metadata"]?
]
type map = Map<Phrasing>
type Map<T> = map[@..Global, @name[Id], area*, T, area*]
type area = area[@..Global, @..Hyperlink, @alt[String]?, @coords[Text]?, @shape["circle" | "default" | "poly" | "rect"]?]
type canvas = Canvas<Phrasing>
type Canvas<T> = canvas[@..Global, @..Sized, T]
type noscript = Noscript<Phrasing>
type Noscript<T> = noscript[@..Global, T]
type slot = slot[@..Global, @name[String]?, Phrasing]

# Foreign content. Its names are checked, but not its attributes or the order of its elements.

type math = m:math[@.., MathML]
type MathML = MathElement*
type MathElement =
  (m:mi | m:mn | m:mo | m:ms | m:mtext | m:annotation)[@.., String]
  | (m:mspace | m:mprescripts | m:none)[@..]
  | (
    m:maction | m:menclose | m:merror | m:mfrac | m:mmultiscripts | m:mover | m:mpadded | m:mphantom | m:mroot | m:mrow
    | m:msqrt | m:mstyle | m:msub | m:msubsup | m:msup | m:mtable | m:mtd | m:mtr | m:munder | m:munderover
    | m:semantics | m:annotation-xml
  )[@.., MathML]

type svg = s:svg[@.., Svg]
type Svg = (Text | SvgElement)*
type SvgElement =
  s:foreignObject[@.., Flow]
  | (s:desc | s:script | s:style | s:title)[@.., String]
  | (
    s:a | s:animate | s:animateMotion | s:animateTransform | s:circle | s:clipPath | s:defs | s:ellipse | s:feBlend
    | s:feColorMatrix | s:feComponentTransfer | s:feComposite | s:feConvolveMatrix | s:feDiffuseLighting
    | s:feDisplacementMap | s:feDistantLight | s:feDropShadow | s:feFlood | s:feFuncA | s:feFuncB | s:feFuncG
    | s:feFuncR | s:feGaussianBlur | s:feImage | s:feMerge | s:feMergeNode | s:feMorphology | s:feOffset
    | s:fePointLight | s:feSpecularLighting | s:feSpotLight | s:feTile | s:feTurbulence | s:filter | s:g | s:image
    | s:line | s:linearGradient | s:marker | s:mask | s:metadata | s:mpath | s:path | s:pattern | s:polygon
    | s:polyline | s:radialGradient | s:rect | s:set | s:stop | s:svg | s:switch | s:symbol | s:text | s:textPath
    | s:tspan | s:use | s:view
  )[@.., Svg]

# Tables

type table = table[@..Global, caption?, colgroup*, thead?, (tbody* | tr+), tfoot?]
type caption = caption[@..Global, (Text | FlowElement \ table[@.., Any])*]
type colgroup = colgroup[@..Global, @span[Positive]] | colgroup[@..Global, col*]
type col = col[@..Global, @span[Positive]?]
type thead = thead[@..Global, (tr | Scripting)*]
type tbody = tbody[@..Global, (tr | Scripting)*]
type tfoot = tfoot[@..Global, (tr | Scripting)*]
type tr = tr[@..Global, (td | th | Scripting)*]
type td = td[@..Global, @..Spanning, Flow]
type th = th[@..Global, @..Spanning, @abbr[String]?, @scope["row" | "col" | "rowgroup" | "colgroup"]?, NoOutline]

# Forms

type form = form[
  @..Global, @accept-charset[/[uU][tT][fF]-8/]?, @action[Text]?, @autocomplete["on" | "off"]?, @enctype[Enctype]?,
  @method[Method]?, @name[Text]?, @novalidate["" | "novalidate"]?, @rel[String]?, @target[Text]?, Flow & NoForm
]
type label = label[@..Global, @for[Id]?, Phrasing]
type input = input[
  @..Global, @..Control, @..Submitting, @..Typing, @..Sized, @accept[String]?, @alt[Text]?, @checked["" | "checked"]?,
  @list[Id]?, @max[Text]?, @min[Text]?, @multiple["" | "multiple"]?, @pattern[String]?, @size[Positive]?, @src[Text]?,
  @step["any" | Real]?, @value[String]?,
  @type[
    "button" | "checkbox" | "color" | "date" | "datetime-local" | "email" | "file" | "hidden" | "image" | "month"
    | "number" | "password" | "radio" | "range" | "reset" | "search" | "submit" | "tel" | "text" | "time" | "url" | "week"
  ]?
]
type button = button[
  @..Global, @..Control, @..Submitting, @command[Text]?, @commandfor[Id]?, @type["submit" | "reset" | "button"]?,
  @value[String]?, LinkText
]
type select = select[
  @..Global, @..Control, @autocomplete[Text]?, @multiple["" | "multiple"]?, @required["" | "required"]?,
  @size[Positive]?, (option | optgroup | hr | Scripting)*
]
type datalist = datalist[@..Global, Phrasing | option+]
type optgroup = optgroup[@..Global, @label[String], @disabled["" | "disabled"]?, (option | Scripting)*]
type option = option[
  @..Global, @disabled["" | "disabled"]?, @label[Text]?, @selected["" | "selected"]?, @value[String]?, String
]
type textarea = textarea[
  @..Global, @..Control, @..Typing, @cols[Positive]?, @rows[Positive]?, @wrap["soft" | "hard"]?, String
]
type output = output[@..Global, @for[String]?, @form[Id]?, @name[Text]?, Phrasing]
type progress = progress[@..Global, @max[Real]?, @value[Real]?, Phrasing]
type meter = meter[
  @..Global, @value[Real], @high[Real]?, @low[Real]?, @max[Real]?, @min[Real]?, @optimum[Real]?, Phrasing
]
type fieldset = fieldset[@..Global, @..Control, legend?, Flow]
type legend = legend[@..Global, (Text | PhrasingElement | Heading)*]

# Interactive elements

type details = details[@..Global, @name[Text]?, @open["" | "open"]?, summary, Flow]
type summary = summary[@..Global, (Text | PhrasingElement | Heading)*]
type dialog = dialog[@..Global, @closedby["any" | "closerequest" | "none"]?, @open["" | "open"]?, Flow]
${htmlAttributes()}`;
