import { expect, test } from 'vitest';
import { Hedge } from '../../src/runtime/hedge.js';
import { HOLE_NODE, Text } from '../../src/runtime/nodes.js';
import { rounds } from '../support/random.js';

const heightOf = (hedge: Hedge): number => (hedge.left ? 1 + Math.max(heightOf(hedge.left), heightOf(hedge.right)) : 0);

test('a rope behaves as an array, and stays balanced', () => {
  for (const random of rounds(20)) {
    const fresh = (length: number) =>
      Array.from({ length }, (_, i) => (random.below(9) === 0 ? HOLE_NODE : new Text(`${i}`)));
    let nodes = fresh(50);
    let hedge = Hedge.of([...nodes]);
    for (let step = 0; step < 150; step++) {
      const [from, to] = [random.below(nodes.length), random.below(nodes.length)].sort((a, b) => a - b);
      const added = fresh(random.pick(1, 1, 3, 200));
      hedge = Hedge.join(
        Hedge.join(hedge.slice(0, to), Hedge.of([...added])),
        hedge.slice(step % 10 === 0 ? to : Math.max(from, to - 5)),
      ).with(0, added[0]);
      nodes = [...nodes.slice(0, to), ...added, ...nodes.slice(step % 10 === 0 ? to : Math.max(from, to - 5))].with(
        0,
        added[0],
      );
      expect(hedge.at(to)).toBe(nodes[to]);
    }
    expect(hedge.toArray().every((node, i) => node === nodes[i])).toBe(true);
    expect([hedge.length, hedge.holes]).toEqual([nodes.length, nodes.filter((node) => node === HOLE_NODE).length]);
    expect(heightOf(hedge)).toBeLessThanOrEqual(1.45 * Math.log2(nodes.length));
  }
});
