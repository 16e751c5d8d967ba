import type { Type } from '../automata/type.js';
import { witnessOf } from '../automata/witness.js';
import { BudgetExceeded, withBudget } from '../base/budget.js';
import { type Diagnostic, fault, undecided, wholeFile } from '../base/diagnostic.js';
import { nearest } from '../base/nearest.js';
import { printSample } from '../check/print/sample.js';
import { exampleOf } from '../compat/example.js';
import { listTypes } from '../compat/listing.js';
import { likelyRoot } from '../compat/roots.js';
import type { Schema } from '../schema/schema.js';
import { contextOf, type Environment } from './environment.js';
import { diagnosticsFrom } from './failure.js';

interface TypesOptions extends Environment {
  /** The one type to show. */
  readonly name?: string;
  /** Show a smallest instance instead. */
  readonly example?: boolean;
}

function named(schema: Schema, name: string): Type {
  const type = schema.lookup(name);
  if (type) return type;
  const near =
    nearest(name, schema.names()) ??
    schema.names().find((own) => /[.:]/.test(own.replace(name, '')) && own.endsWith(name));
  const hint = near ? `did you mean \`${near}\`?` : 'leave the name out to see all that it has';
  throw undecided(wholeFile(schema.file), `this schema has no type \`${name}\``, hint);
}

function instanceOf(schema: Schema, name: string | undefined): string {
  const type = name === undefined ? likelyRoot(schema) : named(schema, name);
  const [place, what] = [wholeFile(schema.file), name === undefined ? 'this schema' : `\`${name}\``];
  const samples = witnessOf(type);
  if (!samples) throw fault(place, `${what} has no valid instance`);
  if (samples.length !== 1 || samples[0].kind !== 'element') return `${printSample(samples, schema)}\n`;
  const text = exampleOf(type, schema)?.text;
  if (text === undefined) throw undecided(place, `could not find texts that make an instance of ${what}`);
  return text;
}

/** A schema's types in Pleach's notation, or a smallest instance of one. */
export function types(reference: string, options: TypesOptions): { text?: string; diagnostics: readonly Diagnostic[] } {
  const { name, example } = options;
  try {
    const { schemas, limits } = contextOf(options);
    const schema = schemas.load(reference);
    if (example) return { text: withBudget(limits.states, () => instanceOf(schema, name)), diagnostics: [] };
    if (name !== undefined) named(schema, name);
    return { text: listTypes(schema, name), diagnostics: [] };
  } catch (error) {
    const failure = error instanceof BudgetExceeded ? undecided(wholeFile(reference), error.message) : error;
    return { diagnostics: diagnosticsFrom(failure, reference) };
  }
}
