import type { Type } from '../automata/type.js';
import type { Tree } from '../xml/tree.js';

/** A DTD, RELAX NG or XML Schema, as types. Each type is built when it is first used. */
export interface Schema {
  readonly file: string;
  readonly language: 'dtd' | 'rng' | 'xsd';
  /** Every document of the schema. */
  readonly root: Type;
  /** What plain validation holds a document to, given its root's start tag, where that is more than `root`. */
  validatorFor?(tree: Tree): Type;
  /** What `s.name` means. The same name always gives the same named `deferred`, whose span is its definition. */
  lookup(name: string): Type | undefined;
  /** The names that `lookup` knows. */
  names(): readonly string[];
  /** The schema's own prefix for each namespace, or the empty string. A DTD admits no other. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** For a DTD, the same schema over qualified names, which is how XML 1.0 validates. */
  readonly qualified?: Schema;
}
