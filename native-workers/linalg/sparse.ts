/** Sparse patterns and matrices of 3 × 3 blocks, on the pool's heap. */
import type { Vec3 } from '../../src-shared/vector.ts';
import type { Doubles, Ints } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';

export interface Pattern {
  rows: number;
  starts: Ints;
  columns: Ints;
}

/** A pattern with the same number of columns in each row, such as a list of elements. */
export interface Table {
  rows: number;
  width: number;
  columns: Ints;
}

/** Columns ascend in each row, and blocks are stored by columns. */
export interface BlockMatrix<Values = Doubles> extends Pattern {
  values: Values;
}

/** The place of a block that is in a sorted pattern. */
export function entryOf({ starts, columns }: Pattern, row: number, column: number): number {
  let [low, high] = [starts[row], starts[row + 1]];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (columns[middle] <= column) low = middle;
    else high = middle;
  }
  return low;
}

/** One block row of A·x. */
export function rowProduct({ starts, columns, values }: BlockMatrix, row: number, x: Float64Array): Vec3 {
  const sum: Vec3 = [0, 0, 0];
  for (let i = starts[row]; i < starts[row + 1]; i++)
    for (let k = 0, a = 9 * i, b = 3 * columns[i]; k < 3; k++, a++)
      sum[k] += values[a] * x[b] + values[a + 3] * x[b + 1] + values[a + 6] * x[b + 2];
  return sum;
}

/** Adds factor · d·dᵀ to a row's diagonal block. */
export function addToDiagonal(
  matrix: BlockMatrix<Float32Array | Float64Array>,
  row: number,
  d: Vec3,
  factor: number,
): void {
  const block = 9 * entryOf(matrix, row, row);
  for (let k = 0; k < 9; k++) matrix.values[block + k] += factor * d[k % 3] * d[Math.floor(k / 3)];
}

/** Rows in one chunk of a kernel that treats each row alone. */
export const ROW_CHUNK = 512;

/** A row of a product that has at most this many columns is found only once. */
const USUAL_ROW = 32;

/** The pattern of A·B, which has `width` columns. They ascend in each row. */
export function productPattern(pool: Pool, a: Pattern, b: Pattern | Table, width: number): Pattern {
  const { heap } = pool;
  const starts = heap.ints(a.rows + 1);
  const markCount = 32 * Math.ceil((width + 8) / 16);
  const chunk = Math.min(ROW_CHUNK, Math.ceil(a.rows / 16));
  const factors = { aStarts: a.starts, aColumns: a.columns, bStarts: startsOf(b), bColumns: b.columns };
  const columns = heap.keep(() => {
    const [marks, table] = [heap.ints(pool.threads * markCount), heap.ints(USUAL_ROW * a.rows)];
    const inputs = { ...factors, bWidth: widthOf(b), starts, table, room: USUAL_ROW, markCount };
    const run = (columns: Ints | null): void =>
      pool.kernel('productPattern', a.rows, chunk, { ...inputs, columns, marks: pool.fill(marks, -1) });
    run(null);
    pool.serially('sumLengths', a.rows, { starts });
    const filled = heap.ints(starts[a.rows]);
    run(filled);
    return filled;
  });
  return { rows: a.rows, starts, columns };
}

/** The transpose of a pattern of `width` columns. */
export const transpose = (pool: Pool, pattern: Pattern | Table, width: number): Pattern =>
  prepareTranspose(pool, pattern, width, null)();

/** Allocates a transpose, and returns what fills it. `sources` receives each entry's place in the original. */
export function prepareTranspose(
  pool: Pool,
  pattern: Pattern | Table,
  width: number,
  sources: Ints | null,
): () => Pattern {
  const starts = pool.heap.ints(width + 1);
  const columns = pool.heap.ints(pattern.columns.length);
  return () => {
    const source = { ...pattern, starts: startsOf(pattern), rowWidth: widthOf(pattern) };
    pool.kernel('transposePattern', 1, 1, {
      ...source,
      width,
      outStarts: starts,
      outColumns: columns,
      sources,
    });
    return { rows: width, starts, columns };
  };
}

const startsOf = (pattern: Pattern | Table): Ints | null => ('starts' in pattern ? pattern.starts : null);
const widthOf = (pattern: Pattern | Table): number => ('width' in pattern ? pattern.width : 0);

/** Blocks in a chunk of rows: few enough to stay in a core's cache while each load case passes over them. */
const CHUNK_BLOCKS = 20_000;

/** Borders of chunks of rows with equal work. They depend on the matrix alone, and so do all results. */
export function rowChunks(pool: Pool, { rows, starts }: Pattern): Ints {
  const blocks = starts[rows];
  const count = blocks < CHUNK_BLOCKS ? 1 : 2 * Math.ceil(blocks / (2 * CHUNK_BLOCKS));
  const borders = pool.heap.ints(count + 1);
  for (let chunk = 0, row = 0; chunk <= count; chunk++) {
    const wanted = (blocks * chunk) / count;
    // The first row that starts there or later, by ever shorter steps.
    for (let step = 1 << 16; step; step >>= 1)
      while (row + step <= rows && starts[row + step - 1] < wanted) row += step;
    borders[chunk] = row;
  }
  return borders;
}
