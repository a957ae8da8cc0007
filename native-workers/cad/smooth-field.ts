/** A solid as the zero of a cubic B-spline of samples, which has a continuous curvature. Lengths are in cells. */
import { add, scale, type Vec3 } from '../../src-shared/vector.ts';

/** Negative inside, at every half cell with x fastest, and positive for two samples all round the border. */
export interface Samples {
  values: Float32Array;
  counts: Vec3;
}

/** Newton's steps to the surface, and the longest of them. */
const [STEPS, LONGEST_STEP] = [4, 0.4];

/** Each query leaves the outward unit normal there in `normal`, and the length of the gradient in `slope`. */
export class SmoothField {
  normal: Vec3 = [0, 0, 1];
  slope = 1;
  readonly samples: Samples;
  private readonly weights = new Float64Array(24);

  constructor(samples: Samples) {
    this.samples = samples;
  }

  /** The signed distance to the surface, to first order. */
  distance([x, y, z]: Vec3): number {
    const { values, counts } = this.samples;
    const w = this.weights;
    const first = this.weigh(0, x) + counts[0] * (this.weigh(1, y) + counts[1] * this.weigh(2, z));
    let value = 0,
      dx = 0,
      dy = 0,
      dz = 0;
    for (let k = 0; k < 4; k++) {
      for (let j = 0; j < 4; j++) {
        const at = first + counts[0] * (j + counts[1] * k);
        const a = values[at],
          b = values[at + 1],
          c = values[at + 2],
          d = values[at + 3];
        const row = w[0] * a + w[1] * b + w[2] * c + w[3] * d;
        value += row * w[8 + j] * w[16 + k];
        dx += (w[4] * a + w[5] * b + w[6] * c + w[7] * d) * w[8 + j] * w[16 + k];
        dy += row * w[12 + j] * w[16 + k];
        dz += row * w[8 + j] * w[20 + k];
      }
    }
    const slope = (this.slope = Math.sqrt(dx * dx + dy * dy + dz * dz) + 1e-12);
    this.normal = [dx / slope, dy / slope, dz / slope];
    return value / slope;
  }

  /** The point of the surface that the normals lead to. */
  project(point: Vec3): Vec3 {
    for (let step = 0; step < STEPS; step++) {
      const gap = this.distance(point);
      point = add(point, scale(this.normal, -Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, gap))));
      if (Math.abs(gap) < 1e-3) break;
    }
    return point;
  }

  /** Sets the weights of four samples along an axis, and then their slopes. Gives the first of them. */
  private weigh(axis: number, x: number): number {
    const at = Math.max(1, Math.min(this.samples.counts[axis] - 2.001, 2 * x));
    const t = at - Math.floor(at),
      s = 1 - t,
      w = this.weights,
      o = 8 * axis;
    w[o] = (s * s * s) / 6;
    w[o + 1] = (4 - 3 * t * t * (1 + s)) / 6;
    w[o + 2] = (4 - 3 * s * s * (1 + t)) / 6;
    w[o + 3] = (t * t * t) / 6;
    w[o + 4] = -s * s;
    w[o + 5] = t * (3 * t - 4);
    w[o + 6] = s * (4 - 3 * s);
    w[o + 7] = t * t;
    return Math.floor(at) - 1;
  }
}
