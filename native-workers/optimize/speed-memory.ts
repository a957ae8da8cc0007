import type { Heap, Singles } from '../runtime/heap.ts';

/** The weight of the past against the present. */
const KEPT = 0.7;

/**
 * Running means of the surface's worth and of its magnitude, on the grid of `depositOnGrid`. The speed is their
 * ratio, so the surface hardly moves where the sensitivity changes sign from step to step or from node to node.
 */
export class SpeedMemory {
  /** For each cell corner: worth times area, its magnitude, and area. */
  private sums: Float32Array | undefined;

  /** Replaces the grid's worth by its running mean, and gives a like grid of magnitudes on the heap. */
  blend(grid: Float32Array, heap: Heap): Singles {
    const sums = (this.sums ??= new Float32Array((3 * grid.length) / 4));
    const magnitudes = heap.singles(grid.length).fill(0);
    for (let i = 0, s = 0; i < grid.length; i += 4, s += 3) {
      magnitudes[i] = sums[s + 1] = KEPT * sums[s + 1] + Math.abs(grid[i]);
      grid[i] = sums[s] = KEPT * sums[s] + grid[i];
      magnitudes[i + 1] = grid[i + 1] = sums[s + 2] = KEPT * sums[s + 2] + grid[i + 1];
    }
    return magnitudes;
  }
}
