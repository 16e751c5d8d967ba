/** From the text of a program to an ES module that needs nothing else. */
import { withBudget } from '../base/budget.js';
import type { Diagnostic, Source } from '../base/diagnostic.js';
import { checkProgram, requireMain } from '../check/check.js';
import { isError } from '../check/report.js';
import type { CheckOptions } from '../check/resolve/resolution.js';
import { BANNER, declarationsOf } from './declarations.js';
import { link, type Runtime } from './link.js';
import { serialize } from './serialize.js';

export interface Built {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there is an error. */
  readonly module?: { readonly code: string; readonly declarations: string };
}

/** A file under the program's folder goes by its path from there, and any other by its last part. */
function nameFrom(program: string, file: string): string {
  const folder = program.replace(/[^/\\]*$/, '');
  const inside = folder === '' ? !/^(?:[/\\]|\.\.|[a-z]:[/\\])/i.test(file) : file.startsWith(folder);
  return inside ? file.slice(folder.length) : file.replace(/^.*[/\\]/, '');
}

/** JSON that can stand in a script, in HTML too, and that survives being served in the wrong encoding. */
function literalOf(data: unknown): string {
  return JSON.stringify(data).replace(
    /[<\x7F-\uFFFF]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function buildModule(source: Source, runtime: Runtime, options: CheckOptions): Built {
  const checked = checkProgram(source, options);
  const { diagnostics } = checked;
  if (diagnostics.some(isError)) return { diagnostics };
  const program = requireMain(checked);
  const module = withBudget(options.limits.states, () => {
    const { image, traits } = serialize(
      { ...program, streamed: undefined },
      {
        file: (name) => nameFrom(source.file, name),
        field: (name) => (Object.hasOwn(runtime.fields, name) ? runtime.fields[name] : name),
      },
    );
    const code = `${BANNER}
${link(runtime, traits)}
const [pleachToText, pleachToBytes] = ${runtime.names.load}(${literalOf(image)});
export { pleachToText as default, pleachToBytes as toBytes };
`;
    return { code, declarations: declarationsOf(program) };
  });
  return { diagnostics, module };
}
