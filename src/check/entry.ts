/** From a checked `main` to a program that can be run. */
import { isSubtype } from '../automata/boolean.js';
import { holesIn, isInhabited } from '../automata/emptiness.js';
import { ANY_ELEMENT, altOf, STRING, type Type } from '../automata/type.js';
import type { Output, Program } from '../core/program.js';
import type { Schema } from '../schema/schema.js';
import { methodOf } from './builtins/write.js';
import { asRead } from './infer/as-read.js';
import { proveFit } from './obligations.js';
import type { Outputs } from './output/outputs.js';
import type { Vocabulary } from './print/vocabulary.js';
import { ModuleScope } from './resolve/module-scope.js';
import type { Resolution } from './resolve/resolution.js';
import type { Definition, Signature } from './resolve/routines.js';
import { type Obstacle, streamingOf } from './streaming.js';

const isText = (type: Type): boolean => isSubtype(type, STRING);

export class Entry {
  /** The type of the document, if `main` takes one: its first parameter, unless that is text. */
  readonly input: Type | undefined;
  readonly streaming: ReturnType<typeof streamingOf> | undefined;

  constructor(
    readonly main: Definition,
    private readonly resolution: Resolution,
    private readonly outputs: Outputs,
  ) {
    const [first] = main.signature.parameters;
    this.input = first && !(isText(first) && isInhabited(first)) ? first : undefined;
    this.streaming = this.input && (this.needsWhole() ?? streamingOf(main.routine, resolution.facts));
  }

  /** What keeps even a filter over the document from streaming. */
  private needsWhole(): Obstacle | undefined {
    const { declaration } = this.outputs;
    const indent = declaration.format.indent && declaration.method !== 'json' && declaration.spanOf('indent');
    if (indent) return { span: indent, reason: 'an element can be indented only once all its content is known' };
    const call = this.resolution.builtinCalls.find(({ name }) => name === 'generate-id');
    return call && { span: call.span, reason: '`generate-id` counts places in the whole document' };
  }

  get obstacle(): Obstacle | undefined {
    return this.streaming && 'reason' in this.streaming ? this.streaming : undefined;
  }

  private get schemas(): Schema[] {
    return this.resolution.scopes.flatMap((scope) =>
      [...scope.imports.values()].filter((from): from is Schema => !!from && !(from instanceof ModuleScope)),
    );
  }

  /** The signature to check the body under. Unless the program calls `main` itself, its document has been read. */
  signature(): Signature {
    const { signature, declaration } = this.main;
    const called = this.resolution.facts.references.some(({ target }) => target === declaration.name.span);
    if (!this.input || called || this.schemas.length === 0) return signature;
    return { ...signature, parameters: signature.parameters.with(0, asRead(this.input)) };
  }

  check(vocabulary: Vocabulary): void {
    const { declaration, signature, placeholders } = this.main;
    const { report } = this.resolution;
    if (placeholders.length > 0 || !declaration.body)
      report.error(declaration.name.span, '`main` needs a body, and cannot have type parameters');
    if (holesIn(signature.result) > 0) report.error(declaration.result.span, 'the result of `main` cannot have holes');
    signature.parameters.forEach((type, i) => {
      if ((i > 0 && !isText(type)) || holesIn(type) > 0)
        report.error(
          declaration.parameters[i].type.span,
          '`main` takes a document and then only text',
          'read further documents with `read path with T`',
        );
    });
    if (holesIn(signature.result) <= 0) this.checkOutput(vocabulary);
  }

  private checkOutput(vocabulary: Vocabulary): void {
    const { outputs } = this;
    const { result } = this.main.signature;
    const method = outputs.methodFor(result);
    outputs.declaration.check(method);
    const demand =
      method === 'xml' && outputs.declaration.format.doctype
        ? { type: ANY_ELEMENT, role: 'the result of `main`, to have a DOCTYPE,' }
        : outputs.demand(method, result, 'the result of `main`');
    if (demand) proveFit(result, demand, this.main.declaration.result.span, vocabulary, this.resolution.report);
  }

  program(): Program {
    const { routine, signature, declaration } = this.main;
    const parameters = declaration.parameters.map(({ name, type }, i) => ({
      name: name.text,
      type: signature.parameters[i],
      optional: type.kind === 'repeat' && type.operator === '?',
    }));
    return {
      main: routine,
      input: this.input,
      parameters: parameters.slice(this.input ? 1 : 0),
      streamed: this.streaming && 'filter' in this.streaming ? this.streaming : undefined,
      hosted: [...this.resolution.routines.definitions.keys()].filter(({ body }) => !body),
      output: this.output(),
    };
  }

  /** Describes the further files at their calls, and gives the main output. */
  private output(): Output {
    const { resolution, outputs } = this;
    const { result } = this.main.signature;
    const sources = {
      inputs: [...(this.input ? [this.input] : []), ...resolution.documents],
      prefixes: new Map(
        this.schemas.filter(({ language }) => language === 'dtd').flatMap(({ prefixes }) => [...prefixes]),
      ),
    };
    for (const call of resolution.builtinCalls.filter(({ name }) => name === 'write')) {
      const type = altOf(resolution.facts.types.get(call.arguments[1].span) ?? []);
      call.output = outputs.describe(type, methodOf(call) ?? outputs.methodFor(type), result, sources);
    }
    return outputs.describe(result, outputs.methodFor(result), result, sources);
  }
}
