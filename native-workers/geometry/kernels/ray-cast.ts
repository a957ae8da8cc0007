/** Where a segment leaves a CAD solid, as `TreeQuery.cast` with a sense of 1. */
import { at, double, int } from '../../runtime/kernels/memory';
import { pointAt, RAY_VECTORS, vector } from './point';
import { Tree } from './tree';

/** Triangles overlap by this, so that a segment cannot slip through a shared edge. */
const HAIR = 1e-9;

/** The vectors of the segment START + t · WAY. RECIPROCALS are those of WAY. */
const START = RAY_VECTORS,
  WAY = RAY_VECTORS + 1,
  RECIPROCALS = RAY_VECTORS + 2;
/** How far boxes are widened, and the least t so far. */
let slack = 0.0,
  best = 0.0;

/** The first t from 0 to 1 on the way from a sample by (di, dj, dk) samples, or Infinity. */
export function firstExit(tree: Tree, i: i32, j: i32, k: i32, di: i32, dj: i32, dk: i32): f64 {
  vector(START).set(0.5 * i, 0.5 * j, 0.5 * k);
  const way = vector(WAY).set(0.5 * di, 0.5 * dj, 0.5 * dk);
  vector(RECIPROCALS).set(1 / (di ? way.x : 1e-300), 1 / (dj ? way.y : 1e-300), 1 / (dk ? way.z : 1e-300));
  slack = HAIR * (abs(way.x) + abs(way.y) + abs(way.z));
  best = 1 + HAIR;
  if (meetsBox(tree.boxes)) visit(tree, 0);
  return best < 1 + HAIR ? min(max(best, 0), 1) : Infinity;
}

function visit(tree: Tree, node: i32): void {
  const first = int(tree.links, 2 * node),
    count = int(tree.links, 2 * node + 1);
  for (let child = first + 1; !count && child >= first; child--)
    if (meetsBox(at(tree.boxes, child, 48))) visit(tree, child);
  for (let entry = first; entry < first + count; entry++)
    intersect(at(tree.corners, int(tree.entries, entry), 72));
}

function meetsBox(box: usize): bool {
  const start = vector(START),
    reciprocals = vector(RECIPROCALS);
  const a = slab(box, 0, start.x, reciprocals.x),
    b = slab(box, 1, start.y, reciprocals.y),
    c = slab(box, 2, start.z, reciprocals.z);
  const enter = f64x2.pmax(
      f64x2.pmax(f64x2.pmin(a, swap(a)), f64x2.pmin(b, swap(b))),
      f64x2.pmax(f64x2.pmin(c, swap(c)), f64x2.splat(0)),
    ),
    leave = f64x2.pmin(
      f64x2.pmin(f64x2.pmax(a, swap(a)), f64x2.pmax(b, swap(b))),
      f64x2.pmin(f64x2.pmax(c, swap(c)), f64x2.splat(best)),
    );
  return f64x2.extract_lane(enter, 0) <= f64x2.extract_lane(leave, 0);
}

/** The t at a box's two sides along an axis. */
function slab(box: usize, axis: i32, start: f64, reciprocal: f64): v128 {
  const sides = f64x2(double(box, axis) - slack, double(box, axis + 3) + slack);
  return f64x2.mul(f64x2.sub(sides, f64x2.splat(start)), f64x2.splat(reciprocal));
}

function swap(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** Möller and Trumbore's test, with e and f the edges from the first corner. */
function intersect(corners: usize): void {
  const a = pointAt(corners, 0);
  const e = vector(RAY_VECTORS + 3).span(a, pointAt(corners, 1)),
    f = vector(RAY_VECTORS + 4).span(a, pointAt(corners, 2)),
    p = vector(RAY_VECTORS + 5).cross(vector(WAY), f);
  const determinant = e.dot(p);
  if (determinant >= 0) return;
  const s = vector(RAY_VECTORS + 6).span(a, vector(START));
  const u = s.dot(p) / determinant;
  if (u < -HAIR || u > 1 + HAIR) return;
  const q = s.cross(s, e);
  const v = vector(WAY).dot(q) / determinant,
    t = f.dot(q) / determinant;
  if (v >= -HAIR && u + v <= 1 + HAIR && t >= -HAIR && t < best) best = t;
}
