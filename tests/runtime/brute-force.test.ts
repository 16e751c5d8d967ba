import { expect, test } from 'vitest';
import { BudgetExceeded, withBudget } from '../../src/base/budget.js';
import { derivations } from '../../src/explain/derive.js';
import { TermPrinter } from '../../src/explain/print.js';
import { pose } from '../../src/explain/question.js';
import { Host } from '../../src/runtime/host.js';
import { Automata, Interpreter } from '../../src/runtime/interpreter.js';
import { compiled, execute, optionsWith } from '../support/language.js';
import {
  type Binding,
  join,
  matchesOf,
  PRELUDE,
  type Shape,
  show,
  showValue,
  toXml,
  type Value,
  variablesIn,
} from '../support/model.js';
import { type Random, rounds } from '../support/random.js';

const canonical = (xml: string) => xml.replace(/<(\w+)([^<>/]*)><\/\1>/g, '<$1$2/>').trimEnd();
const inRoot = (children: Value) => toXml([{ name: 'r', children }]);

test('a filter gives what the first match of a backtracking search gives', () => {
  let changed = 0;
  for (const random of rounds(300)) {
    const filter: Shape = { is: '||', left: random.filter(1 + random.below(3), false), right: { is: 'Any' } };
    const text = `${PRELUDE}fun main(r[Any] as document): Any = filter document { r[${show(filter)}] }`;
    const program = compiled(text);
    for (let i = 0; i < 8; i++) {
      const value = random.value(1, i === 0 ? 9 : 4);
      const expected = inRoot(join(matchesOf(filter, value).next().value.output));
      // Both automata: one leaps over what is plain, and one is for streaming.
      for (const streamed of [program.streamed, undefined])
        expect(canonical(execute({ ...program, streamed }, inRoot(value))), `${text}\n${inRoot(value)}`).toBe(expected);
      if (expected !== inRoot(value)) changed++;
    }
  }
  expect(changed).toBeGreaterThan(250);
});

test('deep gives what its definition gives, and the same bytes whether or not its result is taken apart', () => {
  let changed = 0;
  for (const random of rounds(200)) {
    const own = random.filter(random.below(2), false);
    const self = { is: '*' } as Shape & { is: '*' };
    self.body = {
      is: '||',
      left: own,
      right: { is: '|', left: { is: 'element', names: ['r', 'a', 'b'], content: self }, right: { is: 'Text' } },
    };
    const text = `${PRELUDE}fun main(Any as document): Any = deep document { ${show(own)} }`;
    const [once, twice] = [text, text.replace(/= (deep.*)$/, '= deep ($1) { absent[] { () } }')].map((source) =>
      compiled(source),
    );
    for (let i = 0; i < 4; i++) {
      const value: Value = [{ name: 'r', children: random.value(2) }];
      const expected = toXml(join(matchesOf(self, value).next().value.output));
      expect(canonical(execute(once, toXml(value))), `${text}\n${toXml(value)}`).toBe(expected);
      const indented = toXml(value, () => random.pick('', ' ', '\n  ', '<!--c-->\n'));
      expect(execute(twice, indented), `${text}\n${indented}`).toBe(execute(once, indented));
      if (expected !== toXml(value)) changed++;
    }
  }
  expect(changed).toBeGreaterThan(150);
});

/** Half of the patterns bind some variable twice. */
function patternOf(random: Random): Shape {
  return random.pattern(1 + random.below(2), true, random.seed % 2 === 0 ? undefined : () => random.pick('p', 'q'));
}

function comparePlaces(a: number[], b: number[]) {
  const index = a.findIndex((step, i) => step !== b[i]);
  return index < 0 || index >= b.length ? a.length - b.length : a[index] - b[index];
}

/** One list of bindings for each way to place the variables. */
function solutionsOf(pattern: Shape, value: Value): Binding[][] {
  const agree = (bindings: Binding[]) =>
    bindings.every((a) => bindings.every((b) => a.variable !== b.variable || toXml(a.value) === toXml(b.value)));
  const all = [...matchesOf(pattern, value)].map(({ bindings }) => bindings).filter(agree);
  return [
    ...new Map(
      all.map((bindings) => [JSON.stringify(bindings.map(({ variable, place }) => [variable, place])), bindings]),
    ).values(),
  ];
}

