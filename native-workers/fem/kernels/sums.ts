/** The results of a load case that is a sum of others. Those of the `count` others follow one another, `size` apart. */
import { at, double, Doubles, setDouble, single, Singles } from '../../runtime/kernels/memory';

/** The items are pairs of entries. An odd `size` so writes into the zeros after `out`. */
export function sumDoubles(
  from: i32,
  to: i32,
  vectors: Doubles,
  size: i32,
  count: i32,
  factors: Doubles,
  out: Doubles,
): void {
  for (let i = from; i < to; i++) {
    let sum = f64x2.splat(0);
    for (let j = 0, entry = at(vectors, i, 16); j < count; j++, entry += 8 * size)
      sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(at(factors, j, 8)), v128.load(entry)));
    v128.store(at(out, i, 16), sum);
  }
}

/** The same with four entries an item. */
export function sumSingles(
  from: i32,
  to: i32,
  vectors: Singles,
  size: i32,
  count: i32,
  factors: Singles,
  out: Singles,
): void {
  for (let i = from; i < to; i++) {
    let sum = f32x4.splat(0);
    for (let j = 0, entry = at(vectors, i, 16); j < count; j++, entry += 4 * size)
      sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(at(factors, j, 4)), v128.load(entry)));
    v128.store(at(out, i, 16), sum);
  }
}

/** The items are the entries of `out`, which is the matrix of the products of each of `left` with each of `right`. */
export function innerProducts(
  from: i32,
  to: i32,
  left: Doubles,
  right: Doubles,
  size: i32,
  count: i32,
  out: Doubles,
): void {
  for (let item = from; item < to; item++) {
    const a = at(left, (item / count) * size, 8),
      b = at(right, (item % count) * size, 8);
    let sum = f64x2.splat(0);
    for (let i = 0; i < size >> 1; i++)
      sum = f64x2.add(sum, f64x2.mul(v128.load(at(a, i, 16)), v128.load(at(b, i, 16))));
    const odd = size & 1 ? double(a, size - 1) * double(b, size - 1) : 0;
    setDouble(out, item, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + odd);
  }
}

/** ε:ε and (tr ε)² of the mean gradient in a record of `averageAtNodes`, in two lanes. */
function squaresOf(means: usize): v128 {
  const xx = f64(single(means, 0)),
    yy = f64(single(means, 4)),
    zz = f64(single(means, 8));
  const xy = f64(single(means, 1) + single(means, 3)),
    yz = f64(single(means, 5) + single(means, 7)),
    zx = f64(single(means, 2) + single(means, 6));
  const trace = xx + yy + zz;
  return f64x2(xx * xx + yy * yy + zz * zz + 0.5 * (xy * xy + yz * yz + zx * zx), trace * trace);
}

/**
 * The items are nodes. The elements round each scatter about their mean, which adds to the two squares. `out` gets those
 * additions as shares of the mean's ε:ε, over all the others by their `weights`.
 */
export function findScatter(
  from: i32,
  to: i32,
  vectors: Singles,
  size: i32,
  count: i32,
  weights: Doubles,
  out: Doubles,
): void {
  for (let node = from; node < to; node++) {
    let added = f64x2.splat(0),
      whole = 1e-300;
    for (let j = 0, means = at(vectors, node, 48); j < count; j++, means += 4 * size) {
      const smooth = squaresOf(means);
      const gap = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(means, 36)), smooth);
      added = f64x2.add(added, f64x2.mul(gap, v128.load64_splat(at(weights, j, 8))));
      whole += double(weights, j) * f64x2.extract_lane(smooth, 0);
    }
    v128.store(at(out, node, 16), f64x2.div(f64x2.pmax(added, f64x2.splat(0)), f64x2.splat(whole)));
  }
}

/** The items are nodes. Mends the last three values of `means` that are a sum, since those do not add. */
export function mendSquares(from: i32, to: i32, vectors: Singles, scatter: Doubles, means: Singles): void {
  for (let node = from; node < to; node++) {
    const own = at(means, node, 48),
      smooth = squaresOf(own);
    const added = f64x2.mul(v128.load(at(scatter, node, 16)), f64x2.splat(f64x2.extract_lane(smooth, 0)));
    v128.store64_lane(own, f32x4.demote_f64x2_zero(f64x2.add(smooth, added)), 0, 36);
    store<f32>(own, single(vectors, 12 * node + 11), 44);
  }
}
