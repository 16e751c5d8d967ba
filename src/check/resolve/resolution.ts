/** The first pass: loads imports, and turns every declaration of every module into the core's terms. */
import { expand } from '../../automata/expansion.js';
import type { Type } from '../../automata/type.js';
import { PleachError, placeOf, type Source } from '../../base/diagnostic.js';
import type { Limits } from '../../base/limits.js';
import { cached } from '../../base/memo.js';
import type { BuiltinFields, ExpressionOf, Variable } from '../../core/expression.js';
import type { SchemaLoader } from '../../schema/load.js';
import type { Module } from '../../syntax/ast.js';
import { parseModule } from '../../syntax/parser.js';
import { Facts } from '../facts.js';
import { Report } from '../report.js';
import { isStandard, standardModule } from '../standard/index.js';
import { ExpressionResolver } from './expressions.js';
import { FilterResolver } from './filters.js';
import { type DeclarationOf, type Import, ModuleScope } from './module-scope.js';
import { checkRecursion, type Recursion } from './recursion.js';
import { placeholderFor, RoutineResolver } from './routines.js';
import { TypeResolver } from './types.js';

export interface CheckOptions {
  readonly schemas: SchemaLoader;
  readonly limits: Limits;
}

export class Resolution {
  readonly report = new Report();
  readonly facts = new Facts();
  readonly types = new TypeResolver(this.report, this.facts, (scope) => this.recursionIn(scope));
  readonly filters = new FilterResolver(this);
  readonly expressions = new ExpressionResolver(this);
  readonly routines = new RoutineResolver(this);
  /** The types of the parameters of rules. */
  readonly declared = new Map<Variable, Type>();
  /** The variables that context patterns bind. */
  readonly contexts = new Set<Variable>();
  /** The types of the further documents that `read` reads. */
  readonly documents: Type[] = [];
  readonly builtinCalls: (ExpressionOf<'builtin'> & BuiltinFields)[] = [];
  /** Each after those that it imports. */
  readonly scopes: ModuleScope[] = [];
  /** Undefined while a module's own imports are being loaded. */
  private readonly modules = new Map<string, ModuleScope | undefined>();
  private readonly recursions = new Map<ModuleScope, Recursion>();

  constructor(readonly options: CheckOptions) {}

  recursionIn(scope: ModuleScope): Recursion {
    return cached(this.recursions, scope, () => checkRecursion(scope, this.report));
  }

  parse(source: Source): Module {
    const { module, diagnostics } = parseModule(source, this.options.limits);
    this.report.add(...diagnostics);
    return module;
  }

  /** The module's scope, with its imports loaded. */
  open(module: Module): ModuleScope {
    const scope = new ModuleScope(module, this.report);
    this.modules.set(module.source.file, undefined);
    for (const declaration of module.declarations) {
      if (declaration.kind === 'import')
        scope.declare(scope.imports, declaration.alias, this.load(declaration, module.source.file));
    }
    this.modules.set(module.source.file, scope);
    this.scopes.push(scope);
    return scope;
  }

  /** A module that comes with Pleach. It is parsed on first use. */
  standard(name: string): ModuleScope {
    return this.modules.get(name) ?? this.open(this.parse(standardModule(name)));
  }

  private load({ path, pathSpan }: DeclarationOf<'import'>, base: string): Import {
    const { schemas } = this.options;
    try {
      if (!path.startsWith('std:') && !path.endsWith('.pleach')) return schemas.load(path, base);
      if (path.startsWith('std:')) return this.standard(path);
      const source = schemas.source(path, base);
      if (!this.modules.has(source.file)) return this.open(this.parse(source));
      if (!this.modules.get(source.file))
        this.report.error(pathSpan, `"${path}" imports this module in turn`, 'move what both need into a third');
      return this.modules.get(source.file);
    } catch (error) {
      if (!(error instanceof PleachError)) throw error;
      // A fault with no place of its own is shown at the import.
      this.report.add(
        ...error.diagnostics.map((diagnostic) =>
          diagnostic.line === 0 ? { ...diagnostic, ...placeOf(pathSpan) } : diagnostic,
        ),
      );
      return undefined;
    }
  }

  resolveAll(): void {
    // The types of a standard module are known to be sound, so they are built only when they are used.
    const instances = this.scopes
      .filter(({ module }) => !isStandard(module.source))
      .flatMap((scope) =>
        [...scope.shapes.values()].flatMap((declaration) =>
          declaration.kind === 'type'
            ? [
                {
                  span: declaration.name.span,
                  ...this.types.instance(declaration, scope, declaration.typeParameters.map(placeholderFor)),
                },
              ]
            : [],
        ),
      );
    for (const { span, sealed } of instances) this.types.onceDefined(span, () => expand(sealed));
    for (const { span, sealed } of instances) this.types.checkHoles(sealed, span);
    for (const scope of this.scopes) {
      for (const declaration of scope.shapes.values())
        if (declaration.kind === 'rule') this.filters.rule(declaration, scope);
      for (const declaration of scope.functions.values()) this.routines.resolveBody(declaration, scope);
    }
    this.types.finish();
  }
}
