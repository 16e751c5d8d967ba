import { expect, test } from 'vitest';
import { globTest } from '../../src/cli/files/glob.js';

test.each([
  ['*.xml', ['a.xml', 'b/c d.xml'], ['a.xmlx', 'axml']],
  ['pom.xml', ['pom.xml', 'a/pom.xml'], ['a/xpom.xml']],
  ['*.{svg,x?l}', ['a.svg', 'a.xsl'], ['a.xl']],
  ['[a-c][!0-9].é', ['bx.é'], ['b1.é', 'dx.é']],
  ['./a/*.xml', ['a/b.xml'], ['a/b/c.xml', 'x/a/b.xml']],
  ['a/**/*.xml', ['a/b.xml', 'a/b/c/d.xml'], ['b/a.xml']],
  ['(a+', ['(a+'], ['(aa']],
])('%s', (pattern, matched, unmatched) => {
  expect([...matched, ...unmatched].filter(globTest(pattern))).toEqual(matched);
});
