/**
 * Components as types, each built when a question first reaches it. An element is a union: its declared type, each
 * complex type that `xsi:type` may put in its place, and, if it is nillable, each of those with `xsi:nil`.
 */
import { ANY_ATTRIBUTES } from '../../automata/attributes.js';
import { ANY_NAME, hasName, type NameSet, nameSet, oneName, subtractNames } from '../../automata/name-set.js';
import {
  ANY,
  altOf,
  deferred,
  EMPTY,
  element,
  interleave,
  optional,
  repeat,
  seqOf,
  star,
  TEXT,
  type Type,
  textual,
} from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import type { Name } from '../../base/names.js';
import type { Datatype } from '../../datatypes/datatype.js';
import { fixedAt } from '../../datatypes/derive.js';
import { ANY_STRING, hasString, normalize } from '../../text/text-set.js';
import type { IdentityConstraint, XsdDeclaration } from '../../validate/xsd-rules.js';
import type { Components } from './components.js';
import { ANY_TYPE, type Particle, type Term, type TypeDefinition, type Wildcard } from './model.js';
import type { Names } from './names.js';
import type { XsdNode } from './node.js';
import { Records } from './records.js';
import { builtinType, presetOf } from './simple-types.js';

/** A place in a content model. `node` is its declaration, which an element under a wildcard may lack. */
interface Site {
  readonly names: NameSet;
  readonly node?: XsdNode;
  readonly declared: TypeDefinition;
  /** It has no declaration, and so must have an `xsi:type`. */
  readonly strict?: boolean;
}

export class Translation {
  private readonly records: Records;
  private readonly named = new Map<string, Type>();
  private readonly elements = new Map<XsdNode | string, Type>();
  private readonly contents = new Map<TypeDefinition, Type>();
  private readonly terms = new Map<Term, Type>();
  private readonly wildcards = new Map<string, Type>();
  private readonly substitutes = new Map<XsdNode | string, ReadonlyMap<Name, Type>>();
  private readonly uniform = new Map<readonly XsdNode[], boolean>();
  private readonly typeIds = new Map<TypeDefinition, number>();

  constructor(
    private readonly components: Components,
    private readonly names: Names,
    private readonly constraints: ReadonlyMap<XsdNode, readonly IdentityConstraint[]>,
    /**
     * Where a declaration is needed (at the root, and under a strict wildcard), an `xsi:type` will do instead. Plain
     * validation allows that. Programs do not, or every schema would hold elements of every name.
     */
    private readonly typesUndeclared: boolean,
  ) {
    this.records = new Records(components);
  }

  get anyRoot(): Type {
    return this.wildcard({ names: ANY_NAME, process: 'strict' });
  }

  get declaredRoot(): Type {
    return cached(this.wildcards, 'root', () => deferred(() => this.globals(ANY_NAME)));
  }

  private globals(names: NameSet): Type {
    const nodes = [...this.components.definitions.named('element').values()];
    return altOf(
      nodes.flatMap((node) => (hasName(names, node.name) && !node.flag('abstract') ? this.reference(node) : [])),
    );
  }

  lookup(name: string): Type | undefined {
    const nodes = this.names.meanings.get(name);
    return nodes && cached(this.named, name, () => deferred(() => this.meaning(nodes), name, nodes[0].span));
  }

  private meaning(nodes: readonly XsdNode[]): Type {
    const [node] = nodes;
    if (node.tag === 'group') return this.compose(this.components.group(node));
    if (node.tag !== 'element') return this.ownContent(this.components.type(node));
    if (node.flag('abstract')) return this.term({ kind: 'element', node });
    return altOf(nodes.map((each) => this.declared(each)));
  }

  /** Through its name if it has one, so that messages can use it. */
  private byName(node: XsdNode | undefined): Type | undefined {
    const name = node && this.names.of(node);
    return name === undefined ? undefined : this.lookup(name);
  }

  /** All that shapes an element's type, apart from its name and its keys. */
  private shapeKey(node: XsdNode | undefined, declared: TypeDefinition): string {
    const type = cached(this.typeIds, declared, () => this.typeIds.size);
    if (!node) return String(type);
    const blocks = ['extension', 'restriction'].map((method) => node.bars('block', method));
    return JSON.stringify([type, blocks, node.flag('nillable'), presetOf(node)]);
  }

  /** Local declarations that say the same are one type. */
  private declared(node: XsdNode): Type {
    return cached(this.elements, node, () => {
      const site = { names: oneName(node.name), node, declared: this.components.typeOfElement(node) };
      const make = (): Type => deferred(() => this.variants(site));
      if (node.isGlobal || this.constraints.has(node)) return make();
      return cached(this.elements, `${node.name.id} ${this.shapeKey(node, site.declared)}`, make);
    });
  }

  private reference(node: XsdNode): Type {
    const own = this.declared(node);
    const namesakes = this.names.meanings.get(this.names.of(node) ?? '');
    const isAlone =
      namesakes && cached(this.uniform, namesakes, () => namesakes.every((other) => this.declared(other) === own));
    return (isAlone && this.byName(node)) || own;
  }

