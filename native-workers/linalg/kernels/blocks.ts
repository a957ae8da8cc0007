/** Work on blocks of vectors, for the eigensolver. The vectors of a block are `stride` doubles apart, a multiple of four. */
import { at, double, Doubles, int, Ints, ownScratch, setDouble } from '../../runtime/kernels/memory';

/** So many doubles of each vector stay in a core's cache. */
const TILE = 256;

/** The items are rows: out = A·x for `count` vectors, where A has one value for all three directions of a pair of nodes. */
export function multiplyScalar(
  from: i32,
  to: i32,
  starts: Ints,
  columns: Ints,
  values: Doubles,
  x: Doubles,
  out: Doubles,
  count: i32,
  stride: i32,
): void {
  for (let vector = 0; vector < count; vector++) {
    const source = at(x, vector * stride, 8);
    for (let row = from; row < to; row++) {
      let xy = f64x2.splat(0);
      let z = 0.0;
      for (let i = int(starts, row), end = int(starts, row + 1); i < end; i++) {
        const v = at(source, int(columns, i), 24);
        xy = f64x2.add(xy, f64x2.mul(v128.load64_splat(at(values, i, 8)), v128.load(v)));
        z += double(values, i) * double(v, 2);
      }
      v128.store(at(out, vector * stride + 3 * row, 8), xy);
      setDouble(out, vector * stride + 3 * row + 2, z);
    }
  }
}

/**
 * The items are slices of `slice` doubles. For each, `sums` receives the products of the first `count` vectors of `x`
 * with those of `y`, in rows of `count`, from the diagonal on.
 */
export function blockProducts(
  from: i32,
  to: i32,
  x: Doubles,
  y: Doubles,
  count: i32,
  stride: i32,
  slice: i32,
  sums: Doubles,
): void {
  for (let item = from; item < to; item++) {
    const own = at(sums, item * count * count, 8);
    memory.fill(own, 0, 8 * count * count);
    for (let first = item * slice, end = min(stride, first + slice); first < end; first += TILE) {
      const bytes: usize = 8 * (min(TILE, end - first) as usize);
      for (let i = 0; i < count; i++) {
        const a = at(x, i * stride + first, 8);
        for (let j = i; j < count; j++) {
          const b = at(y, j * stride + first, 8);
          let low = f64x2.splat(0),
            high = f64x2.splat(0);
          for (let o: usize = 0; o < bytes; o += 32) {
            low = f64x2.add(low, f64x2.mul(v128.load(a + o), v128.load(b + o)));
            high = f64x2.add(high, f64x2.mul(v128.load(a + o, 16), v128.load(b + o, 16)));
          }
          const both = f64x2.add(low, high);
          const sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
          setDouble(own, i * count + j, double(own, i * count + j) + sum);
        }
      }
    }
  }
}

/**
 * The items are fours of doubles. In place, vector j of the first `made` becomes Σ factors[j · count + i] · vector i.
 * `scratch` has 256 · made doubles for each thread.
 */
export function combineBlock(
  from: i32,
  to: i32,
  x: Doubles,
  count: i32,
  made: i32,
  stride: i32,
  factors: Doubles,
  scratch: Doubles,
): void {
  const tiles = ownScratch(scratch, 8 * TILE * made);
  for (let first = 4 * from; first < 4 * to; first += TILE) {
    const bytes: usize = 8 * (min(TILE, 4 * to - first) as usize);
    for (let j = 0; j < made; j++) {
      const out = at(tiles, j * TILE, 8);
      memory.fill(out, 0, bytes);
      for (let i = 0; i < count; i++) {
        if (double(factors, j * count + i) == 0) continue;
        const factor = v128.load64_splat(at(factors, j * count + i, 8));
        const a = at(x, i * stride + first, 8);
        for (let o: usize = 0; o < bytes; o += 32) {
          v128.store(out + o, f64x2.add(v128.load(out + o), f64x2.mul(factor, v128.load(a + o))));
          v128.store(out + o, f64x2.add(v128.load(out + o, 16), f64x2.mul(factor, v128.load(a + o, 16))), 16);
        }
      }
    }
    for (let j = 0; j < made; j++) memory.copy(at(x, j * stride + first, 8), at(tiles, j * TILE, 8), bytes);
  }
}
