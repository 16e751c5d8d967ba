/**
 * XML Schema's `key`, `unique` and `keyref` (Part 1, section 3.11.4), checked as elements open and close. Only the
 * values of keys are kept, and only while their scope is open, so documents still stream.
 */
import { hasName } from '../automata/name-set.js';
import { cached } from '../base/memo.js';
import type { Name } from '../base/names.js';
import { admits, type Datatype, valueKey } from '../datatypes/datatype.js';
import type { Mark } from '../xml/places.js';
import type { Scope } from '../xml/scope.js';
import type { Tree } from '../xml/tree.js';
import type { Report } from './identifiers.js';
import { quoted } from './wording.js';
import type { IdentityConstraint, Path, XsdRules } from './xsd-rules.js';

/** What a field found. `key` is equal for equal values; it is undefined for a nil or an invalid one. */
interface KeyValue {
  readonly text: string;
  readonly key: string | undefined;
}

/** An attribute that no declaration types is a string. */
export function keyValue(type: Datatype | undefined, text: string, scope: Scope): KeyValue {
  if (!type) return { text, key: `string ${text}` };
  return { text, key: admits(type, text) ? valueKey(type, text, (prefix) => scope.uriOf(prefix)) : undefined };
}

/** The values of one key that a keyref on some element can reach: the element's own, and those of its children. */
class Table {
  private values = new Map<string, Mark>();
  /** Values that several children have, which identify nothing. */
  readonly ambiguous = new Set<string>();

  has(key: string): boolean {
    return this.values.has(key) && !this.ambiguous.has(key);
  }

  /** Costs the size of the smaller, and may keep `more`. */
  private merge(more: Map<string, Mark>): string[] {
    const [small, large] = more.size < this.values.size ? [more, this.values] : [this.values, more];
    const shared = [...small.keys()].filter((key) => large.has(key));
    for (const [key, mark] of small) large.set(key, mark);
    this.values = large;
    return shared;
  }

  addOwn(values: Map<string, Mark>): void {
    for (const key of this.merge(values)) this.ambiguous.delete(key);
  }

  addChild({ values, ambiguous }: Table): void {
    for (const key of ambiguous) values.delete(key);
    for (const key of this.merge(values)) this.ambiguous.add(key);
  }
}

/** An open element that declares a constraint. */
interface KeyScope {
  readonly constraint: IdentityConstraint;
  readonly depth: number;
  readonly defined: Map<string, Mark>;
  /** The first reference to each value. */
  readonly references: Map<string, Target>;
}

/** An element that a selector picked. */
interface Target {
  readonly scope: KeyScope;
  readonly depth: number;
  readonly element: string;
  readonly mark: Mark;
  readonly values: (KeyValue | undefined)[];
  faulty: boolean;
}

/** An open element whose text is a field. */
interface Awaited {
  readonly target: Target;
  readonly field: number;
  readonly depth: number;
}

const NOTHING: readonly never[] = [];

function popAt<T extends { readonly depth: number }>(stack: T[], depth: number): readonly T[] {
  let from = stack.length;
  while (from > 0 && stack[from - 1].depth === depth) from--;
  return from === stack.length ? NOTHING : stack.splice(from);
}

const titleOf = ({ kind, name }: IdentityConstraint): string =>
  `the ${kind === 'unique' ? 'unique constraint' : kind} ${name.local}`;

function show({ scope, values }: Target): string {
  return scope.constraint.fields.map(({ xpath }, i) => `${xpath} = ${quoted(values[i]?.text ?? '')}`).join(', ');
}

export class Keys {
  private readonly names: Name[] = [];
  private readonly scopes: KeyScope[] = [];
  private readonly targets: Target[] = [];
  private readonly awaited: Awaited[] = [];
  /** By depth, the tables that the closed children of the open element there have passed up. */
  private readonly inherited: (Map<Name, Table> | undefined)[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly report: Report,
  ) {}

  get active(): boolean {
    return this.scopes.length > 0;
  }

  /** Whether the path leads from the open element at depth `from` to the one at `to`. */
  private leads({ deep, steps }: Path, from: number, to: number): boolean {
    if (deep ? to - from < steps.length : to - from !== steps.length) return false;
    for (let i = 0; i < steps.length; i++) if (!hasName(steps[i], this.names[to - steps.length + 1 + i])) return false;
    return true;
  }

  private anyLeads(paths: readonly Path[], from: number, to: number): boolean {
    for (const path of paths) if (this.leads(path, from, to)) return true;
    return false;
  }

