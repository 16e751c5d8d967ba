/** The attribute groups of std:html. Each is an element type, whose attributes others take in with `@..Group`. */

const optional = (value: string, names: string, prefix = ''): string =>
  names.trim().replace(/(\S+)(\s*)/g, (_, name, space) => `@${prefix}${name}[${value}]?${space && ','}${space}`);

const EVENTS = `auxclick beforeinput beforematch beforetoggle blur cancel canplay canplaythrough change click close command
  contextlost contextmenu contextrestored copy cuechange cut dblclick drag dragend dragenter dragleave dragover
  dragstart drop durationchange emptied ended error focus formdata input invalid keydown keypress keyup load loadeddata
  loadedmetadata loadstart mousedown mouseenter mouseleave mousemove mouseout mouseover mouseup paste pause play playing
  progress ratechange reset resize scroll scrollend securitypolicyviolation seeked seeking select slotchange stalled
  submit suspend timeupdate toggle volumechange waiting wheel`;

const WINDOW_EVENTS = `afterprint beforeprint beforeunload hashchange languagechange message messageerror offline online
  pagehide pagereveal pageshow pageswap popstate rejectionhandled storage unhandledrejection unload`;

export const htmlAttributes = (): string => String.raw`
# Values of attributes

type Id = /[^ \t\n\r]+/
type Language = String
type Whole = /-?[0-9]+/
type Natural = /[0-9]+/
type Positive = /0*[1-9][0-9]*/
type Real = /-?([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][+\-]?[0-9]+)?/
type Method = "get" | "post" | "dialog"
type Enctype = "application/x-www-form-urlencoded" | "multipart/form-data" | "text/plain"
type Referrer =
  "" | "no-referrer" | "no-referrer-when-downgrade" | "origin" | "origin-when-cross-origin" | "same-origin"
  | "strict-origin" | "strict-origin-when-cross-origin" | "unsafe-url"

# Groups of attributes

type Global = ~[
  @class[String]?, @id[Id]?, @title[String]?, @lang[Language]?, @style[String]?, @dir["ltr" | "rtl" | "auto"]?,
  @accesskey[Text]?, @autocapitalize["on" | "off" | "none" | "sentences" | "words" | "characters"]?,
  @autocorrect["" | "on" | "off"]?, @autofocus["" | "autofocus"]?, @contenteditable["" | Boolean | "plaintext-only"]?,
  @draggable[Boolean]?, @enterkeyhint["enter" | "done" | "go" | "next" | "previous" | "search" | "send"]?,
  @hidden["" | "hidden" | "until-found"]?, @inert["" | "inert"]?,
  @inputmode["none" | "text" | "tel" | "email" | "url" | "numeric" | "decimal" | "search"]?, @is[Text]?,
  @itemid[String]?, @itemprop[Text]?, @itemref[String]?, @itemscope["" | "itemscope"]?, @itemtype[Text]?,
  @nonce[String]?, @popover["" | "auto" | "hint" | "manual"]?, @slot[String]?, @spellcheck["" | Boolean]?,
  @tabindex[Whole]?, @translate["" | "yes" | "no"]?, @writingsuggestions["" | Boolean]?,
  @..Aria, @..Events, @..DataAttributes
]

type Aria = ~[
  @role[Text]?,
  ${optional('Boolean', 'atomic busy disabled modal multiline multiselectable readonly required', 'aria-')},
  ${optional('Boolean | "undefined"', 'expanded hidden selected', 'aria-')},
  ${optional('Boolean | "mixed" | "undefined"', 'checked pressed', 'aria-')},
  ${optional('Whole', 'colcount rowcount setsize', 'aria-')},
  ${optional('Positive', 'colindex colspan level posinset rowindex', 'aria-')},
  ${optional('Real', 'valuemax valuemin valuenow', 'aria-')},
  ${optional('Text', 'controls describedby details errormessage flowto labelledby owns relevant', 'aria-')},
  ${optional('String', 'braillelabel brailleroledescription colindextext description keyshortcuts', 'aria-')},
  ${optional('String', 'label placeholder roledescription rowindextext valuetext', 'aria-')},
  @aria-activedescendant[Id]?, @aria-autocomplete["inline" | "list" | "both" | "none"]?,
  @aria-current[Boolean | "page" | "step" | "location" | "date" | "time"]?,
  @aria-haspopup[Boolean | "menu" | "listbox" | "tree" | "grid" | "dialog"]?,
  @aria-invalid[Boolean | "grammar" | "spelling"]?, @aria-live["assertive" | "off" | "polite"]?,
  @aria-orientation["horizontal" | "vertical" | "undefined"]?, @aria-rowspan[Natural]?,
  @aria-sort["ascending" | "descending" | "none" | "other"]?
]

type Events = ~[
  ${optional('String', EVENTS, 'on')}
]
type WindowEvents = ~[
  ${optional('String', WINDOW_EVENTS, 'on')}
]

type Hyperlink = ~[
  @href[String]?, @download[String]?, @ping[String]?, @referrerpolicy[Referrer]?, @rel[String]?, @target[Text]?
]
type Fetching = ~[
  @crossorigin["" | "anonymous" | "use-credentials"]?, @fetchpriority["auto" | "high" | "low"]?,
  @referrerpolicy[Referrer]?
]
type Sized = ~[@height[Natural]?, @width[Natural]?]
type Screened = ~[@..Sized, @playsinline["" | "playsinline"]?, @poster[Text]?]
type Playing = ~[
  @autoplay["" | "autoplay"]?, @controls["" | "controls"]?, @crossorigin["" | "anonymous" | "use-credentials"]?,
  @loop["" | "loop"]?, @muted["" | "muted"]?, @preload["" | "none" | "metadata" | "auto"]?
]
type Spanning = ~[@colspan[Positive]?, @headers[String]?, @rowspan[Natural]?]
type Control = ~[@disabled["" | "disabled"]?, @form[Id]?, @name[Text]?]
type Submitting = ~[
  @formaction[Text]?, @formenctype[Enctype]?, @formmethod[Method]?, @formnovalidate["" | "formnovalidate"]?,
  @formtarget[Text]?, @popovertarget[Id]?, @popovertargetaction["toggle" | "show" | "hide"]?
]
type Typing = ~[
  @autocomplete[Text]?, @dirname[Text]?, @maxlength[Natural]?, @minlength[Natural]?, @placeholder[String]?,
  @readonly["" | "readonly"]?, @required["" | "required"]?
]
`;
