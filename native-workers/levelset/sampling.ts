/** Level sets from triangles, which are given in lattice coordinates. */
import { orient2d } from 'robust-predicates';
import type { Vec3 } from '../../src-shared/vector.ts';
import { treeRecord } from '../geometry/tree-memory.ts';
import { TreeQuery, type TriangleTree } from '../geometry/triangle-tree.ts';
import type { Doubles, HeapRecord, Shorts } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import {
  BAND_CELLS,
  BRICK_CELLS,
  BRICK_SAMPLES,
  brickCoordinates,
  buildLevelSet,
  EMPTY,
  type LevelSet,
  simplify,
  SOLID,
} from './level-set.ts';
import { findNearest } from './nearest.ts';

/** From a brick's first sample to its middle along one axis, and from the middle to its farthest sample. */
const HALF_BRICK = 1.75;
const BRICK_RADIUS = HALF_BRICK * Math.sqrt(3);
const NO_CROSSINGS = Array.from({ length: 64 }, (): number[] => []);

/** Signed distance to a closed surface. A sample is zero only if it lies on the surface. */
export function sampleSolid(pool: Pool, tree: TriangleTree, bricks: Vec3): LevelSet {
  const { heap } = pool;
  return heap.scope(() => {
    const { record, slots, corners, samples, count } = bricksNear(pool, tree, bricks, 0);
    const [lines] = pool.overlap(
      () => crossingsOf(new TreeQuery(tree), bricks),
      () => pool.kernel('sampleDistances', count, 4, { tree: record, corners, samples }),
    );
    const starts = heap.ints(lines.length + 1).fill(0);
    lines.forEach((line, n) => (starts[n + 1] = starts[n] + line.length));
    const crossings = heap.copy(new Float64Array(lines.flat()));
    pool.kernel('signSamples', count, 32, { corners, along: bricks[1], starts, crossings, samples });
    return collect(bricks, slots, samples, (brick) =>
      isInside(lines[64 * Math.floor(brick / bricks[0])], BRICK_CELLS * (brick % bricks[0])),
    );
  });
}

/** The material within `depth` cells of a patch, on either side, and up to `margin` beyond its border. */
export function sampleLayer(
  pool: Pool,
  tree: TriangleTree,
  bricks: Vec3,
  depth: number,
  margin: number,
): LevelSet {
  return pool.heap.scope(() => {
    const { record, slots, corners, samples, count } = bricksNear(pool, tree, bricks, depth + margin);
    pool.kernel('sampleLayer', count, 4, { tree: record, corners, depth, margin, samples });
    return collect(bricks, slots, samples, () => false);
  });
}

interface NearBricks {
  record: HeapRecord<'Tree'>;
  /** For each brick its place among the near ones, or -1. */
  slots: Int32Array;
  count: number;
  /** Of each near brick: its first sample as a point, and room for its samples. */
  corners: Doubles;
  samples: Shorts;
}

/** The bricks that the band may reach, if it starts this many cells from the triangles. */
function bricksNear(pool: Pool, tree: TriangleTree, bricks: Vec3, cells: number): NearBricks {
  const { heap } = pool;
  const record = treeRecord(heap, tree);
  const middles = new Float64Array(3 * bricks[0] * bricks[1] * bricks[2]);
  for (let brick = 0; 3 * brick < middles.length; brick++)
    brickCoordinates(bricks, brick).forEach(
      (x, k) => (middles[3 * brick + k] = BRICK_CELLS * x + HALF_BRICK),
    );
  const { triangles } = findNearest(pool, record, middles, BRICK_RADIUS + BAND_CELLS + cells);
  let count = 0;
  const slots = triangles.map((triangle) => (triangle < 0 ? -1 : count++));
  const corners = heap.doubles(3 * count);
  slots.forEach((slot, brick) => {
    for (let k = 0; slot >= 0 && k < 3; k++) corners[3 * slot + k] = middles[3 * brick + k] - HALF_BRICK;
  });
  return { record, slots, count, corners, samples: heap.allocate(Int16Array, BRICK_SAMPLES * count) };
}

function collect(
  bricks: Vec3,
  slots: Int32Array,
  samples: Int16Array,
  isSolid: (brick: number) => boolean,
): LevelSet {
  return buildLevelSet(bricks, (brick) => {
    const start = BRICK_SAMPLES * slots[brick];
    if (start < 0) return isSolid(brick) ? SOLID : EMPTY;
    return simplify(samples.subarray(start, start + BRICK_SAMPLES));
  });
}

/** Of all lines of samples along x, brick row by brick row. */
function crossingsOf(query: TreeQuery, [, along, high]: Vec3): number[][] {
  return Array.from({ length: along * high }, (_, row) =>
    crossingsOfRow(query, BRICK_CELLS * (row % along), BRICK_CELLS * Math.floor(row / along)),
  ).flat();
}

/** For each of the row's 64 lines of samples, pairs of x and +1 for an entry or -1 for an exit. */
function crossingsOfRow(query: TreeQuery, y: number, z: number): number[][] {
  const near = new Set<number>();
  query.overlapping([-Infinity, y, z], [Infinity, y + 3.5, z + 3.5], (triangle) => near.add(triangle));
  if (!near.size) return NO_CROSSINGS;
  const lines = NO_CROSSINGS.map((): number[] => []);
  const c = query.tree.corners;
  for (const triangle of near) {
    const o = 9 * triangle;
    const lastJ = Math.min(7, 2 * (Math.max(c[o + 1], c[o + 4], c[o + 7]) - y));
    const lastK = Math.min(7, 2 * (Math.max(c[o + 2], c[o + 5], c[o + 8]) - z));
    const firstJ = Math.max(0, Math.floor(2 * (Math.min(c[o + 1], c[o + 4], c[o + 7]) - y)));
    for (let k = Math.max(0, Math.floor(2 * (Math.min(c[o + 2], c[o + 5], c[o + 8]) - z))); k <= lastK; k++) {
      for (let j = firstJ; j <= lastJ; j++) {
        const u = side(c, o + 3, o + 6, y + j / 2, z + k / 2);
        const v = side(c, o + 6, o, y + j / 2, z + k / 2);
        const w = side(c, o, o + 3, y + j / 2, z + k / 2);
        if (!((u > 0 && v > 0 && w > 0) || (u < 0 && v < 0 && w < 0))) continue;
        lines[8 * k + j].push((u * c[o] + v * c[o + 3] + w * c[o + 6]) / (u + v + w), u > 0 ? 1 : -1);
      }
    }
  }
  return lines;
}

/**
 * Twice the signed area between an edge and a line along x, exact in sign. A line through the edge counts as moved
 * by (ε, ε²), so that it meets exactly one of the triangles there.
 */
function side(c: Float64Array, a: number, b: number, y: number, z: number): number {
  const area = orient2d(c[a + 1], c[a + 2], c[b + 1], c[b + 2], y, z);
  return area || 1e-200 * Math.sign(c[b + 2] - c[a + 2] || c[a + 1] - c[b + 1]);
}

function isInside(crossings: number[], x: number): boolean {
  let winding = 0;
  for (let i = 0; i < crossings.length; i += 2) if (crossings[i] < x) winding += crossings[i + 1];
  return winding > 0;
}
