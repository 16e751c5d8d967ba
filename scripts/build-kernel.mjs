// Compiles the scanner's WebAssembly kernel. The result is committed, so that nothing else needs the compiler,
// and a test holds it against the source.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const folder = new URL('../src/xml/scan/', import.meta.url);

/** The text of kernel-bytes.ts. */
export async function compileKernel() {
  const { error, stderr, binary } = await asc.compileString(readFileSync(new URL('kernel.as', folder), 'utf8'), {
    optimizeLevel: 3,
    runtime: 'stub',
    enable: ['simd'],
    noAssert: true,
    initialMemory: 66,
    maximumMemory: 66,
  });
  if (error) throw new Error(stderr.toString());
  return `// Generated from kernel.as by \`npm run build:kernel\`.
export const KERNEL_BYTES =
  '${Buffer.from(binary).toString('base64')}';
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('kernel-bytes.ts', folder), await compileKernel());
