/**
 * Curved ten-node tetrahedra. `derivatives` holds, for each of four Gauss points, the three derivatives of the
 * ten shape functions in the reference element.
 */
import { at, double, Doubles, int, Ints, ownScratch, setDouble, Singles } from '../../runtime/kernels/memory';
import { addOuter, closeRow, openRow, storeStress } from './elasticity';

const POINT_BYTES: usize = 240;

/** Writes the ten shape function gradients at one point, and returns the Jacobian's determinant there. */
function gradients(positions: usize, element: usize, derivatives: usize, out: usize): f64 {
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
  for (let n = 0; n < 30; n += 3) {
    const r = inverse * double(derivatives, n),
      s = inverse * double(derivatives, n + 1),
      t = inverse * double(derivatives, n + 2);
    setDouble(out, n, r * bx + s * cx + t * dx);
    setDouble(out, n + 1, r * by + s * cy + t * dy);
    setDouble(out, n + 2, r * bz + s * cz + t * dz);
  }
  return determinant;
}

/** As `assembleLinear`; `work` has 256 bytes for each thread. */
export function assembleQuadratic(
  from: i32,
  to: i32,
  positions: Doubles,
  elements: Ints,
  starStarts: Ints,
  stars: Ints,
  starts: Ints,
  columns: Ints,
  values: Doubles,
  lambda: f64,
  mu: f64,
  scratch: Ints,
  nodes: i32,
  derivatives: Doubles,
  work: Doubles,
): void {
  const places = ownScratch(scratch, 4 * nodes);
  const g = ownScratch(work, 256);
  for (let row = from; row < to; row++) {
    openRow(row, starts, columns, values, places);
    for (let s = int(starStarts, row), end = int(starStarts, row + 1); s < end; s++) {
      const element = at(elements, int(stars, s), 40);
      let own = 0;
      while (int(element, own) != row) own++;
      for (let point = 0; point < 4; point++) {
        const weight = gradients(positions, element, at(derivatives, point, POINT_BYTES), g) / 24;
        const axy = f64x2.mul(v128.load(at(g, own, 24)), f64x2.splat(weight));
        const az = weight * double(g, 3 * own + 2);
        for (let n = 0; n < 10; n++) {
          const block = at(values, int(places, int(element, n)), 72);
          addOuter(block, axy, az, double(g, 3 * n), double(g, 3 * n + 1), double(g, 3 * n + 2));
        }
      }
    }
    closeRow(row, starts, values, lambda, mu);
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
