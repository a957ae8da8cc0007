import { expect, test } from 'vitest';
import { randomFrom } from '../testing/studies.ts';
import { integrate, nodalAreas } from './surface-integral.ts';

test('the short cut for flat triangles gives the nodal areas of the full rule', () => {
  const random = randomFrom(1);
  const positions = Float64Array.from({ length: 60 }, () => 100 * random());
  const nodes = Int32Array.from({ length: 150 }, () => 20 * random());
  const set = { positions, nodes, width: 3, triangles: Array.from({ length: 40 }, (_, t) => t + 5) };
  const plain = new Map();
  integrate(set, (_, __, area, first, shape) =>
    shape.forEach((share, n) =>
      plain.set(nodes[first + n], (plain.get(nodes[first + n]) ?? 0) + share * area),
    ),
  );
  expect([...nodalAreas(set)]).toEqual([...plain]);
});
