/** Installs the package as a user does. It needs the npm registry and takes a minute, so it has a script of its own. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from './support/sandbox.js';

const APPLICATION = `import { compile, type Diagnostic, edit } from 'pleach';
import { fileResolver } from 'pleach/node';

const source = 'import "a.dtd" as s  fun main(s.a as a): String = text(a)';
const { program, diagnostics } = compile(source, { resolver: fileResolver() });
const messages: string[] = diagnostics.map((diagnostic: Diagnostic) => diagnostic.message);
console.log(messages, (await program?.run('<a>run</a>'))?.text, (await edit('a -> b', '<a/>')).text);

// @ts-expect-error The types are real ones, not any.
export const wrong = () => edit('a -> b', 42);
`;

test.each([
  ['npm pack', `npm pack --silent --pack-destination "$PWD" "${ROOT}" >/dev/null && npm install ./pleach-*.tgz`],
  ['a git URL', `npm install "git+${pathToFileURL(ROOT)}"`],
])('installed from %s, the command and the library work', { timeout: 600_000 }, (_, install) => {
  const box = sandbox({
    'package.json': '{ "private": true, "type": "module" }',
    'a.dtd': '<!ELEMENT a (#PCDATA)>',
    'application.ts': APPLICATION,
  });
  const succeed = (script: string) => {
    const { status, stdout, stderr } = box.shell(script, { timeout: 500_000 });
    expect(status, `${script}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  };
  succeed(install);
  expect(succeed('ls node_modules')).toBe('pleach\n');

  cpSync(join(ROOT, 'examples'), box.path('examples'), { recursive: true });
  const example = /\brun examples\/[^\n#`]+/.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))?.[0];
  const output = succeed(`node_modules/.bin/pleach ${example}`);
  expect(output).toContain('<');
  expect(succeed(`pleach ${example}`)).toBe(output);

  succeed(`"${ROOT}/node_modules/.bin/tsc" --strict --module nodenext --target es2023 application.ts`);
  expect(succeed('node application.js')).toBe('[] run <b/>\n');
});
