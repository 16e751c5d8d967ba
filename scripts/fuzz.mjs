// Fuzzes the parsers, the checker and the runtime for longer than the tests do: `npm run fuzz -- [SECONDS] [FIRST_SEED]`.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const [seconds = 60, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('../tests/fuzz/fuzz.ts', import.meta.url))],
  bundle: true,
  platform: 'node',
  format: 'esm',
  write: false,
});
const code = `${outputFiles[0].text}\n//# sourceURL=fuzz.js`;
const { TARGETS, finding } = await import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);

const findings = [];
let seed = firstSeed;
for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline && findings.length < 5; seed++) {
  findings.push(...Object.keys(TARGETS).flatMap((target) => finding(target, seed) ?? []));
}
console.log([...findings, `seeds ${firstSeed} to ${seed - 1}: ${findings.length} findings`].join('\n\n'));
process.exitCode = findings.length > 0 ? 1 : 0;
