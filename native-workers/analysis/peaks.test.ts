import { expect, test } from 'vitest';
import { isDiverging } from './peaks.ts';

test.each<[string, number[], boolean]>([
  ['settles', [0.3, 0.2, 0.09, 0.01], false],
  ['slows down', [0.4, 0.3, 0.1], false],
  ['keeps rising', [0.02, 0.2, 0.2, 0.15], true],
  ['runs away until the elements can get no smaller', [0.07, 0.58, 0.97, 0.46, -0.01], true],
])('a peak that %s', (_, rises, expected) => expect(isDiverging(rises)).toBe(expected));