  /**
   * Every simple type has many derived ones. As variants they would refute plain programs over documents that nobody
   * writes, so they are left to the validator, as are those of `anyType`.
   */
  private variants(site: Site): Type {
    const { node, declared } = site;
    const alternatives = (): TypeDefinition[] => this.components.alternativesTo(declared, node);
    if (declared.kind === 'complex' && declared !== ANY_TYPE) {
      const types = [...(declared.node?.flag('abstract') ? [] : [declared]), ...(declared.name ? alternatives() : [])];
      return altOf(types.map((type) => this.variant(site, type)));
    }
    const anywhere = { ...site, names: ANY_NAME };
    const key = node && this.constraints.has(node) ? node : this.shapeKey(node, declared);
    const substitutes = cached(this.substitutes, key, () => {
      const entry = (type: TypeDefinition): [Name, Type] => [
        type.name as Name,
        deferred(() => this.variant(anywhere, type)),
      ];
      return new Map(alternatives().map(entry));
    });
    return this.variant(site, declared, substitutes);
  }

  private variant(
    { names, node, declared, strict = false }: Site,
    type: TypeDefinition,
    substitutes?: ReadonlyMap<Name, Type>,
  ): Type {
    const preset = node && presetOf(node);
    const takesText = type.datatype !== undefined || (type.kind === 'complex' && type.mixed);
    let value = type.datatype;
    let content = this.content(type);
    let fallback: string | undefined;
    if (preset && takesText) {
      const datatype = value ?? builtinType('string').datatype;
      if (preset.fixed) {
        const only = fixedAt(datatype, preset.value, node.namespaces);
        [value, content] = [only, textOf(only)];
      }
      fallback = normalize(preset.value, datatype.whitespace);
      if (value && hasString(value.values, fallback)) content = optional(content);
    }
    const nillable = node?.flag('nillable');
    const declaration: XsdDeclaration = {
      name: names.only ? this.names.spell(names.only) : '~',
      span: node?.span,
      forbids: refusesWhitespace(type, value) ? 'whitespace' : undefined,
      fallback,
      xsd: {
        type: type.name,
        substitutes,
        value,
        nil: nillable ? false : undefined,
        attributes: this.records.datatypesOf(type),
        constraints: (node && this.constraints.get(node)) ?? [],
      },
    };
    const retyped = strict || type !== declared;
    const present = element(
      names,
      this.records.of(type, { retyped, nil: node ? declaration.xsd.nil : 'ignored' }),
      content,
      declaration,
    );
    if (!nillable || preset?.fixed) return present;
    const nil: XsdDeclaration = {
      ...declaration,
      forbids: 'whitespace',
      fallback: undefined,
      xsd: { ...declaration.xsd, nil: true },
    };
    return altOf([present, element(names, this.records.of(type, { retyped, nil: true }), EMPTY, nil)]);
  }

  private content(type: TypeDefinition): Type {
    return (type.name && this.byName(type.node)) ?? this.ownContent(type);
  }

  private ownContent(type: TypeDefinition): Type {
    return cached(this.contents, type, () => {
      if (type.kind === 'simple') return textOf(type.datatype);
      if (type.datatype) return textOf(type.datatype);
      const { particle, mixed } = type;
      if (!particle) return mixed ? star(TEXT) : EMPTY;
      const make = (): Type => (mixed ? this.mixed(particle) : this.particle(particle));
      return deferred(make, type === ANY_TYPE ? 'xs:anyType' : undefined);
    });
  }

  /** The usual mixed content is a plain loop, which is cheaper to reason about and to read. */
  private mixed(particle: Particle): Type {
    const elements = this.particle(particle);
    const isLoop = elements.kind === 'repeat' && elements.min === 0 && elements.max === Infinity;
    if (isLoop && isChoiceOfElements(particle)) return star(altOf([TEXT, elements.body]));
    return interleave([star(TEXT), elements]);
  }

  private particle({ term, min, max }: Particle): Type {
    return repeat(this.term(term), min, max);
  }

  private term(term: Term): Type {
    if (term.kind === 'any') return this.wildcard(term.wildcard);
    if (term.kind === 'element')
      return altOf(this.components.substitutesFor(term.node).map((node) => this.reference(node)));
    return this.byName(term.group) ?? this.compose(term);
  }

  private compose(term: Term): Type {
    return cached(this.terms, term, () => {
      const parts = 'particles' in term ? term.particles.map((particle) => this.particle(particle)) : [];
      return (term.kind === 'choice' ? altOf : term.kind === 'all' ? interleave : seqOf)(parts);
    });
  }

  private wildcard({ names, process }: Wildcard): Type {
    if (process === 'skip') return element(names, ANY_ATTRIBUTES, ANY);
    return cached(this.wildcards, `${names.id} ${process}`, () =>
      deferred(() => {
        const strict = process === 'strict';
        if (strict && !this.typesUndeclared) return this.globals(names);
        const others = subtractNames(
          names,
          nameSet(false, [], [...this.components.definitions.named('element').keys()]),
        );
        return altOf([this.globals(names), this.variants({ names: others, declared: ANY_TYPE, strict })]);
      }),
    );
  }
}

function textOf({ values, whitespace }: Datatype): Type {
  return textual(values, whitespace);
}

/** Whether each occurrence is one element, or may as well be within a repetition. */
function isChoiceOfElements({ term, min }: Particle): boolean {
  if (min > 1 || !('particles' in term)) return min <= 1;
  return (term.kind === 'choice' || term.particles.length === 1) && term.particles.every(isChoiceOfElements);
}

/** Whitespace is layout between elements, and where it collapses to a valid empty value. */
function refusesWhitespace(type: TypeDefinition, value: Datatype | undefined): boolean {
  if (value) return value.whitespace === 'collapse' ? !value.values.nullable : value.values !== ANY_STRING;
  return type.kind === 'complex' && !type.particle && !type.mixed;
}
