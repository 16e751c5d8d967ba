/**
 * Every match of a pattern must bind the same variables (section 3.1 of the filters paper). In `for`, a variable may be
 * bound more than once.
 */
import type { Identifier, Shape } from '../../syntax/ast.js';
import type { Report } from '../report.js';

export function checkLinearity(pattern: Shape, mayRepeat: boolean, report: Report): void {
  const together = (...groups: readonly (readonly Identifier[])[]): Identifier[] => {
    const all = groups.flat();
    const twice = mayRepeat ? undefined : all.find(({ text }, i) => all.findIndex((other) => other.text === text) < i);
    if (!twice) return all;
    report.error(
      twice.span,
      `\`${twice.text}\` is bound twice in this pattern`,
      'only in `for` does a repeated variable ask for equal values',
    );
    return all.filter((binder) => binder !== twice);
  };

  const refuse = (binders: readonly Identifier[], where: string, cure: (name: string) => string): Identifier[] => {
    for (const { text, span } of binders) report.error(span, `\`${text}\` is bound ${where}`, cure(text));
    return [...binders];
  };

  /** Those of one match: with the repeated ones, and without those of later alternatives. */
  const binders = (shape: Shape | undefined): Identifier[] => {
    switch (shape?.kind) {
      case 'bind':
        return together(binders(shape.pattern), [shape.variable]);
      case 'fill':
        return together(shape.variable ? [shape.variable] : [], ...shape.holes.map(binders));
      case 'sequence':
        return together(...shape.members.map(binders));
      case 'element': {
        const inTag = shape.attributes.map((part) =>
          part.kind === 'attribute' ? binders(part.value) : part.variable ? [part.variable] : [],
        );
        return together(...inTag, binders(shape.content));
      }
      case 'intersection':
        return together(binders(shape.left), binders(shape.right));
      case 'difference':
        return binders(shape.left);
      case 'repeat':
        return shape.operator === '?'
          ? refuse(
              binders(shape.body),
              'in an optional part, so it may have no value',
              (name) => `write \`P? as ${name}\`, which binds \`()\` when P is absent`,
            )
          : refuse(
              binders(shape.body),
              'under a repetition, so it would have many values',
              (name) =>
                `bind the whole run with \`P${shape.operator} as ${name}\`, or repeat the clause: \`(P as ${name} { … })${shape.operator}\``,
            );
      case 'union':
      case 'first': {
        const sides = shape.members.map(binders);
        const count = (side: readonly Identifier[], name: string): number =>
          side.filter(({ text }) => text === name).length;
        const uneven = [
          ...new Map(
            sides
              .flat()
              .toReversed()
              .map((binder) => [binder.text, binder]),
          ).values(),
        ].filter(({ text }) => sides.some((side) => count(side, text) !== count(sides[0], text)));
        refuse(
          uneven,
          'in only some of these alternatives',
          () => 'bind it in each, or give each alternative a clause of its own',
        );
        return sides[0];
      }
      default:
        return [];
    }
  };
  binders(pattern);
}
