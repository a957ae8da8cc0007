import { expect, test } from 'vitest';
import { withPool } from '../runtime/pool.ts';
import { randomFrom } from '../testing/studies.ts';
import { Solver } from './conjugate-gradients.ts';
import { type Pattern, productPattern, rowProduct, transpose } from './sparse.ts';
import { denseOf, deviation, range, times, truss } from './testing/dense.ts';

const listsOf = ({ rows, starts, columns }: Pattern) =>
  range(rows).map((row) => [...columns.subarray(starts[row], starts[row + 1])]);

test.each([1, 2])('the patterns of Bᵀ and BᵀB are those of plain lists (seed %i)', (seed) =>
  withPool(1, (pool) => {
    const random = randomFrom(seed);
    // Columns repeat within a row, and the last ones stay empty.
    const lists = range(300).map(() => range(4).map(() => Math.floor(190 * random())));
    const table = { rows: 300, width: 4, columns: pool.heap.copy(Int32Array.from(lists.flat())) };
    const users = range(200).map((column) =>
      lists.flatMap((list, row) => list.filter((one) => one === column).map(() => row)),
    );
    const transposed = transpose(pool, table, 200);
    expect(listsOf(transposed)).toEqual(users);
    expect(listsOf(productPattern(pool, transposed, table, 200))).toEqual(
      users.map((rows) => [...new Set(rows.flatMap((row) => lists[row]))].sort((a, b) => a - b)),
    );
  }),
);

test.each([1, 2])('a product with unsymmetric blocks is the dense one, also row by row (seed %i)', (seed) =>
  withPool(1, (pool) => {
    const random = randomFrom(seed);
    const system = truss(pool, 4, random);
    const { matrix } = system;
    const solver = new Solver(pool, system, 1);
    matrix.values.set(matrix.values.map(random));
    const x = system.positions.map(random);
    const product = solver.internalForces(x);
    expect(deviation(product, times(denseOf(matrix), x))).toBeLessThan(1e-14);
    expect(range(matrix.rows).flatMap((row) => rowProduct(matrix, row, x))).toEqual([...product]);
  }),
);
