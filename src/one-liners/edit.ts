import { expand } from '../automata/expansion.js';
import { altOf, type Type } from '../automata/type.js';
import { type Diagnostic, PleachError, type Source } from '../base/diagnostic.js';
import { checkModule } from '../check/check.js';
import { isError } from '../check/report.js';
import { type CheckOptions, Resolution } from '../check/resolve/resolution.js';
import type { Program } from '../core/program.js';
import type { HostOptions } from '../runtime/host.js';
import { type Consumer, Run } from '../runtime/run.js';
import type { Schema } from '../schema/schema.js';
import type { Declaration, Expression, Identifier, Shape } from '../syntax/ast.js';
import { readDocument } from '../validate/validator.js';
import type { Sink } from '../xml/sink.js';
import type { Tree } from '../xml/tree.js';
import { NearMiss } from './near-miss.js';
import { OneLiner } from './one-liner.js';
import { refute } from './refute.js';

export interface EditResult {
  /** How many clauses fired and elements were renamed. */
  readonly places: number;
  /** Parts of the filter that the schema never lets match. */
  readonly warnings: readonly Diagnostic[];
  /** If there was no place, a near name or namespace that the document has. */
  readonly hint: string | undefined;
}

interface Edit {
  readonly program: Program;
  readonly warnings: readonly Diagnostic[];
}

/** A filter, ready for any number of documents. The constructor throws its syntax errors. */
export class Editor {
  private readonly oneLiner: OneLiner<Edit>;

  /** With a schema, the filter is proved for each kind of root before it touches a document that has it. */
  constructor(
    filter: Source,
    namespaces: Readonly<Record<string, string>>,
    private readonly schema: Schema | undefined,
    private readonly options: CheckOptions,
  ) {
    this.oneLiner = new OneLiner(filter, options.limits, namespaces, (declarations, tree) =>
      this.compile(declarations, tree),
    );
  }

  /** The schema's documents that have this one's root. If there are none, the validator will say so. */
  private documentsLike(tree: Tree): Type | undefined {
    const roots = this.schema && expand(this.schema.root).named(tree.name(0));
    return roots?.length ? altOf(roots.map(({ item }) => item)) : undefined;
  }

  /** Checks `fun main(In as document): Out = deep document { filter }`, under names that no user can write. */
  private compile(namespaces: readonly Declaration[], tree: Tree): Edit {
    const { shape, span } = this.oneLiner;
    const { schema } = this;
    const input = this.documentsLike(tree);
    const name = (text: string): Identifier => ({ text, span: { ...span, end: 0 } });
    const type = (text: string): Shape => ({
      kind: 'reference',
      name: name(input ? text : 'Any'),
      typeArguments: [],
      span,
    });
    const document = name('');
    const body: Expression = {
      kind: 'deep',
      input: { kind: 'variable', name: name(''), span: document.span },
      filter: shape,
      span,
    };
    const main: Declaration = {
      kind: 'fun',
      name: name('main'),
      typeParameters: [],
      parameters: [{ type: type(' .in'), name: document }],
      result: type(' .out'),
      body,
      span,
    };
    const resolution = new Resolution(this.options);
    const scope = resolution.open({ source: span.source, declarations: [...namespaces, main] });
    if (schema && input) {
      // A DOCTYPE names the root, so under a DTD that must stay.
      const output = schema.language === 'dtd' ? input : schema.root;
      scope.imports.set(' ', {
        ...schema,
        lookup: (key) => (key === 'in' ? input : key === 'out' ? output : undefined),
        names: () => [],
      });
    }
    const checked = checkModule(resolution, scope);
    const program = checked.program();
    if (!program)
      throw new PleachError(
        schema ? refute(checked, span, schema, this.options.limits) : checked.diagnostics.filter(isError),
      );
    return { program, warnings: checked.diagnostics };
  }

  start(options: HostOptions & { readonly sink: Sink }): Consumer<EditResult> {
    const reading = { ...options, sizeHint: undefined, keepUnknownEntities: true };
    const reader = readDocument(
      options.file ?? '<input>',
      (tree) => this.documentsLike(tree) ?? this.schema?.root,
      reading,
    );
    const { tree } = reader;
    const nearMiss = new NearMiss();
    let edit: (Edit & { run: Run }) | undefined;
    const begin = (): Edit & { run: Run } => {
      const compiled = this.oneLiner.for(tree);
      return { ...compiled, run: new Run(compiled.program, reader, { ...reading, editing: true }) };
    };
    return {
      push(chunk) {
        reader.push(chunk);
        if (tree.rows === 0) return;
        edit ??= begin();
        if (edit.run.changes === 0) nearMiss.scan(tree);
        edit.run.advance();
        nearMiss.released(tree);
      },
      end() {
        reader.end();
        const { run, program, warnings } = edit ?? begin();
        run.finish();
        const idle = run.changes === 0 && warnings.length === 0;
        if (idle) nearMiss.scan(tree);
        return {
          places: run.changes,
          warnings,
          hint: idle && program.streamed ? nearMiss.hint(program.streamed.filter) : undefined,
        };
      },
    };
  }
}
