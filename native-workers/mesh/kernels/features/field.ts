/** The part's surfaces as the feature pass and curving ask for them: distances, normals and projections. */
import { closest, nearestPoint, nearestTriangle, triangleNormal } from '../../../geometry/kernels/closest';
import { Point, vector } from '../../../geometry/kernels/point';
import { Tree } from '../../../geometry/kernels/tree';
import { QUANTA } from '../../../levelset/kernels/constants';
import { COINCIDENT, ON_DOMAIN, ON_FREE } from '../constants';
import { LevelSet, sampleAt, scene, solid } from '../scene';
import { splineAt } from '../spline';
import { FIELD_VECTORS } from '../workspace';
import { readSpace } from './step-cache';

let levelSet = changetype<LevelSet>(0);
let isSpline = false;
/** Whether the last `freeDistance` was nearest to a body, and not to the level set. */
export let onBody = false;

/** A lattice mesh needs only trilinear values. Finer elements would find their kinks, so those ask for a `spline`. */
export function useField(design: LevelSet, spline: bool = false): void {
  levelSet = design;
  isSpline = spline;
}

/** Outward unit normal found by the last projection. */
export function normal(): Point {
  return vector(FIELD_VECTORS);
}

/** That of the domain, on a seam. */
function wallNormal(): Point {
  return vector(FIELD_VECTORS + 1);
}

/** Signed distance to the free surface. Leaves its normal in `normal`. */
export function freeDistance(point: Point): f64 {
  const other = vector(FIELD_VECTORS + 2);
  readSpace(point, 0.5);
  let value = isSpline ? splineAt(levelSet, point, normal()) : interpolate(levelSet, point, normal());
  value /= max(normal().normalize(), 0.5);
  onBody = false;
  for (let body = 1; body <= scene.bodyCount; body++) {
    const rough = interpolate(solid(body), point, other);
    if (rough > value + 0.3) continue;
    other.set(0, 0, 0);
    const exact = abs(rough) < 1.5 ? signedDistance(solid(body).tree, point, rough, other) : rough;
    if (exact >= value) continue;
    value = exact;
    onBody = true;
    normal().copy(other);
  }
  return value;
}

/** Signed distance to the domain's surface, which is exact near it. */
export function domainDistance(point: Point): f64 {
  const rough = interpolate(solid(0), point, wallNormal());
  return abs(rough) < 0.5 ? signedDistance(solid(0).tree, point, rough, wallNormal()) : rough;
}

/** Whether a point of a crease is on the part's surface, and not cut away or buried. */
export function shows(point: Point, onDomain: bool): bool {
  const free = freeDistance(point);
  return onDomain ? free < COINCIDENT : free > -COINCIDENT;
}

/** Moves a point to the surface that `flags` names, or to the seam of both. False if that is not near. */
export function project(point: Point, flags: i32): bool {
  const n = normal(),
    w = wallNormal();
  if (!(flags & ON_FREE)) return toDomain(point, n);
  if (!(flags & ON_DOMAIN)) w.set(0, 0, 0);
  for (let left = isSpline ? 12 : 5; left > 0; left--) {
    if (flags & ON_DOMAIN && !toDomain(point, w)) return false;
    const value = freeDistance(point);
    // On a seam the point slides along the wall, which needs a clear angle between the two.
    const along = n.dot(w);
    const room = n.dot(n) - along * along;
    if (room < 0.06 || value * value > room * 1.5) return false;
    if (abs(value) < (isSpline ? 1e-4 : 0.004)) return true;
    point.x -= (value * (n.x - along * w.x)) / room;
    point.y -= (value * (n.y - along * w.y)) / room;
    point.z -= (value * (n.z - along * w.z)) / room;
  }
  return false;
}

/** Direction of the seam that the last projection found. */
export function seamTangent(out: Point): void {
  out.cross(normal(), wallNormal()).normalize();
}

function toDomain(point: Point, outward: Point): bool {
  closest(solid(0).tree, point, 1.2);
  if (nearestTriangle < 0) return false;
  point.copy(nearestPoint());
  triangleNormal(solid(0).tree, nearestTriangle, outward);
  return true;
}

/** Exact distance to a solid, with its direction. Near the surface the triangle gives the sign, else `rough`. */
function signedDistance(tree: Tree, point: Point, rough: f64, outward: Point): f64 {
  const distance = closest(tree, point, 3);
  if (nearestTriangle < 0) return rough;
  triangleNormal(tree, nearestTriangle, outward);
  const height = point.along(nearestPoint(), outward);
  const value = (abs(height) >= 0.3 * distance ? height : rough) < 0 ? -distance : distance;
  if (distance > 1e-3) outward.span(nearestPoint(), point).divide(value);
  return value;
}

/** Trilinear value in cells, and its gradient. */
function interpolate(distances: LevelSet, point: Point, gradient: Point): f64 {
  const i = i32(floor(2 * point.x)),
    j = i32(floor(2 * point.y)),
    k = i32(floor(2 * point.z));
  const u = 2 * point.x - i,
    v = 2 * point.y - j,
    w = 2 * point.z - k;
  // The lanes are the layers k and k + 1.
  const a = layers(distances, i, j, k),
    da = f64x2.sub(layers(distances, i + 1, j, k), a),
    b = layers(distances, i, j + 1, k),
    db = f64x2.sub(layers(distances, i + 1, j + 1, k), b);
  const rises = f64x2.sub(f64x2.sub(plus(b, u, db), a), f64x2.mul(f64x2.splat(u), da));
  const values = plus(plus(a, u, da), v, rises),
    slopes = plus(da, v, f64x2.sub(db, da));
  gradient
    .set(
      (1 - w) * f64x2.extract_lane(slopes, 0) + w * f64x2.extract_lane(slopes, 1),
      blend(rises, w),
      f64x2.extract_lane(values, 1) - f64x2.extract_lane(values, 0),
    )
    .divide(QUANTA / 2);
  return blend(values, w) / QUANTA;
}

function layers(distances: LevelSet, i: i32, j: i32, k: i32): v128 {
  return f64x2(sampleAt(distances, i, j, k), sampleAt(distances, i, j, k + 1));
}

function plus(a: v128, factor: f64, b: v128): v128 {
  return f64x2.add(a, f64x2.mul(f64x2.splat(factor), b));
}

function blend(pair: v128, share: f64): f64 {
  return f64x2.extract_lane(pair, 0) + share * (f64x2.extract_lane(pair, 1) - f64x2.extract_lane(pair, 0));
}
