/**
 * Block Gauss-Seidel in single precision: exact within a chunk of rows, Jacobi between chunks. Columns ascend, and
 * `splits` gives for each row where its chunk's columns begin, where the diagonal is, and where they end. Vectors
 * and `active` are as in krylov.ts.
 */
import {
  at,
  blockTimes,
  blockTimesLanes,
  Bytes,
  double,
  Doubles,
  int,
  Ints,
  setInt,
  setSingle,
  single,
  Singles,
  squaredNorm,
} from '../../runtime/kernels/memory';
import { Level } from './records';

/** Copies a matrix to single precision, with the rows and columns of fixed unknowns zeroed. */
export function constrainedCopy(
  from: i32,
  to: i32,
  starts: Ints,
  columns: Ints,
  values: Doubles,
  fixed: Bytes,
  out: Singles,
): void {
  for (let row = from; row < to; row++) {
    const rowHeld = i32(load<u8>(fixed + row));
    for (let i = int(starts, row), end = int(starts, row + 1); i < end; i++) {
      const source = at(values, i, 72);
      const block = at(out, i, 36);
      for (let k = 0; k < 8; k += 2)
        v128.store64_lane(at(block, k, 4), f32x4.demote_f64x2_zero(v128.load(at(source, k, 8))), 0);
      setSingle(block, 8, f32(double(source, 8)));
      const columnHeld = i32(load<u8>(fixed + int(columns, i)));
      if (!(rowHeld | columnHeld)) continue;
      for (let k = 0; k < 9; k++)
        if (((rowHeld >> (k % 3)) | (columnHeld >> (k / 3))) & 1) setSingle(block, k, 0);
    }
  }
}

/** Finds the splits, and inverts the diagonal blocks (twelve singles each) as far as they are not singular. */
export function invertDiagonal(from: i32, to: i32, level: Level): void {
  for (let chunk = from; chunk < to; chunk++) {
    const first = int(level.chunks, chunk),
      last = int(level.chunks, chunk + 1);
    for (let row = first; row < last; row++) {
      let i = int(level.starts, row);
      while (int(level.columns, i) < first) i++;
      setInt(level.splits, 3 * row, i);
      while (int(level.columns, i) < row) i++;
      setInt(level.splits, 3 * row + 1, i);
      invert(at(level.values, i, 36), at(level.inverses, row, 48));
      for (const end = int(level.starts, row + 1); i < end && int(level.columns, i) < last;) i++;
      setInt(level.splits, 3 * row + 2, i);
    }
  }
}

/** Inverts through L·D·Lᵀ and drops vanishing pivots. Entry 9 receives the mean of the non-zero diagonal. */
function invert(block: usize, out: usize): void {
  const xx = f64(single(block, 0)),
    yy = f64(single(block, 4)),
    zz = f64(single(block, 8));
  const xy = f64(single(block, 1)),
    zx = f64(single(block, 2)),
    yz = f64(single(block, 5));
  const tiny = 1e-5 * abs(xx + yy + zz);
  const p = xx > tiny ? 1 / xx : 0;
  const a = xy * p,
    b = zx * p;
  const q = yy - a * xy > tiny ? 1 / (yy - a * xy) : 0;
  const c = (yz - a * zx) * q;
  const pivot = zz - b * zx - c * (yz - a * zx);
  const r = pivot > tiny ? 1 / pivot : 0;
  const m = a * c - b;
  setSingle(out, 0, f32(p + a * a * q + m * m * r));
  setSingle(out, 4, f32(q + c * c * r));
  setSingle(out, 8, f32(r));
  setPair(out, 1, 3, -a * q - m * c * r);
  setPair(out, 2, 6, m * r);
  setPair(out, 5, 7, -c * r);
  setSingle(out, 9, f32((xx + yy + zz) / max(1, i32(xx > 0) + i32(yy > 0) + i32(zz > 0))));
}

function setPair(out: usize, i: i32, j: i32, value: f64): void {
  setSingle(out, i, f32(value));
  setSingle(out, j, f32(value));
}

/**
 * Gives each row a damping ω ≥ 1, in entry 10 of its inverse. The sweep converges if 2ω - 1 exceeds the row's
 * scaled coupling to other chunks (Baker, Falgout, Kolev and Yang's l1 smoother); most rows need none.
 */
export function dampRows(from: i32, to: i32, level: Level): void {
  for (let row = from; row < to; row++) {
    const own = single(level.inverses, 12 * row + 9);
    let coupling: f32 = 0;
    for (let i = int(level.starts, row), end = int(level.starts, row + 1); i < end; i++) {
      if (i >= int(level.splits, 3 * row) && i < int(level.splits, 3 * row + 2)) continue;
      const other = single(level.inverses, 12 * int(level.columns, i) + 9);
      if (own > 0 && other > 0) coupling += sqrt(squaredNorm(at(level.values, i, 36)) / own / other);
    }
    setSingle(level.inverses, 12 * row + 10, max<f32>(1, 0.5 + 0.5 * coupling));
  }
}

