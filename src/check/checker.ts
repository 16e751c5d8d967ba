/** The second pass: proves each function's body against its signature. */
import { isSubtype } from '../automata/boolean.js';
import { NONE, type Type } from '../automata/type.js';
import { withBudget } from '../base/budget.js';
import type { Diagnostic } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import type { ExpressionOf } from '../core/expression.js';
import { FilterAutomaton } from '../core/filter-automaton.js';
import { inferTypeArguments } from './generics.js';
import { isBroken } from './obligations.js';
import { Outputs } from './output/outputs.js';
import { printType } from './print/type.js';
import type { Vocabulary } from './print/vocabulary.js';
import { isError } from './report.js';
import type { ModuleScope } from './resolve/module-scope.js';
import type { Resolution } from './resolve/resolution.js';
import type { Definition, Signature } from './resolve/routines.js';
import { hedgeSort } from './sort.js';
import { Typing } from './typing.js';
import { Reachability } from './unreachable.js';
import { vocabularyOf } from './vocabulary.js';

/** A generic function that calls itself at ever new types is given up on at this depth. */
const DEEPEST_INSTANCE = 6;

export class Checker {
  readonly automaton = new FilterAutomaton('infer');
  readonly outputs: Outputs;
  readonly reachability = new Reachability();
  /** Whether the first pass found errors, so that some types may be broken. */
  readonly hasErrors: boolean;
  private readonly vocabularies = new Map<ModuleScope, Vocabulary>();
  private readonly verdicts = new Map<Signature, readonly Diagnostic[]>();
  private readonly instances = new Map<Definition, Map<string, Signature>>();
  /** The generic functions whose bodies are being checked, and at which types. */
  private readonly assumed: { definition: Definition; signature: Signature }[] = [];

  constructor(
    readonly resolution: Resolution,
    program: ModuleScope,
  ) {
    this.outputs = new Outputs(program, resolution);
    this.hasErrors = resolution.report.diagnostics.some(isError);
  }

  vocabulary(scope: ModuleScope): Vocabulary {
    return cached(this.vocabularies, scope, () => vocabularyOf(scope));
  }

  /** `signature` may narrow the declared parameters, where more is known of every caller. */
  check(definition: Definition, signature = definition.signature): void {
    this.resolution.report.add(...this.verdict(definition, signature));
  }

  /** Tries the paper's inference, and where that fails, one case for each kind of element. */
  private verdict(definition: Definition, signature: Signature): readonly Diagnostic[] {
    return cached(this.verdicts, signature, () => {
      const plain = this.attempt(definition, signature, false);
      if (!plain.some(isError) || plain.some(({ undecided }) => undecided)) return plain;
      const errors = this.attempt(definition, signature, true).filter(isError);
      return errors.some(({ undecided }) => undecided)
        ? plain
        : [...plain.filter((diagnostic) => !isError(diagnostic)), ...errors];
    });
  }

  private attempt(definition: Definition, signature: Signature, split: boolean): Diagnostic[] {
    const { routine, scope, placeholders } = definition;
    const { report, options } = this.resolution;
    const typing = new Typing(this, this.vocabulary(scope), { split, generic: placeholders.length > 0 });
    this.assumed.push({ definition, signature });
    const diagnostics = report.attempt(() =>
      withBudget(options.limits.states, () => {
        routine.parameters.forEach((parameter, i) => {
          typing.assume(parameter, hedgeSort(this.usable(signature.parameters[i])));
        });
        if (routine.body)
          typing.expect(routine.body, { type: signature.result, role: `the result of \`${routine.name}\`` });
      }),
    );
    this.assumed.pop();
    return diagnostics;
  }

  private usable(type: Type): Type {
    return this.hasErrors && isBroken(type) ? NONE : type;
  }

  call(expression: ExpressionOf<'call'>, typing: Typing): Type {
    const { routine, arguments: args } = expression;
    const definition = this.resolution.routines.definitions.get(routine);
    if (!definition) return NONE;
    const role = (i: number): string => `the argument \`${routine.parameters[i].name}\` of \`${routine.name}\``;
    if (definition.placeholders.length === 0) {
      const { parameters, result } = definition.signature;
      for (const [i, type] of parameters.entries()) typing.expect(args[i], { type, role: role(i) });
      return this.usable(result);
    }
    const types = args.map((argument) => typing.complete(argument));
    const signature = this.instantiate(definition, types, expression, typing);
    for (const [i, type] of signature?.parameters.entries() ?? [])
      typing.fit(types[i], { type, role: role(i) }, args[i].span);
    return this.usable(signature?.result ?? NONE);
  }

  /** A generic body is checked again for each call, since a pattern can tell a placeholder from a real element. */
  private instantiate(
    definition: Definition,
    types: readonly Type[],
    { span }: ExpressionOf<'call'>,
    typing: Typing,
  ): Signature | undefined {
    const { declaration, scope, routine } = definition;
    const { report, routines } = this.resolution;
    const open = this.assumed.filter((entry) => entry.definition === definition);
    const typeArguments = inferTypeArguments(definition, types, this.automaton);
    const instances = cached(this.instances, definition, () => new Map());
    const signature = cached(instances, typeArguments.map(({ id }) => id).join(), () =>
      routines.signature(declaration, scope, typeArguments),
    );
    const covering =
      open.find((entry) => entry.signature === signature) ??
      open.findLast((entry) => types.every((type, i) => isSubtype(type, entry.signature.parameters[i])));
    if (covering) return covering.signature;
    if (open.length >= DEEPEST_INSTANCE) {
      report.error(
        span,
        `\`${routine.name}\` calls itself at ever wider types`,
        'declare its parameters without type parameters',
      );
      return undefined;
    }
    // A body that is wrong for placeholders has its own error already.
    if (open.length === 0 && this.verdict(definition, definition.signature).some(isError)) return signature;
    const [fault] = this.verdict(definition, signature).filter(isError);
    if (fault) {
      const where = declaration.typeParameters
        .map(({ text }, i) => `${text} = ${printType(typeArguments[i], typing.vocabulary, 60)}`)
        .join(', ');
      report.error(
        span,
        `\`${routine.name}\` does not work for ${where}`,
        `${fault.file}:${fault.line}:${fault.column}: ${fault.message}`,
        ...(fault.notes ?? []),
      );
    }
    return signature;
  }
}
