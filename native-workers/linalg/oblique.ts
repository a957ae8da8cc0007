/**
 * Nodes that are held along directions other than the axes. Their unknowns stay x, y and z, so that the multigrid's
 * rigid-body modes hold everywhere, and the solver works within the free directions by the projection P = I − Σ d·dᵀ.
 */
import type { Vec3 } from '../../src-shared/vector.ts';
import { addToDiagonal, type BlockMatrix, entryOf } from './sparse.ts';

/** One or two orthonormal held directions d for each such node. */
export type Oblique = Map<number, Vec3[]>;

/** Applies P to three values that are `step` apart. */
function project(values: Float32Array | Float64Array, at: number, step: number, held: Vec3[]): void {
  for (const d of held) {
    const along = d[0] * values[at] + d[1] * values[at + step] + d[2] * values[at + 2 * step];
    for (let k = 0; k < 3; k++) values[at + k * step] -= along * d[k];
  }
}

/** In place, for each of the vectors of `rows` nodes that follow one another. */
export function projectVectors(vectors: Float64Array, rows: number, oblique: Oblique): void {
  for (let first = 0; first < vectors.length; first += 3 * rows)
    oblique.forEach((held, node) => project(vectors, first + 3 * node, 1, held));
}

/** Turns a symmetric A into P·A·P in place. The held directions get the block's mean diagonal, which keeps it regular. */
export function projectMatrix(matrix: BlockMatrix<Float32Array | Float64Array>, oblique: Oblique): void {
  const { values } = matrix;
  oblique.forEach((held, node) => {
    // The linear level of a quadratic mesh has only its corner nodes.
    if (node >= matrix.rows) return;
    const own = 9 * entryOf(matrix, node, node);
    const mean = (values[own] + values[own + 4] + values[own + 8]) / 3;
    for (let i = matrix.starts[node]; i < matrix.starts[node + 1]; i++) {
      const mirror = entryOf(matrix, matrix.columns[i], node);
      for (let k = 0; k < 3; k++) project(values, 9 * i + 3 * k, 1, held);
      for (let k = 0; k < 3; k++) project(values, 9 * mirror + k, 3, held);
    }
    for (const d of held) addToDiagonal(matrix, node, d, mean);
  });
}
