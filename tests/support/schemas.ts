/** Schemas held in memory. */
import { renderDiagnostic, validate } from '../../src/api/index.js';

export function inMemory(files: Record<string, string | Uint8Array>) {
  return { resolver: { read: (location: string) => files[location] } };
}

/** The documents that the schema accepts. A schema that cannot be loaded fails the test. */
export async function accepted(environment, schema: string | undefined, documents: readonly string[]) {
  const valid: string[] = [];
  for (const document of documents) {
    const { diagnostics } = await validate(document, { ...environment, schema });
    const open = diagnostics.find(({ undecided }) => undecided);
    if (open) throw new Error(renderDiagnostic(open));
    if (diagnostics.length === 0) valid.push(document);
  }
  return valid;
}
