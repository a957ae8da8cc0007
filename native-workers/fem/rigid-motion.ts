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
import type { FreeMotion } from '../../src-shared/results.ts';
import { symmetricEigen } from '../linalg/eigen.ts';
import type { Restraint, Slack } from './supports/support.ts';

/** A rigid motion counts as free if it moves the held points by less than this share of their extent. */
const FREE = 1e-4;

interface Holding {
  restraints: Restraint[];
  slack?: Slack;
}

/** The rigid motions that some supports leave free; none if they hold the part. */
export function freeMotions(positions: Float64Array, supports: Holding[]): FreeMotion[] {
  const held = supports.flatMap(({ restraints }) => heldPoints(positions, restraints));
  const points = new Float64Array(3 * held.length);
  held.forEach(({ point }, n) => points.set(point, 3 * n));
  const { min, max } = boundsOf(held.length ? points : positions);
  const centre = scale(add(min, max), 0.5);
  const extent = distance(min, max) || 1;
  const slacks = supports.flatMap(({ slack }) => slack ?? []);
  const leastShift = Math.max(FREE, ...slacks.map(({ angle }) => angle));
  const leastTurn = Math.max(FREE * extent, ...slacks.map(({ angle, size }) => (angle * size) / 2));
  const gram = gramOf(points, centre, held);
  const block = (row: number, column: number): Vec3[] =>
    [0, 1, 2].map((i) => pointAt(gram, 2 * (row + i) + column / 3));
  const motions: FreeMotion[] = [];
  // A rotation is free if a translation can take back what it does to the restraints: the Schur complement.
  const turning = block(3, 3);
  const shifts: { along: Vec3; byRotation: Vec3 }[] = [];
  for (const { value, vector } of symmetricEigen(block(0, 0))) {
    const along = vector as Vec3;
    const coupling = block(3, 0).map((row) => dot(row, along)) as Vec3;
    if (value <= leastShift ** 2)
      motions.push({
        name: `translation along ${nameOf(along)}`,
        point: centre,
        shift: along,
        turn: [0, 0, 0],
      });
    else {
      shifts.push({ along, byRotation: scale(coupling, -1 / value) });
      coupling.forEach((x, i) => (turning[i] = subtract(turning[i], scale(coupling, x / value))));
    }
  }
  // Rounding would turn two free rotations into any mix of them.
  const rounded = turning.map((row) => row.map((x) => (Math.abs(x) < 1e-12 * extent ** 2 ? 0 : x)));
  for (const { value, vector } of symmetricEigen(rounded)) {
    if (value > leastTurn ** 2) break;
    const axis = normalize(vector as Vec3);
    const shift = shifts.reduce<Vec3>(
      (sum, { along, byRotation }) => add(sum, scale(along, dot(byRotation, axis))),
      [0, 0, 0],
    );
    const through = shifts.length ? ` through ${listed(add(centre, cross(axis, shift)), extent / 1e4)}` : '';
    motions.push({ name: `rotation about ${nameOf(axis)}${through}`, point: centre, shift, turn: axis });
  }
  return motions;
}

/** A mean that is held is one point. */
function heldPoints(positions: Float64Array, restraints: Restraint[]): { point: Vec3; direction: Vec3 }[] {
  if (restraints[0]?.share === undefined)
    return restraints.map(({ node, direction }) => ({ point: pointAt(positions, node), direction }));
  return [...Map.groupBy(restraints, ({ direction }) => direction)].map(([direction, parts]) => {
    const total = parts.reduce((sum, { share = 0 }) => sum + share, 0);
    const point = parts
      .map(({ node, share = 0 }) => scale(pointAt(positions, node), share / total))
      .reduce(add);
    return { point, direction };
  });
}

/**
 * A translation t and a rotation ω move a point p along d by (t, ω)·r, with r = (d, p × d). This is the 6 × 6 sum of
 * r·rᵀ, weighted so that each direction counts the same however many points are held along it.
 */
function gramOf(points: Float64Array, centre: Vec3, restraints: { direction: Vec3 }[]): Float64Array {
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
