import type { Name } from '../../base/names.js';
import type { Scope } from '../../xml/scope.js';

/** Chooses the prefixes of one start tag, and collects the declarations that they need. */
export class Prefixes {
  /** Those that the tag does not have yet. */
  added: Map<string, string> | undefined = undefined;
  /** Prefixes that the tag relies on, which cannot be bound anew. */
  private used: string[] | undefined = undefined;

  constructor(public scope: Scope) {}

  declare(prefix: string, uri: string): void {
    if (this.scope.uriOf(prefix) === uri) return;
    this.scope = this.scope.with(prefix, uri);
    this.added = (this.added ?? new Map<string, string>()).set(prefix, uri);
  }

  /** With `insist`, the preferred prefix is declared even if another is bound to the namespace. */
  choose({ uri }: Name, preferred: string, insist: boolean, isAttribute: boolean): string {
    if (uri === '' && isAttribute) return '';
    const possible = uri === '' || !(isAttribute && preferred === '');
    let prefix = uri === '' ? '' : preferred;
    if (!possible || this.scope.uriOf(prefix) !== uri) {
      const bound = insist && possible ? undefined : this.scope.prefixOf(uri, isAttribute);
      prefix = bound ?? (possible && !this.used?.includes(prefix) ? prefix : this.fresh());
      this.declare(prefix, uri);
    }
    if (!this.used) this.used = [prefix];
    else if (!this.used.includes(prefix)) this.used.push(prefix);
    return prefix;
  }

  private fresh(): string {
    let n = 1;
    while (this.scope.uriOf(`ns${n}`) !== undefined) n++;
    return `ns${n}`;
  }
}

/** Whether names that were read in the scope `source` mean the same in `target`. */
export function agrees(source: Scope, target: Scope): boolean {
  if (source === target) return true;
  if (source.uriOf('') !== target.uriOf('')) return false;
  for (const [prefix, uri] of source.bindings()) if (target.uriOf(prefix) !== uri) return false;
  return true;
}
