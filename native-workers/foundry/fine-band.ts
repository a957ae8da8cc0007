/** A lattice far finer than a run's, with all its bricks, on which the casting is finished. Lengths are in its cells. */
import { add, boundsOf, dot, length, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import type { Triangles } from '../geometry/measure.ts';
import { Band, type Blocks } from '../levelset/band.ts';
import { toLattice } from '../levelset/lattice.ts';
import { BAND_CELLS, BRICK_CELLS, buildLevelSet, SOLID } from '../levelset/level-set.ts';
import type { Lattice } from '../records.ts';
import type { Pool } from '../runtime/pool.ts';

/** A cylinder by the ends of its axis. */
export interface Rod {
  from: Vec3;
  to: Vec3;
  radius: number;
}

/** Several fields of so many samples fit the heap, and take seconds to work on. */
const MOST_SAMPLES = 24e6;
/** Room for the band, and for the ball that is rolled over the casting. */
const MARGIN = 6;

/** Along the same axes, with `room` mm round the part. Its size is that which is `wanted`, or the least that fits. */
export function latticeRound(
  { axes }: Lattice,
  { positions }: Triangles,
  room: number,
  wanted: number,
): Lattice {
  const anchor = pointAt(positions, 0);
  const { min, max } = boundsOf(toLattice({ origin: anchor, axes, size: 1, bricks: [0, 0, 0] }, positions));
  for (let size = wanted; ; size *= 1.05) {
    const margin = room + MARGIN * size;
    const bricks = min.map((low, k) => Math.ceil((max[k] - low + 2 * margin) / size / BRICK_CELLS)) as Vec3;
    const origin = axes.map((axis, k) => scale(axis, min[k] - margin)).reduce(add, anchor);
    if (512 * bricks[0] * bricks[1] * bricks[2] <= MOST_SAMPLES) return { origin, axes, size, bricks };
  }
}

/** Allocates on the heap, so it lives within a scope. */
export class FineBand extends Band {
  /** Samples along each axis. */
  readonly counts: Vec3;

  constructor(pool: Pool, bricks: Vec3) {
    const blocks = new Int32Array(bricks[0] * bricks[1] * bricks[2]).map((_, brick) => brick);
    const layout: Blocks = { bricks, blocks, blockOf: blocks };
    super(
      pool,
      layout,
      buildLevelSet(bricks, () => SOLID),
    );
    this.counts = scale(bricks, 8);
  }

  /** The place of a sample in a field. */
  placeOf(i: number, j: number, k: number): number {
    const { bricks } = this.layout;
    return (
      512 * ((i >> 3) + bricks[0] * ((j >> 3) + bricks[1] * (k >> 3))) + (i & 7) + 8 * (j & 7) + 64 * (k & 7)
    );
  }

  /** Whether the sample nearest to a point is in the metal. */
  holds(field: Float32Array, point: Vec3): boolean {
    const [i, j, k] = point.map((x) => Math.round(2 * x));
    return (
      [i, j, k].every((at, axis) => at >= 0 && at < this.counts[axis]) && field[this.placeOf(i, j, k)] < 0
    );
  }

  /** Adds a rod to the metal, or with a `sign` of -1 takes it away. */
  addRod(field: Float32Array, { from, to, radius }: Rod, sign: 1 | -1): void {
    const span = length(subtract(to, from));
    const [ax, ay, az] = scale(subtract(to, from), 1 / span);
    const { min, max } = boundsOf([...from, ...to]);
    const first = min.map((low) => Math.max(0, Math.floor(2 * (low - radius - BAND_CELLS))));
    const last = max.map((high, k) =>
      Math.min(this.counts[k] - 1, Math.ceil(2 * (high + radius + BAND_CELLS))),
    );
    const start = dot(from, [ax, ay, az]);
    for (let k = first[2]; k <= last[2]; k++) {
      for (let j = first[1]; j <= last[1]; j++) {
        for (let i = first[0]; i <= last[0]; i++) {
          const along = (i * ax + j * ay + k * az) / 2 - start;
          const squared =
            (i / 2 - from[0]) ** 2 + (j / 2 - from[1]) ** 2 + (k / 2 - from[2]) ** 2 - along ** 2;
          const outside = Math.max(
            -BAND_CELLS,
            Math.sqrt(Math.max(0, squared)) - radius,
            -along,
            along - span,
          );
          const s = this.placeOf(i, j, k);
          field[s] = sign * Math.min(sign * field[s], outside);
        }
      }
    }
  }

  /** The samples with x fastest. */
  inRows(field: Float32Array): Float32Array {
    const [nx, ny, nz] = this.counts;
    const rows = new Float32Array(field.length);
    for (let k = 0, at = 0; k < nz; k++)
      for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) rows[at++] = field[this.placeOf(i, j, k)];
    return rows;
  }
}
