/**
 * A norm over the volume hardly sees a small hot spot. So each place has a weight in it, which grows while the limit
 * is exceeded there and falls back while it is not, as the multipliers of local constraints would.
 */
import type { Blocks } from '../levelset/band.ts';

/** A weight grows by the use to the power `gain`. Its logarithm changes by at most `step`, and stays between 0 and `most`. */
const GROWTH = { gain: 1, step: 0.35, most: 5 };
/** In `unit` cells: a node counts for the corners this near, so that the weight is there wherever the surface moves next. */
const REACH = 1.8;
/** Up to this use a weight falls by a full step. */
const IDLE = Math.exp(-GROWTH.step / GROWTH.gain);

export class Emphasis {
  /** The logarithm of the weight at each cell corner of each block. */
  readonly logs: Float32Array;
  private readonly layout: Blocks;

  constructor(layout: Blocks, logs: Float32Array = new Float32Array(64 * layout.blocks.length)) {
    this.layout = layout;
    this.logs = logs.slice();
  }

  /** The weights at points of the lattice. */
  at(points: Float64Array): Float32Array {
    return new Float32Array(points.length / 3).map((_, n) => {
      const x = points[3 * n],
        y = points[3 * n + 1],
        z = points[3 * n + 2];
      let log = 0;
      for (let corner = 0; corner < 8; corner++) {
        const i = Math.floor(x) + (corner & 1),
          j = Math.floor(y) + ((corner >> 1) & 1),
          k = Math.floor(z) + (corner >> 2);
        const share = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)) * (1 - Math.abs(z - k));
        log += share * (this.logs[this.indexOf(i, j, k)] ?? 0);
      }
      return Math.exp(log);
    });
  }

  /** `uses` are those of the limit at the points, as shares of what is aimed at. */
  follow(points: Float64Array, uses: Float32Array, unit = 1): void {
    const { logs } = this;
    const reach = unit * REACH;
    const { gain, step, most } = GROWTH;
    const near = new Float32Array(logs.length);
    uses.forEach((use, n) => {
      if (use <= IDLE) return;
      const [x, y, z] = points.subarray(3 * n, 3 * n + 3);
      for (let k = Math.ceil(z - reach); k <= z + reach; k++) {
        for (let j = Math.ceil(y - reach); j <= y + reach; j++) {
          const half = Math.sqrt(reach ** 2 - (y - j) ** 2 - (z - k) ** 2);
          for (let i = Math.ceil(x - half); i <= x + half; i++) {
            const index = this.indexOf(i, j, k);
            if (index >= 0 && use > near[index]) near[index] = use;
          }
        }
      }
    });
    for (let i = 0; i < logs.length; i++) {
      const change = near[i] ? Math.min(step, gain * Math.log(near[i])) : -step;
      logs[i] = Math.max(0, Math.min(most, logs[i] + change));
    }
  }

  /** Negative for a corner that no block has. */
  private indexOf(i: number, j: number, k: number): number {
    const { blockOf, bricks } = this.layout;
    const block = blockOf[(i >> 2) + bricks[0] * ((j >> 2) + bricks[1] * (k >> 2))];
    return 64 * block + (i & 3) + 4 * (j & 3) + 16 * (k & 3);
  }
}
