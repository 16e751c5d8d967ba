import { alphabetOf } from '../automata/traverse.js';
import type { Deferred, ElementType } from '../automata/type.js';
import { originalOf } from './infer/as-read.js';
import type { Vocabulary } from './print/vocabulary.js';
import { ModuleScope } from './resolve/module-scope.js';
import { PLACEHOLDER_NAMESPACE } from './resolve/routines.js';

/** The names under which a module knows namespaces and types. */
export function vocabularyOf(scope: ModuleScope): Vocabulary {
  const imports = [...scope.imports].flatMap(([alias, from]) => (from ? [{ alias, from }] : []));
  const inherited = imports.flatMap(({ from }) =>
    from instanceof ModuleScope ? [] : [...from.prefixes].filter(([, prefix]) => prefix !== ''),
  );
  const own = [...scope.namespaces].map(([prefix, uri]): [string, string] => [uri, prefix]);

  const callNamed = (type: Deferred): string | undefined => {
    const owners = imports.filter(({ from }) =>
      from instanceof ModuleScope
        ? from.module.source === type.span?.source
        : type.name && !scope.shapes.has(type.name) && from.lookup(type.name),
    );
    // Two schemas may have the name, as two versions of one do.
    const isSource = ({ from }: (typeof imports)[number]): boolean => {
      const declared = from instanceof ModuleScope ? undefined : from.lookup(type.name ?? '');
      const own = alphabetOf(type).map((item) => (item.kind === 'element' ? originalOf(item) : item));
      return !!declared && alphabetOf(declared).some((item) => own.includes(item));
    };
    const owner = (owners.length > 1 && owners.find(isSource)) || owners[0];
    return owner && `${owner.alias}.${type.name}`;
  };

  const callElement = (type: ElementType): string | undefined => {
    if (type.names.only?.uri === PLACEHOLDER_NAMESPACE) return type.names.only.local;
    const name = type.declaration?.name;
    const owner =
      name &&
      imports.find(({ from }) => {
        const declared = from instanceof ModuleScope ? undefined : from.lookup(name);
        return declared && alphabetOf(declared).includes(originalOf(type));
      });
    return owner ? `${owner.alias}.${name}` : undefined;
  };

  return {
    prefixes: new Map([[PLACEHOLDER_NAMESPACE, ''], ...inherited, ...own]),
    callType: (type) => (type.kind === 'deferred' ? callNamed(type) : callElement(type)),
  };
}
