import { XML_NAMESPACE } from '../base/names.js';

/** A persistent digital search tree on the hash of a prefix, so that a look-up is logarithmic however many are bound. */
interface Binding {
  readonly prefix: string;
  readonly uri: string;
  readonly even?: Binding;
  readonly odd?: Binding;
}

const SEED = (Math.random() * 2 ** 32) | 0;

function hashOf(prefix: string): number {
  let hash = SEED;
  for (let i = 0; i < prefix.length; i++) {
    hash = Math.imul(hash ^ prefix.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

function bind(node: Binding | undefined, hash: number, prefix: string, uri: string): Binding {
  if (!node || node.prefix === prefix) return { prefix, uri, even: node?.even, odd: node?.odd };
  return hash & 1
    ? { ...node, odd: bind(node.odd, hash >>> 1, prefix, uri) }
    : { ...node, even: bind(node.even, hash >>> 1, prefix, uri) };
}

const REMEMBERED_CHILDREN = 256;

/** The namespace bindings in force at some place. Immutable. The empty prefix is the default namespace. */
export class Scope {
  static readonly EMPTY: Scope = new Scope(undefined, '', '', { prefix: 'xml', uri: XML_NAMESPACE });

  /** Siblings that repeat a declaration share one scope, and so all that is cached on it. */
  private children: Map<string, Scope> | undefined = undefined;
  private all: Map<string, string> | undefined = undefined;

  private constructor(
    private readonly outer: Scope | undefined,
    private readonly prefix: string,
    private readonly uri: string,
    private readonly root: Binding,
  ) {}

  /** Undefined for an unbound prefix. The empty prefix always has a namespace, which may be the empty one. */
  uriOf(prefix: string): string | undefined {
    let node: Binding | undefined = this.root;
    for (let hash = hashOf(prefix); node && node.prefix !== prefix; hash >>>= 1) node = hash & 1 ? node.odd : node.even;
    return node ? node.uri : prefix === '' ? '' : undefined;
  }

  /** The empty prefix if it will do and is not ruled out, else the innermost one bound to the namespace. */
  prefixOf(uri: string, forAttribute = false): string | undefined {
    if (forAttribute ? uri === '' : this.uriOf('') === uri) return '';
    for (let scope: Scope = this; scope.outer; scope = scope.outer) {
      if (scope.uri === uri && scope.prefix !== '' && this.uriOf(scope.prefix) === uri) return scope.prefix;
    }
    return uri === XML_NAMESPACE ? 'xml' : undefined;
  }

  with(prefix: string, uri: string): Scope {
    const key = `${prefix} ${uri}`;
    let child = this.children?.get(key);
    if (child) return child;
    if (this.uriOf(prefix) === uri) return this;
    child = new Scope(this, prefix, uri, bind(this.root, hashOf(prefix), prefix, uri));
    if (!this.children || this.children.size >= REMEMBERED_CHILDREN) this.children = new Map();
    this.children.set(key, child);
    return child;
  }

  /** From prefix to namespace, outermost first. It leaves out `xml`, and a default namespace that is empty. */
  bindings(): ReadonlyMap<string, string> {
    if (!this.all) {
      const chain: [string, string][] = [];
      for (let scope: Scope = this; scope.outer; scope = scope.outer) chain.push([scope.prefix, scope.uri]);
      this.all = new Map(chain.reverse());
      if (this.all.get('') === '') this.all.delete('');
    }
    return this.all;
  }
}
