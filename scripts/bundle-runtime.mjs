// Prepares the runtime of built modules as dist/runtime.json: minified, and cut into the pieces from which
// src/build/link.ts picks. esbuild never reuses a top-level name in an inner scope, so a name tells a dependency.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { minifySync, parseAst } from 'vite';

const ENTRY = `export * from './src/build/runtime.ts'; export * from './src/build/optional.ts';
  export { BUILTINS } from './src/runtime/builtins/index.ts';`;

/** Calls `visit` on each node of a syntax tree, with the node that holds it and its key there. */
function walk(node, visit, parent, key) {
  if (node?.type) visit(node, parent, key);
  for (const [name, part] of Object.entries(node ?? {})) {
    if (typeof part === 'object') for (const child of [part].flat()) walk(child, visit, node, name);
  }
}

const isPropertyName = (parent, key) => (key === 'property' || key === 'key') && !parent.computed;

/** An object literal that is indexed or listed in place, or is a constant. */
function isTable({ type }, parent) {
  if (type !== 'ObjectExpression') return false;
  const isConstant = /^[A-Z_]+$/.test(parent.id?.name ?? '') || /^TS(?:As|Satisfies)/.test(parent.type);
  return isConstant || parent.type === 'MemberExpression' || /^(?:keys|entries)$/.test(parent.callee?.property?.name);
}

/** The files whose types the user of a module sees: its options and its diagnostics. */
const PUBLIC = ['base/diagnostic', 'base/limits', 'base/resolver', 'build/call', 'build/image'].map(
  (name) => `src/${name}.ts`,
);
/** Properties of the platform's that are found on no constructor or prototype. */
const UNLISTED = [
  'done',
  'value',
  'cause',
  'groups',
  'index',
  'indices',
  'read',
  'written',
  'fatal',
  'stream',
  'ignoreBOM',
];

/**
 * The members of classes and interfaces that can be renamed: those whose names are not public, not the platform's, and
 * not to be had as a string, for which a key in a table of constants counts.
 */
function renamableMembers(files) {
  const members = new Set();
  const fixed = new Set(UNLISTED);
  const platform = Object.getOwnPropertyNames(globalThis).filter((name) => /^[A-Z]/.test(name));
  const hidden = [Object.getPrototypeOf(Uint8Array), Object.getPrototypeOf(function* () {})];
  for (const object of [...platform.map((name) => globalThis[name]), ...hidden].flatMap((one) => [one, one?.prototype]))
    for (const name of Object.getOwnPropertyNames(object ?? {})) fixed.add(name);
  for (const file of files) {
    const declared = PUBLIC.includes(file) ? fixed : members;
    walk(parseAst(readFileSync(file, 'utf8'), { lang: 'ts' }), (node, parent) => {
      if (/^TS(?:Property|Method)Signature$/.test(node.type) || parent?.type === 'ClassBody')
        declared.add(node.key?.name);
      else if (node.type === 'TSParameterProperty') declared.add((node.parameter.left ?? node.parameter).name);
      else if (node.type === 'Literal') fixed.add(node.value);
      else if (isTable(node, parent)) for (const { key } of node.properties) fixed.add(key?.name);
    });
  }
  return [...members].filter((name) => name && !fixed.has(name));
}

/** esbuild gives the top-level names, and the second minifier shorter and more regular inner ones, which gzip better. */
function tighten(statement) {
  const { code, errors } = minifySync('piece.js', statement, { module: false });
  if (errors.length > 0) throw new Error(errors[0].message);
  return code.trimEnd();
}

function cut(code) {
  const { body } = parseAst(code);
  const { specifiers } = body.pop();
  const { BUILTINS, ...names } = Object.fromEntries(
    specifiers.map(({ exported, local }) => [exported.name, local.name]),
  );
  const statements = body.flatMap((node) => node.declarations ?? node);
  const globals = new Set(statements.map(({ id }) => id?.name));
  const textOf = ({ start, end }) => code.slice(start, end);
  const usesOf = (root) => {
    const uses = new Set();
    walk(root, (node, parent, key) => {
      if (node.type === 'Identifier' && globals.has(node.name) && !isPropertyName(parent, key)) uses.add(node.name);
    });
    return [...uses];
  };
  const tables = usesOf(statements.find(({ id }) => id?.name === BUILTINS));
  const pieces = statements.flatMap((node) => {
    const defines = node.id?.name;
    if (!tables.includes(defines) || node.init?.type !== 'ObjectExpression') {
      const statement = node.type === 'VariableDeclarator' ? `var ${textOf(node)};` : textOf(node);
      return { code: tighten(statement), defines, uses: usesOf(node) };
    }
    const entries = node.init.properties.map((entry) => {
      return { code: `${textOf(entry)},`, defines, uses: usesOf(entry), builtin: entry.key?.name ?? entry.key?.value };
    });
    return [{ code: `var ${defines}={`, defines, uses: [] }, ...entries, { code: '};', defines, uses: [] }];
  });
  return { pieces, names };
}

export async function bundleRuntime() {
  const options = {
    stdin: { contents: ENTRY, resolveDir: '.' },
    bundle: true,
    format: 'esm',
    target: 'es2023',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    write: false,
  };
  const { metafile } = await build({ ...options, metafile: true });
  const files = [...Object.keys(metafile.inputs).filter((file) => file.startsWith('src/')), ...PUBLIC];
  const mangleProps = new RegExp(`^(?:${renamableMembers(files).join('|')})$`);
  const { outputFiles, mangleCache } = await build({ ...options, minify: true, mangleProps, mangleCache: {} });
  writeFileSync('dist/runtime.json', JSON.stringify({ ...cut(outputFiles[0].text), fields: mangleCache }));
}
