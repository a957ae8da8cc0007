/**
 * Smoothed aggregation. A point has one block row on a mesh (its displacement) and two on coarser levels (its
 * translation and its rotation), so every level is a matrix of 3 × 3 blocks. `shift` is 0 or 1 accordingly. The
 * prolongator has 3 × 6 blocks, stored by columns: an aggregate's three translations, then its three rotations.
 */
import {
  addDouble,
  at,
  blockTimes,
  blockTimesLanes,
  double,
  Doubles,
  int,
  Ints,
  ownScratch,
  setDouble,
  setInt,
  setSingle,
  single,
  Singles,
  squaredNorm,
  storeThree,
  sumThree,
} from '../../runtime/kernels/memory';
import { Level, Prolongator } from './records';

const UNASSIGNED = -2;

/** Squared strength of the coupling that entry i gives between two points' translations; 0 for other entries. */
function strength(row: i32, i: i32, level: Level, shift: i32): f32 {
  const column = int(level.columns, i);
  const other = single(level.inverses, 12 * column + 9);
  if (column == row || column & shift || other <= 0) return 0;
  return squaredNorm(at(level.values, i, 36)) / single(level.inverses, 12 * row + 9) / other;
}

/** On a mesh, where the threshold is 0, the pattern tells that without a look at the values. */
function isStrong(row: i32, i: i32, level: Level, shift: i32, threshold: f32): bool {
  if (threshold > 0) return strength(row, i, level, shift) > threshold;
  return single(level.inverses, 12 * int(level.columns, i) + 9) > 0;
}

/**
 * Runs as one chunk. Each point whose strong neighbours are all free makes an aggregate with them. Writes each row's
 * aggregate to `seeds` (-1 if it is wholly fixed, or UNASSIGNED), and their number to `result`.
 */
export function seedAggregates(
  _from: i32,
  rows: i32,
  shift: i32,
  level: Level,
  threshold: f32,
  seeds: Ints,
  result: Ints,
): void {
  const step = 1 + shift;
  let count = 0;
  for (let row = 0; row < rows; row++)
    setInt(seeds, row, single(level.inverses, 12 * (row & ~shift) + 9) > 0 ? UNASSIGNED : -1);
  for (let row = 0; row < rows; row += step) {
    if (int(seeds, row) != UNASSIGNED) continue;
    const end = int(level.starts, row + 1);
    let free = true;
    for (let i = int(level.starts, row); free && i < end; i++)
      free = int(seeds, int(level.columns, i)) < 0 || !isStrong(row, i, level, shift, threshold);
    if (!free) continue;
    for (let i = int(level.starts, row); i < end; i++)
      if (isStrong(row, i, level, shift, threshold)) setInt(seeds, int(level.columns, i), count);
    setInt(seeds, row, count++);
  }
  setInt(result, 0, count);
}

/** For a range of points: those that are left over join their strongest neighbour. Writes each row's aggregate, or -1. */
export function joinAggregates(
  from: i32,
  to: i32,
  shift: i32,
  level: Level,
  seeds: Ints,
  owners: Ints,
): void {
  for (let row = from << shift; row < to << shift; row += 1 + shift) {
    let owner = int(seeds, row);
    const end = owner == UNASSIGNED ? int(level.starts, row + 1) : 0;
    let best: f32 = 0;
    for (let i = int(level.starts, row); i < end; i++) {
      const seed = int(seeds, int(level.columns, i));
      const coupling: f32 = seed < 0 ? 0 : strength(row, i, level, shift);
      owner = select<i32>(seed, owner, coupling > best);
      best = select<f32>(coupling, best, coupling > best);
    }
    setInt(owners, row, max(owner, -1));
    setInt(owners, row + shift, max(owner, -1));
  }
}

