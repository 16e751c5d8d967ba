/** How the results of a program are written: by which method, whether their types suit it, and what the writer must heed. */
import { isSubtype } from '../../automata/boolean.js';
import { isInhabited } from '../../automata/emptiness.js';
import { ANY_NAME, NO_NAME } from '../../automata/name-set.js';
import { alphabetOf } from '../../automata/traverse.js';
import { ANY_ELEMENT, type Item, STRING, type Type } from '../../automata/type.js';
import type { Method, Output } from '../../core/program.js';
import { FREE_SPELLING } from '../../runtime/output/to-xml.js';
import type { Demand } from '../obligations.js';
import type { ModuleScope } from '../resolve/module-scope.js';
import type { Resolution } from '../resolve/resolution.js';
import { mixedNames, needsVerifying, spellingFor } from '../spelling.js';
import { HTML_SYNTAX } from '../standard/index.js';
import { DEFAULT_FORMAT, OutputDeclaration } from './declaration.js';

/** The documents that a program reads, and the prefixes of the DTDs that it imports. */
export interface Sources {
  readonly inputs: readonly Type[];
  readonly prefixes: ReadonlyMap<string, string>;
}

export class Outputs {
  readonly declaration: OutputDeclaration;

  /** Only the declaration of the program's own module counts. */
  constructor(
    scope: ModuleScope,
    private readonly resolution: Resolution,
  ) {
    this.declaration = new OutputDeclaration(scope.module, resolution.report);
  }

  private standardType(module: string, name: string): Type {
    const scope = this.resolution.standard(module);
    const declaration = scope.shapes.get(name);
    if (declaration?.kind !== 'type') throw new Error(`${module} has no type ${name}`);
    return this.resolution.types.instance(declaration, scope, []).sealed;
  }

  /** Whether the program imports std:html, and the type is a page or a part of one. */
  private isStandardHtml(type: Type): boolean {
    const isImported = this.resolution.scopes.some(({ module }) => module.source.file === 'std:html');
    return (
      isImported &&
      isInhabited(type) &&
      ['html', 'Flow'].some((name) => isSubtype(type, this.standardType('std:html', name)))
    );
  }

  methodFor(type: Type): Method {
    if (this.declaration.method) return this.declaration.method;
    if (isSubtype(type, STRING) && isInhabited(type)) return 'text';
    return this.isStandardHtml(type) && this.isMeantAsHtml(type) ? 'html' : 'xml';
  }

  /** `a[]` happens to be valid HTML. A page, or a type that is built from those of std:html, is meant to be. */
  private isMeantAsHtml(type: Type): boolean {
    const own = new Set(['Flow', 'Phrasing'].flatMap((name) => alphabetOf(this.standardType('std:html', name))));
    const isOwn = (item: Item): boolean => item.kind === 'element' && own.has(item);
    return alphabetOf(type).some(isOwn) || isSubtype(type, this.standardType('std:html', 'html'));
  }

  /** What must still be proved of a value of this type for the method to write it. */
  demand(method: Method, type: Type, subject: string): Demand | undefined {
    const role = `${subject}, to be written as ${method === 'text' ? method : method.toUpperCase()},`;
    switch (method) {
      case 'xml':
        return undefined;
      case 'text':
        return { type: STRING, role, hint: '`text(…)` gives the text inside elements' };
      case 'csv':
        return { type: this.standardType('std:csv', 'Table'), role, hint: 'std:csv has the types' };
      case 'json':
        return { type: this.standardType('std:json', 'Value'), role, hint: 'std:json has the types' };
      case 'html': {
        if (this.isStandardHtml(type)) return undefined;
        const hint =
          'a void element is empty; script, style, title and textarea hold only text; MathML and SVG are in their namespaces, under `math` and `svg`; and there is no other namespace. The types of std:html ensure all that';
        return { type: this.standardType(HTML_SYNTAX, 'WritableHtml'), role, hint, terse: true };
      }
    }
  }

  /** The declared options hold for the method of `main`'s result, and the DOCTYPE for values of its type. */
  describe(type: Type, method: Method, main: Type, { inputs, prefixes }: Sources): Output {
    const isMain = type === main || isSubtype(type, main);
    const format = method === this.methodFor(main) ? this.declaration.format : DEFAULT_FORMAT;
    const result = isMain ? main : type;
    const isTyped = method === 'xml' || (method === 'html' && !this.isStandardHtml(result));
    const verify = isTyped && isSubtype(result, ANY_ELEMENT) && needsVerifying(inputs, result) ? result : undefined;
    const spelling = method === 'xml' || verify ? spellingFor(inputs, result, prefixes) : FREE_SPELLING;
    // No tag is copied unseen into an encoding that might lack a character of its names.
    const isLegacy = format.encoding && !/^utf/i.test(format.encoding.name);
    return {
      ...format,
      method,
      doctype: isMain ? format.doctype : undefined,
      spelling: isLegacy ? { ...spelling, respelled: ANY_NAME } : spelling,
      mixed: method === 'xml' && format.indent ? mixedNames(result) : NO_NAME,
      verify,
    };
  }
}
