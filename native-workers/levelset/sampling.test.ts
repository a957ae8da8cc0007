import { afterAll, expect, test } from 'vitest';
import { pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { box } from '../geometry/testing/solids.ts';
import { treeRecord } from '../geometry/tree-memory.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';
import { Pool } from '../runtime/pool.ts';
import { beam, randomFrom } from '../testing/studies.ts';
import { BAND_CELLS, QUANTA, sampleAt } from './level-set.ts';
import { findNearest } from './nearest.ts';
import { sampleLayer, sampleSolid } from './sampling.ts';

const pool = new Pool(2);
afterAll(() => pool.close());

const BRICKS: Vec3 = [9, 7, 8];

/** The largest difference in quanta from a distance in cells. */
function worstError(levelSet, distance: (point: number[]) => number): number {
  let worst = 0;
  for (let s = 0; s < 512 * BRICKS[0] * BRICKS[1] * BRICKS[2]; s += 7) {
    const [i, j, k] = [s % 72, Math.floor(s / 72) % 56, Math.floor(s / (72 * 56))];
    const exact = Math.max(-BAND_CELLS, Math.min(BAND_CELLS, distance([i / 2, j / 2, k / 2])));
    worst = Math.max(worst, Math.abs(sampleAt(levelSet, i, j, k) - QUANTA * exact));
  }
  return worst;
}

test('the samples of a box are its signed distance, also where they lie on its faces', async () => {
  const [min, max]: Vec3[] = [
    [4, 4.3, 3.5],
    [31.2, 24, 28.9],
  ];
  const { domain } = await beam({
    designSpace: box(min, max),
    patches: { all: { facesWithin: box([0, 0, 0], [40, 40, 40]) } },
  });
  const levelSet = sampleSolid(pool, buildTriangleTree(domain.positions, domain.triangles, 3), BRICKS);
  const error = worstError(levelSet, (point) => {
    const beyond = point.map((x, k) => Math.max(min[k] - x, x - max[k]));
    return Math.hypot(...beyond.map((x) => Math.max(x, 0))) + Math.min(0, Math.max(...beyond));
  });
  expect(error).toBeLessThanOrEqual(1);
});

test('a layer reaches its depth on both sides of its triangles', () => {
  const sheet = buildTriangleTree([-50, -50, 13.2, 200, -50, 13.2, -50, 200, 13.2], [0, 1, 2]);
  const levelSet = sampleLayer(pool, sheet, BRICKS, 3, 0.5);
  expect(worstError(levelSet, ([, , z]) => Math.abs(z - 13.2) - 3)).toBeLessThanOrEqual(0.5);
});

test.each([1, 2])('many points at once find the same triangles as single queries (seed %i)', (seed) => {
  const random = randomFrom(seed);
  const corners = Float64Array.from({ length: 900 }, () => 20 * random());
  const tree = buildTriangleTree(corners, [...Array(300).keys()], 3);
  const points = Float64Array.from({ length: 3000 }, () => 30 * random() - 5);
  const { triangles, distances } = findNearest(pool, treeRecord(pool.heap, tree), points, 2);
  const query = new TreeQuery(tree);
  const plain = Array.from(triangles, (_, n) => [query.closest(...pointAt(points, n), 2), query.triangle]);
  expect(Array.from(triangles, (triangle, n) => [distances[n], triangle])).toEqual(plain);
  expect(triangles).toContain(-1);
});
