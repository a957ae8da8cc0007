import {
  add,
  boundsOf,
  cross,
  distance,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Bounds,
  type Vec3,
} from '../../src-shared/vector.ts';

/** Any indexed triangles, closed or not. */
export interface Triangles {
  positions: ArrayLike<number>;
  triangles: ArrayLike<number>;
}

export type Corners = [Vec3, Vec3, Vec3];

/** Two tessellations of one surface differ in direction by less than this. */
export const PARALLEL_COSINE = Math.cos((25 * Math.PI) / 180);

export const cornersOf = ({ positions, triangles }: Triangles, t: number): Corners => [
  pointAt(positions, triangles[3 * t]),
  pointAt(positions, triangles[3 * t + 1]),
  pointAt(positions, triangles[3 * t + 2]),
];

/** The outward normal times twice the area. */
export const areaVector = ([a, b, c]: Corners): Vec3 => cross(subtract(b, a), subtract(c, a));
export const normalOf = (corners: Corners): Vec3 => normalize(areaVector(corners));
export const areaOf = (corners: Corners): number => length(areaVector(corners)) / 2;
export const centroidOf = ([a, b, c]: Corners): Vec3 => scale(add(add(a, b), c), 1 / 3);
export const longestEdge = ([a, b, c]: Corners): number =>
  Math.max(distance(a, b), distance(b, c), distance(c, a));
export const between = (a: Vec3, b: Vec3, share: number): Vec3 => add(a, scale(subtract(b, a), share));

export function surfaceArea(mesh: Triangles): number {
  let area = 0;
  for (let t = 0; t < mesh.triangles.length / 3; t++) area += areaOf(cornersOf(mesh, t));
  return area;
}

/** Negative for a surface that is inside out. Summed about a vertex, to keep its digits far from the origin. */
export function enclosedVolume(mesh: Triangles): number {
  const origin = pointAt(mesh.positions, mesh.triangles[0]);
  let volume = 0;
  for (let t = 0; t < mesh.triangles.length / 3; t++) {
    const corners = cornersOf(mesh, t);
    volume += dot(subtract(corners[0], origin), areaVector(corners));
  }
  return volume / 6;
}

export function diagonalOf(positions: ArrayLike<number>): number {
  const { min, max } = boundsOf(positions);
  return distance(min, max);
}

export const grow = ({ min, max }: Bounds, margin: number): Bounds => ({
  min: add(min, [-margin, -margin, -margin]),
  max: add(max, [margin, margin, margin]),
});

export const boundsAround = ([a, b, c]: Corners): Bounds => boundsOf([...a, ...b, ...c]);

export const boundsMeet = (a: Bounds, b: Bounds): boolean =>
  a.min.every((low, axis) => low <= b.max[axis] && b.min[axis] <= a.max[axis]);

/** The rounding error of coordinates that went through single precision, as in binary STL; else zero. */
export function roundingOf(positions: ArrayLike<number>): number {
  let largest = 0;
  let rounded = false;
  for (let i = 0; i < positions.length; i++) {
    if (Math.fround(positions[i]) !== positions[i]) return 0;
    largest = Math.max(largest, Math.abs(positions[i]));
    rounded ||= !Number.isInteger(8 * positions[i]);
  }
  return rounded ? largest * 2 ** -23 : 0;
}

/** The distance below which two points of a part are the same: exporters write six or seven digits. */
export const noiseOf = (positions: ArrayLike<number>): number =>
  2e-6 * diagonalOf(positions) + roundingOf(positions);

/** Unit vectors u and v with u × v along the unit vector `axis`. They follow the coordinate axes if it does. */
export function frameAround(axis: Vec3): [Vec3, Vec3] {
  const sizes = axis.map(Math.abs);
  const seed: Vec3 = [0, 0, 0];
  seed[sizes.indexOf(Math.min(...sizes))] = 1;
  const v = normalize(cross(axis, seed));
  return [cross(v, axis), v];
}

/** The part of a convex polygon that lies over a triangle, or within `margin` of its sides. */
export function clipToPrism(polygon: Vec3[], corners: Corners, margin: number): Vec3[] {
  const normal = normalOf(corners);
  return corners.reduce((points, corner, k) => {
    const inward = normalize(cross(normal, subtract(corners[(k + 1) % 3], corner)));
    const depths = points.map((point) => dot(subtract(point, corner), inward) + margin);
    const clipped: Vec3[] = [];
    points.forEach((point, i) => {
      const j = (i + 1) % points.length;
      if (depths[i] >= 0) clipped.push(point);
      if (depths[i] >= 0 !== depths[j] >= 0)
        clipped.push(between(point, points[j], depths[i] / (depths[i] - depths[j])));
    });
    return clipped;
  }, polygon);
}

/** Points that are spread evenly over some triangles, one for each `step` of their area, with their normals. */
export function* samplesOf(mesh: Triangles, step: number): Generator<{ point: Vec3; normal: Vec3 }> {
  for (let t = 0, passed = 0, taken = 0; t < mesh.triangles.length / 3; t++) {
    const corners = cornersOf(mesh, t);
    for (passed += areaOf(corners); (taken + 0.5) * step < passed; taken++) {
      const [u, v] = spread(taken + 1);
      const point = between(corners[0], between(corners[1], corners[2], v), Math.sqrt(u));
      yield { point, normal: normalOf(corners) };
    }
  }
}

/** The i-th point of a sequence that fills the unit cube evenly (Roberts' R3). */
export const spread = (i: number): Vec3 => [
  (0.5 + i * 0.8191725133961645) % 1,
  (0.5 + i * 0.6710436067037893) % 1,
  (0.5 + i * 0.5497004779019703) % 1,
];
