/**
 * Curved ten-node tetrahedra. `derivatives` holds, for each of four Gauss points, the three derivatives of the
 * ten shape functions in the reference element.
 */
import { pointAt } from '../../geometry/kernels/point';
import { roundBlocks } from '../../linalg/kernels/smoother';
import { at, double, Doubles, int, Ints, ownScratch, setDouble, Singles } from '../../runtime/kernels/memory';
import { addOuter, closeRow, openRow, storeStress } from './elasticity';

const POINT_BYTES: usize = 240;

/** The items are elements. Ten doubles for each Gauss point: the inverse of the Jacobian, by rows, and the point's volume. */
export function invertJacobians(
  from: i32,
  to: i32,
  positions: Doubles,
  elements: Ints,
  derivatives: Doubles,
  out: Doubles,
): void {
  for (let i = 4 * from; i < 4 * to; i++)
    invertJacobian(positions, at(elements, i >> 2, 40), at(derivatives, i & 3, POINT_BYTES), at(out, i, 80));
}

function invertJacobian(positions: usize, element: usize, derivatives: usize, out: usize): void {
  const first = at(positions, int(element, 0), 24);
  let ex = 0.0,
    ey = 0.0,
    ez = 0.0,
    fx = 0.0,
    fy = 0.0,
    fz = 0.0,
    gx = 0.0,
    gy = 0.0,
    gz = 0.0;
  for (let n = 1; n < 10; n++) {
    const p = at(positions, int(element, n), 24);
    const x = double(p, 0) - double(first, 0),
      y = double(p, 1) - double(first, 1),
      z = double(p, 2) - double(first, 2);
    const r = double(derivatives, 3 * n),
      s = double(derivatives, 3 * n + 1),
      t = double(derivatives, 3 * n + 2);
    ex += r * x;
    ey += r * y;
    ez += r * z;
    fx += s * x;
    fy += s * y;
    fz += s * z;
    gx += t * x;
    gy += t * y;
    gz += t * z;
  }
  const bx = fy * gz - fz * gy,
    by = fz * gx - fx * gz,
    bz = fx * gy - fy * gx;
  const cx = gy * ez - gz * ey,
    cy = gz * ex - gx * ez,
    cz = gx * ey - gy * ex;
  const dx = ey * fz - ez * fy,
    dy = ez * fx - ex * fz,
    dz = ex * fy - ey * fx;
  const determinant = ex * bx + ey * by + ez * bz;
  const inverse = 1 / determinant;
  pointAt(out, 0).set(inverse * bx, inverse * by, inverse * bz);
  pointAt(out, 1).set(inverse * cx, inverse * cy, inverse * cz);
  pointAt(out, 2).set(inverse * dx, inverse * dy, inverse * dz);
  setDouble(out, 9, determinant / 24);
}

/** Of a shape function's gradient, the two components from that address in an inverse Jacobian on. */
function gradientPair(inverse: usize, derivatives: usize): v128 {
  return f64x2.add(
    f64x2.add(
      f64x2.mul(v128.load64_splat(derivatives), v128.load(inverse)),
      f64x2.mul(v128.load64_splat(derivatives, 8), v128.load(inverse, 24)),
    ),
    f64x2.mul(v128.load64_splat(derivatives, 16), v128.load(inverse, 48)),
  );
}

function gradientZ(inverse: usize, derivatives: usize): f64 {
  return f64x2.extract_lane(gradientPair(inverse + 16, derivatives), 0);
}

/**
 * As `assembleLinear`, from `invertJacobians`, but only to single precision. `work` has room for a row of `longest` blocks
 * of doubles for each thread.
 */
export function assembleQuadratic(
  from: i32,
  to: i32,
  inverses: Doubles,
  elements: Ints,
  starStarts: Ints,
  stars: Ints,
  starts: Ints,
  columns: Ints,
  out: Singles,
  lambda: f64,
  mu: f64,
  scratch: Ints,
  nodes: i32,
  derivatives: Doubles,
  work: Doubles,
  longest: i32,
): void {
  const places = ownScratch(scratch, 4 * nodes);
  for (let row = from; row < to; row++) {
    const values = at(ownScratch(work, 72 * longest), -int(starts, row), 72);
    openRow(row, starts, columns, values, places);
    for (let s = int(starStarts, row), end = int(starStarts, row + 1); s < end; s++) {
      const element = at(elements, int(stars, s), 40);
      let own = 0;
      while (int(element, own) != row) own++;
      for (let point = 0; point < 4; point++) {
        const inverse = at(inverses, 4 * int(stars, s) + point, 80),
          shapes = at(derivatives, point, POINT_BYTES);
        const axy = f64x2.mul(gradientPair(inverse, at(shapes, own, 24)), v128.load64_splat(inverse, 72));
        const az = gradientZ(inverse, at(shapes, own, 24)) * double(inverse, 9);
        for (let n = 0; n < 10; n++) {
          const block = at(values, int(places, int(element, n)), 72);
          const xy = gradientPair(inverse, at(shapes, n, 24)),
            z = gradientZ(inverse, at(shapes, n, 24));
          addOuter(block, axy, az, f64x2.extract_lane(xy, 0), f64x2.extract_lane(xy, 1), z);
        }
      }
    }
    closeRow(row, starts, values, lambda, mu);
    roundBlocks(int(starts, row), int(starts, row + 1), values, out);
  }
}

