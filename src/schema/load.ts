/** The one way to a schema, whatever its language. */
import { type Type, unfold } from '../automata/type.js';
import { fault, PleachError, placeOf, type Source, undecided, wholeFile } from '../base/diagnostic.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import { nameOf, XSI_NAMESPACE } from '../base/names.js';
import { nearest } from '../base/nearest.js';
import type { Resolver } from '../base/resolver.js';
import type { Doctype } from '../xml/dtd/dtd.js';
import { parseDtd } from '../xml/dtd/load.js';
import { decodeSource } from '../xml/encoding/decode.js';
import type { Tree } from '../xml/tree.js';
import { dtdSchema, qualifiedSchema } from './dtd/types.js';
import { asUndecided, SchemaFiles } from './files.js';
import { loadRelaxNg } from './rng/load.js';
import type { Schema } from './schema.js';
import { loadXsd } from './xsd/load.js';

export interface LoaderOptions {
  readonly resolver?: Resolver;
  /** The locations of OASIS catalogs. One that is missing is passed over. */
  readonly catalogs?: readonly string[];
  readonly limits?: Limits;
}

export class SchemaLoader {
  private readonly files: SchemaFiles;
  private readonly schemas = new Map<string, Schema>();

  constructor({ resolver, catalogs = [], limits = DEFAULT_LIMITS }: LoaderOptions) {
    this.files = new SchemaFiles(resolver, catalogs, limits);
  }

  /** The local file that the catalogs give for an external identifier. */
  readonly locate = (publicId: string | undefined, systemId: string | undefined): string | undefined =>
    this.files.options.locate?.(publicId, systemId);

  /** The schema that a path (from the file at `base`), a public id or a URL names. */
  load(reference: string, base = ''): Schema {
    const location = this.files.resolve(reference, base);
    if (location === undefined) {
      const cause = this.files.whyMissing(reference, base);
      throw undecided(wholeFile(base || reference), `cannot find the schema "${reference}"`, cause);
    }
    return cached(this.schemas, location, () => asUndecided(() => this.parse(location)));
  }

  /** The text of a module, found as a schema would be. */
  source(reference: string, base: string): Source {
    const location = this.files.resolve(reference, base);
    if (location === undefined) {
      throw undecided(wholeFile(base), `cannot find the module "${reference}"`, this.files.whyMissing(reference, base));
    }
    return decodeSource(location, this.files.content(location));
  }

  /**
   * The type that a document asks for, once its root's start tag has been read: its DOCTYPE's, unless that only
   * declares entities and `xsi:schemaLocation` says more.
   */
  forDocument(tree: Tree): Type {
    const { doctype } = tree;
    const hints = doctype?.dtd.elements.size ? [] : hintsOf(tree);
    const schema = hints.length > 0 ? this.hinted(tree, hints) : undefined;
    if (schema) return schema.validatorFor?.(tree) ?? schema.root;
    if (doctype) return doctypeType(tree, doctype);
    throw undecided(
      tree.place(tree.start(0)),
      'this document names no schema: it has no DOCTYPE and no xsi:schemaLocation',
      'pass --schema FILE, or --well-formed to check its syntax alone',
    );
  }

  private parse(location: string): Schema {
    const language = this.languageOf(location);
    if (language === 'rng') return loadRelaxNg(location, this.files);
    if (language === 'xsd') return loadXsd([location], this.files);
    const dtd = parseDtd(location, this.files.content(location), this.files.options);
    if (dtd.problems.length > 0) throw new PleachError(dtd.problems);
    if (dtd.elements.size === 0) throw undecided(wholeFile(location), 'this DTD declares no element');
    return dtdSchema(location, dtd);
  }

  /** By the file's ending, else by what it holds. */
  private languageOf(location: string): Schema['language'] {
    const ending = /\.(dtd|rng|rnc|xsd)$/i.exec(location)?.[1].toLowerCase();
    if (ending === 'dtd' || ending === 'xsd') return ending;
    if (ending || !this.files.isXml(location)) return 'rng';
    const { text } = decodeSource(location, this.files.content(location));
    const opening =
      /<!(?:ELEMENT|ATTLIST|ENTITY|DOCTYPE)|<[^!?]/.exec(text.replace(/<!--.*?(?:-->|$)/gs, ''))?.[0] ?? '';
    if (opening.startsWith('<!') && opening !== '<!DOCTYPE') return 'dtd';
    const { uri, local } = this.files.read(location, '').name(0);
    if (local === 'schema') return 'xsd';
    if (uri.includes('relaxng.org')) return 'rng';
    throw undecided(wholeFile(location), `this is no DTD, RELAX NG or XML Schema: its root is <${local}>`);
  }

  private hinted(tree: Tree, hints: readonly string[]): Schema {
    const place = tree.place(tree.start(0));
    const locations = hints.map((hint) => {
      const location = this.files.resolve(hint, tree.file);
      if (location === undefined) {
        throw undecided(place, `cannot find the schema "${hint}"`, this.files.whyMissing(hint, tree.file));
      }
      // A document may name any local file here, and one that is no schema must not be quoted back.
      if (!this.files.isXml(location) || this.languageOf(location) !== 'xsd') {
        throw undecided(place, `"${hint}" is not an XML Schema`);
      }
      return location;
    });
    return cached(this.schemas, locations.join('\n'), () => asUndecided(() => loadXsd(locations, this.files)));
  }
}

function hintsOf(tree: Tree): string[] {
  const words = (local: string): string[] =>
    tree.attribute(0, nameOf(XSI_NAMESPACE, local))?.match(/[^ \t\r\n]+/g) ?? [];
  const plain = tree.attribute(0, nameOf(XSI_NAMESPACE, 'noNamespaceSchemaLocation'))?.trim();
  return [...words('schemaLocation').filter((_, index) => index % 2 === 1), ...(plain ? [plain] : [])];
}

/** The element type that the DOCTYPE names, over qualified names. */
function doctypeType(tree: Tree, { name, span, dtd, unread }: Doctype): Type {
  if (unread) throw new PleachError([unread]);
  const type = qualifiedSchema(tree.file, dtd).lookup(name);
  if (type) return unfold(type);
  const near = nearest(name, dtd.elements.keys());
  const hint = near ? `did you mean \`${near}\`?` : 'pass --schema FILE, or --well-formed to check its syntax alone';
  throw fault(placeOf(span), `the DOCTYPE names the root \`${name}\`, but declares no such element`, hint);
}