/** Σ A·x over the entries `first` to `last`. */
function rowTimes(level: Level, first: i32, last: i32, x: usize): v128 {
  let sum = f32x4.splat(0);
  let block = at(level.values, first, 36);
  for (
    let column = at(level.columns, first, 4), end = at(level.columns, last, 4);
    column < end;
    column += 4, block += 36
  ) {
    sum = f32x4.add(sum, blockTimes(block, at(x, load<i32>(column), 16)));
  }
  return sum;
}

function relax(inverse: usize, residual: v128): v128 {
  return f32x4.div(blockTimesLanes(inverse, residual), v128.load32_splat(inverse, 40));
}

/** A forward sweep from x = 0, which needs only the entries left of the diagonal. */
export function sweepForward(from: i32, to: i32, level: Level, active: i32): void {
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left &= left - 1) {
      const b = at(level.b, ctz(left) * level.rows, 16);
      const x = at(level.x, ctz(left) * level.rows, 16);
      for (let row = int(level.chunks, chunk), last = int(level.chunks, chunk + 1); row < last; row++) {
        const sum = rowTimes(level, int(level.splits, 3 * row), int(level.splits, 3 * row + 1), x);
        v128.store(
          at(x, row, 16),
          relax(at(level.inverses, row, 48), f32x4.sub(v128.load(at(b, row, 16)), sum)),
        );
      }
    }
  }
}

/** y = b - A·x after `sweepForward`, from the entries which that left out. */
export function sweepResidual(from: i32, to: i32, level: Level, active: i32): void {
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left &= left - 1) {
      const x = at(level.x, ctz(left) * level.rows, 16);
      const r = at(level.y, ctz(left) * level.rows, 16);
      for (let row = int(level.chunks, chunk), last = int(level.chunks, chunk + 1); row < last; row++) {
        const diagonal = int(level.splits, 3 * row + 1);
        let sum = rowTimes(level, diagonal + 1, int(level.starts, row + 1), x);
        if (int(level.starts, row) < int(level.splits, 3 * row)) {
          sum = f32x4.add(sum, rowTimes(level, int(level.starts, row), int(level.splits, 3 * row), x));
        }
        const excess = single(level.inverses, 12 * row + 10) - 1;
        if (excess > 0)
          sum = f32x4.sub(
            sum,
            f32x4.mul(f32x4.splat(excess), blockTimes(at(level.values, diagonal, 36), at(x, row, 16))),
          );
        v128.store(at(r, row, 16), f32x4.neg(sum));
      }
    }
  }
}

/** A backward sweep from x to y. Other chunks read x meanwhile, so it stays as it is. */
export function sweepBackward(from: i32, to: i32, level: Level, active: i32): void {
  for (let chunk = from; chunk < to; chunk++) {
    const first = int(level.chunks, chunk),
      last = int(level.chunks, chunk + 1);
    for (let left = active; left; left &= left - 1) {
      const b = at(level.b, ctz(left) * level.rows, 16);
      const x = at(level.x, ctz(left) * level.rows, 16);
      const y = at(level.y, ctz(left) * level.rows, 16);
      // Not memory.copy: it checks against this thread's own record of the memory's size, which can lag.
      for (let row = first; row < last; row++) v128.store(at(y, row, 16), v128.load(at(x, row, 16)));
      for (let row = last - 1; row >= first; row--) {
        const begin = int(level.splits, 3 * row),
          end = int(level.splits, 3 * row + 2);
        let sum = rowTimes(level, begin, end, y);
        if (end - begin < int(level.starts, row + 1) - int(level.starts, row)) {
          sum = f32x4.add(sum, rowTimes(level, int(level.starts, row), begin, x));
          sum = f32x4.add(sum, rowTimes(level, end, int(level.starts, row + 1), x));
        }
        const change = relax(at(level.inverses, row, 48), f32x4.sub(v128.load(at(b, row, 16)), sum));
        v128.store(at(y, row, 16), f32x4.add(v128.load(at(x, row, 16)), change));
      }
    }
  }
}

/** y = Σ x / 2 over each row of a pattern, added to y if `adding`: between mid-edge nodes and their corners. */
export function transferHalves(
  from: i32,
  to: i32,
  rows: i32,
  active: i32,
  starts: Ints,
  columns: Ints,
  width: i32,
  xs: Singles,
  ys: Singles,
  adding: bool,
): void {
  for (let left = active; left; left &= left - 1) {
    const x = at(xs, ctz(left) * width, 16);
    for (let row = from; row < to; row++) {
      const y = at(ys, ctz(left) * rows + row, 16);
      let sum = f32x4.splat(0);
      for (let i = int(starts, row), end = int(starts, row + 1); i < end; i++)
        sum = f32x4.add(sum, v128.load(at(x, int(columns, i), 16)));
      v128.store(y, f32x4.add(adding ? v128.load(y) : f32x4.splat(0), f32x4.mul(sum, f32x4.splat(0.5))));
    }
  }
}
