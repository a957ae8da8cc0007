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
import { symmetricEigen } from './eigen.ts';

/** A rigid motion counts as free if it moves the held points by less than this share of their extent. */
const FREE = 1e-4;
const FEW = 12;

/**
 * Names the rigid motions that supports leave free; none if they hold the part.
 * `points` has x, y, z of each held point, and `directions` its held directions as bits.
 */
export function freeMotions(points: number[], directions: number[]): string[] {
  const held = directions.reduce((all, bits) => all | bits, 0);
  const free = [0, 1, 2].filter((axis) => !((held >> axis) & 1));
  const motions = free.map((axis) => `translation along ${'xyz'[axis]}`);
  const { min, max } = boundsOf(points.length ? points : [0, 0, 0]);
  const centre = scale(add(min, max), 0.5);
  const extent = distance(min, max) || 1;
  // A rotation ω moves point p along axis a by ω·(p × a), less what a translation can take back: the mean of that.
  const gram = [0, 1, 2].map(() => [0, 0, 0]);
  const means = [0, 1, 2].map((axis) => {
    const unit: Vec3 = [+(axis === 0), +(axis === 1), +(axis === 2)];
    const arms = directions.flatMap((bits, i) =>
      (bits >> axis) & 1 ? [cross(subtract(pointAt(points, i), centre), unit)] : [],
    );
    const mean = scale(arms.reduce(add, [0, 0, 0]), 1 / (arms.length || 1));
    for (const arm of arms) {
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++) gram[i][j] += ((arm[i] - mean[i]) * (arm[j] - mean[j])) / arms.length;
    }
    return mean;
  });
  for (const { value, vector } of symmetricEigen(gram)) {
    if (value > (FREE * extent) ** 2) break;
    const axis = normalize(vector as Vec3);
    const through = add(centre, cross(axis, means.map((mean) => -dot(mean, axis)) as Vec3));
    const along = axis.findIndex((component) => Math.abs(component) > 0.9999);
    const name = along < 0 ? `the direction ${listed(axis, 1e-3)}` : 'xyz'[along];
    motions.push(`rotation about ${name}${held ? ` through ${listed(through, extent / 1e4)}` : ''}`);
  }
  return motions;
}

/** The same for some nodes of a mesh. A few of them mostly show that nothing is free, and the rest can only add to that. */
export function freeMotionsAt(nodes: number[], positions: Float64Array, fixed: Uint8Array): string[] {
  const motionsOf = (some: number[]): string[] =>
    freeMotions(
      some.flatMap((node) => pointAt(positions, node)),
      some.map((node) => fixed[node]),
    );
  const step = Math.ceil(nodes.length / FEW);
  return motionsOf(nodes.filter((_, i) => i % step === 0)).length ? motionsOf(nodes) : [];
}

const listed = (vector: Vec3, noise: number): string =>
  `(${vector.map((x) => (Math.abs(x) < noise ? 0 : +x.toPrecision(4))).join(', ')})`;
