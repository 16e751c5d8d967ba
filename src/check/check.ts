/** Checks a program: names first, then types. All its errors are reported at once. */
import { altOf } from '../automata/type.js';
import { withBudget } from '../base/budget.js';
import { type Diagnostic, fault, type Place, placeOf, type Source, wholeFile } from '../base/diagnostic.js';
import type { Program } from '../core/program.js';
import { Checker } from './checker.js';
import { Entry } from './entry.js';
import type { Facts } from './facts.js';
import { printType } from './print/type.js';
import type { Vocabulary } from './print/vocabulary.js';
import { isError } from './report.js';
import type { ModuleScope } from './resolve/module-scope.js';
import { type CheckOptions, Resolution } from './resolve/resolution.js';

export interface Inferred extends Place {
  /** A variable's name, or `filter` or `for` for a result. */
  readonly name: string;
  readonly type: string;
}

export interface Checked {
  readonly diagnostics: readonly Diagnostic[];
  readonly facts: Facts;
  readonly scope: ModuleScope;
  readonly vocabulary: Vocabulary;
  /** Set if `main` takes a document: whether it streams and, if not, where and why. */
  readonly streaming:
    | { readonly streams: true }
    | ({ readonly streams: false; readonly reason: string } & Place)
    | undefined;
  inferred(): Inferred[];
  /** Undefined if there is an error or no `main`. */
  program(): Program | undefined;
  /** The program even if it has type errors, to try a counterexample on. */
  unproved(): Program | undefined;
}

export function checkProgram(source: Source, options: CheckOptions): Checked {
  const resolution = new Resolution(options);
  return checkModule(resolution, resolution.open(resolution.parse(source)));
}

export function checkModule(resolution: Resolution, scope: ModuleScope): Checked {
  const { report, facts, routines, options } = resolution;
  const { source } = scope.module;
  const bounded = <T>(work: () => T): T | undefined =>
    report.within({ source, start: 0, end: 0 }, 'the types of this program', () =>
      withBudget(options.limits.states, work),
    );
  bounded(() => resolution.resolveAll());

  const checker = new Checker(resolution, scope);
  const declaration = scope.functions.get('main');
  const main = declaration && routines.definitions.get(routines.routine(declaration, scope));
  const entry = main && bounded(() => new Entry(main, resolution, checker.outputs));
  if (!checker.hasErrors) bounded(() => entry?.check(checker.vocabulary(scope)));
  for (const definition of routines.definitions.values())
    checker.check(definition, definition === main ? entry?.signature() : undefined);
  bounded(() => resolution.types.finish());
  const vocabulary = checker.vocabulary(scope);
  bounded(() => checker.reachability.warn(source, vocabulary, report));

  const diagnostics = report.sorted();
  const obstacle = entry?.obstacle;
  return {
    diagnostics,
    facts,
    scope,
    vocabulary,
    streaming: obstacle
      ? { streams: false, reason: obstacle.reason, ...placeOf(obstacle.span) }
      : entry?.input && { streams: true },
    inferred: () =>
      [...facts.inferred]
        .filter(([span]) => span.source === source)
        .sort(([a], [b]) => a.start - b.start)
        .map(([span, name]) => ({
          ...placeOf(span),
          name,
          type: printType(altOf(facts.types.get(span) ?? []), vocabulary),
        })),
    program: () => (diagnostics.some(isError) ? undefined : entry?.program()),
    unproved: () => (checker.hasErrors ? undefined : entry?.program()),
  };
}

/** The program of a module that has no errors. */
export function requireMain({ program, scope }: Checked): Program {
  const runnable = program();
  if (runnable) return runnable;
  const example = 'for example `fun main(Any as doc): Any = doc`';
  throw fault(wholeFile(scope.module.source.file), 'there is no function `main` to run', example);
}
