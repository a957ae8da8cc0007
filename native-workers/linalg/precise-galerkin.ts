/**
 * Pᵀ·A·P in double precision. A slender part bends with so little energy that single precision loses it in the coarse
 * matrices. Few solves need this, so it is plain and serial.
 */
import { type BlockMatrix, entryOf, type Pattern } from './sparse.ts';

/** Each entry is a 3 × 6 block, stored by columns, from an aggregate's rigid motion to a block row. */
export type Prolongator = BlockMatrix<Float32Array>;

/** `coarse` is the result's pattern, with two block rows for each aggregate. What `fixed` holds counts as zero in `a`. */
export function preciseGalerkin(
  a: BlockMatrix<Float64Array>,
  p: Prolongator,
  coarse: Pattern,
  fixed?: Uint8Array,
): BlockMatrix<Float64Array> {
  const values = new Float64Array(9 * coarse.columns.length);
  /** One row of A·P, for the aggregates in `touched`. */
  const sums = new Float64Array(9 * coarse.rows);
  const touched = new Set<number>();
  const [av, pv] = [a.values, p.values];

  const multiplyRow = (row: number): void => {
    for (let i = a.starts[row]; i < a.starts[row + 1]; i++) {
      const column = a.columns[i];
      for (let j = p.starts[column]; j < p.starts[column + 1]; j++) {
        const sum = 18 * p.columns[j];
        touched.add(p.columns[j]);
        for (let c = 0; c < 3; c++) {
          if (fixed && (fixed[column] >> c) & 1) continue;
          for (let k = 0; k < 18; k += 3)
            for (let r = 0; r < 3; r++) sums[sum + k + r] += av[9 * i + 3 * c + r] * pv[18 * j + k + c];
        }
      }
    }
    for (let r = 0; r < 3; r++)
      if (fixed && (fixed[row] >> r) & 1)
        for (const other of touched) for (let k = r; k < 18; k += 3) sums[18 * other + k] = 0;
  };

  const addToCoarse = (entry: number, other: number): void => {
    for (let half = 0; half < 2; half++) {
      const blocks = 9 * entryOf(coarse, 2 * p.columns[entry] + half, 2 * other);
      for (let r = 0; r < 3; r++) {
        const left = 18 * entry + 9 * half + 3 * r;
        for (let k = 0, right = 18 * other; k < 18; k += 3, right += 3)
          values[blocks + k + r] +=
            pv[left] * sums[right] + pv[left + 1] * sums[right + 1] + pv[left + 2] * sums[right + 2];
      }
    }
  };

  for (let row = 0; row < a.rows; row++) {
    multiplyRow(row);
    for (const other of touched) {
      for (let j = p.starts[row]; j < p.starts[row + 1]; j++) addToCoarse(j, other);
      sums.fill(0, 18 * other, 18 * other + 18);
    }
    touched.clear();
  }
  return { ...coarse, values };
}
