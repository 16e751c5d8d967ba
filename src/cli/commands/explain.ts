import { existsSync } from 'node:fs';
import { contextOf } from '../../api/environment.js';
import type { Source } from '../../base/diagnostic.js';
import { type Explanation, explain } from '../../explain/explain.js';
import type { ExplainedDerivation } from '../../explain/print.js';
import { decodeSource } from '../../xml/encoding/decode.js';
import { defineCommand, usageError } from '../command.js';
import { readWhole } from '../files/read.js';
import { environmentOf, LOADING, readSettings } from '../options.js';
import { NO, YES } from '../report.js';
import { print } from '../stdio.js';

const readSource = (path: string): Source => decodeSource(path, readWhole(path));

function linesOf({ problem, types, steps }: ExplainedDerivation): string[] {
  return [
    `       ${problem}`,
    ...Object.entries(types).map(([name, type]) => `         ${name}: ${type}`),
    ...steps.flatMap(({ rule, title, substitution, problem: rest }) => [
      `  ${`[${rule}]`.padEnd(4)} ${title}${substitution ? `: ${substitution}` : ''}`,
      `       ${rest || 'done'}`,
    ]),
  ];
}

function render({ derivations, truncated, failure }: Explanation): string {
  const blocks = derivations.map((derivation, i) => {
    const bindings = Object.entries(derivation.bindings).map(([name, value]) => `  ${name} = ${value}`);
    const again = derivation.repeats === undefined ? '' : `, with the bindings of derivation ${derivation.repeats + 1}`;
    return [`derivation ${i + 1}${again}`, ...linesOf(derivation), ...bindings];
  });
  if (truncated) blocks.push(['there are more; --limit shows them']);
  if (derivations.length === 0)
    blocks.push([
      'no match',
      ...(failure ? ['the furthest attempt:', ...linesOf(failure), `  stuck: ${failure.reason}`] : []),
    ]);
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

export default defineCommand({
  name: 'explain',
  operands: 'PATTERN VALUE',
  about: `Shows each way in which the pattern matches all of the value, rule by rule, with its bindings. If there is none,
    shows how far matching gets and why it stops there. VALUE is an XML file, XML text, or an expression.

    Exits with 0 if the pattern matches, and 1 if not.`,
  examples: [
    "pleach explain 'Context as c(b[Any as x])' '<a><b>1</b></a>'",
    "pleach explain --program main.pleach 'Entry+ as all' 'entry[], entry[]'",
  ],
  options: {
    program: { value: 'FILE', about: 'a program whose types and namespaces the pattern may use' },
    limit: { value: 'N', about: 'show at most N derivations (10)' },
    ...LOADING,
  },
  run({ program, limit = '10', ...values }, [pattern, value]) {
    if (!/^[1-9]\d*$/.test(limit)) throw usageError(`--limit takes a positive number, not "${limit}"`);
    const context = contextOf(environmentOf(readSettings(values)));
    const given: Source =
      existsSync(value) || /^[^<"[]+\.xml$/.test(value) ? readSource(value) : { file: '<value>', text: value };
    const explanation = explain(
      {
        pattern: { file: '<pattern>', text: pattern },
        value: given,
        program: program === undefined ? undefined : readSource(program),
      },
      context,
      Number(limit),
    );
    print(render(explanation));
    return explanation.derivations.length > 0 ? YES : NO;
  },
});
