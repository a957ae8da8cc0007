/** Placing the lattice on a part, and converting between its coordinates (in cells) and those of the CAD model. */
import {
  add,
  boundsOf,
  cross,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { areaOf, areaVector, cornersOf } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import type { Lattice } from '../records.ts';
import { BRICK_CELLS } from './level-set.ts';

export type Axes = Lattice['axes'];

/** Cells between the part and the lattice's border: room for the band and for all that a brick reads round it. */
const MARGIN = 11;
const WORLD: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export interface MirrorPlane {
  point: Vec3;
  normal: Vec3;
}

/**
 * A lattice that follows the part's main planes and is centred on it, so that the mesh hardly depends on where the
 * part is or how it is turned. Each mirror plane becomes a plane of the lattice, and the draw direction an axis.
 */
export function placeLattice(
  surface: Surface,
  size: number,
  mirrors: MirrorPlane[] = [],
  draw?: Vec3,
): Lattice {
  const axes = mainAxes(
    surface,
    [...mirrors.map(({ normal }) => normal), ...(draw ? [draw] : [])].map(normalize),
  );
  const anchor = pointAt(surface.positions, 0);
  const { min, max } = boundsOf(
    toLattice({ origin: anchor, axes, size, bricks: [0, 0, 0] }, surface.positions),
  );
  const bricks: Vec3 = [0, 0, 0];
  let origin = anchor;
  axes.forEach((axis, i) => {
    const mirror = mirrors.find(({ normal }) => Math.abs(dot(normalize(normal), axis)) > 0.5);
    const cells = Math.round(max[i] - min[i] + 1e-6);
    const plane = mirror ? dot(subtract(mirror.point, anchor), axis) / size : (min[i] + max[i] - cells) / 2;
    const first = plane + Math.round(min[i] - plane) - MARGIN - 1;
    bricks[i] = Math.ceil((max[i] - first + MARGIN + 1e-6) / BRICK_CELLS);
    origin = add(origin, scale(axis, first * size));
  });
  return { origin, axes, size, bricks };
}

/** The given directions, then the normals of the largest flat areas, then the longest extent. */
function mainAxes(surface: Surface, given: Vec3[]): Axes {
  const chosen: Vec3[] = [];
  const offer = (direction: Vec3): void => {
    if (chosen.length < 2 && chosen.every((axis) => Math.abs(dot(axis, direction)) < 1e-4))
      chosen.push(direction);
  };
  [...given, ...flatDirections(surface)].forEach(offer);
  while (chosen.length < 2) chosen.push(longestExtent(surface, chosen[0]));
  const third = normalize(cross(chosen[0], chosen[1]));
  const found = [chosen[0], cross(third, chosen[0]), third];
  // Name the axes after the nearest CAD axes, so that an upright part gets exactly those.
  const [x, y] = [0, 1].map((i) => {
    found.sort((a, b) => Math.abs(b[i]) - Math.abs(a[i]));
    const [axis] = found.splice(0, 1);
    return scale(axis, axis[i] < 0 ? -1 : 1);
  });
  return x[0] > 1 - 1e-12 && y[1] > 1 - 1e-12 ? WORLD : [x, y, cross(x, y)];
}

/** Normals of the planar faces, by falling area; parallel faces count together. */
function flatDirections(surface: Surface): Vec3[] {
  const faces = new Map<number, { sum: Vec3; area: number }>();
  surface.faceIds.forEach((id, t) => {
    const vector = scale(areaVector(cornersOf(surface, t)), 0.5);
    const face = faces.get(id) ?? { sum: [0, 0, 0], area: 0 };
    faces.set(id, { sum: add(face.sum, vector), area: face.area + length(vector) });
  });
  const all = [...faces.values()].sort((a, b) => b.area - a.area);
  const total = all.reduce((sum, { area }) => sum + area, 0);
  const groups: { normal: Vec3; area: number }[] = [];
  for (const { sum, area } of all) {
    if (length(sum) < (1 - 1e-7) * area || area < 1e-3 * total) continue;
    const normal = normalize(sum);
    const group = groups.find((other) => Math.abs(dot(other.normal, normal)) > 1 - 1e-8);
    if (group) group.area += area;
    else groups.push({ normal, area });
  }
  return groups.sort((a, b) => b.area - a.area).map(({ normal }) => normal);
}

/** The direction, square to `across`, in which the surface's second moment is largest; by power iteration. */
function longestExtent(surface: Surface, across: Vec3 = [0, 0, 0]): Vec3 {
  const { positions, triangles } = surface;
  const anchor = pointAt(positions, 0);
  const moments: Axes = [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ];
  let first: Vec3 = [0, 0, 0];
  let total = 0;
  for (let t = 0; t < triangles.length / 3; t++) {
    const area = areaOf(cornersOf(surface, t));
    const corners = cornersOf(surface, t).map((corner) => subtract(corner, anchor));
    const sum = corners.reduce(add);
    for (const p of [...corners, sum])
      moments.forEach((row, i) => (moments[i] = add(row, scale(p, (p[i] * area) / 12))));
    first = add(first, scale(sum, area / 3));
    total += area;
  }
  const flatten = (v: Vec3): Vec3 => subtract(v, scale(across, dot(v, across)));
  const spread = (v: Vec3): Vec3 =>
    flatten(subtract(moments.map((row) => dot(row, v)) as Vec3, scale(first, dot(first, v) / total)));
  let direction = normalize(
    WORLD.map(flatten).reduce((a, b) => (length(spread(b)) > 1.001 * length(spread(a)) ? b : a)),
  );
  for (let step = 0; step < 200; step++) direction = normalize(spread(direction));
  return direction;
}

/** The axis of a lattice that was placed along that direction. */
export const axisAlong = ({ axes }: Lattice, direction: Vec3): number =>
  axes.findIndex((one) => Math.abs(dot(one, normalize(direction))) > 0.9);

export function toLattice({ origin, axes, size }: Lattice, points: ArrayLike<number>): Float64Array {
  const out = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i] - origin[0],
      y = points[i + 1] - origin[1],
      z = points[i + 2] - origin[2];
    for (let k = 0; k < 3; k++) out[i + k] = (x * axes[k][0] + y * axes[k][1] + z * axes[k][2]) / size;
  }
  return out;
}

export function toWorld({ origin, axes, size }: Lattice, points: ArrayLike<number>): Float64Array {
  const out = new Float64Array(points.length);
  const frame = new Float64Array([...axes.flat(), ...origin]);
  for (let i = 0; i < points.length; i += 3) {
    for (let k = 0; k < 3; k++)
      out[i + k] =
        frame[9 + k] +
        size * (points[i] * frame[k] + points[i + 1] * frame[3 + k] + points[i + 2] * frame[6 + k]);
  }
  return out;
}
