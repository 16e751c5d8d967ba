import { expect, test } from 'vitest';
import { validate } from '../../src/api/validate.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { parseModule } from '../../src/syntax/parser.js';
import { withFiles } from '../support/documents.js';
import { finding } from './fuzz.js';
import { MAINS } from './program-samples.js';
import { tryProgram } from './programs.js';
import { DOCUMENTS, FILES, PROGRAM } from './samples.js';

test('the samples are sound, so that mutants get far', async () => {
  for (const document of DOCUMENTS) {
    const options = { ...withFiles(FILES), xinclude: true, wellFormed: !document.includes('DOCTYPE') };
    expect((await validate(document, options)).diagnostics).toEqual([]);
  }
  expect(parseModule({ file: 'main.pleach', text: PROGRAM }, DEFAULT_LIMITS).diagnostics).toEqual([]);
});

test.each(MAINS)('the sample %s checks, and keeps its promise', (main) => {
  expect(tryProgram(main)).toBeGreaterThan(0);
});

test.each([
  ['xml', 1200],
  ['dtd', 300],
  ['program', 800],
  ['checker', 200],
] as const)('mutants of the %s samples end in a result or a diagnostic', (target, count) => {
  for (let seed = 0; seed < count; seed++) expect(finding(target, seed)).toBeUndefined();
});