/** Six stresses, as singles, at each of the four Gauss points of each element. `work` has 512 bytes for each thread. */
export function quadraticStresses(
  from: i32,
  to: i32,
  positions: Doubles,
  elements: Ints,
  displacement: Doubles,
  lambda: f64,
  mu: f64,
  derivatives: Doubles,
  work: Doubles,
  out: Singles,
): void {
  // Lane 0 has a coordinate and lane 1 its displacement, both from the first node, so one sum gives both derivatives.
  const pairs = ownScratch(work, 512);
  for (let e = from; e < to; e++) {
    const element = at(elements, e, 40);
    for (let k = 0; k < 3; k++) {
      const first = pairOf(positions, displacement, 3 * int(element, 0) + k);
      for (let n = 1; n < 10; n++) {
        const own = pairOf(positions, displacement, 3 * int(element, n) + k);
        v128.store(at(pairs, 3 * n + k, 16), f64x2.sub(own, first));
      }
    }
    for (let point = 0; point < 4; point++)
      stressAt(pairs, at(derivatives, point, POINT_BYTES), lambda, mu, at(out, 4 * e + point, 24));
  }
}

function pairOf(positions: usize, displacement: usize, i: i32): v128 {
  return f64x2(double(positions, i), double(displacement, i));
}

function stressAt(pairs: usize, derivatives: usize, lambda: f64, mu: f64, out: usize): void {
  let rx = f64x2.splat(0),
    ry = rx,
    rz = rx,
    sx = rx,
    sy = rx,
    sz = rx,
    tx = rx,
    ty = rx,
    tz = rx;
  for (let n = 1; n < 10; n++) {
    const pair = at(pairs, n, 48),
      own = at(derivatives, n, 24);
    const x = v128.load(pair),
      y = v128.load(pair, 16),
      z = v128.load(pair, 32);
    const r = v128.load64_splat(own),
      s = v128.load64_splat(own, 8),
      t = v128.load64_splat(own, 16);
    rx = f64x2.add(rx, f64x2.mul(r, x));
    ry = f64x2.add(ry, f64x2.mul(r, y));
    rz = f64x2.add(rz, f64x2.mul(r, z));
    sx = f64x2.add(sx, f64x2.mul(s, x));
    sy = f64x2.add(sy, f64x2.mul(s, y));
    sz = f64x2.add(sz, f64x2.mul(s, z));
    tx = f64x2.add(tx, f64x2.mul(t, x));
    ty = f64x2.add(ty, f64x2.mul(t, y));
    tz = f64x2.add(tz, f64x2.mul(t, z));
  }
  const ex = place(rx),
    ey = place(ry),
    ez = place(rz),
    fx = place(sx),
    fy = place(sy),
    fz = place(sz),
    gx = place(tx),
    gy = place(ty),
    gz = place(tz);
  const bx = fy * gz - fz * gy,
    by = fz * gx - fx * gz,
    bz = fx * gy - fy * gx;
  const cx = gy * ez - gz * ey,
    cy = gz * ex - gx * ez,
    cz = gx * ey - gy * ex;
  const dx = ey * fz - ez * fy,
    dy = ez * fx - ex * fz,
    dz = ex * fy - ey * fx;
  const inverse = 1 / (ex * bx + ey * by + ez * bz);
  storeStress(
    out,
    slope(rx, sx, tx, bx, cx, dx),
    slope(ry, sy, ty, by, cy, dy),
    slope(rz, sz, tz, bz, cz, dz),
    slope(rx, sx, tx, by, cy, dy) + slope(ry, sy, ty, bx, cx, dx),
    slope(ry, sy, ty, bz, cz, dz) + slope(rz, sz, tz, by, cy, dy),
    slope(rz, sz, tz, bx, cx, dx) + slope(rx, sx, tx, bz, cz, dz),
    inverse * lambda,
    inverse * mu,
  );
}

function place(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

/** A displacement's derivative along an axis, times the determinant, from those in the reference element. */
function slope(r: v128, s: v128, t: v128, b: f64, c: f64, d: f64): f64 {
  return f64x2.extract_lane(r, 1) * b + f64x2.extract_lane(s, 1) * c + f64x2.extract_lane(t, 1) * d;
}
