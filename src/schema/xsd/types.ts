/** Components as types, each built when a question first reaches it. */
import { ANY_ATTRIBUTES } from '../../automata/attributes.js';
import { ANY_NAME, hasName, type NameSet, nameSet, oneName, subtractNames } from '../../automata/name-set.js';
import {
  ANY,
  altOf,
  deferred,
  EMPTY,
  element,
  interleave,
  repeat,
  seqOf,
  star,
  TEXT,
  type Type,
  textual,
} from '../../automata/type.js';
import { cached } from '../../base/memo.js';
import type { Name } from '../../base/names.js';
import type { IdentityConstraint } from '../../validate/xsd-rules.js';
import type { Components } from './components.js';
import { ANY_TYPE, type ComplexType, type Particle, type Term, type TypeDefinition, type Wildcard } from './model.js';
import type { Names } from './names.js';
import type { XsdNode } from './node.js';
import { Variants } from './variants.js';

export class Translation {
  private readonly variants: Variants;
  private readonly named = new Map<string, Type>();
  private readonly elements = new Map<XsdNode | string, Type>();
  private readonly contents = new Map<TypeDefinition, Type>();
  private readonly terms = new Map<Term, Type>();
  private readonly wildcards = new Map<string, Type>();
  private readonly uniform = new Map<readonly XsdNode[], boolean>();

  constructor(
    private readonly components: Components,
    private readonly names: Names,
    constraints: ReadonlyMap<XsdNode, readonly IdentityConstraint[]>,
    /**
     * Where a declaration is needed (at the root, and under a strict wildcard), an `xsi:type` will do instead. Plain
     * validation allows that. Programs do not, or every schema would hold elements of every name.
     */
    private readonly typesUndeclared: boolean,
  ) {
    this.variants = new Variants(components, names, constraints, (type, element) => this.content(type, element));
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

  lookup(written: string): Type | undefined {
    const name = this.names.canonical(written);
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

  /** Local declarations that say the same are one type. */
  private declared(node: XsdNode): Type {
    return cached(this.elements, node, () => {
      const site = { names: oneName(node.name), node, declared: this.components.typeOfElement(node) };
      const make = (): Type => deferred(() => this.variants.of(site));
      const likeness = this.variants.likeness(site);
      return node.isGlobal || likeness === node ? make() : cached(this.elements, `${node.name.id} ${likeness}`, make);
    });
  }

  private reference(node: XsdNode): Type {
    const own = this.declared(node);
    const namesakes = this.names.meanings.get(this.names.of(node) ?? '');
    const isAlone =
      namesakes && cached(this.uniform, namesakes, () => namesakes.every((other) => this.declared(other) === own));
    return (isAlone && this.byName(node)) || own;
  }

  /** A type that is named after its element says nothing by its name. */
  private content(type: TypeDefinition, element: Name | undefined): Type {
    return (
      (type.name?.local.toLowerCase() !== element?.local.toLowerCase() && this.byName(type.node)) ||
      this.ownContent(type)
    );
  }

  private ownContent(type: TypeDefinition): Type {
    return cached(this.contents, type, () => {
      if (type.datatype) return textual(type.datatype.values, type.datatype.whitespace);
      const { particle, mixed } = type as ComplexType;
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
        return altOf([this.globals(names), this.variants.of({ names: others, declared: ANY_TYPE, strict })]);
      }),
    );
  }
}

/** Whether each occurrence is one element, or may as well be within a repetition. */
function isChoiceOfElements({ term, min }: Particle): boolean {
  if (min > 1 || !('particles' in term)) return min <= 1;
  return (term.kind === 'choice' || term.particles.length === 1) && term.particles.every(isChoiceOfElements);
}
