/** Linear elements miss stress peaks, and not by the same share everywhere. A quadratic analysis says by how much. */
import type { LimitField } from '../analysis/limits.ts';

/** Quadratic over linear result. */
export interface Calibration {
  /** Away from the spots. */
  base: number;
  /** At the peaks: x, y, z on the lattice, and the factor there. */
  spots: [number, number, number, number][];
}

const UNCALIBRATED: Calibration = { base: 1, spots: [] };

/** A field with the lattice positions of its nodes. */
export interface Sampled {
  field: LimitField;
  positions: Float64Array;
}

/** In cells: the radius within which peaks are compared, the least distance of two spots, and a spot's reach. */
const [CORE, SPACING, REACH] = [1.5, 3, 4];
/** More spots would only slow each estimate. */
const MOST_SPOTS = 150;
/** A higher ratio is that of a singular peak, which the material round it does not lower. */
const MOST_FACTOR = 2;
/** Peaks below this share of the highest linear one cannot come to govern before the next analysis. */
const HOT = 0.6;

const squaredDistance = (p: Float64Array, node: number, spot: number[]): number =>
  (p[3 * node] - spot[0]) ** 2 + (p[3 * node + 1] - spot[1]) ** 2 + (p[3 * node + 2] - spot[2]) ** 2;

/** The worst of the load cases at each node, or 0 where the limit does not apply. */
export function envelopeOf({ values, exempt }: LimitField): Float32Array {
  const envelope = new Float32Array(exempt.length);
  for (const one of values)
    for (let n = 0; n < one.length; n++) if (!exempt[n] && one[n] > envelope[n]) envelope[n] = one[n];
  return envelope;
}

/** Means of the spots by inverse distance, which pass into the base at the end of their reach. */
export function factorsAt({ base, spots }: Calibration, positions: Float64Array): Float32Array {
  const weightAt = (squared: number): number => 1 / (1 + squared) ** 2;
  const least = weightAt(REACH ** 2);
  const weights = new Float32Array(positions.length / 3).fill(least);
  const sums = weights.map(() => least * base);
  for (const spot of spots) {
    for (let n = 0; n < sums.length; n++) {
      if (Math.abs(positions[3 * n] - spot[0]) > REACH) continue;
      const weight = Math.max(0, weightAt(squaredDistance(positions, n, spot)) - least);
      weights[n] += weight;
      sums[n] += weight * spot[3];
    }
  }
  return sums.map((sum, n) => sum / weights[n]);
}

function highestNear(values: Float32Array, positions: Float64Array, point: number[]): number {
  let most = 0;
  for (let n = 0; n < values.length; n++)
    if (values[n] > most && squaredDistance(positions, n, point) < CORE ** 2) most = values[n];
  return most;
}

/** Compares each peak of the quadratic field with the highest linear value near it. */
export function calibrate(linear: Sampled, quadratic: Sampled): Calibration {
  const [low, high] = [envelopeOf(linear.field), envelopeOf(quadratic.field)];
  const lowPeak = low.reduce((a, b) => Math.max(a, b), 0);
  const hot = [...high.keys()].filter((node) => high[node] > HOT * lowPeak).sort((a, b) => high[b] - high[a]);
  const spots: Calibration['spots'] = [];
  for (const node of hot) {
    if (spots.length === MOST_SPOTS) break;
    if (spots.some((spot) => squaredDistance(quadratic.positions, node, spot) < SPACING ** 2)) continue;
    const [x, y, z] = quadratic.positions.subarray(3 * node, 3 * node + 3).map((value) => +value.toFixed(2));
    const near = highestNear(low, linear.positions, [x, y, z]);
    if (near)
      spots.push([
        x,
        y,
        z,
        +Math.min(MOST_FACTOR, highestNear(high, quadratic.positions, [x, y, z]) / near).toPrecision(4),
      ]);
  }
  if (!spots.length) return UNCALIBRATED;
  const factors = spots.map((spot) => spot[3]).sort((a, b) => a - b);
  return { base: factors[factors.length >> 1], spots };
}
