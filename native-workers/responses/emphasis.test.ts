import { expect, test } from 'vitest';
import { Emphasis } from './emphasis.ts';

const blocks = Int32Array.from({ length: 64 }, (_, brick) => brick);
const points = Float64Array.of(4.3, 4.6, 4.1, 11.2, 10.5, 9.9);

test('a weight grows where the limit is exceeded, follows the surface, and falls back to 1', () => {
  const emphasis = new Emphasis({ bricks: [4, 4, 4], blocks, blockOf: blocks });
  const hold = (uses: number[], steps: number) => {
    for (let step = 0; step < steps; step++) emphasis.follow(points, Float32Array.from(uses));
    return emphasis.at(points);
  };
  const [hot, idle] = hold([1.1, 0.95], 10);
  expect(hot).toBeGreaterThan(2);
  expect(idle).toBe(1);
  expect(emphasis.at(points.map((x) => x + 0.3))[0] / hot).toBeCloseTo(1, 1);
  expect(hold([1, 1], 10)[0]).toBeCloseTo(hot, 4);
  expect(hold([100, 0], 100)[0]).toBeLessThan(200);
  expect(hold([0.5, 0], 20)[0]).toBe(1);
});
