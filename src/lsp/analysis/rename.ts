/** Renames a variable, function, type, rule or import, and refuses if that would change what any name means. */
import type { Span } from '../../base/diagnostic.js';
import type { Limits } from '../../base/limits.js';
import { tokenize } from '../../syntax/lexer.js';
import { parseModule } from '../../syntax/parser.js';
import { applyEdits, type Edit, errorCount, type Resolved, spelled } from './analysis.js';
import { keyOf, type Use, useAt, usesIn } from './symbols.js';

/** Why the user cannot have what they asked for. */
export class Refusal extends Error {}

/** The modules that may use a name. */
export interface Project {
  readonly modules: readonly Resolved[];
  readonly limits: Limits;
  /** The same modules, in the same order, if some files had other texts. */
  with(texts: ReadonlyMap<string, string>): readonly Resolved[];
}

export function renamable(module: Resolved, offset: number): Use {
  const use = useAt(module, offset);
  if (!use) throw new Refusal('only a variable, function, type, rule or import can be renamed');
  const { source } = use.target;
  if (source !== module.scope.module.source && !source.file.endsWith('.pleach'))
    throw new Refusal(`\`${spelled(use.span)}\` is defined by ${source.file}, and cannot be renamed from here`);
  return use;
}

export function usesOf(target: Span, modules: readonly Resolved[]): Span[] {
  return modules.flatMap(usesIn).flatMap((use) => (keyOf(use.target) === keyOf(target) ? use.span : []));
}

/** The spans that are to be replaced by the new name. */
export function rename(target: Span, name: string, project: Project): Span[] {
  const [token] = tokenize(name);
  if (token.kind !== 'name' || token.value !== name || /[.:]/.test(name))
    throw new Refusal(`\`${name}\` is not a plain name`);
  const spans = usesOf(target, project.modules);
  const editsIn = (file: string): Edit[] =>
    spans.filter(({ source }) => source.file === file).map(({ start, end }) => ({ start, end, text: name }));
  const sources = new Set(spans.map(({ source }) => source));
  for (const source of sources) {
    const [error] = parseModule(source, project.limits).diagnostics;
    if (error) throw new Refusal(`mend the syntax error at ${error.file}:${error.line} first, since it may hide a use`);
  }

  const growth = name.length - spelled(target).length;
  const moved = (span: Span): Span => ({
    ...span,
    start: span.start + growth * editsIn(span.source.file).filter(({ start }) => start < span.start).length,
  });
  const meanings = (module: Resolved, place: (span: Span) => Span): string =>
    usesIn(module)
      .map((use) => `${place(use.span).start} ${keyOf(place(use.target))}`)
      .sort()
      .join();
  const renamed = project.with(new Map([...sources].map(({ file, text }) => [file, applyEdits(text, editsIn(file))])));
  const clashes = project.modules.some(
    (module, i) =>
      errorCount(renamed[i]) > errorCount(module) || meanings(module, moved) !== meanings(renamed[i], (span) => span),
  );
  if (clashes) throw new Refusal(`\`${name}\` already has a meaning where \`${spelled(target)}\` is used`);
  return spans;
}
