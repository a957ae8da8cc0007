/** Plain dense twins of the sparse routines, and a system to try them on. */
import { normalize, pointAt, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import type { Pool } from '../../runtime/pool.ts';
import type { System } from '../multigrid.ts';
import type { BlockMatrix } from '../sparse.ts';

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
export const inner = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
};
export const times = (rows: Float64Array[], x: ArrayLike<number>) =>
  Float64Array.from(rows, (row) => inner(row, x));

/** ‖found − wanted‖ / ‖wanted‖. */
export function deviation(found: ArrayLike<number>, wanted: Float64Array): number {
  const error = wanted.map((x, i) => found[i] - x);
  return Math.sqrt(inner(error, error) / inner(wanted, wanted));
}

/** For blocks of 3 × `width`. */
export function denseOf(
  { rows, starts, columns, values }: BlockMatrix<ArrayLike<number>>,
  count = rows,
  width = 3,
) {
  const dense = range(3 * rows).map(() => new Float64Array(width * count));
  for (let row = 0; row < rows; row++)
    for (let i = starts[row]; i < starts[row + 1]; i++)
      for (let k = 0; k < 3 * width; k++)
        dense[3 * row + (k % 3)][width * columns[i] + Math.floor(k / 3)] = values[3 * width * i + k];
  return dense;
}

/** Gaussian elimination, without pivoting. */
export function solveDense(matrix: Float64Array[], load: ArrayLike<number>): Float64Array {
  const rows = matrix.map((row, i) => Float64Array.of(...row, load[i]));
  rows.forEach((pivot, i) => {
    for (const row of rows.slice(i + 1))
      for (let j = i, factor = row[i] / pivot[i]; factor && j < row.length; j++) row[j] -= factor * pivot[j];
  });
  const x = new Float64Array(rows.length);
  for (let i = x.length - 1; i >= 0; i--) x[i] = (rows[i][x.length] - inner(x, rows[i])) / rows[i][i];
  return x;
}

/** A jittered cube of `side`³ nodes, each with a bar to its 26 neighbours. The nodes of one face are held. */
export function truss({ heap }: Pool, side: number, random: () => number): System {
  const rows = side ** 3;
  const cell = (node: number): Vec3 => [
    node % side,
    Math.floor(node / side) % side,
    Math.floor(node / side ** 2),
  ];
  const positions = Float64Array.from(range(rows).flatMap(cell), (x) => x + 0.4 * random());
  const steps = range(27).map((i): Vec3 => [(i % 3) - 1, (Math.floor(i / 3) % 3) - 1, Math.floor(i / 9) - 1]);
  const [starts, columns, values] = [[0], [] as number[], [] as number[]];
  for (let row = 0; row < rows; row++) {
    const others = steps
      .filter((step) => cell(row).every((x, k) => x + step[k] >= 0 && x + step[k] < side))
      .map(([x, y, z]) => row + x + side * (y + side * z));
    const blocks = others.map((other) => {
      const d = normalize(subtract(pointAt(positions, other), pointAt(positions, row)));
      return range(9).map((k) => -d[k % 3] * d[Math.floor(k / 3)]);
    });
    blocks[others.indexOf(row)] = range(9).map((k) => blocks.reduce((sum, block) => sum - block[k], 0));
    for (const block of blocks) values.push(...block);
    starts.push(columns.push(...others));
  }
  const ints = (list: number[]) => heap.copy(Int32Array.from(list));
  return {
    matrix: {
      rows,
      starts: ints(starts),
      columns: ints(columns),
      values: heap.copy(Float64Array.from(values)),
    },
    fixed: heap.copy(Uint8Array.from(range(rows), (node) => (node < side ** 2 ? 0b111 : 0))),
    oblique: new Map(),
    positions: heap.copy(positions),
  };
}
