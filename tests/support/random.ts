/** Seeded random types, patterns, filters and values of the model. */
import { join, type Shape, type Value, variablesIn } from './model.js';

/** `PLEACH_ROUNDS=50 npx vitest run` makes every such property try fifty times as many cases. */
export const rounds = (count: number) =>
  Array.from({ length: count * Number(process.env.PLEACH_ROUNDS ?? 1) }, (_, seed) => new Random(seed));

export class Random {
  private state: number;
  private variables = 0;

  constructor(readonly seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  below(count: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return Math.floor(((Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32) * count);
  }

  pick<T>(...choices: T[]): T {
    return choices[this.below(choices.length)];
  }

  private among(...makers: (() => Shape)[]): Shape {
    return this.pick(...makers)();
  }

  value(depth: number, width = 4): Value {
    const tree = () => ({
      name: this.pick('a', 'b'),
      attribute: this.pick(undefined, undefined, 'x', 'y', ''),
      children: depth > 0 ? this.value(depth - 1, 3) : [],
    });
    return join(Array.from({ length: this.below(width) }, () => (this.below(4) === 0 ? this.pick('x', 'y') : tree())));
  }

  private text(finite: boolean): Shape {
    const literal = (): Shape => ({ is: 'literal', text: this.pick('x', 'y', 'xy') });
    return this.among(
      literal,
      () => ({ is: '|', left: literal(), right: literal() }),
      () => ({ is: '?', body: finite ? literal() : { is: 'Text' } }),
      () => (finite ? literal() : { is: 'Text' }),
    );
  }

  private element(content: Shape, value: () => Shape): Shape & { is: 'element' } {
    return {
      is: 'element',
      names: this.pick(['a'], ['b'], ['a', 'b']),
      attribute: this.below(4) === 0 ? { value: value(), optional: this.pick(true, false) } : undefined,
      content,
    };
  }

  /** A finite type has few enough values to list. */
  type(depth: number, finite = false): Shape {
    const inner = () => this.type(depth - 1, finite);
    const element = (content: Shape) => this.element(content, () => this.text(finite));
    const leaf = () => element({ is: 'empty' });
    if (depth <= 0)
      return this.among(
        leaf,
        leaf,
        () => this.text(finite),
        () =>
          finite
            ? { is: 'empty' }
            : this.pick({ is: 'Any' }, { is: 'empty' }, { is: 'named', name: this.pick('Chain', 'Mixed') }),
      );
    return this.among(
      () => element(inner()),
      () => ({ is: this.pick(',', ',', '|'), left: inner(), right: inner() }),
      () => ({ is: this.pick(',', '|', '|', '&', '\\'), left: inner(), right: inner() }),
      () => ({ is: finite ? '?' : this.pick('*', '+', '?'), body: inner() }),
    );
  }

  /** A pattern that binds nothing, and matches much. A named type is left out, since it has no order of preference. */
  private loose(depth: number): Shape {
    const inner = () => this.loose(depth - 1);
    const element = () =>
      this.element(
        this.pick<Shape>(
          { is: 'Any' },
          { is: 'Any' },
          { is: 'named', name: 'Mixed' },
          depth > 0 ? inner() : { is: 'empty' },
        ),
        () => this.text(false),
      );
    if (depth <= 0)
      return this.among(
        element,
        element,
        () => this.text(false),
        () => this.pick({ is: 'Any' }, { is: 'empty' }),
      );
    return this.among(
      element,
      () => ({ is: this.pick(',', '|', '||'), left: inner(), right: inner() }),
      () => ({ is: this.pick('*', '*', '+', '?'), body: inner() }),
    );
  }

  /** `name` gives each binder its variable. */
  pattern(depth: number, contexts = false, name = () => `v${this.variables++}`): Shape {
    const inner = () => this.pattern(depth - 1, contexts, name);
    const bind = (body: Shape): Shape => ({ is: 'as', body, variable: name() });
    if (depth <= 0) return this.below(4) === 0 ? this.loose(0) : bind(this.loose(this.below(2)));
    const fill = (): Shape => {
      const context = this.pick('Anywhere', 'Anywhere', 'UnderA', 'Spine', 'Twice');
      return {
        is: 'fill',
        context,
        variable: this.pick(true, false) ? `c${context}${name()}` : undefined,
        holes: context === 'Twice' ? [inner(), inner()] : [inner()],
      };
    };
    const alternatives = (): Shape => {
      const variable = name();
      const side = (): Shape => ({ is: ',', left: this.loose(0), right: { is: 'as', body: this.loose(1), variable } });
      return { is: this.pick('|', '||'), left: side(), right: side() };
    };
    return this.among(
      () => this.element(inner(), () => bind(this.text(false))),
      () => ({ is: ',', left: inner(), right: inner() }),
      () => ({ is: ',', left: this.loose(1), right: inner() }),
      () =>
        this.among(
          () => bind(inner()),
          alternatives,
          () => ({ is: this.pick('&', '\\'), left: inner(), right: this.loose(1) }),
        ),
      ...(contexts ? [fill, fill, fill] : []),
    );
  }

  /** With `constant`, each clause gives a fixed value. */
  filter(depth: number, constant: boolean): Shape {
    const inner = () => this.filter(depth - 1, constant);
    const clause = (body = this.pattern(this.below(2))): Shape => {
      const parts = [
        this.pick('x', 'y'),
        { name: this.pick('a', 'c'), children: [] },
        ...(constant ? [] : variablesIn(body).map((variable) => ({ variable }))),
      ];
      return { is: 'clause', body, gives: Array.from({ length: this.below(3) }, () => this.pick(...parts)) };
    };
    const value = (): Shape => ({ is: 'clause', body: this.text(false), gives: this.pick([], ['y']) });
    const rest: Shape = {
      is: '|',
      left: { is: 'Text' },
      right: { is: 'element', names: ['a', 'b'], content: { is: 'Any' } },
    };
    if (depth <= 0) return this.among(clause, clause, () => this.loose(0));
    return this.among(
      () => ({ ...this.element(inner(), value), rename: this.pick(undefined, 'c') }),
      () => ({ is: this.pick(',', '|', '||'), left: inner(), right: inner() }),
      () => ({ is: this.pick('*', '+', '?'), body: inner() }),
      () => ({ is: '*', body: { is: this.pick('|', '||'), left: inner(), right: rest } }),
    );
  }
}
