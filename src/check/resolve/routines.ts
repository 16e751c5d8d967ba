/** Functions and their signatures. */
import { NO_ATTRIBUTES } from '../../automata/attributes.js';
import { isSubtype } from '../../automata/boolean.js';
import { oneName } from '../../automata/name-set.js';
import { EMPTY, element, STRING, type Type } from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import { nameOf } from '../../base/names.js';
import type { Routine } from '../../core/expression.js';
import type { Identifier } from '../../syntax/ast.js';
import { Locals } from './locals.js';
import type { DeclarationOf, ModuleScope } from './module-scope.js';
import type { Resolution } from './resolution.js';

export interface Signature {
  readonly parameters: readonly Type[];
  readonly result: Type;
}

export interface Definition {
  readonly declaration: DeclarationOf<'fun'>;
  readonly scope: ModuleScope;
  readonly routine: Routine;
  /** An opaque stand-in for each type parameter. */
  readonly placeholders: readonly Type[];
  /** Over the placeholders. */
  readonly signature: Signature;
}

export const PLACEHOLDER_NAMESPACE = 'urn:pleach:type-parameter';

/** An element that no program can name, so that nothing can be assumed about it. */
export function placeholderFor({ text }: Identifier): Type {
  return element(oneName(nameOf(PLACEHOLDER_NAMESPACE, text)), NO_ATTRIBUTES, EMPTY);
}

export class RoutineResolver {
  readonly definitions = new Map<Routine, Definition>();
  private readonly routines = new Map<DeclarationOf<'fun'>, Routine>();

  constructor(private readonly resolution: Resolution) {}

  /** The routine, whose body `resolveBody` supplies. */
  routine(declaration: DeclarationOf<'fun'>, scope: ModuleScope): Routine {
    return cached(this.routines, declaration, () => {
      const names = new Map<string, Identifier>();
      for (const { name } of declaration.parameters) scope.declare(names, name, name);
      const [, parameters] = new Locals(scope).bindAll(declaration.parameters.map(({ name }) => name));
      const placeholders = declaration.typeParameters.map(placeholderFor);
      const signature = this.signature(declaration, scope, placeholders);
      const routine: Routine = { name: declaration.name.text, parameters };
      if (!declaration.body)
        this.resolution.types.onceDefined(declaration.span, () => describeExtern(routine, signature));
      if (!declaration.body && placeholders.length > 0)
        this.resolution.report.error(declaration.name.span, 'a host function cannot have type parameters');
      this.definitions.set(routine, { declaration, scope, routine, placeholders, signature });
      return routine;
    });
  }

  signature(declaration: DeclarationOf<'fun'>, scope: ModuleScope, typeArguments: readonly Type[]): Signature {
    const { types } = this.resolution;
    const context = {
      scope,
      parameters: new Map(declaration.typeParameters.map(({ text }, i) => [text, typeArguments[i]])),
    };
    return {
      parameters: declaration.parameters.map(({ type }) => types.resolve(type, context)),
      result: types.resolve(declaration.result, context),
    };
  }

  resolveBody(declaration: DeclarationOf<'fun'>, scope: ModuleScope): void {
    const routine = this.routine(declaration, scope);
    const locals = new Locals(
      scope,
      new Map(routine.parameters.map((variable) => [variable.name, variable])),
      routine.parameters.length,
    );
    routine.body = declaration.body && this.resolution.expressions.resolve(declaration.body, locals);
  }
}

function describeExtern(routine: Routine, { parameters, result }: Signature): void {
  routine.extern = {
    result,
    textResult: isSubtype(result, STRING),
    textParameters: parameters.map((type) => isSubtype(type, STRING)),
  };
}
