// Times whole processes beside whichever peers are installed, and prints a table. docs/performance.md has the method.
import { spawnSync } from 'node:child_process';
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chart } from './chart.mjs';
import { namespaces, prose, records } from './data.mjs';

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    megabytes: { type: 'string', default: '20' },
    runs: { type: 'string', default: '5' },
    chart: { type: 'string' },
  },
});

const pleach = (...args) => [process.execPath, join(import.meta.dirname, '../dist/pleach.cjs'), ...args];
const isInstalled = (command) => !spawnSync(command, ['--version'], { stdio: 'ignore' }).error;
const SAXON = process.env.SAXON_JAR ?? '/usr/share/java/Saxon-HE.jar';
const DOCBOOK = '/usr/share/xml/docbook/schema/dtd';
const hasTime = spawnSync('time', ['-f', '%M', 'true']).status === 0;

function xslt(sheet, input) {
  return {
    ...(isInstalled('xsltproc') && { xsltproc: ['xsltproc', '--nonet', sheet, input] }),
    ...(existsSync(SAXON) &&
      isInstalled('java') && { 'Saxon-HE': ['java', '-jar', SAXON, `-s:${input}`, `-xsl:${sheet}`] }),
    ...(isInstalled('xslt3') && { 'Saxon-JS': ['xslt3', `-s:${input}`, `-xsl:${sheet}`] }),
  };
}

const xmllint = (...args) => isInstalled('xmllint') && { xmllint: ['xmllint', '--nonet', ...args] };
const bareNode = { 'bare Node': [process.execPath, '-e', '0'] };

/** The identity transformation, with these templates beside it. */
const stylesheet = (
  templates,
) => `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:m="urn:example:meta">
  <xsl:template match="node()|@*"><xsl:copy><xsl:apply-templates select="node()|@*"/></xsl:copy></xsl:template>${templates}
</xsl:stylesheet>`;
const renaming = (from, to) =>
  `<xsl:template match="${from}"><xsl:element name="${to}"><xsl:apply-templates/></xsl:element></xsl:template>`;

const size = Number(options.megabytes) * 1e6;
const small = Array.from({ length: 500 }, (_, i) => `small/${i}.xml`);
const FILES = {
  'records.xml': () => records(size),
  'prose.xml': () => prose(size),
  'short.xml': () => prose(size / 10),
  'names.xml': () => namespaces(size),
  'edit.xsl': () => stylesheet(`${renaming('maker', 'brand')}<xsl:template match="remark"/>`),
  'prose.xsl': () => stylesheet(renaming('literal', 'code')),
  'names.xsl': () => stylesheet(renaming('m:source', 'm:origin')),
  ...Object.fromEntries(small.map((file) => [file, () => records(size / 100).replace('shop.dtd', '../shop.dtd')])),
};

const JOBS = {
  edit: { Pleach: pleach('run', 'edit.pleach', 'records.xml'), ...xslt('edit.xsl', 'records.xml') },
  report: { Pleach: pleach('run', 'report.pleach', 'records.xml'), ...xslt('report.xsl', 'records.xml') },
  prose: { Pleach: pleach('edit', 'literal -> code', 'prose.xml'), ...xslt('prose.xsl', 'prose.xml') },
  namespaces: { Pleach: pleach('edit', 'm:source -> m:origin', 'names.xml'), ...xslt('names.xsl', 'names.xml') },
  find: {
    Pleach: pleach('find', '--count', 'quote[Any]', 'prose.xml'),
    ...xmllint('--xpath', 'string(count(//quote))', 'prose.xml'),
  },
  validate: { Pleach: pleach('validate', 'records.xml'), ...xmllint('--noout', '--valid', '--stream', 'records.xml') },
  many: { Pleach: pleach('validate', ...small), ...xmllint('--noout', '--valid', '--stream', ...small) },
  rewrite: {
    Pleach: pleach('run', 'one-by-one.pleach', 'short.xml'),
    'one pass': pleach('run', 'one-pass.pleach', 'short.xml'),
  },
  ...(existsSync(`${DOCBOOK}/4.5`) && {
    check: { Pleach: pleach('check', 'docbook.pleach'), ...bareNode },
    compat: {
      Pleach: pleach('compat', `${DOCBOOK}/4.4/docbookx.dtd`, `${DOCBOOK}/4.5/docbookx.dtd`, '--root', 'book'),
      ...bareNode,
    },
  }),
};

