/** Types and rules may be recursive under a label or in tail position. Anything more would not be regular. */
import { cached } from '../../base/memo.js';
import type { Identifier, Shape } from '../../syntax/ast.js';
import type { Report } from '../report.js';
import type { DeclarationOf, Found, ModuleScope } from './module-scope.js';

type Definition = DeclarationOf<'type' | 'rule'>;

/** A mention that no label encloses. */
interface Use {
  readonly name: Identifier;
  readonly tail: boolean;
}

export interface Recursion {
  /** Those that reach themselves in tail position. */
  readonly looping: ReadonlySet<Definition>;
  /** Those that were reported. */
  readonly irregular: ReadonlySet<Definition>;
}

const bodyOf = (definition: Definition): Shape => (definition.kind === 'type' ? definition.type : definition.filter);

function usesIn(shape: Shape, scope: ModuleScope, tail: boolean, active: readonly Definition[]): Use[] {
  const inner = (part: Shape, isTail = false): Use[] => usesIn(part, scope, isTail, active);
  switch (shape.kind) {
    case 'reference':
      return [
        { name: shape.name, tail },
        ...shape.typeArguments.flatMap((argument, i) =>
          exposes(scope.findShape(shape.name.text), i, active) ? inner(argument) : [],
        ),
      ];
    case 'sequence':
      return shape.members.flatMap((member, i) => inner(member, tail && i === shape.members.length - 1));
    case 'union':
    case 'first':
      return shape.members.flatMap((member) => inner(member, tail));
    case 'repeat':
      return inner(shape.body, tail && shape.operator === '?');
    case 'intersection':
    case 'difference':
      return [...inner(shape.left), ...inner(shape.right)];
    case 'fill':
      return [shape.context, ...shape.holes].flatMap((part) => inner(part));
    case 'content':
      return inner(shape.of);
    case 'bind':
    case 'clause':
      return inner(shape.pattern);
    default:
      return [];
  }
}

/** Whether a type's parameter stands outside any label. */
function exposes(found: Found<'type' | 'rule'> | undefined, index: number, active: readonly Definition[]): boolean {
  if (found?.declaration.kind !== 'type' || active.includes(found.declaration)) return false;
  const parameter = found.declaration.typeParameters[index]?.text;
  return usesIn(found.declaration.type, found.scope, false, [...active, found.declaration]).some(
    ({ name }) => name.text === parameter,
  );
}

export function checkRecursion(scope: ModuleScope, report: Report): Recursion {
  const uses = new Map<Definition, (Use & { target: Definition })[]>();
  const usesOf = (definition: Definition): (Use & { target: Definition })[] =>
    cached(uses, definition, () =>
      usesIn(bodyOf(definition), scope, true, []).flatMap((use) => {
        const shadowed =
          definition.kind === 'type' && definition.typeParameters.some(({ text }) => text === use.name.text);
        const target = shadowed ? undefined : scope.shapes.get(use.name.text);
        return target ? [{ ...use, target }] : [];
      }),
    );
  const reaches = (from: Definition, to: Definition): boolean => {
    const seen = new Set([from]);
    for (const definition of seen) for (const { target } of usesOf(definition)) seen.add(target);
    return seen.has(to);
  };
  const looping = new Set<Definition>();
  const irregular = new Set<Definition>();
  for (const definition of scope.shapes.values()) {
    const loops = usesOf(definition).filter(({ target }) => reaches(target, definition));
    if (loops.length > 0) looping.add(definition);
    const { kind, name } = definition;
    const wrong = loops.find(({ tail }) => !tail);
    if (wrong) {
      report.error(
        wrong.name.span,
        `the ${kind} \`${name.text}\` refers to itself here, which is not regular`,
        'recursion must be inside an element or at the very end of a sequence',
      );
      irregular.add(definition);
    } else if (isAliasOfItself(definition, scope)) {
      report.error(name.span, `the ${kind} \`${name.text}\` is defined as itself`);
      irregular.add(definition);
    }
  }
  return { looping, irregular };
}

function isAliasOfItself(start: Definition, scope: ModuleScope): boolean {
  const seen = new Set([start]);
  for (const definition of seen) {
    const body = bodyOf(definition);
    const next = body.kind === 'reference' ? scope.shapes.get(body.name.text) : undefined;
    if (next === start) return true;
    if (next) seen.add(next);
  }
  return false;
}
