/** Nearest triangles for many points at once, on the pool. */
import { type HeapRecord, offHeap } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';

/** `tree` is a record, and `points` has x, y, z for each. Where none is nearer than `limit`, the triangle is -1. */
export function findNearest(
  pool: Pool,
  tree: HeapRecord<'Tree'>,
  points: Float64Array,
  limit: number,
): { triangles: Int32Array; distances: Float64Array } {
  const { heap } = pool;
  return heap.scope(() => {
    const count = points.length / 3;
    const [triangles, distances] = [heap.ints(count), heap.doubles(count)];
    pool.kernel('findNearest', count, 256, { tree, points: heap.copy(points), limit, triangles, distances });
    return { triangles: offHeap(triangles), distances: offHeap(distances) };
  });
}
