import type { FreeMotion } from '../../src-shared/results.ts';
import { AXES, add, cross, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';

/** The vector field value + Σ slopes[k] · (x − origin)[k]. Rigid motions are such, and so are their accelerations. */
export interface AffineField {
  origin: Vec3;
  value: Vec3;
  slopes: Vec3[];
}

const ZERO: Vec3 = [0, 0, 0];

export const uniformField = (value: Vec3): AffineField => ({
  origin: ZERO,
  value,
  slopes: [ZERO, ZERO, ZERO],
});

export const motionField = ({ point, shift, turn }: FreeMotion): AffineField => ({
  origin: point,
  value: shift,
  slopes: AXES.map((axis) => cross(turn, axis)),
});

/** Component k of the field at point n of a list of x, y, z. */
export const componentAt = (
  { origin, value, slopes }: AffineField,
  points: ArrayLike<number>,
  n: number,
  k: number,
): number =>
  value[k] +
  slopes[0][k] * (points[3 * n] - origin[0]) +
  slopes[1][k] * (points[3 * n + 1] - origin[1]) +
  slopes[2][k] * (points[3 * n + 2] - origin[2]);

export const fieldAt = (field: AffineField, point: Vec3): Vec3 =>
  subtract(point, field.origin).reduce((sum, x, k) => add(sum, scale(field.slopes[k], x)), field.value);

export const scaledField = ({ origin, value, slopes }: AffineField, factor: number): AffineField => ({
  origin,
  value: scale(value, factor),
  slopes: slopes.map((slope) => scale(slope, factor)),
});

export const addFields = (one: AffineField, other: AffineField): AffineField => ({
  origin: one.origin,
  value: add(one.value, fieldAt(other, one.origin)),
  slopes: one.slopes.map((slope, k) => add(slope, other.slopes[k])),
});

/** Adds at each node the product of the field and a displacement. */
export function addWork(
  sums: Float64Array,
  field: AffineField,
  positions: Float64Array,
  u: Float64Array,
): Float64Array {
  for (let n = 0; n < sums.length; n++)
    for (let k = 0; k < 3; k++) sums[n] += componentAt(field, positions, n, k) * u[3 * n + k];
  return sums;
}