  open(row: number, depth: number, rules: XsdRules): void {
    const { tree } = this;
    this.names[depth] = tree.name(row);
    for (const constraint of rules.constraints)
      this.scopes.push({ constraint, depth, defined: new Map(), references: new Map() });
    for (const scope of this.scopes) {
      if (!this.anyLeads(scope.constraint.selector, scope.depth, depth)) continue;
      const mark = tree.places.mark(tree.start(row));
      this.targets.push({ scope, depth, element: tree.tags[row].qualified, mark, values: [], faulty: false });
    }
    for (const target of this.targets) {
      const { fields } = target.scope.constraint;
      for (let field = 0; field < fields.length; field++) {
        if (this.anyLeads(fields[field].paths, target.depth, depth)) this.arrive(target, field, row, depth, rules);
      }
    }
  }

  /** A field's paths lead to this element, or to attributes of it. */
  private arrive(target: Target, field: number, row: number, depth: number, rules: XsdRules): void {
    const { tree } = this;
    const names = new Set<Name | undefined>();
    for (const path of target.scope.constraint.fields[field].paths) {
      const { attribute } = path;
      if (!this.leads(path, target.depth, depth)) continue;
      if (!attribute || attribute.only) names.add(attribute?.only);
      else for (const { name } of tree.attributes(row)) if (hasName(attribute, name)) names.add(name);
    }
    for (const name of names) {
      const text = name && tree.attribute(row, name);
      if (!name) this.await(target, field, depth, rules);
      else if (text !== undefined)
        this.fill(target, field, keyValue(rules.attributes.get(name), text, tree.scope(row)));
    }
  }

  private await(target: Target, field: number, depth: number, { value, nil }: XsdRules): void {
    const { kind, fields } = target.scope.constraint;
    const { xpath } = fields[field];
    if (!value)
      this.refuse(target, `needs a simple value at ${xpath} in <${target.element}>, but that element's type has none`);
    else if (kind === 'key' && nil !== undefined)
      this.refuse(target, `cannot use ${xpath} in <${target.element}>, which is nillable`);
    else this.awaited.push({ target, field, depth });
  }

  private fill(target: Target, field: number, value: KeyValue): void {
    const { xpath } = target.scope.constraint.fields[field];
    if (target.values[field]) this.refuse(target, `takes one ${xpath}, but <${target.element}> has several`);
    target.values[field] = value;
  }

  private refuse(target: Target, why: string): void {
    if (!target.faulty)
      this.report(this.tree.places.placeOfMark(target.mark), `${titleOf(target.scope.constraint)} ${why}`);
    target.faulty = true;
  }

  close(depth: number, content: () => KeyValue): void {
    for (const { target, field } of popAt(this.awaited, depth)) this.fill(target, field, content());
    for (const target of popAt(this.targets, depth)) this.record(target);
    const scopes = popAt(this.scopes, depth);
    if (scopes.length > 0 || this.inherited[depth]) this.resolve(scopes, depth);
  }

  private record(target: Target): void {
    const { scope, values, element, mark } = target;
    const { kind, fields } = scope.constraint;
    const missing = fields.find((_, i) => !values[i]);
    if (missing && kind === 'key') this.refuse(target, `needs ${missing.xpath}, which <${element}> lacks`);
    const keys = values.map((value) => value?.key);
    if (missing || target.faulty || keys.includes(undefined)) return;
    const key = keys.join('\0');
    const first = scope.defined.get(key);
    if (kind === 'keyref') cached(scope.references, key, () => target);
    else if (!first) scope.defined.set(key, mark);
    else
      this.refuse(
        target,
        `is broken: <${element}> repeats ${show(target)} from line ${this.tree.places.placeOfMark(first).line}`,
      );
  }

  /** A keyref sees the keys of its own element and of those inside it, and an element's own keys win. */
  private resolve(scopes: readonly KeyScope[], depth: number): void {
    const tables = this.inherited[depth] ?? new Map<Name, Table>();
    this.inherited[depth] = undefined;
    for (const { constraint, defined } of scopes) cached(tables, constraint.name, () => new Table()).addOwn(defined);
    for (const { constraint, references } of scopes) {
      const table = tables.get(constraint.refer as Name);
      for (const [key, target] of references) {
        if (table?.has(key)) continue;
        const why = table?.ambiguous.has(key) ? 'has that value in several scopes' : 'has no such value';
        this.refuse(
          target,
          `is broken: <${target.element}> refers to ${show(target)}, but the key ${constraint.refer?.local} ${why}`,
        );
      }
    }
    for (const [name, table] of tables) {
      if (!this.scopes.some(({ constraint }) => constraint.refer === name)) continue;
      const outer = this.inherited[depth - 1] ?? new Map<Name, Table>();
      this.inherited[depth - 1] = outer;
      cached(outer, name, () => new Table()).addChild(table);
    }
  }
}
