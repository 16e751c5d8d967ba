/**
 * Picks from the runtime what one program needs. The project's build cuts the minified runtime into pieces
 * (scripts/bundle-runtime.mjs), so that this can shake the tree with no bundler at hand.
 */
import { cached } from '../base/memo.js';
import type * as optional from './optional.js';

export interface Piece {
  readonly code: string;
  /** The variable that it helps to define. A piece without one is always kept. */
  readonly defines?: string;
  readonly uses: readonly string[];
  /** Set on an entry in a table of built-ins. */
  readonly builtin?: string;
}

export interface Runtime {
  /** In the order in which they run. */
  readonly pieces: readonly Piece[];
  /** The minified name of each export of runtime.ts and optional.ts. */
  readonly names: Readonly<Record<'load' | Part, string>>;
  /** The fields that it knows by shorter names. */
  readonly fields: Readonly<Record<string, string>>;
}

type Part = keyof typeof optional;

/** The traits of a program (see serialize.ts), any one of which calls for a part. */
const NEEDED_BY: Record<Part, readonly string[]> = {
  comparison: ['set=test'],
  holds: ['kind=compare'],
  requireType: ['kind=validate', 'extern', 'parameter'],
  fill: ['kind=fill'],
  calculate: ['kind=arithmetic'],
  selectChildren: ['kind=children'],
  selectDescendants: ['kind=descendants'],
  selectValues: ['kind=value'],
  outlineOf: ['kind=fill'],
  Search: ['kind=fill', 'kind=for'],
  Transducer: ['kind=filter', 'kind=for'],
  Host: ['kind=read', 'extern', 'builtin=write', 'builtin=generate-id'],
  XmlWriter: ['method=xml', 'verify', 'extern'],
  HtmlWriter: ['method=html'],
  CsvWriter: ['method=csv'],
  JsonWriter: ['method=json'],
  indented: ['indent'],
  xmlPolicy: ['indent'],
  htmlPolicy: ['indent'],
  Verifier: ['verify'],
  fillType: ['kind=fill'],
  sampleString: ['hole'],
  subtractFromShuffles: ['row=interleave'],
  Keys: ['constraints'],
  planOf: ['xsd'],
  XsdChecks: ['xsd'],
  selectType: ['xsd'],
  standIn: ['xsd'],
  // A program validates by its own types, never by the DOCTYPE.
  StandaloneCheck: [],
  checkConsistency: [],
  // The scanner does without WebAssembly, which a strict content security policy forbids as it does `eval`.
  kernel: [],
  Accelerator: [],
  Includer: [],
  // A module is given its document whole.
  Filtering: [],
  Reporting: [],
  Window: [],
};

/**
 * What stands in for the parts that every program calls. To reach any other that is left out is a bug. The runtime's
 * own methods have been renamed, so a stub can have none but with a name of the platform's.
 */
const STUBS: Partial<Record<Part, string>> = {
  Host: 'class{}',
  // "Not proved empty" is always a right answer. A better one only prunes, unless a type's holes must be counted.
  sampleString: '()=>({text:"",proved:false})',
  subtractFromShuffles: '()=>{}',
  Keys: 'class{}',
  XsdChecks: 'class{}',
  checkConsistency: '()=>{}',
  kernel: '()=>{}',
  Accelerator: '{create(){}}',
};

/** Statements that define `runtime.names.load`. */
export function link({ pieces, names }: Runtime, traits: ReadonlySet<string>): string {
  const definitions = new Map<string | undefined, Piece[]>();
  for (const piece of pieces) {
    if (!piece.builtin || traits.has(`builtin=${piece.builtin}`))
      cached(definitions, piece.defines, () => []).push(piece);
  }
  const reachedFrom = (roots: readonly Piece[]): Set<Piece> => {
    const reached = new Set(roots);
    for (const { uses } of reached)
      for (const piece of uses.flatMap((name) => definitions.get(name) ?? [])) reached.add(piece);
    return reached;
  };

  // The interpreter calls a part only for some programs, but a built-in needs all that it mentions.
  const forBuiltins = reachedFrom([...definitions.values()].flat().filter(({ builtin }) => builtin));
  const isNeeded = (part: Part): boolean =>
    NEEDED_BY[part].some((trait) => traits.has(trait)) ||
    (!STUBS[part] && [...forBuiltins].some(({ defines }) => defines === names[part]));
  const omitted = (Object.keys(NEEDED_BY) as Part[]).filter((part) => !isNeeded(part));
  for (const part of omitted) definitions.delete(names[part]);

  const kept = reachedFrom([undefined, names.load].flatMap((root) => definitions.get(root) ?? []));
  const stubs = omitted.flatMap((part) => (STUBS[part] ? `var ${names[part]}=${STUBS[part]};` : []));
  return [...stubs, ...pieces.filter((piece) => kept.has(piece)).map(({ code }) => code)].join('');
}
