/** The `.d.ts` of a built module. It imports nothing, since Pleach need not be installed where the module is used. */
import { isSubtype } from '../automata/boolean.js';
import { stringsOf } from '../automata/seams.js';
import { optional, type Type } from '../automata/type.js';
import { DEFAULT_LIMITS } from '../base/limits.js';
import { NUMBER } from '../check/numbers.js';
import type { Routine } from '../core/expression.js';
import type { Program } from '../core/program.js';
import { literalsOf } from '../text/text-set.js';

const quoted = (text: string): string => JSON.stringify(text);
const keyOf = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : quoted(name));

/** Facets and patterns are beyond TypeScript, and are checked when the module is called. */
function typeOfText(type: Type): string {
  const literals = literalsOf(stringsOf(type));
  const solid = literals?.filter((literal) => literal !== '').sort();
  if (solid?.join() === 'false,true') return 'boolean';
  if (literals) return literals.map(quoted).join(' | ') || 'never';
  return isSubtype(type, optional(NUMBER)) ? `number | bigint | \`\${number}\`` : 'string';
}

/** Arguments arrive as text or as XML. They are numbered, since a name of Pleach's may be none of TypeScript's. */
function typeOfFunction({ parameters, extern }: Routine): string {
  const list = parameters.map(({ name }, i) => `${name.replace(/\W/g, '_')}_${i + 1}: string`).join(', ');
  if (!extern?.textResult) return `(${list}) => string`;
  const result = typeOfText(extern.result);
  return `(${list}) => ${result === 'string' ? 'string | number | boolean' : result}`;
}

const block = (lines: readonly string[], indent = ''): string =>
  `{\n${lines.map((line) => `${indent}  ${line}\n`).join('')}${indent}}`;

export function declarationsOf({ input, parameters, hosted }: Program): string {
  const fields = parameters.map(
    ({ name, type, optional }) => `readonly ${keyOf(name)}${optional ? '?' : ''}: ${typeOfText(type)};`,
  );
  const functions = hosted.map((routine) => `readonly ${keyOf(routine.name)}: ${typeOfFunction(routine)};`);
  const needsOptions = hosted.length > 0;
  const needsParameters = needsOptions || parameters.some(({ optional }) => !optional);
  const list = [
    ...(input ? ['document: string | Uint8Array'] : []),
    `parameters${needsParameters ? '' : '?'}: Parameters`,
    `options${needsOptions ? '' : '?'}: Options`,
  ].join(', ');
  const options = [
    ...(needsOptions
      ? ["/** The program's `extern` functions. */", `readonly functions: ${block(functions, '  ')};`]
      : []),
    "/** The document's name in diagnostics, and the base of the paths in it and of those that the program reads. */",
    'readonly file?: string;',
    '/** Reads further documents, DTDs and entities. Without one no file is read. */',
    'readonly resolver?: { read(location: string): Uint8Array | string | undefined; realPath?(location: string): string };',
    "/** Folders, beside the document's own, from which its entities may be read. */",
    'readonly allow?: readonly string[];',
    '/** Takes each further file that the program writes, once the whole run has succeeded. */',
    'readonly write?: (path: string, text: string, bytes: Uint8Array) => void;',
    `readonly limits?: { readonly [Name in ${Object.keys(DEFAULT_LIMITS).map(quoted).join(' | ')}]?: number };`,
  ];
  return `${BANNER}
export ${fields.length > 0 ? `interface Parameters ${block(fields)}` : 'type Parameters = Readonly<Record<string, never>>;'}

export interface Options ${block(options)}

/** What is thrown for a malformed or invalid document, a wrong parameter, or an error in the run. */
export interface PleachError extends Error {
  readonly name: "PleachError";
  readonly diagnostics: readonly {
    readonly file: string;
    readonly line: number;
    readonly column: number;
    readonly message: string;
    readonly notes?: readonly string[];
  }[];
}

/** Runs the program, and returns its output. */
export default function run(${list}): string;

/** The same, as bytes in the encoding that the output declares. */
export function toBytes(${list}): Uint8Array;
`;
}

export const BANNER = '// Built by Pleach. Do not edit.';
