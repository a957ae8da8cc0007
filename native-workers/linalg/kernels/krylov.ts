/**
 * The double-precision steps of conjugate gradients, for several load cases at once. `active` has a bit for each
 * case still running. The vectors of the cases follow one another, with three doubles or four singles a node. The
 * items are chunks of rows, delimited by `chunks`; `sums` receives one double for each chunk and case.
 */
import {
  at,
  Bytes,
  double,
  int,
  MaybeBytes,
  setDouble,
  setSingle,
  single,
} from '../../runtime/kernels/memory';
import { Krylov } from './records';

const MAX_CASES = 16;

/** The third rows of a block times two vectors, one in each lane. */
function thirdRows(block: usize, one: usize, other: usize): v128 {
  const p = v128.load(one),
    q = v128.load(other);
  const near = f64x2.add(
    f64x2.mul(v128.load64_splat(block, 16), v128.shuffle<f64>(p, q, 0, 2)),
    f64x2.mul(v128.load64_splat(block, 40), v128.shuffle<f64>(p, q, 1, 3)),
  );
  return f64x2.add(near, f64x2.mul(v128.load64_splat(block, 64), f64x2(double(one, 2), double(other, 2))));
}

/** The first two rows of a block times a vector. */
function firstRows(block: usize, v: usize): v128 {
  const near = f64x2.add(
    f64x2.mul(v128.load(block), v128.load64_splat(v)),
    f64x2.mul(v128.load(block, 24), v128.load64_splat(v, 8)),
  );
  return f64x2.add(near, f64x2.mul(v128.load(block, 48), v128.load64_splat(v, 16)));
}

/** q = A·p, and then `closeProduct`. Blocks are stored by columns, and each is read once for two cases. */
export function multiply(from: i32, to: i32, cg: Krylov, active: i32, fixed: MaybeBytes): void {
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left &= left - 1) {
      const one = at(0, ctz(left) * cg.rows, 24);
      if (left & (left - 1)) left &= left - 1;
      const other = at(0, ctz(left) * cg.rows, 24);
      const p = cg.p + one,
        gap = other - one;
      for (let row = int(cg.chunks, chunk), last = int(cg.chunks, chunk + 1); row < last; row++) {
        let xy = f64x2.splat(0),
          paired = xy,
          z = xy;
        let block = at(cg.values, int(cg.starts, row), 72);
        const end = at(cg.columns, int(cg.starts, row + 1), 4);
        for (let column = at(cg.columns, int(cg.starts, row), 4); column < end; column += 4, block += 72) {
          const v = at(p, load<i32>(column), 24);
          xy = f64x2.add(xy, inline.always(firstRows(block, v)));
          if (gap) {
            paired = f64x2.add(paired, inline.always(firstRows(block, v + gap)));
            z = f64x2.add(z, inline.always(thirdRows(block, v, v + gap)));
          } else z = f64x2.add(z, inline.always(firstRows(block + 16, v)));
        }
        v128.store(at(cg.q + other, row, 24), paired);
        v128.store64_lane(at(cg.q + other, row, 24), z, 1, 16);
        v128.store(at(cg.q + one, row, 24), xy);
        v128.store64_lane(at(cg.q + one, row, 24), z, 0, 16);
      }
    }
    closeProduct(chunk, chunk + 1, cg, active, fixed);
  }
}

/** Zeroes q where `fixed` has a bit (unless it is 0), and sums p·q. */
export function closeProduct(from: i32, to: i32, cg: Krylov, active: i32, fixed: MaybeBytes): void {
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left &= left - 1) {
      let sum = 0.0;
      for (let row = int(cg.chunks, chunk), last = int(cg.chunks, chunk + 1); row < last; row++) {
        const p = at(cg.p, ctz(left) * cg.rows + row, 24),
          q = at(cg.q, ctz(left) * cg.rows + row, 24);
        for (let k = 0, held = fixed ? load<u8>(fixed + row) : 0; held; k++, held >>= 1)
          if (held & 1) setDouble(q, k, 0);
        sum += double(q, 0) * double(p, 0) + double(q, 1) * double(p, 1) + double(q, 2) * double(p, 2);
      }
      setDouble(cg.sums, MAX_CASES * chunk + ctz(left), sum);
    }
  }
}

/** For a range of cases, not of chunks: clears x, and r and p where they are `fixed`. `sums` receives r·r and r·p for each. */
export function startCases(from: i32, to: i32, cg: Krylov, fixed: Bytes): void {
  for (let index = from; index < to; index++) {
    const r = at(cg.r, index * cg.rows, 24),
      p = at(cg.p, index * cg.rows, 24);
    memory.fill(at(cg.x, index * cg.rows, 24), 0, 24 * cg.rows);
    let norm = 0.0,
      slope = 0.0;
    for (let row = 0; row < cg.rows; row++) {
      for (let i = 3 * row, held = load<u8>(fixed + row); i < 3 * row + 3; i++, held >>= 1) {
        if (held & 1) {
          setDouble(r, i, 0);
          setDouble(p, i, 0);
        }
        norm += double(r, i) * double(r, i);
        slope += double(r, i) * double(p, i);
      }
    }
    setDouble(cg.sums, 2 * index, norm);
    setDouble(cg.sums, 2 * index + 1, slope);
  }
}

/** x += α·p and r -= α·q, with a single-precision copy of r; sums r·r. */
export function descend(from: i32, to: i32, cg: Krylov, active: i32): void {
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left &= left - 1) {
      const alpha = double(cg.factors, ctz(left));
      let sum = 0.0;
      const last = ctz(left) * cg.rows + int(cg.chunks, chunk + 1);
      for (let node = ctz(left) * cg.rows + int(cg.chunks, chunk); node < last; node++) {
        for (let k = 0, i = 3 * node; k < 3; k++, i++) {
          const r = double(cg.r, i) - alpha * double(cg.q, i);
          setDouble(cg.x, i, double(cg.x, i) + alpha * double(cg.p, i));
          setDouble(cg.r, i, r);
          setSingle(cg.b, 4 * node + k, f32(r));
          sum += r * r;
        }
      }
      setDouble(cg.sums, MAX_CASES * chunk + ctz(left), sum);
    }
  }
}

/** Sums r·z, with z in single precision. */
export function mixedDot(from: i32, to: i32, cg: Krylov, active: i32): void {
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left &= left - 1) {
      let sum = 0.0;
      const last = ctz(left) * cg.rows + int(cg.chunks, chunk + 1);
      for (let node = ctz(left) * cg.rows + int(cg.chunks, chunk); node < last; node++) {
        const r = at(cg.r, node, 24);
        const z = at(cg.z, node, 16);
        sum += double(r, 0) * single(z, 0) + double(r, 1) * single(z, 1) + double(r, 2) * single(z, 2);
      }
      setDouble(cg.sums, MAX_CASES * chunk + ctz(left), sum);
    }
  }
}

/** p = z + β·p. */
export function redirect(from: i32, to: i32, cg: Krylov, active: i32): void {
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left &= left - 1) {
      const beta = double(cg.factors, ctz(left));
      const last = ctz(left) * cg.rows + int(cg.chunks, chunk + 1);
      for (let node = ctz(left) * cg.rows + int(cg.chunks, chunk); node < last; node++) {
        const p = at(cg.p, node, 24);
        const z = at(cg.z, node, 16);
        v128.store(
          p,
          f64x2.add(f64x2.promote_low_f32x4(v128.load(z)), f64x2.mul(f64x2.splat(beta), v128.load(p))),
        );
        setDouble(p, 2, single(z, 2) + beta * double(p, 2));
      }
    }
  }
}
