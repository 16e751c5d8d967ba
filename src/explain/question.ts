/** Reads the pattern and the value that are to be explained. */
import { PleachError, type Source } from '../base/diagnostic.js';
import { Checker } from '../check/checker.js';
import type { Vocabulary } from '../check/print/vocabulary.js';
import { isError } from '../check/report.js';
import { Locals } from '../check/resolve/locals.js';
import { type CheckOptions, Resolution } from '../check/resolve/resolution.js';
import { Typing } from '../check/typing.js';
import type { Filter } from '../core/filter.js';
import { Hedge } from '../runtime/hedge.js';
import { Host } from '../runtime/host.js';
import { Automata, Interpreter } from '../runtime/interpreter.js';
import { Element } from '../runtime/nodes.js';
import { parseExpression, parseShape } from '../syntax/parser.js';
import { parseXml } from '../xml/reader.js';

export interface Question {
  readonly pattern: Source;
  /** An XML document if it begins with `<`, else an expression. */
  readonly value: Source;
  /** The value is the content of the document's root, and so may be any hedge. */
  readonly contentOnly?: boolean;
  /** Its types, functions and namespaces may be used. */
  readonly program?: Source;
}

export function pose(
  question: Question,
  options: CheckOptions,
): { pattern: Filter; value: Hedge; vocabulary: Vocabulary } {
  const { limits } = options;
  const resolution = new Resolution(options);
  const { report } = resolution;
  const scope = resolution.open(resolution.parse(question.program ?? { ...question.pattern, text: '' }));
  const { file, text } = question.value;
  const tree = text.trimStart().startsWith('<')
    ? parseXml(file, text, { limits, keepUnknownEntities: true })
    : undefined;
  for (const [prefix, uri] of tree?.scope(0).bindings() ?? [])
    if (!scope.namespaces.has(prefix)) scope.namespaces.set(prefix, uri);

  const parsed = parseShape(question.pattern, limits);
  const written = tree ? undefined : parseExpression(question.value, limits);
  report.add(...parsed.diagnostics, ...(written?.diagnostics ?? []));
  const [pattern] = resolution.filters.pattern(parsed.shape, new Locals(scope), true);
  const expression = written && resolution.expressions.resolve(written.expression, new Locals(scope));
  resolution.resolveAll();

  const checker = new Checker(resolution, scope);
  const vocabulary = checker.vocabulary(scope);
  if (expression) {
    for (const definition of resolution.routines.definitions.values()) checker.check(definition);
    new Typing(checker, vocabulary, { split: false, generic: false }).complete(expression);
  }
  const errors = report.sorted().filter(isError);
  if (errors.length > 0) throw new PleachError(errors);
  const interpreter = new Interpreter(new Automata(), new Host({ limits }));
  const root = tree && Element.at(tree, 0);
  const document = question.contentOnly && root ? root.children : Hedge.of(root ? [root] : []);
  const value = expression ? interpreter.guarded(() => interpreter.evaluate(expression, [])) : document;
  return { pattern, value, vocabulary };
}
