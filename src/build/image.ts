/** A program as JSON: a table of rows, each of which describes one object of its graph. */
import { ANY, CONTEXT, EMPTY, HOLE, NONE, type Type } from '../automata/type.js';
import type { SetData } from '../datatypes/revive.js';

/** A bare number is the index of a row. A number as such is in a list, which is empty for infinity. Null is undefined. */
export type Operand = number | string | boolean | null | readonly [number?];

/** Plain data is copied field by field. The other kinds are interned, and are made again by their constructors. */
export type RowKind =
  | ('object' | 'array' | 'map' | 'set')
  | ('name' | 'names' | 'attributes' | 'strings')
  | ('constant' | 'text' | 'element' | 'seq' | 'alt' | 'interleave' | 'repeat' | 'deferred');

export type Row = readonly [kind: RowKind, ...operands: Operand[]];

export interface Image {
  /** The first is the program. */
  readonly rows: readonly Row[];
  readonly sets: readonly SetData[];
}

/** The types that are known by their identity. */
export const CONSTANTS: readonly Type[] = [NONE, EMPTY, HOLE, ANY, CONTEXT];
