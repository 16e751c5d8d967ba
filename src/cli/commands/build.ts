import { join } from 'node:path';
import { contextOf } from '../../api/environment.js';
import { buildModule } from '../../build/build.js';
import { decodeSource } from '../../xml/encoding/decode.js';
import { defineCommand, usageError } from '../command.js';
import { labelOf, readWhole } from '../files/read.js';
import { Replacement } from '../files/replace.js';
import { environmentOf, LOADING, readSettings } from '../options.js';
import { report, statusOf } from '../report.js';

/** No file is replaced until all have been written. */
function replaceAll(texts: Readonly<Record<string, string>>): void {
  const files = Object.keys(texts).map((path) => new Replacement(path));
  try {
    for (const file of files) {
      file.write(Buffer.from(texts[file.path]));
      file.stage();
    }
    for (const file of files) file.commit();
  } finally {
    for (const file of files) file.discard();
  }
}

export default defineCommand({
  name: 'build',
  operands: 'PROGRAM',
  about: `Checks the program, and writes it as an ES module with its TypeScript declarations. The module runs in Node and in
    browsers, and needs neither Pleach nor the schemas. Its default export takes the document, as a string or bytes, then
    an object with the parameters, and returns the output.

    Exits with 0 if the module was written, 1 for an error in the program, and 2 if it could not tell.`,
  examples: ['pleach build main.pleach -o main.js'],
  options: {
    output: {
      value: 'FILE',
      short: 'o',
      about: "the module, ending in .js or .mjs (default: the program's name with .js)",
    },
    ...LOADING,
  },
  run({ output: given, ...values }, [path]) {
    const output = given ?? (path === '-' ? undefined : `${path.replace(/\.pleach$/, '')}.js`);
    if (output === undefined || !/\.m?js$/.test(output))
      throw usageError('-o must name a file that ends in .js or .mjs', 'its declarations are written beside it');
    const runtime = JSON.parse(readWhole(join(import.meta.dirname, '../runtime.json')).toString());
    const context = contextOf(environmentOf(readSettings(values)));
    const { module, diagnostics } = buildModule(decodeSource(labelOf({ path }), readWhole(path)), runtime, context);
    report(diagnostics);
    if (module) replaceAll({ [output]: module.code, [output.replace(/\.(m?)js$/, '.d.$1ts')]: module.declarations });
    return statusOf(diagnostics);
  },
});
