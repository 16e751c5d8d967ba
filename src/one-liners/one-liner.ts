/** The pattern of `find` and the filter of `edit` are checked as small modules, in the namespaces of each document. */
import { fault, PleachError, placeOf, type Source, type Span } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import { cached } from '../base/memo.js';
import type { Declaration, Shape } from '../syntax/ast.js';
import { parseShape } from '../syntax/parser.js';
import type { Tree } from '../xml/tree.js';

const XPATH = /^(\.?\/\/|\/[\w:-]+(\/|$)|[\w:-]+(\/|\[@[\w:-]+ *=))/;

export class OneLiner<Compiled> {
  readonly shape: Shape;
  readonly span: Span;
  private readonly compiled = new Map<string, Compiled | PleachError>();

  /** `namespaces` override those of each document's root; the empty prefix is the default namespace. */
  constructor(
    source: Source,
    limits: Limits,
    private readonly namespaces: Readonly<Record<string, string>>,
    private readonly compile: (declarations: readonly Declaration[], tree: Tree) => Compiled,
  ) {
    const { shape, diagnostics } = parseShape(source, limits);
    if (diagnostics.length > 0 && XPATH.test(source.text)) {
      const cure =
        'a pattern is tried at every depth: `//a[@n="1"]` is `a[@n["1"], Any]`, and `a/b` is `a[Any, b[Any], Any]`';
      throw fault(
        placeOf({ source, start: 0, end: source.text.length }),
        'this looks like XPath, which is not the notation here',
        cure,
      );
    }
    if (diagnostics.length > 0) throw new PleachError(diagnostics);
    this.shape = shape;
    this.span = { source, start: 0, end: source.text.length };
  }

  /** For a document whose root's start tag has been read. */
  for(tree: Tree): Compiled {
    const { span } = this;
    const bindings = [...new Map([...tree.scope(0).bindings(), ...Object.entries(this.namespaces)])];
    const result = cached(this.compiled, JSON.stringify([tree.name(0).id, bindings]), () => {
      try {
        return this.compile(
          bindings.map(([text, uri]) => ({ kind: 'namespace', prefix: text ? { text, span } : undefined, uri, span })),
          tree,
        );
      } catch (error) {
        if (error instanceof PleachError) return error;
        throw error;
      }
    });
    if (result instanceof PleachError) throw result;
    return result;
  }
}
