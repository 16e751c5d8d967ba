/** An `else` takes all that follows its commas. Where that is unlikely to be meant, output would be lost without a word. */
import type { Expression } from '../../syntax/ast.js';
import type { Report } from '../report.js';

/** What an `if` has taken after a comma, with no parentheses to show it. */
function runOn(expression: Expression): readonly Expression[] {
  if (expression.kind !== 'if') return [];
  const { alternative, span } = expression;
  if (alternative.span.end !== span.end) return [];
  return alternative.kind === 'sequence' ? alternative.members.slice(1) : runOn(alternative);
}

/** An `if` among other content, or one that the indentation says has ended. */
function strayIn(expression: Expression): Expression | undefined {
  if (expression.kind === 'element') return runOn(expression.content)[0];
  if (expression.kind === 'sequence') return expression.members.flatMap(runOn)[0];
  const { source, start } = expression.span;
  const lineBefore = (offset: number): string =>
    source.text.slice(source.text.lastIndexOf('\n', offset - 1) + 1, offset);
  return runOn(expression).find(({ span }) => {
    const before = lineBefore(span.start);
    return before.trim() === '' && before.length <= lineBefore(start).search(/\S|$/);
  });
}

export function warnOfRunOn(expression: Expression, report: Report): void {
  const stray = strayIn(expression);
  if (stray)
    report.warning(
      stray.span,
      'this is still part of the `else` branch before it',
      'put parentheses around the whole `if` to end it at the comma, or around the branch if this is meant',
    );
}
