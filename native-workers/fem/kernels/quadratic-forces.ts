/**
 * K·u on ten-node tetrahedra, element by element, which needs no matrix. The two lanes are two load cases.
 *
 * Let M[a][b] be the displacement of the node between the corners a and b, or of the corner if they are the same. At Gauss
 * point g the derivative by the barycentric coordinate a is then SLOPE · (M[a][g] + S[a]), with
 * S[a] = SPREAD · Σ M[a][b] − M[a][a] / SLOPE. The forces come back the same way, transposed.
 */
import { at, double, Doubles, int, Ints, ownScratch, setInt } from '../../runtime/kernels/memory';

/** 4 · (GAUSS_NEAR − GAUSS_FAR), and 4 · GAUSS_FAR over that. */
const SLOPE = 1.7888543819998317,
  SPREAD = 0.30901699437494745;
/** Bytes of x, y and z for both cases. The scratch has M by rows, then S, then the sums of the forces in each row. */
const VECTOR: usize = 48,
  ROW: usize = 192,
  MEANS: usize = 768,
  TOTALS: usize = 960;

/** The element's node between two corners. */
function nodeBetween(element: usize, a: i32, b: i32): i32 {
  return int(element, i32((select<u32>(0x85147640, 0x39879256, a < 2) >>> (16 * (a & 1) + 4 * b)) & 15));
}

function gather(element: usize, one: usize, other: usize, m: usize): void {
  for (let a = 0; a < 4; a++) {
    let sx = f64x2.splat(0),
      sy = sx,
      sz = sx;
    const row = at(m, a, ROW);
    for (let b = 0; b < 4; b++) {
      const o = at(0, nodeBetween(element, a, b), 24);
      const p = v128.load(one + o),
        q = v128.load(other + o);
      const x = v128.shuffle<f64>(p, q, 0, 2),
        y = v128.shuffle<f64>(p, q, 1, 3),
        z = f64x2(double(one + o, 2), double(other + o, 2));
      storeVector(at(row, b, VECTOR), x, y, z);
      sx = f64x2.add(sx, x);
      sy = f64x2.add(sy, y);
      sz = f64x2.add(sz, z);
    }
    const own = at(row, a, VECTOR);
    storeVector(at(m + MEANS, a, VECTOR), meanOf(sx, own), meanOf(sy, own + 16), meanOf(sz, own + 32));
    storeVector(at(m + TOTALS, a, VECTOR), f64x2.splat(0), f64x2.splat(0), f64x2.splat(0));
  }
}

function meanOf(sum: v128, own: usize): v128 {
  return f64x2.sub(f64x2.mul(sum, f64x2.splat(SPREAD)), f64x2.mul(v128.load(own), f64x2.splat(1 / SLOPE)));
}

function storeVector(out: usize, x: v128, y: v128, z: v128): void {
  v128.store(out, x);
  v128.store(out, y, 16);
  v128.store(out, z, 32);
}

/** a · p[0] + b · p[step] + c · p[2 · step]. */
function weigh(a: v128, b: v128, c: v128, p: usize, step: usize): v128 {
  const near = f64x2.add(f64x2.mul(a, v128.load64_splat(p)), f64x2.mul(b, v128.load64_splat(p + step)));
  return f64x2.add(near, f64x2.mul(c, v128.load64_splat(p + 2 * step)));
}

/** Replaces one component in a column of M by its gradient, in the rows 1 to 3. */
function toGradient(column: usize, means: usize, inverse: usize): void {
  const first = f64x2.add(v128.load(column), v128.load(means));
  const r = f64x2.sub(f64x2.add(v128.load(column, 192), v128.load(means, 48)), first),
    s = f64x2.sub(f64x2.add(v128.load(column, 384), v128.load(means, 96)), first),
    t = f64x2.sub(f64x2.add(v128.load(column, 576), v128.load(means, 144)), first);
  v128.store(column, weigh(r, s, t, inverse, 24), 192);
  v128.store(column, weigh(r, s, t, inverse + 8, 24), 384);
  v128.store(column, weigh(r, s, t, inverse + 16, 24), 576);
}

/** Writes the forces of one row of the stress to that component of a column of M, and adds them to the totals. */
function toForces(column: usize, totals: usize, inverse: usize, x: v128, y: v128, z: v128): void {
  const r = weigh(x, y, z, inverse, 8),
    s = weigh(x, y, z, inverse + 24, 8),
    t = weigh(x, y, z, inverse + 48, 8);
  const first = f64x2.neg(f64x2.add(r, f64x2.add(s, t)));
  v128.store(column, first);
  v128.store(column, r, 192);
  v128.store(column, s, 384);
  v128.store(column, t, 576);
  v128.store(totals, f64x2.add(v128.load(totals), first));
  v128.store(totals, f64x2.add(v128.load(totals, 48), r), 48);
  v128.store(totals, f64x2.add(v128.load(totals, 96), s), 96);
  v128.store(totals, f64x2.add(v128.load(totals, 144), t), 144);
}

