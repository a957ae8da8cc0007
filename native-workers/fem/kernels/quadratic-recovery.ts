/** Nodal stresses of ten-node elements, and their error; see fem/stresses.ts. `corners` has six for each corner of each element. */
import { pointAt, sixVolumes } from '../../geometry/kernels/point';
import {
  at,
  double,
  Doubles,
  int,
  Ints,
  setDouble,
  setSingle,
  single,
  Singles,
  sumThree,
} from '../../runtime/kernels/memory';

/** The corners at the ends of node n are bits 4n to 4n + 3. */
const ENDS: u64 = 0xed_c8_94_fa_50;

/** The items are elements. `gauss` is from `quadraticStresses`. A Gauss point has the share `near` of its own corner, and `far` of each other one. */
export function toCorners(from: i32, to: i32, gauss: Singles, near: f64, far: f64, corners: Doubles): void {
  for (let e = from; e < to; e++) {
    for (let i = 24 * e; i < 24 * e + 6; i += 2) {
      let sum = pairAt(gauss, i);
      for (let n = 6; n < 24; n += 6) sum = f64x2.add(sum, pairAt(gauss, i + n));
      const common = f64x2.mul(f64x2.splat(far), sum);
      for (let n = 0; n < 24; n += 6)
        v128.store(
          at(corners, i + n, 8),
          f64x2.div(f64x2.sub(pairAt(gauss, i + n), common), f64x2.splat(near - far)),
        );
    }
  }
}

/** Two singles as doubles. */
function pairAt(singles: usize, index: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at(singles, index, 4)));
}

function vonMisesOf(s: usize): f64 {
  const a = f64(single(s, 0)) - single(s, 1),
    b = f64(single(s, 1)) - single(s, 2),
    c = f64(single(s, 2)) - single(s, 0);
  const xy = f64(single(s, 3)),
    yz = f64(single(s, 4)),
    zx = f64(single(s, 5));
  return sqrt((a * a + b * b + c * c) / 2 + 3 * (xy * xy + yz * yz + zx * zx));
}

/** The items are nodes. Each takes the mean of its elements' stresses. */
export function averageQuadratic(
  from: i32,
  to: i32,
  elements: Ints,
  starStarts: Ints,
  stars: Ints,
  corners: Doubles,
  stresses: Singles,
): void {
  for (let node = from; node < to; node++) {
    let a = f64x2.splat(0),
      b = a,
      c = a;
    const wanted = i32x4.splat(node);
    for (let s = int(starStarts, node), end = int(starStarts, node + 1); s < end; s++) {
      const e = int(stars, s);
      const element = at(elements, e, 40);
      const n = ctz(
        i32x4.bitmask(i32x4.eq(v128.load(element), wanted)) |
          (i32x4.bitmask(i32x4.eq(v128.load(element, 16), wanted)) << 4) |
          (i32x4.bitmask(i32x4.eq(v128.load(element, 24), wanted)) << 6),
      );
      const ends = i32(ENDS >> u64(4 * n));
      const one = at(corners, 4 * e + (ends & 3), 48),
        other = at(corners, 4 * e + ((ends >> 2) & 3), 48);
      a = f64x2.add(a, f64x2.add(v128.load(one), v128.load(other)));
      b = f64x2.add(b, f64x2.add(v128.load(one, 16), v128.load(other, 16)));
      c = f64x2.add(c, f64x2.add(v128.load(one, 32), v128.load(other, 32)));
    }
    const own = at(stresses, node, 24);
    const share = f64x2.splat(0.5 / f64(int(starStarts, node + 1) - int(starStarts, node)));
    v128.store64_lane(own, f32x4.demote_f64x2_zero(f64x2.mul(a, share)), 0);
    v128.store64_lane(own, f32x4.demote_f64x2_zero(f64x2.mul(b, share)), 0, 8);
    v128.store64_lane(own, f32x4.demote_f64x2_zero(f64x2.mul(c, share)), 0, 16);
  }
}