/** Runs as one chunk. Writes the centres of `count` aggregates as x, y, z and the number of their points. */
export function centreAggregates(
  _from: i32,
  points: i32,
  shift: i32,
  positions: Doubles,
  owners: Ints,
  count: i32,
  centres: Doubles,
): void {
  memory.fill(centres, 0, 32 * count);
  for (let point = 0; point < points; point++) {
    const owner = int(owners, point << shift);
    if (owner < 0) continue;
    for (let k = 0; k < 3; k++) addDouble(centres, 4 * owner + k, double(positions, (3 + shift) * point + k));
    addDouble(centres, 4 * owner + 3, 1);
  }
  for (let i = 0; i < 4 * count; i++)
    if ((i & 3) < 3) setDouble(centres, i, double(centres, i) / double(centres, i | 3));
}

function traceOf(block: usize): f32 {
  return single(block, 0) + single(block, 4) + single(block, 8);
}

/**
 * The aggregates that a row takes its motion from: its own, and those that hold at least the share `least` of its point's
 * stiffness. `table` has `width` places for each row, and `starts[row + 1]` receives how many are used. `scratch` has 96 bytes for each
 * of the `count` aggregates and thread.
 */
export function chooseAggregates(
  from: i32,
  to: i32,
  shift: i32,
  level: Level,
  owners: Ints,
  count: i32,
  least: f32,
  width: i32,
  table: Ints,
  starts: Ints,
  scratch: Singles,
): void {
  const shares = ownScratch(scratch, 96 * count);
  for (let row = from; row < to; row++) {
    const point = row & ~shift,
      own = int(owners, row);
    const first = int(level.starts, point),
      end = int(level.starts, point + 1);
    const out = at(table, row, 4 * width);
    setInt(out, 0, own);
    setInt(starts, row + 1, 0);
    if (own < 0) continue;
    for (let i = first; i < end; i += 1 + shift)
      setSingle(shares, max(0, int(owners, int(level.columns, i))), 0);
    for (let i = first; i < end; i += 1 + shift) {
      const owner = int(owners, int(level.columns, i));
      if (owner >= 0) setSingle(shares, owner, single(shares, owner) + traceOf(at(level.values, i, 36)));
    }
    setSingle(shares, own, 0);
    const bound = least * 3 * single(level.inverses, 12 * point + 9);
    let used = 1;
    for (let i = first; i < end && used < width; i += 1 + shift) {
      const owner = max(0, int(owners, int(level.columns, i)));
      setInt(out, used, owner);
      used += i32(abs(single(shares, owner)) > bound);
      setSingle(shares, owner, 0);
    }
    setInt(starts, row + 1, used);
  }
}

/** Adds block·T to six columns at `sum`, where T is the motion of row `row` under its aggregate's rigid modes. */
function addRigid(
  sum: usize,
  c0: v128,
  c1: v128,
  c2: v128,
  row: i32,
  shift: i32,
  positions: usize,
  centre: usize,
): void {
  if (row & shift) {
    addLanes(sum + 48, c0);
    addLanes(sum + 64, c1);
    addLanes(sum + 80, c2);
    return;
  }
  const p = at(positions, row >> shift, 24 + 8 * shift);
  const x = f32x4.splat(f32(double(p, 0) - double(centre, 0)));
  const y = f32x4.splat(f32(double(p, 1) - double(centre, 1)));
  const z = f32x4.splat(f32(double(p, 2) - double(centre, 2)));
  addLanes(sum, c0);
  addLanes(sum + 16, c1);
  addLanes(sum + 32, c2);
  addLanes(sum + 48, f32x4.sub(f32x4.mul(c2, y), f32x4.mul(c1, z)));
  addLanes(sum + 64, f32x4.sub(f32x4.mul(c0, z), f32x4.mul(c2, x)));
  addLanes(sum + 80, f32x4.sub(f32x4.mul(c1, x), f32x4.mul(c0, y)));
}