/** Turns the displacements in the column of M of one Gauss point into forces. */
function atPoint(column: usize, m: usize, inverse: usize, lambda: f64, mu: f64): void {
  for (let k: usize = 0; k < VECTOR; k += 16) inline.always(toGradient(column + k, m + MEANS + k, inverse));
  const volume = SLOPE * SLOPE * double(inverse, 9);
  const shear = f64x2.splat(mu * volume),
    twice = f64x2.add(shear, shear);
  const ex = v128.load(column, 192),
    ey = v128.load(column, 400),
    ez = v128.load(column, 608);
  const pressure = f64x2.mul(f64x2.splat(lambda * volume), f64x2.add(ex, f64x2.add(ey, ez)));
  const xy = f64x2.mul(shear, f64x2.add(v128.load(column, 208), v128.load(column, 384))),
    yz = f64x2.mul(shear, f64x2.add(v128.load(column, 416), v128.load(column, 592))),
    zx = f64x2.mul(shear, f64x2.add(v128.load(column, 224), v128.load(column, 576)));
  const totals = m + TOTALS;
  inline.always(toForces(column, totals, inverse, f64x2.add(pressure, f64x2.mul(twice, ex)), xy, zx));
  inline.always(
    toForces(column + 16, totals + 16, inverse, xy, f64x2.add(pressure, f64x2.mul(twice, ey)), yz),
  );
  inline.always(
    toForces(column + 32, totals + 32, inverse, zx, yz, f64x2.add(pressure, f64x2.mul(twice, ez))),
  );
}

/** One component of M[a][b] + share · total[a]. */
function forceOf(entry: usize, total: usize, share: f64): v128 {
  return f64x2.add(v128.load(entry), f64x2.mul(f64x2.splat(share), v128.load(total)));
}

function addForce(out: usize, xy: v128, z: f64): void {
  v128.store(out, f64x2.add(v128.load(out), xy));
  store<f64>(out, load<f64>(out, 16) + z, 16);
}

function scatter(element: usize, one: usize, other: usize, m: usize): void {
  for (let a = 0; a < 4; a++) {
    for (let b = a; b < 4; b++) {
      const entry = at(m, 4 * a + b, VECTOR),
        total = at(m + TOTALS, a, VECTOR),
        share = select<f64>(SPREAD - 1 / SLOPE, SPREAD, a == b);
      let x = forceOf(entry, total, share),
        y = forceOf(entry + 16, total + 16, share),
        z = forceOf(entry + 32, total + 32, share);
      if (a != b) {
        const twin = at(m, 4 * b + a, VECTOR),
          its = at(m + TOTALS, b, VECTOR);
        x = f64x2.add(x, forceOf(twin, its, SPREAD));
        y = f64x2.add(y, forceOf(twin + 16, its + 16, SPREAD));
        z = f64x2.add(z, forceOf(twin + 32, its + 32, SPREAD));
      }
      const o = at(0, nodeBetween(element, a, b), 24);
      addForce(one + o, v128.shuffle<f64>(x, y, 0, 2), f64x2.extract_lane(z, 0));
      if (other != one) addForce(other + o, v128.shuffle<f64>(x, y, 1, 3), f64x2.extract_lane(z, 1));
    }
  }
}

/**
 * The items are `groups` that share no node. Group n has the elements from n · `size` on, up to `count`. Adds K·p to q
 * for the `active` cases, whose vectors follow one another. `inverses` are those of `invertJacobians`, and `scratch` has
 * 1280 bytes for each thread.
 */
export function addQuadraticForces(
  from: i32,
  to: i32,
  groups: Ints,
  size: i32,
  count: i32,
  elements: Ints,
  inverses: Doubles,
  lambda: f64,
  mu: f64,
  nodes: i32,
  active: i32,
  p: Doubles,
  q: Doubles,
  scratch: Doubles,
): void {
  const m = ownScratch(scratch, 1280);
  for (let item = from; item < to; item++) {
    for (let left = active; left; left &= left - 1) {
      const one = at(0, ctz(left) * nodes, 24);
      if (left & (left - 1)) left &= left - 1;
      const other = at(0, ctz(left) * nodes, 24);
      for (let e = size * int(groups, item), end = min(count, e + size); e < end; e++) {
        gather(at(elements, e, 40), p + one, p + other, m);
        for (let g = 0; g < 4; g++) atPoint(at(m, g, VECTOR), m, at(inverses, 4 * e + g, 80), lambda, mu);
        scatter(at(elements, e, 40), q + one, q + other, m);
      }
    }
  }
}

/**
 * Runs as one chunk. Gives each group of `size` elements the first colour that none of its nodes has yet, or 32 if all are
 * taken. `taken` has a zero for each node.
 */
export function colourGroups(
  _from: i32,
  count: i32,
  size: i32,
  elements: Ints,
  taken: Ints,
  colours: Ints,
): void {
  for (let first = 0; first < count; first += size) {
    const end = 10 * min(count, first + size);
    let used = 0;
    for (let i = 10 * first; i < end; i++) used |= int(taken, int(elements, i));
    setInt(colours, first / size, ctz(~used));
    for (let i = 10 * first; i < end; i++)
      setInt(taken, int(elements, i), int(taken, int(elements, i)) | (~used & (used + 1)));
  }
}
