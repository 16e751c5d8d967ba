/**
 * Mutates the samples from a seed. Every input must end in a result or a diagnostic, and a document in the same one
 * wherever its chunks are cut and whichever scanner reads it. `npm run fuzz` runs this at length.
 */
import assert from 'node:assert/strict';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { renderDiagnostic } from '../../src/base/render.js';
import { SchemaLoader } from '../../src/schema/load.js';
import { parseModule } from '../../src/syntax/parser.js';
import { readDocument } from '../../src/validate/validator.js';
import { decodeSource } from '../../src/xml/encoding/decode.js';
import type { ReadOptions } from '../../src/xml/options.js';
import { parseXml } from '../../src/xml/reader.js';
import { COLUMNS } from '../../src/xml/rows.js';
import type { Tree } from '../../src/xml/tree.js';
import { brief, copyOf, diagnosticsOf, feed, outline, WITHOUT_KERNEL, withFiles } from '../support/documents.js';
import { mutateProgram, type Random, tryProgram } from './programs.js';
import { DOCUMENTS, DTD, FILES, PROGRAM, WORDS } from './samples.js';

function randomOf(seed: number): Random {
  let state = seed;
  return (below) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const bits = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % below;
  };
}

function mutate(sample: string, random: Random): Buffer {
  let bytes = Buffer.from(sample);
  for (let edits = 1 + random(2) * random(4); edits > 0; edits--) {
    const at = random(bytes.length + 1);
    const from = random(bytes.length + 1);
    const [inserted, removed] = [
      () => [[], 1 + random(2) * random(12)],
      () => [[random(256)], random(2)],
      () => [Buffer.from(WORDS[random(WORDS.length)]), random(2)],
      () => [bytes.subarray(from, from + random(40)), 0],
      () => [[], random(8) === 0 ? bytes.length : 0],
    ][random(5)]() as [Uint8Array, number];
    bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + removed)]);
  }
  return bytes;
}

function read(bytes: Uint8Array, options: ReadOptions, sizes?: number[]) {
  const schemas = new SchemaLoader(options);
  const reader = readDocument('in.xml', (tree) => tree.doctype && schemas.forDocument(tree), options);
  let tree: Tree | undefined;
  const diagnostics = diagnosticsOf(() => {
    tree = feed(reader, bytes, sizes);
  });
  for (const diagnostic of diagnostics) assert.ok(renderDiagnostic(diagnostic).length < 2000);
  return {
    tree,
    outcome: tree ? [outline(tree), ...tree.index.subarray(0, tree.rows * COLUMNS)] : diagnostics.map(brief),
  };
}

function tryDocument(bytes: Buffer, files: Record<string, Uint8Array | string>, random: Random): void {
  const options = { ...withFiles(files), xinclude: bytes.includes('XInclude') };
  const { tree, outcome } = read(bytes, options);
  assert.deepEqual(read(bytes, options, [1 + random(9), 1 + random(300)]).outcome, outcome, 'in chunks');
  assert.deepEqual(read(bytes, { ...options, limits: WITHOUT_KERNEL }).outcome, outcome, 'without the kernel');
  if (!tree || options.xinclude) return;
  assert.equal(copyOf(tree, true), decodeSource('in.xml', bytes).text, 'copied');
  const spelled = parseXml('in.xml', copyOf(tree, false), options);
  assert.equal(outline(spelled), outline(parseXml('in.xml', bytes, options)), 'spelled out');
}

export const TARGETS = {
  xml(random: Random) {
    const input = mutate(DOCUMENTS[random(DOCUMENTS.length)], random);
    return { input, run: () => tryDocument(input, FILES, random) };
  },
  dtd(random: Random) {
    const input = mutate(DTD, random);
    return { input, run: () => tryDocument(Buffer.from(DOCUMENTS[0]), { ...FILES, 'shelf.dtd': input }, random) };
  },
  program(random: Random) {
    const input = mutate(PROGRAM, random);
    const parse = () =>
      parseModule(decodeSource('main.pleach', input), DEFAULT_LIMITS).diagnostics.map((one) => renderDiagnostic(one));
    return { input, run: () => diagnosticsOf(parse) };
  },
  checker(random: Random) {
    const input = mutateProgram(random);
    return { input, run: () => tryProgram(input) };
  },
};

/** Undefined, or what went wrong with the input of this seed. */
export function finding(target: keyof typeof TARGETS, seed: number): string | undefined {
  const { input, run } = TARGETS[target](randomOf(seed));
  try {
    run();
    return undefined;
  } catch (error) {
    const { stack, actual, expected } = error as assert.AssertionError;
    return `${target}, seed ${seed}: ${JSON.stringify(input.toString())}\n${stack}\n${JSON.stringify({ actual, expected }, null, 1)}`;
  }
}
