/**
 * Distances within the slices square to the draw, however far. Draft over a deep wall reaches well beyond the narrow
 * band, and a floor or a roof, which is near in space, must not count as a wall.
 */
import type { Blocks } from '../../levelset/band.ts';
import { sharedArray } from '../../runtime/heap.ts';
import { defineTask } from '../../runtime/job.ts';
import type { Pool } from '../../runtime/pool.ts';

/** In cells: where a slice has no wall. */
export const NO_WALL = 1e4;
/** In cells: up to here the field is a distance. Where its slope within the slice is above the second, it is that to a wall. */
const [NEAR, UPRIGHT] = [1.2, 0.9];

interface Slices {
  layout: Blocks;
  axis: number;
  field: Float32Array;
  out: Float32Array;
}

/** Signed as the `field`, which must be shared. What no block has is on neither side. */
export function lateralDistance(
  pool: Pool,
  { bricks, blocks, blockOf }: Blocks,
  axis: number,
  field: Float32Array,
): Float32Array {
  const out = sharedArray(Float32Array, field.length);
  const layout = { bricks, blocks, blockOf };
  pool.task(slicesTask, { layout, axis, field, out }, 8 * bricks[axis], 8);
  return out;
}

const slicesTask = defineTask(
  'slices',
  ({ layout: { bricks, blockOf }, axis, field, out }: Slices, from, to): void => {
    const [w, u, v] = [0, 1, 2].map((k) => (axis + k) % 3);
    const strides = [1, bricks[0], bricks[0] * bricks[1]];
    // With a border, so that each sample has four neighbours.
    const [width, height] = [8 * bricks[u] + 2, 8 * bricks[v] + 2];
    const samples = new Int32Array(width * height).fill(-1);
    const [values, distances] = [0, 1].map(() => new Float32Array(samples.length));
    for (let k = from; k < to; k++) {
      values.fill(NaN);
      for (let j = 0; j < height - 2; j++) {
        for (let i = 0, place = width * (j + 1) + 1; i < width - 2; i++, place++) {
          const block = blockOf[(i >> 3) * strides[u] + (j >> 3) * strides[v] + (k >> 3) * strides[w]];
          samples[place] = 512 * block + ((i & 7) << (3 * u)) + ((j & 7) << (3 * v)) + ((k & 7) << (3 * w));
          if (block >= 0) values[place] = field[samples[place]];
        }
      }
      const seeds = seed(values, distances.fill(NO_WALL), width);
      if (seeds) sweep(distances, seeds, width, height);
      for (let place = 0; place < samples.length; place++)
        if (samples[place] >= 0)
          out[samples[place]] = values[place] < 0 ? -distances[place] : distances[place];
    }
  },
);

/** Sets the distances beside the walls, and marks them. Undefined if there is no wall. */
function seed(values: Float32Array, distances: Float32Array, width: number): Uint8Array | undefined {
  let seeds: Uint8Array | undefined;
  for (let place = width; place < values.length - width; place++) {
    const own = values[place];
    if (!(Math.abs(own) < NEAR)) continue;
    const x = values[place + 1] - values[place - 1],
      y = values[place + width] - values[place - width];
    const slope = Math.sqrt(x * x + y * y);
    let distance = slope > UPRIGHT ? Math.abs(own) / slope : NO_WALL;
    for (let side = 0; side < 4; side++) {
      const other = values[place + (side & 1 ? 1 : -1) * (side & 2 ? width : 1)];
      if (own < 0 ? other >= 0 : other < 0)
        distance = Math.min(distance, own / (own - other) / 2, Math.abs(own) / (slope || 1e-9));
    }
    if (distance === NO_WALL) continue;
    distances[place] = distance;
    (seeds ??= new Uint8Array(values.length))[place] = 1;
  }
  return seeds;
}

/** Solves |∇d| = 1 in the four diagonal directions (Zhao's fast sweeping). Samples are half a cell apart. */
function sweep(d: Float32Array, seeds: Uint8Array, width: number, height: number): void {
  for (let way = 0; way < 4; way++) {
    const step = way & 1 ? -1 : 1;
    for (let row = 1; row < height - 1; row++) {
      let place = width * (way & 2 ? height - 1 - row : row) + (step > 0 ? 1 : width - 2);
      for (let left = width - 2; left > 0; left--, place += step) {
        if (seeds[place]) continue;
        const a = d[place - 1] < d[place + 1] ? d[place - 1] : d[place + 1],
          b = d[place - width] < d[place + width] ? d[place - width] : d[place + width];
        const gap = a - b;
        const own = gap >= 0.5 ? b + 0.5 : gap <= -0.5 ? a + 0.5 : (a + b + Math.sqrt(0.5 - gap * gap)) / 2;
        if (own < d[place]) d[place] = own;
      }
    }
  }
}
