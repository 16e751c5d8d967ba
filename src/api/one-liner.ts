/** What `find` and `edit` share. */
import type { Context, DocumentOptions, Environment } from './environment.js';

export interface OneLinerOptions extends Environment, DocumentOptions {
  /** Prefixes and their URIs, the empty prefix for unprefixed names. They override those of the document's root. */
  readonly namespaces?: Readonly<Record<string, string>>;
}

/** Remembers the last thing made in each context: a run over many documents compiles once, and nothing piles up. */
export class LastMade<T> {
  private readonly made = new WeakMap<Context, { readonly key: string; readonly value: T }>();

  get(context: Context, recipe: readonly unknown[], make: () => T): T {
    const key = JSON.stringify(recipe);
    const last = this.made.get(context);
    if (last?.key === key) return last.value;
    const value = make();
    this.made.set(context, { key, value });
    return value;
  }
}
