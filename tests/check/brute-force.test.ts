import { expect, test } from 'vitest';
import { isSubtype, subtract } from '../../src/automata/boolean.js';
import { altOf, type Type } from '../../src/automata/type.js';
import { type Sample, witnessOf } from '../../src/automata/witness.js';
import { spellingFor } from '../../src/check/spelling.js';
import { readDocument } from '../../src/validate/validator.js';
import { diagnosticsOf } from '../support/documents.js';
import { check, compiled, execute, typesIn } from '../support/language.js';
import {
  HOLE,
  isOfType,
  join,
  matchesOf,
  PRELUDE,
  type Shape,
  SMALL_VALUES,
  show,
  showValue,
  sizeOf,
  toXml,
  type Value,
  variablesIn,
} from '../support/model.js';
import { type Random, rounds } from '../support/random.js';

function modelOf(samples: readonly Sample[]): Value {
  return samples.map((sample) => {
    if (sample.kind !== 'element') return sample.kind === 'text' ? sample.value : HOLE;
    return { name: sample.name.local, attribute: sample.attributes.at(-1)?.value, children: modelOf(sample.children) };
  });
}

const isInModel = (samples: readonly Sample[]): boolean =>
  samples.every(
    (sample) =>
      sample.kind !== 'element' ||
      (sample.attributes.every(({ name }) => name.local === 'k') && isInModel(sample.children)),
  );

test('subtyping is inclusion, and a counterexample is a smallest one', () => {
  const verdicts = new Set();
  for (const random of rounds(250)) {
    const source = random.type(random.below(4));
    const other = random.type(random.below(4));
    const target = random.pick<Shape>(
      other,
      { is: '*', body: { is: '|', left: other, right: random.type(1) } },
      { is: '|', left: { is: '\\', left: source, right: other }, right: random.type(2) },
    );
    const text = `${PRELUDE}fun f(${show(source)} as s, ${show(target)} as t): Any = ()`;
    const typeOf = typesIn(text);
    const witness = witnessOf(subtract(typeOf('s')[0], typeOf('t')[0]));
    const smallest = SMALL_VALUES.find((value) => isOfType(value, source) && !isOfType(value, target));
    verdicts.add(!witness);
    if (smallest) expect(witness && sizeOf(modelOf(witness)), text).toBeLessThanOrEqual(sizeOf(smallest));
    if (witness && isInModel(witness))
      expect(
        [isOfType(modelOf(witness), source), isOfType(modelOf(witness), target)],
        `${text}\n${showValue(modelOf(witness))}`,
      ).toEqual([true, false]);
  }
  expect(verdicts.size).toBe(2);
});

const unionOf = (values: Value[]) =>
  [...new Set(values.map((value) => showValue(value).replaceAll('hole[()]', 'Hole')))].join(' | ') || 'None';

/** Holds each inferred type against the set of values that trying every match on every input gives. */
function expectExact(inputs: Value[], shape: Shape, body: string, withResult: boolean) {
  const matches = inputs.flatMap((value) => [...matchesOf(shape, value)]);
  const expected = variablesIn(shape).map(
    (name) =>
      [
        name,
        matches.flatMap(({ bindings }) =>
          bindings.filter(({ variable }) => variable === name).map(({ value }) => value),
        ),
      ] as const,
  );
  if (withResult) expected.push([body, matches.map(({ output }) => join(output))]);
  const text = `${PRELUDE}fun f(${unionOf(inputs)} as input${expected.map(([, values], i) => `, ${unionOf(values)} as expected${i}`).join('')}): Any = ${body}`;
  const typeOf = typesIn(text);
  expected.forEach(([name], i) => {
    const [inferred, exact] = [altOf(typeOf(name)), typeOf(`expected${i}`)[0]];
    expect([name, isSubtype(inferred, exact), isSubtype(exact, inferred)], text).toEqual([name, true, true]);
  });
  return matches.length;
}

const someValues = (random: Random) => Array.from({ length: 6 }, () => random.value(1));

test('the types of variables and results are exact', () => {
  let matches = 0;
  for (const random of rounds(200)) {
    const filter: Shape = {
      is: '||',
      left: random.filter(1 + random.below(3), true),
      right: { is: 'clause', body: { is: 'Any' }, gives: [] },
    };
    matches += expectExact(someValues(random), filter, `filter input { ${show(filter)} }`, true);
  }
  expect(matches).toBeGreaterThan(2000);
});

test('the types of context variables are exact', () => {
  let matches = 0;
  for (const random of rounds(80)) {
    const pattern = random.pattern(1 + random.below(2), true);
    matches += expectExact(someValues(random).slice(0, 3), pattern, `for ${show(pattern)} in input { () }`, false);
  }
  expect(matches).toBeGreaterThan(200);
});

test('a filter is accepted exactly if it covers its input', () => {
  const verdicts = new Set();
  for (const random of rounds(150)) {
    const [inputs, filter] = [someValues(random).slice(0, 2), random.filter(2, true)];
    const text = `${PRELUDE}fun f(${unionOf(inputs)} as input): Any = filter input { ${show(filter)} }`;
    const covers = inputs.every((value) => !matchesOf(filter, value).next().done);
    verdicts.add(covers);
    expect(
      check(text).diagnostics.every(({ severity }) => severity === 'warning'),
      text,
    ).toBe(covers);
  }
  expect(verdicts.size).toBe(2);
});

function faultsOf(xml: string, type: Type) {
  const reader = readDocument('test.xml', type);
  return diagnosticsOf(() => [reader.push(xml), reader.end()]).map(({ message }) => message);
}

test('the promise: what a checked program writes is, read again, of its result type', () => {
  let runs = 0;
  for (const random of rounds(150)) {
    const type = random.type(1 + random.below(3));
    const filter = `filter document { r[${show(random.filter(1 + random.below(3), false))} || Any] }`;
    const text = `${PRELUDE}fun main(r[${show(type)}] as document): Any = ${filter}`;
    // The inferred type is the narrowest that the checker would accept.
    const result = altOf(typesIn(text)(filter));
    const program = compiled(text);
    const narrowed = {
      ...program,
      output: { ...program.output, spelling: spellingFor([program.input], result, new Map()) },
    };
    const values = [...SMALL_VALUES.filter(() => random.below(8) === 0), ...someValues(random)].filter((value) =>
      isOfType(value, type),
    );
    for (const value of values.slice(-12)) {
      const input = `<r>${toXml(value, () => random.pick('', '', ' ', '\n  ', '<!--c-->', '\n<?p?>\n'))}</r>`;
      // Where the input type allows text, whitespace is text, and may not be what the type goes on from.
      if (faultsOf(input, program.input).length > 0) continue;
      const output = execute(narrowed, input);
      expect(faultsOf(output, result), `${text}\n${input}\n${output}`).toEqual([]);
      runs++;
    }
  }
  expect(runs).toBeGreaterThan(300);
});
