/** A DTD as types. Equal content models share their terms, and so their automaton states. */
import { attributes, type Field } from '../../automata/attributes.js';
import type { Declaration } from '../../automata/declaration.js';
import { oneName } from '../../automata/name-set.js';
import {
  altOf,
  deferred,
  EMPTY,
  element,
  NONE,
  optional,
  plus,
  seqOf,
  star,
  TEXT,
  type Type,
} from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import { type Name, nameOf } from '../../base/names.js';
import { NCNAME, NCNAMES, NMTOKEN, NMTOKENS } from '../../datatypes/names.js';
import { finite } from '../../text/terms.js';
import { ANY_STRING, intersectText, literal, type TextSet } from '../../text/text-set.js';
import type { AttributeDeclaration, ContentModel, Dtd, ElementDeclaration, Particle } from '../../xml/dtd/dtd.js';
import type { Schema } from '../schema.js';
import { bindingsOf, boundPrefix, DtdNamespaces } from './namespaces.js';

/** Namespaces in XML takes the colon out of IDs and entity names. */
const TOKENIZED: Partial<Record<AttributeDeclaration['type'], { values: TextSet; role?: Field['role'] }>> = {
  ID: { values: NCNAME, role: 'ID' },
  IDREF: { values: NCNAME, role: 'IDREF' },
  IDREFS: { values: NCNAMES, role: 'IDREFS' },
  ENTITY: { values: NCNAME, role: 'ENTITY' },
  ENTITIES: { values: NCNAMES, role: 'ENTITIES' },
  NMTOKEN: { values: NMTOKEN },
  NMTOKENS: { values: NMTOKENS },
};

const FORBIDS = { empty: 'layout', children: 'spelled-space', mixed: undefined, any: undefined } as const;

function makeField({ type, values: choices, presence, value }: AttributeDeclaration): Field {
  const tokenized = TOKENIZED[type];
  const values = type === 'CDATA' ? ANY_STRING : (tokenized?.values ?? finite(choices));
  return {
    values: presence === 'fixed' ? intersectText(values, literal(value ?? '')) : values,
    optional: presence !== 'required',
    whitespace: type === 'CDATA' ? undefined : 'collapse',
    fallback: value,
    role: tokenized?.role,
  };
}

/** The schema over expanded names, which programs use. */
export function dtdSchema(file: string, dtd: Dtd): Schema {
  return new DtdSchema(file, dtd, new DtdNamespaces(dtd), qualifiedSchema(file, dtd));
}

const qualifiedSchemas = new WeakMap<Dtd['elements'], Schema>();

/** The schema over qualified names. Documents that share a DTD share it. */
export function qualifiedSchema(file: string, dtd: Dtd): Schema {
  return cached(qualifiedSchemas, dtd.elements, () => new DtdSchema(file, dtd, undefined, undefined));
}

class DtdSchema implements Schema {
  readonly language = 'dtd';
  /** A DTD does not say which element is the root. */
  readonly root = deferred(() => altOf(this.names().map((name) => this.lookup(name) ?? NONE)));
  readonly prefixes: ReadonlyMap<string, string>;
  /** By the default namespace inside the element, then by its qualified name. */
  private readonly types = new Map<string, Map<string, Type>>();

  /** Parameter entities repeat the same few attributes and mixed contents on every element. */
  private readonly mixtures = new Map<string, Type>();
  private readonly fields = new Map<string, Field>();

  constructor(
    readonly file: string,
    private readonly dtd: Dtd,
    private readonly namespaces: DtdNamespaces | undefined,
    readonly qualified: Schema | undefined,
  ) {
    this.prefixes = namespaces?.prefixes ?? new Map();
  }

  names(): readonly string[] {
    return [...this.dtd.elements.keys()];
  }

  lookup(name: string): Type | undefined {
    return this.dtd.elements.has(name) ? this.named(name, this.namespaces?.usualDefault(name) ?? '') : undefined;
  }

  /** A content model may mention an element that is not declared, and so can never occur. */
  private named(name: string, outer: string): Type {
    const uri = this.namespaces?.defaultIn(name, outer) ?? '';
    return cached(
      cached(this.types, uri, () => new Map()),
      name,
      () => {
        const declared = this.dtd.elements.get(name);
        return declared ? deferred(() => this.element(declared, uri), name, declared.span) : NONE;
      },
    );
  }

  private element({ name, span, content }: ElementDeclaration, uri: string): Type {
    const { namespaces } = this;
    const expand = (written: string, inForce: string): Name =>
      namespaces?.expand(written, inForce) ?? nameOf('', written);
    const fields = new Map<Name, Field>();
    for (const attribute of this.dtd.attributes.get(name)?.values() ?? []) {
      if (namespaces && boundPrefix(attribute.name) !== undefined) continue;
      const key = `${attribute.type} ${attribute.presence} ${attribute.values} ${attribute.value}`;
      fields.set(
        expand(attribute.name, ''),
        cached(this.fields, key, () => makeField(attribute)),
      );
    }
    const declaration: Declaration = {
      name,
      span,
      forbids: FORBIDS[content.kind],
      bindings: bindingsOf(this.dtd, name),
      ...(!namespaces && { qualified: true }),
    };
    return element(oneName(expand(name, uri)), attributes(fields), this.content(content, uri), declaration);
  }

  private content(model: ContentModel, uri: string): Type {
    if (model.kind === 'empty') return EMPTY;
    if (model.kind === 'children') return this.particle(model.particle, uri);
    const names = model.kind === 'mixed' ? model.names : this.names();
    return cached(this.mixtures, `${uri} ${names}`, () =>
      star(altOf([TEXT, ...names.map((name) => this.named(name, uri))])),
    );
  }

  private particle(particle: Particle, uri: string): Type {
    const once =
      particle.kind === 'name'
        ? this.named(particle.name, uri)
        : (particle.kind === 'seq' ? seqOf : altOf)(particle.members.map((member) => this.particle(member, uri)));
    return particle.occurs === '' ? once : { '?': optional, '*': star, '+': plus }[particle.occurs](once);
  }
}
