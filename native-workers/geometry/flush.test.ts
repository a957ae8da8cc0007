import { expect, test } from 'vitest';
import { boundsOf } from '../../src-shared/vector.ts';
import { boxSurface } from '../model/primitives.ts';
import { isClosedManifold } from '../testing/studies.ts';
import { combine } from './boolean.ts';
import { withFlushFacesDrawnOut } from './flush.ts';
import { enclosedVolume } from './measure.ts';

const space = boxSurface([0, 0, 0], [10, 10, 10]);

test('a solid in a corner of the space reaches beyond both walls, and is the same within them', async () => {
  const drawn = withFlushFacesDrawnOut(boxSurface([0, 2, 6], [3, 7, 10]), space, 0.5);
  expect(isClosedManifold(drawn.triangles)).toBe(true);
  const { min, max } = boundsOf(drawn.positions);
  expect([...min, ...max]).toEqual([-0.5, 2, 6, 3, 7, 10.5].map((x) => expect.closeTo(x, 9)));
  expect(enclosedVolume(await combine('intersection', [drawn, space]))).toBeCloseTo(3 * 5 * 4, 6);
});

test('one that is clear of the walls stays as it is', () => {
  const inner = boxSurface([1, 1, 1], [9, 9, 9]);
  expect(withFlushFacesDrawnOut(inner, space, 0.5)).toBe(inner);
});