function addLanes(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

/**
 * P = D⁻¹(D - ω·A)·T. Written so, it is zero for fixed unknowns, where D⁻¹ is. `scratch` has 96 bytes for each
 * aggregate and thread.
 */
export function smoothProlongator(
  from: i32,
  to: i32,
  shift: i32,
  level: Level,
  omega: f32,
  positions: Doubles,
  owners: Ints,
  centres: Doubles,
  p: Prolongator,
  scratch: Singles,
): void {
  const sums = ownScratch(scratch, 96 * p.aggregates);
  for (let row = from; row < to; row++) {
    const first = int(p.starts, row),
      last = int(p.starts, row + 1);
    if (first == last) continue;
    for (let i = first; i < last; i++) {
      for (let k: usize = 0; k < 96; k += 16) v128.store(at(sums, int(p.columns, i), 96) + k, f32x4.splat(0));
    }
    for (let i = int(level.starts, row), end = int(level.starts, row + 1); i < end; i++) {
      const column = int(level.columns, i);
      let owner = int(owners, column);
      if (owner < 0) continue;
      let isChosen = false;
      for (let j = first; j < last; j++) isChosen = bool(i32(isChosen) | i32(int(p.columns, j) == owner));
      owner = select<i32>(owner, int(owners, row), isChosen);
      const block = at(level.values, i, 36);
      const weight = f32x4.splat(column == row ? 1 - omega : -omega);
      addRigid(
        at(sums, owner, 96),
        f32x4.mul(weight, v128.load(block)),
        f32x4.mul(weight, v128.load(block, 12)),
        f32x4.mul(weight, v128.load(block, 24)),
        column,
        shift,
        positions,
        at(centres, owner, 32),
      );
    }
    for (let i = first; i < last; i++) {
      for (let k = 0; k < 6; k++) {
        const sum = v128.load(at(sums, 6 * int(p.columns, i) + k, 16));
        storeThree(at(p.values, 6 * i + k, 12), blockTimesLanes(at(level.inverses, row, 48), sum));
      }
    }
  }
}

/** b = Pᵀ·r for a range of aggregates. */
export function restrictResidual(
  from: i32,
  to: i32,
  p: Prolongator,
  active: i32,
  fine: Level,
  bs: Singles,
): void {
  for (let left = active; left; left &= left - 1) {
    const r = at(fine.y, ctz(left) * fine.rows, 16);
    for (let owner = from; owner < to; owner++) {
      const zero = f32x4.splat(0);
      let a = zero,
        b = zero,
        c = zero,
        d = zero,
        e = zero,
        f = zero;
      for (let i = int(p.rStarts, owner), end = int(p.rStarts, owner + 1); i < end; i++) {
        const block = at(p.values, int(p.rSources, i), 72);
        const v = v128.load(at(r, int(p.rColumns, i), 16));
        a = f32x4.add(a, f32x4.mul(v, v128.load(block)));
        b = f32x4.add(b, f32x4.mul(v, v128.load(block, 12)));
        c = f32x4.add(c, f32x4.mul(v, v128.load(block, 24)));
        d = f32x4.add(d, f32x4.mul(v, v128.load(block, 36)));
        e = f32x4.add(e, f32x4.mul(v, v128.load(block, 48)));
        f = f32x4.add(f, f32x4.mul(v, v128.load(block, 60)));
      }
      const out = at(bs, ctz(left) * p.aggregates + owner, 32);
      v128.store(out, f32x4(sumThree(a), sumThree(b), sumThree(c), 0));
      v128.store(out, f32x4(sumThree(d), sumThree(e), sumThree(f), 0), 16);
    }
  }
}

/** x += P·y. */
export function prolongCorrection(
  from: i32,
  to: i32,
  fine: Level,
  active: i32,
  p: Prolongator,
  ys: Singles,
): void {
  for (let left = active; left; left &= left - 1) {
    const y = at(ys, ctz(left) * p.aggregates, 32);
    for (let row = from; row < to; row++) {
      const x = at(fine.x, ctz(left) * fine.rows + row, 16);
      let sum = v128.load(x);
      for (let i = int(p.starts, row), end = int(p.starts, row + 1); i < end; i++) {
        const block = at(p.values, i, 72);
        const v = at(y, int(p.columns, i), 32);
        sum = f32x4.add(sum, f32x4.add(blockTimes(block, v), blockTimes(block + 36, v + 16)));
      }
      v128.store(x, sum);
    }
  }
}
