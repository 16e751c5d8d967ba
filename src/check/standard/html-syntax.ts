/** What the html method can write so that a parser reads back the same elements and texts, valid or not. */
import { VOID_ELEMENTS } from '../../runtime/output/html-writer.js';

const inBoth = (names: Iterable<string>): string => [...names].map((name) => `${name} | x:${name}`).join(' | ');
const VOID = inBoth(VOID_ELEMENTS);
const TEXT_ONLY = inBoth(['script', 'style', 'title', 'textarea']);
const FOREIGN_ROOTS = inBoth(['svg', 'math', 'plaintext']);
const TOKENS = 'm:mi | m:mn | m:mo | m:ms | m:mtext';
const HTML_IN_SVG = 's:foreignObject | s:desc | s:title';
/** A parser leaves foreign content at a start tag with one of these names. */
const BREAKING =
  `b big blockquote body br center code dd div dl dt em embed font h1 h2 h3 h4 h5 h6 head hr i img li listing
  menu meta nobr ol p pre ruby s small span strong strike sub sup table tt u ul var`.split(/\s+/);
const breaking = (prefix: string): string => BREAKING.map((name) => `${prefix}:${name}`).join(' | ');

export const writableHtml = (): string => String.raw`
namespace x = "http://www.w3.org/1999/xhtml"
namespace m = "http://www.w3.org/1998/Math/MathML"
namespace s = "http://www.w3.org/2000/svg"

type WritableHtml = (Text | Void | TextOnly | Normal | m:math[@.., InMath] | s:svg[@.., InSvg])*
type Void = (${VOID})[@..]
type TextOnly = (${TEXT_ONLY})[@.., String]
type Normal = (x:~[@.., WritableHtml] | ~[@.., WritableHtml] & Unqualified) \ (${VOID} | ${TEXT_ONLY} | ${FOREIGN_ROOTS})[@.., Any]

type InMath = (Text | (${TOKENS})[@.., WritableHtml] | m:~[@.., InMath] \ (${TOKENS} | ${breaking('m')})[@.., Any])*
type InSvg = (Text | (${HTML_IN_SVG})[@.., WritableHtml] | s:~[@.., InSvg] \ (${HTML_IN_SVG} | ${breaking('s')})[@.., Any])*
`;
