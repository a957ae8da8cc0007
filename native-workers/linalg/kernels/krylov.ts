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

/** q = A·p, zero where `fixed` has a bit (unless it is 0); sums p·q. Blocks are stored by columns. */
export function multiply(from: i32, to: i32, cg: Krylov, active: i32, fixed: MaybeBytes): void {
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left &= left - 1) {
      const p = at(cg.p, ctz(left) * cg.rows, 24);
      const q = at(cg.q, ctz(left) * cg.rows, 24);
      let sum = 0.0;
      for (let row = int(cg.chunks, chunk), last = int(cg.chunks, chunk + 1); row < last; row++) {
        let xy = f64x2.splat(0);
        let zw = f64x2.splat(0);
        let block = at(cg.values, int(cg.starts, row), 72);
        const end = at(cg.columns, int(cg.starts, row + 1), 4);
        for (let column = at(cg.columns, int(cg.starts, row), 4); column < end; column += 4, block += 72) {
          const v = at(p, load<i32>(column), 24);
          const a = v128.load64_splat(v),
            b = v128.load64_splat(v, 8),
            c = v128.load64_splat(v, 16);
          xy = f64x2.add(
            xy,
            f64x2.add(
              f64x2.add(f64x2.mul(v128.load(block), a), f64x2.mul(v128.load(block, 24), b)),
              f64x2.mul(v128.load(block, 48), c),
            ),
          );
          zw = f64x2.add(
            zw,
            f64x2.add(
              f64x2.add(f64x2.mul(v128.load64_zero(block, 16), a), f64x2.mul(v128.load64_zero(block, 40), b)),
              f64x2.mul(v128.load64_zero(block, 64), c),
            ),
          );
        }
        const held = fixed ? load<u8>(fixed + row) : 0;
        const x = held & 1 ? 0 : f64x2.extract_lane(xy, 0);
        const y = held & 2 ? 0 : f64x2.extract_lane(xy, 1);
        const z = held & 4 ? 0 : f64x2.extract_lane(zw, 0);
        setDouble(q, 3 * row, x);
        setDouble(q, 3 * row + 1, y);
        setDouble(q, 3 * row + 2, z);
        sum += x * double(p, 3 * row) + y * double(p, 3 * row + 1) + z * double(p, 3 * row + 2);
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