/** The generated data is spelled plainly, so this is all that equal outputs may differ in. */
function canonical(xml) {
  return xml
    .replace(/<\?xml.*?\?>|<!DOCTYPE.*?>| xmlns(:\w+)?="[^"]*"/g, '')
    .replace(/>\s+</g, '><')
    .replace(/<(\w+)([^<>/]*)><\/\1>/g, '<$1$2/>')
    .trim();
}

function measure([command, ...args], folder) {
  const output = openSync(join(folder, 'output'), 'w');
  const line = hasTime ? ['time', ['-f', '%M', '-o', 'peak', command, ...args]] : [command, args];
  const began = performance.now();
  const { status, stderr } = spawnSync(...line, { cwd: folder, stdio: ['ignore', output, 'pipe'] });
  const seconds = (performance.now() - began) / 1000;
  closeSync(output);
  if (status !== 0) throw new Error(`${command} ended with ${status}: ${stderr}`);
  return { seconds, megabytes: hasTime ? Number(readFileSync(join(folder, 'peak'), 'utf8')) / 1024 : Number.NaN };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function runJob(name, folder) {
  const commands = Object.entries(JOBS[name]);
  const outputs = new Set();
  const rounds = Array.from({ length: Number(options.runs) }, (_, round) =>
    commands.map(([, command]) => {
      const result = measure(command, folder);
      if (round === 0) outputs.add(canonical(readFileSync(join(folder, 'output'), 'latin1')));
      return result;
    }),
  );
  if (outputs.size > 1) throw new Error(`the outputs of ${name} differ`);
  const middle = (i, key) => median(rounds.map((round) => round[i][key]));
  return {
    name,
    measures: commands.map(([who], i) => ({ who, seconds: middle(i, 'seconds'), megabytes: middle(i, 'megabytes') })),
  };
}

function row({ name, measures: [own, ...peers] }) {
  const cell = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s${hasTime ? `, ${Math.round(megabytes)} MB` : ''}`;
  const ratio = peers.length > 0 ? (Math.min(...peers.map(({ seconds }) => seconds)) / own.seconds).toPrecision(2) : '';
  return `| ${name} | ${cell(own)} | ${peers.map((peer) => `${peer.who} ${cell(peer)}`).join('; ')} | ${ratio} |`;
}

const names = wanted.length > 0 ? wanted : Object.keys(JOBS);
const unknown = names.find((name) => !Object.hasOwn(JOBS, name));
if (unknown) throw new Error(`there is no job "${unknown}" here; there are ${Object.keys(JOBS).join(', ')}`);
const folder = mkdtempSync(join(tmpdir(), 'pleach-bench-'));
try {
  cpSync(import.meta.dirname, folder, { recursive: true });
  mkdirSync(join(folder, 'small'));
  const used = new Set(
    names.flatMap((name) =>
      Object.values(JOBS[name])
        .flat()
        .map((arg) => arg.replace(/^-\w+:/, '')),
    ),
  );
  for (const [file, make] of Object.entries(FILES)) if (used.has(file)) writeFileSync(join(folder, file), make());
  console.log('| job | Pleach | peers | ratio |\n|---|---|---|---:|');
  const results = names.map((name) => {
    const result = runJob(name, folder);
    console.log(row(result));
    return result;
  });
  if (options.chart)
    writeFileSync(
      options.chart,
      chart(results.filter(({ measures }) => !measures.some(({ who }) => /Node|pass/.test(who)))),
    );
} finally {
  rmSync(folder, { recursive: true });
}
