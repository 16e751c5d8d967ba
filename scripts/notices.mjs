// The licences of other people's packages, which must travel with the bundles that hold their code.
import { readdirSync, readFileSync } from 'node:fs';

const read = (path) => readFileSync(path, 'utf8');

/** For the packages that the scripts under these folders import, and those that they depend on. */
export function noticesFor(...folders) {
  const scripts = folders
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((path) => /\.[jt]s$/.test(path) && !path.includes('node_modules'));
  const imports = scripts.flatMap((path) => [...read(path).matchAll(/ from '((?:@[\w-]+\/)?[\w-]+)[/']/g)]);
  const names = new Set(imports.map(([, name]) => name).filter((name) => name !== 'vscode'));
  const notices = [];
  for (const name of names) {
    const folder = `node_modules/${name}`;
    const { dependencies = {}, license } = JSON.parse(read(`${folder}/package.json`));
    for (const dependency of Object.keys(dependencies)) names.add(dependency);
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    notices.push(`${name}\n\n${file ? read(`${folder}/${file}`).trim() : license}\n`);
  }
  return notices.sort().join(`\n${'-'.repeat(80)}\n\n`);
}
