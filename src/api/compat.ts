import type { Diagnostic } from '../base/diagnostic.js';
import { compareSchemas, type Difference } from '../compat/compare.js';
import { contextOf, type Environment } from './environment.js';
import { diagnosticsFrom } from './failure.js';

export interface CompatOptions extends Environment {
  /** Consider only the old documents whose root element has this name. */
  readonly root?: string;
}

/** One change that makes some old documents invalid. Its place is the declaration in the new schema. */
export interface Break extends Diagnostic {
  /** The elements that it concerns, each by a shortest path from the root. */
  readonly paths: readonly string[];
  /** A document of the old schema that has this fault, at the first path. */
  readonly counterexample: string;
}

export interface CompatResult {
  /** Null if it was neither proved nor refuted. */
  readonly compatible: boolean | null;
  /** The plainest of the breaks' counterexamples. */
  readonly counterexample?: string;
  readonly breaks: readonly Break[];
  /** What could not be decided, or why a schema could not be loaded. */
  readonly diagnostics: readonly Diagnostic[];
}

const LISTED_PATHS = 3;

function diagnose({ place, paths: [path, ...others] }: Difference, message: string): Diagnostic {
  const more = others.length > LISTED_PATHS ? ` and ${others.length - LISTED_PATHS} more` : '';
  const notes = others.length > 0 ? [`also at ${others.slice(0, LISTED_PATHS).join(', ')}${more}`] : [];
  return { severity: 'error', ...place, message: `${path}: ${message}`, notes };
}

/** Is every document of the old schema a document of the new one? Each is a path, a public id or a URL. */
export function compat(oldSchema: string, newSchema: string, options: CompatOptions = {}): CompatResult {
  try {
    const { schemas, limits } = contextOf(options);
    const comparison = compareSchemas(schemas.load(oldSchema), schemas.load(newSchema), options.root, limits);
    const breaks = comparison.breaks.map((found) => {
      const { paths, counterexample, message } = found;
      return { ...diagnose(found, message), paths, counterexample };
    });
    const diagnostics = comparison.doubts.map((doubt): Diagnostic => {
      const diagnostic = diagnose(doubt, `not proved: could not tell whether ${doubt.message}`);
      return breaks.length > 0 ? { ...diagnostic, severity: 'warning' } : { ...diagnostic, undecided: true };
    });
    if (breaks.length === 0) return { compatible: diagnostics.length === 0 || null, breaks, diagnostics };
    return { compatible: false, counterexample: comparison.counterexample, breaks, diagnostics };
  } catch (error) {
    return { compatible: null, breaks: [], diagnostics: diagnosticsFrom(error, oldSchema) };
  }
}
