/** Where a segment first meets a tree's triangles. */
import { at, double, Doubles, int, setDouble } from '../../runtime/kernels/memory';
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

/** The triangle at that t, or -1; and which triangles count. */
let hit = -1,
  side = 0.0;

/**
 * The first t from 0 to 1 at which (x, y, z) + t · (dx, dy, dz) meets a triangle, or Infinity. A `sense` of 1 counts
 * only where it leaves the solid, and -1 where it enters.
 */
export function castRay(tree: Tree, x: f64, y: f64, z: f64, dx: f64, dy: f64, dz: f64, sense: f64): f64 {
  vector(START).set(x, y, z);
  vector(WAY).set(dx, dy, dz);
  vector(RECIPROCALS).set(1 / (dx || 1e-300), 1 / (dy || 1e-300), 1 / (dz || 1e-300));
  slack = HAIR * (abs(dx) + abs(dy) + abs(dz));
  best = 1 + HAIR;
  hit = -1;
  side = sense;
  if (tree.size && meetsBox(tree.boxes)) visit(tree, 0);
  return hit < 0 ? Infinity : min(max(best, 0), 1);
}

/** For `TreeQuery`; see geometry/tree-memory.ts. */
export function queryCast(tree: Tree, query: Doubles): f64 {
  const start = pointAt(query, 0),
    way = pointAt(query, 1);
  const t = castRay(tree, start.x, start.y, start.z, way.x, way.y, way.z, double(query, 6));
  setDouble(query, 7, hit);
  return t;
}

function visit(tree: Tree, node: i32): void {
  const first = int(tree.links, 2 * node),
    count = int(tree.links, 2 * node + 1);
  for (let child = first + 1; !count && child >= first; child--)
    if (meetsBox(at(tree.boxes, child, 48))) visit(tree, child);
  for (let entry = first; entry < first + count; entry++) intersect(tree, int(tree.entries, entry));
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
function intersect(tree: Tree, triangle: i32): void {
  const corners = at(tree.corners, triangle, 72);
  const a = pointAt(corners, 0);
  const e = vector(RAY_VECTORS + 3).span(a, pointAt(corners, 1)),
    f = vector(RAY_VECTORS + 4).span(a, pointAt(corners, 2)),
    p = vector(RAY_VECTORS + 5).cross(vector(WAY), f);
  const determinant = e.dot(p);
  if (determinant == 0 || determinant * side > 0) return;
  const s = vector(RAY_VECTORS + 6).span(a, vector(START));
  const u = s.dot(p) / determinant;
  if (u < -HAIR || u > 1 + HAIR) return;
  const q = s.cross(s, e);
  const v = vector(WAY).dot(q) / determinant,
    t = f.dot(q) / determinant;
  if (!(v >= -HAIR && u + v <= 1 + HAIR && t >= -HAIR && t < best)) return;
  best = t;
  hit = triangle;
}
