import type { Identifier, Shape } from './ast.js';

/** The patterns and filters directly inside a shape. */
function subshapes(shape: Shape): readonly Shape[] {
  switch (shape.kind) {
    case 'sequence':
    case 'union':
    case 'first':
      return shape.members;
    case 'intersection':
    case 'difference':
      return [shape.left, shape.right];
    case 'repeat':
      return [shape.body];
    case 'bind':
    case 'clause':
      return [shape.pattern];
    case 'fill':
      return shape.holes;
    case 'element':
      return [
        ...shape.attributes.flatMap((part) => (part.kind === 'attribute' ? [part.value] : [])),
        ...(shape.content ? [shape.content] : []),
      ];
    default:
      return [];
  }
}

/** Every variable that a pattern binds, as often as it is written. */
export function allBinders(shape: Shape): Identifier[] {
  const own =
    shape.kind === 'bind' || shape.kind === 'fill'
      ? [shape.variable]
      : shape.kind === 'element'
        ? shape.attributes.map((part) => (part.kind === 'others' ? part.variable : undefined))
        : [];
  return [...own.filter((name) => name !== undefined), ...subshapes(shape).flatMap(allBinders)];
}
