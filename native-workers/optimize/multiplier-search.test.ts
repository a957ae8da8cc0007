import { expect, test } from 'vitest';
import { findMultiplier } from './multiplier-search.ts';

test.each([0.002, 0.9, 40])('the multiplier %d is found, and is the last that was tried', (root) => {
  const tried: number[] = [];
  const found = findMultiplier(
    (multiplier) => (tried.push(multiplier), (0.2 * (root - multiplier)) / (root + multiplier)),
    1,
  );
  expect(found / root).toBeCloseTo(1, 2);
  expect(tried.at(-1)).toBe(found);
});

test('a volume that is out of reach ends at a bound', () => {
  expect(findMultiplier(() => 1, 1)).toBe(Math.exp(5));
  expect(findMultiplier(() => -1, 1)).toBe(Math.exp(-10));
});
