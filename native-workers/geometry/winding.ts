import { orient2d, orient3d } from 'robust-predicates';
import { add, cross, dot, length, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { areaOf, areaVector, centroidOf, type Corners } from './measure.ts';
import { cornersIn, TreeQuery, type TriangleTree } from './triangle-tree.ts';

/** Which side of the edge a → b a point is on, seen from +z. A tie is broken as if it moved by (ε, ε²). */
function sideOf(c: Float64Array, a: number, b: number, x: number, y: number): number {
  return Math.sign(-orient2d(c[a], c[a + 1], c[b], c[b + 1], x, y) || c[a + 1] - c[b + 1] || c[b] - c[a]);
}

/**
 * How often a closed surface wraps a point: 1 inside a solid, 0 outside. Counts the signed crossings of a ray
 * along +z with exact predicates, so a ray through an edge or a vertex counts once. The tree must hold each
 * triangle once.
 */
export function windingNumber(query: TreeQuery, [x, y, z]: Vec3): number {
  const c = query.tree.corners;
  let winding = 0;
  query.overlapping([x, y, z], [x, y, Infinity], (t) => {
    const o = 9 * t;
    const side = sideOf(c, o, o + 3, x, y);
    if (side !== sideOf(c, o + 3, o + 6, x, y) || side !== sideOf(c, o + 6, o, x, y)) return;
    const behind = orient3d(
      c[o],
      c[o + 1],
      c[o + 2],
      c[o + 3],
      c[o + 4],
      c[o + 5],
      c[o + 6],
      c[o + 7],
      c[o + 8],
      x,
      y,
      z,
    );
    if (behind * side > 0) winding += side;
  });
  return winding;
}

/** The triangles under one node of a tree, as seen from afar. */
interface Dipole {
  centre: Vec3;
  /** Sum of normal times area. */
  moment: Vec3;
  area: number;
  radius: number;
}

/**
 * The generalized winding number: the solid angle of the triangles over 4π, which stays near 1 inside a surface
 * with gaps. Distant nodes of the tree count as dipoles (Barill et al. 2018).
 */
export function windingField(tree: TriangleTree): (point: Vec3) => number {
  const { boxes, links, entries } = tree;
  const triangles = Array.from(entries, (t) => cornersIn(tree, t));
  const dipoles = new Array<Dipole>(links.length / 2);
  // Children come after their parent.
  for (let node = dipoles.length - 1; node >= 0; node--) {
    const [first, count] = links.subarray(2 * node);
    const parts =
      count === 0
        ? [dipoles[first], dipoles[first + 1]]
        : Array.from({ length: count }, (_, i) => {
            const triangle = triangles[first + i];
            return {
              centre: centroidOf(triangle),
              moment: scale(areaVector(triangle), 0.5),
              area: areaOf(triangle) + 1e-300,
            };
          });
    const area = parts.reduce((sum, part) => sum + part.area, 0);
    const centre = parts.map((part) => scale(part.centre, part.area / area)).reduce(add);
    const reach = centre.map((value, k) =>
      Math.max(value - boxes[6 * node + k], boxes[6 * node + 3 + k] - value),
    );
    dipoles[node] = {
      centre,
      area,
      moment: parts.map((part) => part.moment).reduce(add),
      radius: Math.hypot(...reach),
    };
  }
  function solidAngle(node: number, point: Vec3): number {
    const { centre, moment, radius } = dipoles[node];
    const x = centre[0] - point[0];
    const y = centre[1] - point[1];
    const z = centre[2] - point[2];
    const range = Math.sqrt(x * x + y * y + z * z);
    if (range > 2 * radius) return (x * moment[0] + y * moment[1] + z * moment[2]) / (range * range * range);
    const first = links[2 * node];
    const count = links[2 * node + 1];
    if (count === 0) return solidAngle(first, point) + solidAngle(first + 1, point);
    let angle = 0;
    for (let entry = first; entry < first + count; entry++) angle += triangleAngle(triangles[entry], point);
    return angle;
  }
  return (point) => solidAngle(0, point) / (4 * Math.PI);
}

/** Van Oosterom and Strackee's formula. */
function triangleAngle(corners: Corners, point: Vec3): number {
  const a = subtract(corners[0], point);
  const b = subtract(corners[1], point);
  const c = subtract(corners[2], point);
  const below =
    length(a) * length(b) * length(c) + dot(a, b) * length(c) + dot(b, c) * length(a) + dot(c, a) * length(b);
  return 2 * Math.atan2(dot(a, cross(b, c)), below);
}
