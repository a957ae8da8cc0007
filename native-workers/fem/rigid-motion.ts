import {
  add,
  boundsOf,
  cross,
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { symmetricEigen } from '../linalg/eigen.ts';
import type { Restraint } from './supports/support.ts';

/** A rigid motion counts as free if it moves the held points by less than this share of their extent. */
const FREE = 1e-4;

/** Names the rigid motions that restraints leave free; none if they hold the part. */
export function freeMotions(positions: Float64Array, restraints: Restraint[]): string[] {
  const points = new Float64Array(3 * restraints.length || 3);
  for (let i = 0; i < 3 * restraints.length; i++)
    points[i] = positions[3 * restraints[(i / 3) | 0].node + (i % 3)];
  const { min, max } = boundsOf(points);
  const centre = scale(add(min, max), 0.5);
  const extent = distance(min, max) || 1;
  const gram = gramOf(points, centre, restraints);
  const block = (row: number, column: number): Vec3[] =>
    [0, 1, 2].map((i) => pointAt(gram, 2 * (row + i) + column / 3));
  const motions: string[] = [];
  // A rotation is free if a translation can take back what it does to the restraints: the Schur complement.
  const turning = block(3, 3);
  const shifts: { along: Vec3; byRotation: Vec3 }[] = [];
  for (const { value, vector } of symmetricEigen(block(0, 0))) {
    const along = vector as Vec3;
    const coupling = block(3, 0).map((row) => dot(row, along)) as Vec3;
    if (value <= FREE ** 2) motions.push(`translation along ${nameOf(along)}`);
    else {
      shifts.push({ along, byRotation: scale(coupling, -1 / value) });
      coupling.forEach((x, i) => (turning[i] = subtract(turning[i], scale(coupling, x / value))));
    }
  }
  // Rounding would turn two free rotations into any mix of them.
  const rounded = turning.map((row) => row.map((x) => (Math.abs(x) < 1e-12 * extent ** 2 ? 0 : x)));
  for (const { value, vector } of symmetricEigen(rounded)) {
    if (value > (FREE * extent) ** 2) break;
    const axis = normalize(vector as Vec3);
    const through = shifts.reduce(
      (point, { along, byRotation }) => add(point, cross(axis, scale(along, dot(byRotation, axis)))),
      centre,
    );
    motions.push(
      `rotation about ${nameOf(axis)}${shifts.length ? ` through ${listed(through, extent / 1e4)}` : ''}`,
    );
  }
  return motions;
}

/**
 * A translation t and a rotation ω move a point p along d by (t, ω)·r, with r = (d, p × d). This is the 6 × 6 sum of
 * r·rᵀ, weighted so that each direction counts the same however many points are held along it.
 */
function gramOf(points: Float64Array, centre: Vec3, restraints: Restraint[]): Float64Array {
  const [counts, r, gram] = [9, 6, 36].map((size) => new Float64Array(size));
  for (const { direction: d } of restraints)
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) counts[3 * i + j] += d[i] * d[j];
  restraints.forEach(({ direction: d }, n) => {
    let count = 0;
    for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
      r[i] = d[i];
      r[3 + i] = (points[3 * n + j] - centre[j]) * d[k] - (points[3 * n + k] - centre[k]) * d[j];
      count += d[i] * (counts[3 * i] * d[0] + counts[3 * i + 1] * d[1] + counts[3 * i + 2] * d[2]);
    }
    for (let i = 0; i < 6; i++)
      for (let j = 0, share = r[i] / count; share && j < 6; j++) gram[6 * i + j] += share * r[j];
  });
  return gram;
}

function nameOf(direction: Vec3): string {
  const along = direction.findIndex((component) => Math.abs(component) > 0.9999);
  return along < 0 ? `the direction ${listed(direction, 1e-3)}` : 'xyz'[along];
}

const listed = (vector: Vec3, noise: number): string =>
  `(${vector.map((x) => (Math.abs(x) < noise ? 0 : +x.toPrecision(4))).join(', ')})`;
