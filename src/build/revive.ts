/** Makes a program of its image again. A named type is made on first use, so a large schema costs little at start. */
import { attributes, type Field, type Wildcard } from '../automata/attributes.js';
import { nameSet } from '../automata/name-set.js';
import { altOf, deferred, element, interleave, repeat, seqOf, type Type, textNode } from '../automata/type.js';
import { type Name, nameOf } from '../base/names.js';
import type { Program } from '../core/program.js';
import { reviveSets } from '../datatypes/revive.js';
import { CONSTANTS, type Image, type Operand, type Row } from './image.js';

/** Operands have the types that the serializer took them from, which no checker can see from here. */
const spread = <A extends unknown[], R>(make: (...args: A) => R, operands: unknown[]): R => make(...(operands as A));

function pairs<K, V>(flat: readonly unknown[]): [K, V][] {
  return flat.flatMap((key, i): [K, V][] => (i % 2 === 0 ? [[key as K, flat[i + 1] as V]] : []));
}

export function revive({ rows, sets }: Image): Program {
  const strings = reviveSets(sets);
  const values: unknown[] = [];
  /** Plain data may be cyclic, so each container starts empty, and is filled from here. */
  const unfilled: (() => void)[] = [];

  function begin(operand: Operand): unknown {
    if (operand === null) return undefined;
    if (typeof operand !== 'number') return typeof operand === 'object' ? (operand[0] ?? Infinity) : operand;
    values[operand] ??= make(rows[operand]);
    return values[operand];
  }

  function complete(operand: Operand): unknown {
    const outer = unfilled.length;
    const value = begin(operand);
    while (unfilled.length > outer) unfilled.pop()?.();
    return value;
  }

  function make([kind, ...operands]: Row): unknown {
    const container = <T>(empty: T, fill: (empty: T, parts: unknown[]) => void): T => {
      unfilled.push(() => fill(empty, operands.map(begin)));
      return empty;
    };
    switch (kind) {
      case 'object':
        return container({}, (object, parts) =>
          Object.assign(object, Object.fromEntries(pairs<string, unknown>(parts))),
        );
      case 'array':
        return container([], Object.assign);
      case 'map':
        return container(new Map(), (map, parts) => pairs(parts).map(([key, value]) => map.set(key, value)));
      case 'set':
        return container(new Set(), (set, parts) => parts.map((part) => set.add(part)));
      case 'deferred':
        return deferred(() => complete(operands[0]) as Type, begin(operands[1]) as string | undefined);
    }
    const parts = operands.map(complete);
    switch (kind) {
      case 'strings':
        return strings[parts[0] as number];
      case 'constant':
        return CONSTANTS[parts[0] as number];
      case 'name':
        return spread(nameOf, parts);
      case 'names':
        return spread(nameSet, parts);
      case 'attributes':
        return attributes(pairs<Name, Field>(parts.slice(2)), parts[0] as Wildcard[], parts[1] as Wildcard[]);
      case 'text':
        return spread(textNode, parts);
      case 'element':
        return spread(element, parts);
      case 'repeat':
        return spread(repeat, parts);
      default:
        return { seq: seqOf, alt: altOf, interleave }[kind](parts as Type[]);
    }
  }

  return complete(0) as Program;
}
