/**
 * Block Gauss-Seidel in single precision: exact within a chunk of rows, Jacobi between chunks. Vectors and `active` are
 * as in krylov.ts. Each row waits for the one before it, so load cases are swept in pairs, of which one fills the other's
 * waits. `gap` is the distance in bytes from the first one's vectors to the second's, or 0 for a case alone.
 */
import { at, blockTimes, blockTimesLanes, int, single } from '../../runtime/kernels/memory';
import { Level } from './records';

/** The second result of `rowTimes`. */
let paired = f32x4.splat(0);

/** Σ A·x over the entries `first` to `last`. The same for the second case is added to `paired`. */
function rowTimes(values: usize, columns: usize, first: i32, last: i32, x: usize, gap: usize): v128 {
  let sum = f32x4.splat(0);
  let block = at(values, first, 36);
  let column = at(columns, first, 4);
  const end = at(columns, last, 4);
  if (!gap) {
    for (; column < end; column += 4, block += 36)
      sum = f32x4.add(sum, blockTimes(block, at(x, load<i32>(column), 16)));
    return sum;
  }
  let other = paired;
  for (; column < end; column += 4, block += 36) {
    const v = at(x, load<i32>(column), 16);
    sum = f32x4.add(sum, blockTimes(block, v));
    other = f32x4.add(other, blockTimes(block, v + gap));
  }
  paired = other;
  return sum;
}

function relax(inverse: usize, b: usize, sum: v128): v128 {
  return f32x4.mul(blockTimesLanes(inverse, f32x4.sub(v128.load(b), sum)), v128.load32_splat(inverse, 44));
}

/** For the lowest two cases of `left`. */
function gapOf(level: Level, left: i32): usize {
  const rest = left & (left - 1);
  return rest ? at(0, (ctz(rest) - ctz(left)) * level.rows, 16) : 0;
}

/** Without its lowest two cases. */
function afterPair(left: i32): i32 {
  const rest = left & (left - 1);
  return rest & (rest - 1);
}

/** A forward sweep from x = 0, which needs only the entries left of the diagonal. */
export function sweepForward(from: i32, to: i32, level: Level, active: i32): void {
  const values = level.values,
    columns = level.columns,
    splits = level.splits;
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left = afterPair(left)) {
      const b = at(level.b, ctz(left) * level.rows, 16);
      const x = at(level.x, ctz(left) * level.rows, 16);
      const gap = gapOf(level, left);
      for (let row = int(level.chunks, chunk), last = int(level.chunks, chunk + 1); row < last; row++) {
        const begin = int(splits, 3 * row),
          inverse = at(level.inverses, row, 48);
        paired = f32x4.splat(0);
        const sum = inline.always(rowTimes(values, columns, begin, int(splits, 3 * row + 1), x, gap));
        v128.store(at(x, row, 16), relax(inverse, at(b, row, 16), sum));
        if (gap) v128.store(at(x + gap, row, 16), relax(inverse, at(b + gap, row, 16), paired));
      }
    }
  }
}

/** What the damping has left of a row's own residual, less `sum`. */
function remainder(level: Level, row: i32, x: usize, sum: v128): v128 {
  const excess = single(level.inverses, 12 * row + 10) - 1;
  if (excess <= 0) return f32x4.neg(sum);
  const own = blockTimes(at(level.values, int(level.splits, 3 * row + 1), 36), at(x, row, 16));
  return f32x4.sub(f32x4.mul(f32x4.splat(excess), own), sum);
}

/** y = b - A·x after `sweepForward`, from the entries which that left out. */
export function sweepResidual(from: i32, to: i32, level: Level, active: i32): void {
  const values = level.values,
    columns = level.columns,
    starts = level.starts,
    splits = level.splits;
  for (let chunk = from; chunk < to; chunk++) {
    for (let left = active; left; left = afterPair(left)) {
      const x = at(level.x, ctz(left) * level.rows, 16);
      const r = at(level.y, ctz(left) * level.rows, 16);
      const gap = gapOf(level, left);
      for (let row = int(level.chunks, chunk), last = int(level.chunks, chunk + 1); row < last; row++) {
        const first = int(starts, row),
          begin = int(splits, 3 * row),
          right = int(splits, 3 * row + 1) + 1;
        paired = f32x4.splat(0);
        let sum = inline.always(rowTimes(values, columns, right, int(starts, row + 1), x, gap));
        if (first < begin)
          sum = f32x4.add(sum, inline.always(rowTimes(values, columns, first, begin, x, gap)));
        v128.store(at(r, row, 16), remainder(level, row, x, sum));
        if (gap) v128.store(at(r + gap, row, 16), remainder(level, row, x + gap, paired));
      }
    }
  }
}

/** A backward sweep from x to y. Other chunks read x meanwhile, so it stays as it is. */
export function sweepBackward(from: i32, to: i32, level: Level, active: i32): void {
  const values = level.values,
    columns = level.columns,
    starts = level.starts,
    splits = level.splits;
  for (let chunk = from; chunk < to; chunk++) {
    const first = int(level.chunks, chunk),
      last = int(level.chunks, chunk + 1);
    for (let left = active; left; left = afterPair(left)) {
      const b = at(level.b, ctz(left) * level.rows, 16);
      const x = at(level.x, ctz(left) * level.rows, 16);
      const y = at(level.y, ctz(left) * level.rows, 16);
      const gap = gapOf(level, left);
      // What other chunks give comes first, in the order in which the memory is read fastest.
      for (let row = first; row < last; row++) {
        const start = int(starts, row),
          stop = int(starts, row + 1);
        paired = f32x4.splat(0);
        let sum = inline.always(rowTimes(values, columns, start, int(splits, 3 * row + 1) + 1, x, gap));
        const end = int(splits, 3 * row + 2);
        if (end < stop) sum = f32x4.add(sum, inline.always(rowTimes(values, columns, end, stop, x, gap)));
        v128.store(at(y, row, 16), sum);
        if (gap) v128.store(at(y + gap, row, 16), paired);
      }
      for (let row = last - 1; row >= first; row--) {
        const right = int(splits, 3 * row + 1) + 1,
          inverse = at(level.inverses, row, 48),
          o = at(0, row, 16);
        paired = v128.load(y + gap + o);
        const sum = inline.always(rowTimes(values, columns, right, int(splits, 3 * row + 2), y, gap));
        const change = relax(inverse, b + o, f32x4.add(sum, v128.load(y + o)));
        v128.store(y + o, f32x4.add(v128.load(x + o), change));
        if (gap)
          v128.store(y + gap + o, f32x4.add(v128.load(x + gap + o), relax(inverse, b + gap + o, paired)));
      }
    }
  }
}
