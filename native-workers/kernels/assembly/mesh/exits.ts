/** Where a segment leaves a CAD solid, as `TreeQuery.cast` with a sense of 1. */
import { at, double, int } from '../memory';
import { Tree } from './scene';

/** Triangles overlap by this, so that a segment cannot slip through a shared edge. */
const HAIR = 1e-9;

/** The segment p + t·d, with the reciprocals of d, and the least t so far. */
let x = 0.0,
  y = 0.0,
  z = 0.0,
  dx = 0.0,
  dy = 0.0,
  dz = 0.0,
  ix = 0.0,
  iy = 0.0,
  iz = 0.0,
  slack = 0.0,
  best = 0.0;

/** The first t from 0 to 1 on the way from a sample by (di, dj, dk) samples, or Infinity. */
export function firstExit(tree: Tree, i: i32, j: i32, k: i32, di: i32, dj: i32, dk: i32): f64 {
  x = 0.5 * i;
  y = 0.5 * j;
  z = 0.5 * k;
  dx = 0.5 * di;
  dy = 0.5 * dj;
  dz = 0.5 * dk;
  ix = 1 / (di ? dx : 1e-300);
  iy = 1 / (dj ? dy : 1e-300);
  iz = 1 / (dk ? dz : 1e-300);
  slack = HAIR * (abs(dx) + abs(dy) + abs(dz));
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
    leaveBy(at(tree.corners, int(tree.entries, entry), 72));
}

function meetsBox(box: usize): bool {
  const margin = f64x2(-slack, slack);
  const a = f64x2.mul(f64x2.sub(f64x2.add(sides(box, 0), margin), f64x2.splat(x)), f64x2.splat(ix)),
    b = f64x2.mul(f64x2.sub(f64x2.add(sides(box, 1), margin), f64x2.splat(y)), f64x2.splat(iy)),
    c = f64x2.mul(f64x2.sub(f64x2.add(sides(box, 2), margin), f64x2.splat(z)), f64x2.splat(iz));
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

function sides(box: usize, axis: i32): v128 {
  return f64x2(double(box, axis), double(box, axis + 3));
}

function swap(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** Möller and Trumbore's test, with e and f the edges from the first corner. */
function leaveBy(c: usize): void {
  const ex = double(c, 3) - double(c, 0),
    ey = double(c, 4) - double(c, 1),
    ez = double(c, 5) - double(c, 2);
  const fx = double(c, 6) - double(c, 0),
    fy = double(c, 7) - double(c, 1),
    fz = double(c, 8) - double(c, 2);
  const px = dy * fz - dz * fy,
    py = dz * fx - dx * fz,
    pz = dx * fy - dy * fx;
  const determinant = ex * px + ey * py + ez * pz;
  if (determinant >= 0) return;
  const sx = x - double(c, 0),
    sy = y - double(c, 1),
    sz = z - double(c, 2);
  const u = (sx * px + sy * py + sz * pz) / determinant;
  if (u < -HAIR || u > 1 + HAIR) return;
  const qx = sy * ez - sz * ey,
    qy = sz * ex - sx * ez,
    qz = sx * ey - sy * ex;
  const v = (dx * qx + dy * qy + dz * qz) / determinant,
    t = (fx * qx + fy * qy + fz * qz) / determinant;
  if (v >= -HAIR && u + v <= 1 + HAIR && t >= -HAIR && t < best) best = t;
}
