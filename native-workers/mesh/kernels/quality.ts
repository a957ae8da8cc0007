import { Point, pointAt, vector } from '../../geometry/kernels/point';
import { at, Doubles, int, Ints } from '../../runtime/kernels/memory';
import { ACUTE, OBTUSE } from './constants';
import { QUALITY_VECTORS } from './workspace';

/** `angleQuality` of one of a mesh's elements. */
export function elementQuality(positions: Doubles, elements: Ints, element: i32): f64 {
  const e = at(elements, element, 16);
  return angleQuality(
    pointAt(positions, int(e, 0)),
    pointAt(positions, int(e, 1)),
    pointAt(positions, int(e, 2)),
    pointAt(positions, int(e, 3)),
  );
}

/**
 * How far an element's worst dihedral angle is from the bounds: 1 at a bound, about 4 at twice the distance from
 * flat, 0 when flat and negative when inverted.
 */
export function angleQuality(p: Point, q: Point, r: Point, s: Point): f64 {
  const e = vector(QUALITY_VECTORS).span(p, q),
    f = vector(QUALITY_VECTORS + 1).span(p, r),
    g = vector(QUALITY_VECTORS + 2).span(p, s);
  // Inward normals of the faces opposite q, r, s and p.
  const b = vector(QUALITY_VECTORS + 3).cross(f, g);
  const volume = e.dot(b);
  if (volume <= 1e-9) return volume;
  const c = g.cross(g, e),
    d = f.cross(e, f),
    a = e.set(-b.x - c.x - d.x, -b.y - c.y - d.y, -b.z - c.z - d.z);
  const ra = 1 / sqrt(a.dot(a)),
    rb = 1 / sqrt(b.dot(b)),
    rc = 1 / sqrt(c.dot(c)),
    rd = 1 / sqrt(d.dot(d));
  const one = f64x2(a.dot(b) * ra * rb, a.dot(c) * ra * rc),
    two = f64x2(a.dot(d) * ra * rd, b.dot(c) * rb * rc),
    three = f64x2(b.dot(d) * rb * rd, c.dot(d) * rc * rd);
  const least = f64x2.pmin(
    f64x2.mul(f64x2.splat(ACUTE), f64x2.add(f64x2.splat(1), f64x2.pmin(one, f64x2.pmin(two, three)))),
    f64x2.mul(f64x2.splat(OBTUSE), f64x2.sub(f64x2.splat(1), f64x2.pmax(one, f64x2.pmax(two, three)))),
  );
  return min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
}
