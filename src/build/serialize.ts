/** Writes a program down as data. It knows the interned classes alone, so a new plain field needs no code here. */
import type { Attributes, Field } from '../automata/attributes.js';
import type { Declaration } from '../automata/declaration.js';
import type { NameSet } from '../automata/name-set.js';
import { HOLE, partsOf, type Type } from '../automata/type.js';
import type { Source } from '../base/diagnostic.js';
import { cached } from '../base/memo.js';
import type { Name } from '../base/names.js';
import type { Program } from '../core/program.js';
import { SetTable } from '../datatypes/serialize.js';
import { tokenize } from '../syntax/lexer.js';
import type { TextSet } from '../text/text-set.js';
import { CONSTANTS, type Image, type Operand, type Row, type RowKind } from './image.js';

type Description = readonly [kind: RowKind, ...operands: unknown[]];

export interface Serialized {
  readonly image: Image;
  /**
   * What occurs in the program: `key` for each field that is set, and `key=value` too if it is a string;
   * `builtin=name`; `row=kind` and `set=kind` for types and text sets; `hole` for a context type of its own;
   * and `parameter` if `main` takes text.
   */
  readonly traits: ReadonlySet<string>;
}

/** What the module is to call things. */
export interface Naming {
  file(name: string): string;
  field(name: string): string;
}

export function serialize(program: Program, naming: Naming): Serialized {
  return new Serializer(naming).run(program);
}

/** The source is there for excerpts in diagnostics. Its imports are not, and may be absolute paths. */
function withoutImports(text: string): string {
  const paths = tokenize(text).filter(({ kind }, i, tokens) => kind === 'string' && tokens[i - 1]?.value === 'import');
  return paths.reduce(
    (rest, { start, end }) => rest.slice(0, start) + '""'.padEnd(end - start) + rest.slice(end),
    text,
  );
}

class Serializer {
  private readonly indices = new Map<unknown, number>();
  private readonly sets = new SetTable();
  private readonly traits = new Set<string>();
  private readonly declarations = new Map<Declaration, Declaration>();
  private readonly fields = new Map<string, Field>();

  constructor(private readonly naming: Naming) {}

  run(program: Program): Serialized {
    const rows: Row[] = [];
    this.operand(program);
    // Describing a value adds its operands to the map, so this is a breadth-first walk.
    for (const value of this.indices.keys()) {
      const [kind, ...operands] = this.describe(value);
      rows.push([kind, ...operands.map((operand) => this.operand(operand))]);
    }
    for (const [kind] of rows) this.traits.add(`row=${kind}`);
    for (const [kind] of this.sets.rows) this.traits.add(`set=${kind}`);
    if (program.parameters.length > 0) this.traits.add('parameter');
    if (this.indices.has(HOLE)) this.traits.add('hole');
    return { image: { rows, sets: this.sets.rows }, traits: this.traits };
  }

  private operand(value: unknown): Operand {
    if (value === undefined) return null;
    if (typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'number') return value === Infinity ? [] : [value];
    return cached(this.indices, value, () => this.indices.size);
  }

  private describe(value: unknown): Description {
    if (typeof value !== 'object' || value === null) throw new Error(`a program cannot hold a ${typeof value}`);
    if (Array.isArray(value)) return ['array', ...value];
    if (value instanceof Set) return ['set', ...value];
    if (value instanceof Map) return ['map', ...[...value].flat()];
    if ('id' in value) return this.interned(value as Type | Name | NameSet | Attributes | TextSet);
    if (Object.getPrototypeOf(value) !== Object.prototype)
      throw new Error(`a program cannot hold a ${value.constructor.name}`);
    if ('file' in value && 'text' in value) {
      const { file, text } = value as Source;
      return ['object', 'file', this.naming.file(file), 'text', withoutImports(text)];
    }
    if ('kind' in value && value.kind === 'builtin' && 'name' in value) this.traits.add(`builtin=${value.name}`);
    const entries = Object.entries(value).filter(([, field]) => field !== undefined);
    for (const [key, field] of entries) {
      if (field && field.length !== 0) this.traits.add(key);
      if (typeof field === 'string') this.traits.add(`${key}=${field}`);
    }
    return ['object', ...entries.flatMap(([key, field]) => [this.naming.field(key), field])];
  }

  private interned(value: Type | Name | NameSet | Attributes | TextSet): Description {
    if ('expansion' in value) return this.type(value);
    if ('local' in value) return ['name', value.uri, value.local];
    if ('namespaces' in value) return ['names', value.all, [...value.namespaces], [...value.names]];
    if (!('wildcards' in value)) return ['strings', this.sets.add(value)];
    const fields = [...value.fields].flatMap(([name, field]) => [name, this.shared(field)]);
    return ['attributes', value.wildcards, value.demands, ...fields];
  }

  /** A large DTD has thousands of attributes, but few kinds of them. */
  private shared(field: Field): Field {
    return cached(this.fields, JSON.stringify({ ...field, values: field.values.id }), () => field);
  }

  /** Places in schemas are left out, and with them the schemas' texts. */
  private type(type: Type): Description {
    if (CONSTANTS.includes(type)) return ['constant', CONSTANTS.indexOf(type)];
    switch (type.kind) {
      case 'text':
        return ['text', type.strings, type.whitespace];
      case 'element': {
        const { names, attributes, content, declaration: known } = type;
        const declaration = known && cached(this.declarations, known, () => ({ ...known, span: undefined }));
        return ['element', names, attributes, content, declaration];
      }
      case 'alt':
      case 'interleave':
        return [type.kind, ...type.members];
      case 'repeat':
        return ['repeat', type.body, type.min, type.max];
      case 'deferred':
        return ['deferred', type.target, type.name];
      default:
        return ['seq', ...partsOf(type)];
    }
  }
}
