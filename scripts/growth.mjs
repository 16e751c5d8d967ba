// Times the built command on documents of awkward shapes at two sizes, ten times apart: `node scripts/growth.mjs [NAME…]`.
// It prints the table of docs/limits.md.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
const withDtd = (subset, body) => `<!DOCTYPE a [<!ELEMENT a ANY><!ELEMENT b ANY>${subset}]><a>${body}</a>`;

/** For each shape, the smaller count and the document for a count. */
const SHAPES = {
  'wide: siblings': [1e6, (n) => withDtd('', '<b/>'.repeat(n))],
  'deep: levels': [1e5, (n) => withDtd('', '<b>'.repeat(n) + '</b>'.repeat(n))],
  'attributes on one element': [
    2e4,
    (n) =>
      withDtd(
        times(n, (i) => `<!ATTLIST b a${i} NMTOKEN #IMPLIED>`),
        `<b${times(n, (i) => ` a${i}="${i}"`)}/>`,
      ),
  ],
  'namespaces on one element': [1e4, (n) => `<a${times(n, (i) => ` xmlns:p${i}="urn:${i}" p${i}:a=""`)}/>`],
  'namespaces, nested': [1e4, (n) => `${times(n, (i) => `<p0:a xmlns:p${i}="urn:${i}">`)}${'</p0:a>'.repeat(n)}`],
  'distinct names': [3e4, (n) => `<a>${times(n, (i) => `<e${i}/>`)}</a>`],
  'bytes in one text': [1e7, (n) => withDtd('', 'word '.repeat(n / 5))],
  'bytes in one attribute': [1e7, (n) => `<a b="${'word '.repeat(n / 5)}"/>`],
  'bytes in one CDATA section': [1e7, (n) => `<a><![CDATA[${'word '.repeat(n / 5)}]]></a>`],
  'IDs and references': [
    5e4,
    (n) =>
      withDtd(
        '<!ATTLIST b i ID #IMPLIED r IDREF #IMPLIED>',
        times(n, (i) => `<b i="i${i}" r="i${n - 1 - i}"/>`),
      ),
  ],
  'entities with markup': [5e4, (n) => withDtd('<!ENTITY e "<b>x</b>">', 'word &e; '.repeat(n))],
};

const command = fileURLToPath(new URL('../dist/pleach.cjs', import.meta.url));
const usage = 'data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.resourceUsage())))';
const folder = mkdtempSync(join(tmpdir(), 'pleach-'));

function measure(document) {
  const file = join(folder, 'in.xml');
  writeFileSync(file, document);
  const flags = ['--max-depth=2M', '--max-attributes=2M', ...(document.startsWith('<!') ? [] : ['--well-formed'])];
  // A process inherits its parent's peak memory, so a shell stands between the two.
  const args = ['-c', '"$@"; exit', 'sh', process.execPath, '--import', usage, command, 'validate', ...flags, file];
  const { status, stdout, stderr } = spawnSync('sh', args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout);
  return `${((userCPUTime + systemCPUTime) / 1e6).toFixed(2)} s, ${Math.round(maxRSS / 1024)} MB`;
}

try {
  console.log('| document | n | at n | at 10 n |\n|---|---:|---|---|');
  const wanted = process.argv.slice(2);
  for (const [name, [count, make]] of Object.entries(SHAPES)) {
    if (wanted.length > 0 && !wanted.some((word) => name.includes(word))) continue;
    console.log(`| ${name} | ${count.toLocaleString('en')} | ${measure(make(count))} | ${measure(make(10 * count))} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