/** The items are nodes. As `stressesOfMeans` does for linear elements, but from the mean stress. */
export function energiesOfStresses(
  from: i32,
  to: i32,
  lambda: f64,
  mu: f64,
  byEnergy: f64,
  byTrace: f64,
  stresses: Singles,
  vonMises: Singles,
  energies: Singles,
  gradients: Singles,
): void {
  const bulk = 3 * lambda + 2 * mu;
  for (let node = from; node < to; node++) {
    const own = at(stresses, node, 24);
    setSingle(vonMises, node, f32(vonMisesOf(own)));
    const trace = (f64(single(own, 0)) + single(own, 1) + single(own, 2)) / bulk,
      mises = f64(single(vonMises, node));
    const energy = (mises * mises) / (3 * mu) + (bulk * trace * trace) / 3;
    setSingle(energies, node, f32(energy));
    setSingle(gradients, node, f32(byEnergy * energy + byTrace * trace * trace));
  }
}

/** The items are elements. `gaps` gets their own stresses less the nodes', at each of their corners. */
export function stressGaps(
  from: i32,
  to: i32,
  elements: Ints,
  corners: Doubles,
  stresses: Singles,
  gaps: Singles,
): void {
  for (let i = 4 * from; i < 4 * to; i++) {
    const own = at(corners, i, 48),
      smooth = at(stresses, int(elements, 10 * (i >> 2) + (i & 3)), 24);
    for (let k = 0; k < 6; k++) setSingle(gaps, 6 * i + k, f32(double(own, k)) - single(smooth, k));
  }
}

/** Three lanes that add up to the square of the von Mises stress, from xx, yy, zz and from xy, yz, zx. */
function vonMisesTerms(normal: v128, shear: v128): v128 {
  const differences = f32x4.sub(normal, v128.shuffle<f32>(normal, normal, 1, 2, 0, 3));
  return f32x4.add(
    f32x4.mul(f32x4.mul(differences, differences), f32x4.splat(0.5)),
    f32x4.mul(f32x4.mul(shear, shear), f32x4.splat(3)),
  );
}

/** The items are elements. Of their `gaps`: the mean of the squares at the corners, and their energy in the element. */
export function measureGapsOfStress(
  from: i32,
  to: i32,
  positions: Doubles,
  elements: Ints,
  mu: f64,
  gaps: Singles,
  atCorners: Doubles,
  energies: Singles,
): void {
  for (let e = from; e < to; e++) {
    let normals = f32x4.splat(0),
      shears = normals,
      terms = normals;
    for (let n = 0, gap = at(gaps, e, 96); n < 4; n++, gap += 24) {
      terms = f32x4.add(terms, vonMisesTerms(v128.load(gap), v128.load(gap, 12)));
      normals = f32x4.add(normals, v128.load(gap));
      shears = f32x4.add(shears, v128.load(gap, 12));
    }
    const squares = f64(sumThree(terms));
    setDouble(atCorners, e, squares / 4);
    const element = at(elements, e, 40);
    const six = sixVolumes(
      pointAt(positions, int(element, 0)),
      pointAt(positions, int(element, 1)),
      pointAt(positions, int(element, 2)),
      pointAt(positions, int(element, 3)),
    );
    // That of a field that is linear over a tetrahedron.
    const meanSquare = (squares + sumThree(vonMisesTerms(normals, shears))) / 20;
    setSingle(energies, e, f32(((six / 6) * meanSquare) / (3 * mu)));
  }
}

/** The items are nodes. Each takes the root of the mean of its elements' `squares`. */
export function rootMeans(
  from: i32,
  to: i32,
  starStarts: Ints,
  stars: Ints,
  squares: Doubles,
  out: Singles,
): void {
  for (let node = from; node < to; node++) {
    let sum: f32 = 0;
    for (let s = int(starStarts, node); s < int(starStarts, node + 1); s++)
      sum = f32(double(squares, int(stars, s)) + sum);
    setSingle(out, node, f32(sqrt(f64(sum) / (int(starStarts, node + 1) - int(starStarts, node)))));
  }
}
