/** Reads a DTD on its own or through a DOCTYPE. An external subset is parsed once for all the documents that share it. */
import { placeOf, type Source, type Span } from '../../base/diagnostic.js';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { cached } from '../../base/memo.js';
import type { Resolver } from '../../base/resolver.js';
import { decodeSource } from '../encoding/decode.js';
import { ExpansionBudget } from '../entities.js';
import { type ExternalId, Files } from '../files.js';
import { Flaw } from '../flaw.js';
import type { ReadOptions } from '../options.js';
import { qualifiedName } from './content-model.js';
import type { Doctype, Dtd } from './dtd.js';
import { type DtdContext, DtdInput, type Frame, fileFrame } from './input.js';
import { DtdParser } from './parser.js';

/** Gives a flaw the place at which the input stands. */
function placing<T>(input: DtdInput, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Flaw)) throw error;
    const { position, entity, origin, external } = input.frame;
    const place = placeOf(input.span(error.start ?? position, error.end ?? error.start ?? position));
    if (entity && 'source' in origin) error.message += ` (inside %${entity.name};)`;
    // A DOCTYPE may name any local file, and one that is no DTD must not be quoted back.
    if (!external || 'source' in origin || /<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)/i.test(origin.text))
      throw error.placed(place);
    throw new Flaw('this file is not a DTD').placed({ ...place, excerpt: undefined });
  }
}

const sourceFrame = (source: Source, position: number, external: boolean): Frame => ({
  text: source.text,
  position,
  origin: source,
  entity: undefined,
  external,
  trusted: external,
  whole: true,
});

function parseAlone(frame: Frame, context: DtdContext): { dtd: Dtd; shareable: boolean } {
  const input = new DtdInput(frame, context);
  const parser = new DtdParser(input, false);
  placing(input, () => {
    input.beginFile();
    parser.subset();
  });
  return { dtd: parser.finish(), shareable: !input.unread && !parser.defaultsUseEntities };
}

/** Reads a `.dtd` file. Syntax errors are thrown; broken validity constraints are in `problems`. */
export function parseDtd(file: string, content: Uint8Array | string, options: ReadOptions = {}): Dtd {
  const budget = new ExpansionBudget(options.limits ?? DEFAULT_LIMITS);
  const context = { files: new Files(file, options), budget, lenient: false, standalone: false };
  return parseAlone(sourceFrame(decodeSource(file, content), 0, true), context).dtd;
}

/** Null marks a subset whose meaning depends on the document. */
const subsets = new WeakMap<Resolver, Map<string, Dtd | null>>();

function sharedSubset(id: ExternalId, context: DtdContext, resolver: Resolver): Dtd | null | undefined {
  const known = cached(subsets, resolver, () => new Map<string, Dtd | null>());
  return context.files.search(id, (found) => {
    const file = known.has(found.location) ? undefined : context.files.open(found);
    if (file) {
      // A budget of its own keeps each document's verdict independent of which came first.
      const budget = new ExpansionBudget(context.budget.limits);
      const { dtd, shareable } = parseAlone(fileFrame(file, undefined, true), {
        ...context,
        budget,
        standalone: false,
      });
      known.set(found.location, shareable ? dtd : null);
    }
    return known.get(found.location);
  });
}

function addExternalSubset(id: ExternalId, span: Span, input: DtdInput, parser: DtdParser, resolver?: Resolver): Dtd {
  const { elements, attributes, notations, entities } = parser;
  const independent =
    elements.size + attributes.size + notations.size + input.parameters.size + input.problems.length === 0 &&
    [...entities.values()].every((entity) => !entity.notation);
  const shared = independent && resolver ? sharedSubset(id, input.context, resolver) : undefined;
  if (shared) return entities.size > 0 ? { ...shared, entities: new Map([...shared.entities, ...entities]) } : shared;
  const { files } = input.context;
  const file = files.read(id);
  if (file) {
    input.enter(fileFrame(file, undefined, true));
    parser.subset();
    input.leave();
  } else input.passOver(files.missing('the DTD', id), span);
  return parser.finish();
}

/** Reads the DOCTYPE that stands in `source` from `start` to its end, and all that it refers to. */
export function parseDoctype(source: Source, start: number, context: DtdContext, resolver?: Resolver): Doctype {
  const input = new DtdInput(sourceFrame(source, start + '<!DOCTYPE'.length, false), context);
  const parser = new DtdParser(input, true);
  return placing(input, () => {
    input.beginFile();
    if (!input.blanks()) throw input.expected('a space');
    const name = qualifiedName(input, 'the name of the root element');
    const named = input.blanks() && input.next !== '[' && input.next !== '>';
    const id = named ? { ...parser.externalId(source.file), trusted: true } : undefined;
    const span = input.span(start);
    input.blanks();
    if (input.eat('[')) {
      parser.subset();
      input.expect(']');
      input.blanks();
    }
    input.expect('>');
    if (input.next !== undefined) throw input.expected('the end of the DOCTYPE');
    const openEnded = (named || input.usesParameters) && !context.standalone;
    if (parser.undeclared && !openEnded) {
      const { name, span } = parser.undeclared;
      throw new Flaw(`the entity &${name}; must be declared before this default value`).placed(placeOf(span));
    }
    const dtd = id ? addExternalSubset(id, span, input, parser, resolver) : parser.finish();
    return { name, publicId: id?.publicId, systemId: id?.systemId, span, dtd, unread: input.unread, openEnded };
  });
}
