/** The coarse matrix Pᵀ·A·P, with the layouts of aggregation.ts. */
import {
  at,
  int,
  Ints,
  ownScratch,
  setInt,
  setSingle,
  single,
  Singles,
  storeThree,
} from '../../runtime/kernels/memory';
import { Level, Prolongator } from './records';

/** Adds c0·x[0] + c1·x[1] + c2·x[2] to the lanes at `sum`. */
function addProduct(sum: usize, c0: v128, c1: v128, c2: v128, x: usize): void {
  const near = f32x4.add(f32x4.mul(c0, v128.load32_splat(x)), f32x4.mul(c1, v128.load32_splat(x, 4)));
  v128.store(sum, f32x4.add(near, f32x4.add(v128.load(sum), f32x4.mul(c2, v128.load32_splat(x, 8)))));
}

/** Rows of A·P. `scratch` has 96 bytes for each aggregate and thread. */
export function multiplyProlongator(
  from: i32,
  to: i32,
  a: Level,
  p: Prolongator,
  apStarts: Ints,
  apColumns: Ints,
  apValues: Singles,
  scratch: Singles,
): void {
  const sums = ownScratch(scratch, 96 * p.aggregates);
  for (let row = from; row < to; row++) {
    const first = int(apStarts, row),
      last = int(apStarts, row + 1);
    for (let i = first; i < last; i++) {
      for (let k: usize = 0; k < 96; k += 16) v128.store(at(sums, int(apColumns, i), 96) + k, f32x4.splat(0));
    }
    for (let i = int(a.starts, row), end = int(a.starts, row + 1); i < end; i++) {
      const block = at(a.values, i, 36);
      const c0 = v128.load(block),
        c1 = v128.load(block, 12),
        c2 = v128.load(block, 24);
      for (
        let j = int(p.starts, int(a.columns, i)), stop = int(p.starts, int(a.columns, i) + 1);
        j < stop;
        j++
      ) {
        const sum = at(sums, int(p.columns, j), 96);
        const entry = at(p.values, j, 72);
        addProduct(sum, c0, c1, c2, entry);
        addProduct(sum + 16, c0, c1, c2, entry + 12);
        addProduct(sum + 32, c0, c1, c2, entry + 24);
        addProduct(sum + 48, c0, c1, c2, entry + 36);
        addProduct(sum + 64, c0, c1, c2, entry + 48);
        addProduct(sum + 80, c0, c1, c2, entry + 60);
      }
    }
    for (let i = first; i < last; i++) {
      for (let k = 0; k < 6; k++)
        storeThree(at(apValues, 6 * i + k, 12), v128.load(at(sums, 6 * int(apColumns, i) + k, 16)));
    }
  }
}

/** Row k of a 3 × 3 block stored by columns. */
function blockRow(block: usize, k: i32): v128 {
  return f32x4(single(block, k), single(block, k + 3), single(block, k + 6), 0);
}

/**
 * The two block rows of each aggregate in Pᵀ·(A·P), up to the diagonal. `pairStarts` and `pairColumns` are the
 * sorted pattern between aggregates. `scratch` has 192 bytes for each aggregate and thread.
 */
export function galerkinRows(
  from: i32,
  to: i32,
  p: Prolongator,
  apStarts: Ints,
  apColumns: Ints,
  apValues: Singles,
  pairStarts: Ints,
  pairColumns: Ints,
  starts: Ints,
  columns: Ints,
  values: Singles,
  scratch: Singles,
): void {
  const sums = ownScratch(scratch, 192 * p.aggregates);
  for (let owner = from; owner < to; owner++) {
    const first = int(pairStarts, owner),
      width = int(pairStarts, owner + 1) - first;
    for (let i = 0; i < width; i++) {
      for (let k: usize = 0; k < 192; k += 16)
        v128.store(at(sums, int(pairColumns, first + i), 192) + k, f32x4.splat(0));
    }
    for (let i = int(p.rStarts, owner), end = int(p.rStarts, owner + 1); i < end; i++) {
      const entry = at(p.values, int(p.rSources, i), 72);
      const t0 = blockRow(entry, 0),
        t1 = blockRow(entry, 1),
        t2 = blockRow(entry, 2);
      const r0 = blockRow(entry + 36, 0),
        r1 = blockRow(entry + 36, 1),
        r2 = blockRow(entry + 36, 2);
      for (
        let j = int(apStarts, int(p.rColumns, i)), stop = int(apStarts, int(p.rColumns, i) + 1);
        j < stop;
        j++
      ) {
        if (int(apColumns, j) > owner) break;
        const sum = at(sums, int(apColumns, j), 192);
        for (let k = 0; k < 6; k++) {
          addProduct(at(sum, k, 16), t0, t1, t2, at(apValues, 6 * j + k, 12));
          addProduct(at(sum, k + 6, 16), r0, r1, r2, at(apValues, 6 * j + k, 12));
        }
      }
    }
    for (let half = 0; half < 2; half++) {
      const start = 4 * first + 2 * half * width;
      setInt(starts, 2 * owner + half + 1, start + 2 * width);
      for (let i = 0; i < 2 * width; i++) {
        const other = int(pairColumns, first + (i >> 1));
        setInt(columns, start + i, 2 * other + (i & 1));
        for (let k = 0; k < 3; k++) {
          storeThree(
            at(values, 3 * (start + i) + k, 12),
            v128.load(at(sums, 12 * other + 6 * half + 3 * (i & 1) + k, 16)),
          );
        }
      }
    }
  }
}

/** Fills the blocks right of the diagonal with the transposes of those left of it. */
export function mirrorRows(from: i32, to: i32, starts: Ints, columns: Ints, values: Singles): void {
  for (let row = from; row < to; row++) {
    for (let i = int(starts, row + 1) - 1; int(columns, i) > row; i--) {
      let low = int(starts, int(columns, i));
      for (let high = int(starts, int(columns, i) + 1); high - low > 1;) {
        const middle = (low + high) >> 1;
        if (int(columns, middle) <= row) low = middle;
        else high = middle;
      }
      for (let k = 0; k < 9; k++) setSingle(values, 9 * i + k, single(values, 9 * low + 3 * (k % 3) + k / 3));
    }
  }
}
