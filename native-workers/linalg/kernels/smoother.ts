/**
 * What the sweeps of sweeps.ts need of a level. Columns ascend, and `splits` gives for each row where its chunk's columns
 * begin, where the diagonal is, and where they end.
 */
import {
  at,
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

/** Copies blocks to single precision. */
export function roundBlocks(from: i32, to: i32, values: Doubles, out: Singles): void {
  for (let i = from; i < to; i++) {
    const source = at(values, i, 72);
    const block = at(out, i, 36);
    for (let k = 0; k < 8; k += 2)
      v128.store64_lane(at(block, k, 4), f32x4.demote_f64x2_zero(v128.load(at(source, k, 8))), 0);
    setSingle(block, 8, f32(double(source, 8)));
  }
}

/** Zeroes the rows and columns of fixed unknowns. */
export function clearFixed(
  from: i32,
  to: i32,
  starts: Ints,
  columns: Ints,
  values: Singles,
  fixed: Bytes,
): void {
  for (let row = from; row < to; row++) {
    const rowHeld = i32(load<u8>(fixed + row));
    for (let i = int(starts, row), end = int(starts, row + 1); i < end; i++) {
      const columnHeld = i32(load<u8>(fixed + int(columns, i)));
      if (!(rowHeld | columnHeld)) continue;
      for (let k = 0; k < 9; k++)
        if (((rowHeld >> (k % 3)) | (columnHeld >> (k / 3))) & 1) setSingle(values, 9 * i + k, 0);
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
 * Gives each row a damping ω ≥ 1, in entry 10 of its inverse, and 1 / ω in entry 11. The sweep converges if 2ω - 1 exceeds the row's
 * scaled coupling to other chunks (Baker, Falgout, Kolev and Yang's l1 smoother); most rows need none.
 */
export function dampRows(from: i32, to: i32, level: Level): void {
  for (let row = from; row < to; row++) {
    const own = single(level.inverses, 12 * row + 9);
    let coupling: f32 = 0;
    for (let i = int(level.starts, row), end = int(level.starts, row + 1); i < end; i++) {
      if (i == int(level.splits, 3 * row)) i = int(level.splits, 3 * row + 2);
      if (i == end) break;
      const other = single(level.inverses, 12 * int(level.columns, i) + 9);
      if (own > 0 && other > 0) coupling += sqrt(squaredNorm(at(level.values, i, 36)) / own / other);
    }
    const damping = max<f32>(1, 0.5 + 0.5 * coupling);
    setSingle(level.inverses, 12 * row + 10, damping);
    setSingle(level.inverses, 12 * row + 11, 1 / damping);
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