test('for gives each solution once, in document order', () => {
  let solutions = 0;
  for (const random of rounds(250)) {
    const pattern = patternOf(random);
    const names = variablesIn(pattern);
    const fill = (name: string) =>
      name.startsWith('cTwice') ? '(hole[], hole[])' : name.startsWith('c') ? '(hole[])' : '';
    const text = `${PRELUDE}fun main(r[Any] as document): Any = filter document { r[Any as all { for ${show(pattern)} in all { s[${names.map((name) => `v[${name}${fill(name)}]`).join(', ')}] } }] }`;
    const program = compiled(text);
    for (let i = 0; i < 4; i++) {
      const value = random.value(random.seed % 5 === 0 ? 0 : 1, random.seed % 5 === 0 ? 7 : 4);
      const expected = solutionsOf(pattern, value).map((bindings) => ({
        first: bindings.map(({ place }) => place[0]).sort(comparePlaces)[0] ?? [],
        xml: toXml([
          {
            name: 's',
            children: names.map((name) => ({
              name: 'v',
              children: bindings.find(({ variable }) => variable === name).value,
            })),
          },
        ]),
      }));
      const found = canonical(execute(program, inRoot(value))).match(/<s\/>|<s>.*?<\/s>/g) ?? [];
      expect(found.toSorted(), `${text}\n${inRoot(value)}`).toEqual(expected.map(({ xml }) => xml).sort());
      const firsts = found
        .map((xml) => expected.filter((solution) => solution.xml === xml))
        .flatMap((same) => (same.length === 1 ? [same[0].first] : []));
      expect(firsts, `${text}\n${inRoot(value)}`).toEqual(firsts.toSorted(comparePlaces));
      solutions += found.length;
    }
  }
  expect(solutions).toBeGreaterThan(1000);
});

test('the search and the six rules find the same substitutions', () => {
  let compared = 0;
  for (const random of rounds(250)) {
    const source = (text: string) => ({ file: 'test', text });
    const question = {
      pattern: source(show(patternOf(random))),
      value: source(showValue(random.value(1))),
      program: source(PRELUDE),
    };
    const { pattern, value, vocabulary } = pose(question, optionsWith());
    const printer = new TermPrinter(vocabulary);
    const setOf = (solutions) =>
      new Set(
        [...solutions].map((solution) =>
          [...solution]
            .map(([{ name }, bound]) => `${name} = ${printer.hedge(typeof bound === 'function' ? bound() : bound)}`)
            .sort()
            .join('; '),
        ),
      );
    let slow: Set<string>;
    try {
      slow = withBudget(20_000, () =>
        setOf([...derivations(pattern, value)].flatMap(({ solution }) => solution ?? [])),
      );
    } catch (error) {
      if (error instanceof BudgetExceeded) continue;
      throw error;
    }
    expect(
      setOf(new Interpreter(new Automata(), new Host({})).solutions(pattern, value, false)),
      `${question.pattern.text}\n${question.value.text}`,
    ).toEqual(slow);
    compared += slow.size;
  }
  expect(compared).toBeGreaterThan(200);
});

test('a clause takes the match whose hole comes first, however wide the value', () => {
  for (const random of rounds(60)) {
    const hole: Shape = {
      is: 'element',
      names: ['b'],
      attribute: { value: { is: 'literal', text: 'y' }, optional: false },
      content: { is: 'Any' },
    };
    const pattern: Shape = {
      is: 'fill',
      context: random.pick('Anywhere', 'UnderA'),
      variable: 'c',
      holes: [random.pick<Shape>(hole, { is: ',', left: hole, right: { is: 'Text' } })],
    };
    const program =
      compiled(`${PRELUDE}fun again(Any as all): Any = filter all { ${show(pattern)} { again(c(hole[])) } || Any }
      fun main(r[Any] as document): Any = filter document { r[Any as all { again(all) }] }`);
    let value = random.value(1, 60);
    const output = canonical(execute(program, inRoot(value)));
    for (let first = [] as Binding[]; first; ) {
      [first] = solutionsOf(pattern, value).sort(([a], [b]) => comparePlaces(a.place[1], b.place[1]));
      if (first) value = first[0].value;
    }
    expect(output).toBe(inRoot(value));
  }
});
