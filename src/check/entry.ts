/** From a checked `main` to a program that can be run. */
import { isSubtype } from '../automata/boolean.js';
import { holesIn, isInhabited } from '../automata/emptiness.js';
import { ANY_ELEMENT, STRING, type Type } from '../automata/type.js';
import type { Output, Program } from '../core/program.js';
import type { Schema } from '../schema/schema.js';
import { asRead } from './infer/as-read.js';
import { ModuleScope } from './resolve/module-scope.js';
import type { Resolution } from './resolve/resolution.js';
import type { Definition, Signature } from './resolve/routines.js';
import { needsVerifying, spellingFor } from './spelling.js';
import { type Obstacle, streamingOf } from './streaming.js';

const isText = (type: Type): boolean => isSubtype(type, STRING);

export class Entry {
  /** The type of the document, if `main` takes one: its first parameter, unless that is text. */
  readonly input: Type | undefined;
  readonly streaming: ReturnType<typeof streamingOf> | undefined;

  constructor(
    readonly main: Definition,
    private readonly resolution: Resolution,
  ) {
    const [first] = main.signature.parameters;
    this.input = first && !(isText(first) && isInhabited(first)) ? first : undefined;
    this.streaming = this.input && streamingOf(main.routine, resolution.facts);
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

  check(): void {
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
      streamed: this.streaming && 'filter' in this.streaming ? this.streaming.filter : undefined,
      hosted: [...this.resolution.routines.definitions.keys()].filter(({ body }) => !body),
      output: this.output(),
    };
  }

  private output(): Output {
    const { result } = this.main.signature;
    const inputs = [...(this.input ? [this.input] : []), ...this.resolution.documents];
    const prefixes = new Map(
      this.schemas.filter(({ language }) => language === 'dtd').flatMap((schema) => [...schema.prefixes]),
    );
    return {
      method: isText(result) && isInhabited(result) ? 'text' : 'xml',
      spelling: spellingFor(inputs, result, prefixes),
      verify: isSubtype(result, ANY_ELEMENT) && needsVerifying(inputs, result) ? result : undefined,
    };
  }
}
