/** Bounds on what one input may cost. docs/limits.md explains each; the flag is `--max-` and the name. */
export interface Limits {
  /** Levels of element nesting. */
  readonly depth: number;
  /** Bytes that entity references and includes may add beyond ten times the document's own size. */
  readonly expansion: number;
  /** Attributes on one element. */
  readonly attributes: number;
  /** Bytes in one name. */
  readonly name: number;
  /** Bytes in one text, comment or attribute value. */
  readonly text: number;
  /** Automaton states that one question about types may build. */
  readonly states: number;
  /** Levels of nesting in a program. */
  readonly nesting: number;
  /** Bytes of one file after gunzip. */
  readonly unzipped: number;
  /** Validation errors reported for one document. */
  readonly errors: number;
}

export const DEFAULT_LIMITS: Limits = {
  depth: 100_000,
  expansion: 50_000_000,
  attributes: 100_000,
  name: 100_000,
  text: 250_000_000,
  states: 1_000_000,
  nesting: 500,
  unzipped: 16_000_000_000,
  errors: 100,
};
