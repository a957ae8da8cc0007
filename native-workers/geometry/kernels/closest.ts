/** The nearest point on a tree's triangles. */
import { at, double, Doubles, int, setDouble } from '../../runtime/kernels/memory';
import { CLOSEST_VECTORS, Point, pointAt, vector } from './point';
import { Tree } from './tree';

/** The triangle found by the last `closest`, or -1. */
export let nearestTriangle = -1;
/** The squared distance to it. */
let best = 0.0;

/** The point found by the last `closest`. */
export function nearestPoint(): Point {
  return vector(CLOSEST_VECTORS);
}

/** Distance to the nearest triangle. If none is nearer than `limit`, returns that. */
export function closest(tree: Tree, point: Point, limit: f64): f64 {
  nearestTriangle = -1;
  return closestAgain(tree, point, limit);
}

/** The same for a point beside that of the last call. Its triangle is tried first, which prunes most of the tree. */
export function closestAgain(tree: Tree, point: Point, limit: f64): f64 {
  const last = nearestTriangle;
  best = limit * limit;
  nearestTriangle = -1;
  if (last >= 0) tryTriangle(tree, last, point);
  if (tree.size && boxDistance(tree, 0, point) < best) visit(tree, 0, point);
  return nearestTriangle < 0 ? limit : sqrt(best);
}

/** For `TreeQuery`; see geometry/tree-memory.ts. The point of the query becomes the nearest one. */
export function queryClosest(tree: Tree, query: Doubles): f64 {
  const distance = closest(tree, pointAt(query, 0), double(query, 6));
  pointAt(query, 0).copy(nearestPoint());
  setDouble(query, 7, nearestTriangle);
  return distance;
}

/** Writes a triangle's outward unit normal, or zero if it has no area. */
export function triangleNormal(tree: Tree, triangle: i32, out: Point): void {
  const a = pointAt(tree.corners, 3 * triangle);
  const e = out.span(a, pointAt(tree.corners, 3 * triangle + 1)),
    f = vector(CLOSEST_VECTORS + 1).span(a, pointAt(tree.corners, 3 * triangle + 2));
  out.cross(e, f).normalize();
}

function visit(tree: Tree, node: i32, point: Point): void {
  const first = int(tree.links, 2 * node),
    count = int(tree.links, 2 * node + 1);
  for (let entry = first; entry < first + count; entry++) tryTriangle(tree, int(tree.entries, entry), point);
  if (count) return;
  const a = boxDistance(tree, first, point),
    b = boxDistance(tree, first + 1, point);
  const nearer = i32(a >= b);
  if ((nearer ? b : a) < best) visit(tree, first + nearer, point);
  if ((nearer ? a : b) < best) visit(tree, first + 1 - nearer, point);
}

/** Squared. */
function boxDistance(tree: Tree, node: i32, point: Point): f64 {
  const box = at(tree.boxes, node, 48),
    p = changetype<usize>(point);
  const xy = gap(v128.load(box), v128.load(box, 24), v128.load(p)),
    z = gap(v128.load64_zero(box, 16), v128.load64_zero(box, 40), v128.load64_zero(p, 16));
  return f64x2.extract_lane(xy, 0) + f64x2.extract_lane(xy, 1) + f64x2.extract_lane(z, 0);
}

function gap(low: v128, high: v128, x: v128): v128 {
  const outside = f64x2.pmax(f64x2.pmax(f64x2.sub(low, x), f64x2.sub(x, high)), f64x2.splat(0));
  return f64x2.mul(outside, outside);
}

/** The nearest point a + u·e + v·f is the foot on the plane, or else the best of the three edges' own. */
function tryTriangle(tree: Tree, triangle: i32, point: Point): void {
  const a = pointAt(tree.corners, 3 * triangle);
  const e = vector(CLOSEST_VECTORS + 1).span(a, pointAt(tree.corners, 3 * triangle + 1)),
    f = vector(CLOSEST_VECTORS + 2).span(a, pointAt(tree.corners, 3 * triangle + 2));
  const ee = e.dot(e),
    ef = e.dot(f),
    ff = f.dot(f),
    pe = point.along(a, e),
    pf = point.along(a, f);
  const area = ee * ff - ef * ef;
  let u = (ff * pe - ef * pf) / area,
    v = (ee * pf - ef * pe) / area;
  if (!(area > 1e-14 * ee * ff && u >= 0 && v >= 0 && u + v <= 1)) {
    const gg = ee - 2 * ef + ff,
      pg = pf - pe - ef + ee;
    const s = shareOf(pe, ee),
      t = shareOf(pf, ff),
      w = shareOf(pg, gg);
    // Squared distances, less that of the first corner.
    const onE = s * (s * ee - 2 * pe),
      onF = t * (t * ff - 2 * pf),
      onG = ee - 2 * pe + w * (w * gg - 2 * pg);
    u = onE <= onF && onE <= onG ? s : onF <= onG ? 0 : 1 - w;
    v = onE <= onF && onE <= onG ? 0 : onF <= onG ? t : w;
  }
  const candidate = e.step(e.step(a, u, e), v, f);
  const squared = candidate.squaredDistance(point);
  if (!(squared < best)) return;
  best = squared;
  nearestTriangle = triangle;
  nearestPoint().copy(candidate);
}

function shareOf(part: f64, whole: f64): f64 {
  return part > 0 ? (part < whole ? part / whole : 1) : 0;
}
