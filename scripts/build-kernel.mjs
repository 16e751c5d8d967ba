// Compiles the scanner's WebAssembly kernel. The result is committed, so that nothing else needs the compiler,
// and a test holds it against the source.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const folder = new URL('../src/xml/scan/kernel/', import.meta.url);
const OPTIONS =
  '-O3 --runtime stub --enable simd --noAssert --initialMemory 152 --maximumMemory 152 --outFile kernel.wasm';

/** The text of bytes.ts. */
export async function compileKernel() {
  let binary;
  const { error, stderr } = await asc.main(['index.ts', ...OPTIONS.split(' ')], {
    // The compiler asks for `.ts`. The sources end in `.as`, so that TypeScript's tools leave them alone.
    readFile: (name) =>
      name.endsWith('.ts') ? readFileSync(new URL(name.replace(/ts$/, 'as'), folder), 'utf8') : null,
    writeFile: (_, content) => {
      binary = content;
    },
  });
  if (error) throw new Error(stderr.toString());
  return `// Generated from the .as files beside it by \`npm run build:kernel\`.
export const KERNEL_BYTES =
  '${Buffer.from(binary).toString('base64')}';
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('bytes.ts', folder), await compileKernel());
