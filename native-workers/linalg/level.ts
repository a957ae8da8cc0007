import type { Vec3 } from '../../src-shared/vector.ts';
import type { Bytes, HeapRecord, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { type Oblique, projectMatrix } from './oblique.ts';
import { addToDiagonal, type BlockMatrix, entryOf, ROW_CHUNK, rowChunks } from './sparse.ts';

/** The directions in which the unknowns are zero. No node has both kinds. */
export interface Held {
  /** For each node a bit for each of x, y and z. */
  fixed: Bytes;
  oblique: Oblique;
  /** Corner nodes and axes. The multigrid gets a weak spring on each, for a matrix that is singular without its couplings. */
  anchors?: { node: number; direction: Vec3 }[];
}

/** As shares of an anchor's own diagonal, the second for each row: its spring stays above what rounding does to a rigid motion. */
const ANCHORING = [2e-3, 2e-7];

/** Makes a copy of a stiffness matrix that of the held part, but for the `fixed` directions. */
export function holdMatrix(
  matrix: BlockMatrix<Float32Array | Float64Array>,
  { fixed, oblique, anchors = [] }: Held,
): void {
  for (const { node, direction } of anchors) {
    const axis = direction.indexOf(1);
    const diagonal = matrix.values[9 * entryOf(matrix, node, node) + 4 * axis];
    if (!((fixed[node] >> axis) & 1))
      addToDiagonal(matrix, node, direction, diagonal * (ANCHORING[0] + ANCHORING[1] * fixed.length));
  }
  projectMatrix(matrix, oblique);
}

/** The same with the `fixed` directions. */
export function holdWholly(pool: Pool, matrix: BlockMatrix<Singles>, held: Held): BlockMatrix<Singles> {
  pool.kernel('clearFixed', matrix.rows, 4 * ROW_CHUNK, { ...matrix, fixed: held.fixed });
  holdMatrix(matrix, held);
  return matrix;
}

/** One level of the multigrid: its matrix in single precision, its smoother, and its vectors for each load case. */
export class Level {
  readonly matrix: BlockMatrix<Singles>;
  /** Right-hand side. */
  readonly b: Singles;
  /** The solution before the backward sweep. */
  readonly x: Singles;
  /** The residual after the forward sweep, and the solution after the backward one. */
  readonly y: Singles;
  readonly record: HeapRecord<'Level'>;
  private readonly pool: Pool;
  private readonly chunkCount: number;

  constructor(pool: Pool, matrix: BlockMatrix<Singles>, cases: number) {
    const { heap } = pool;
    const { rows } = matrix;
    this.pool = pool;
    this.matrix = matrix;
    const chunks = rowChunks(pool, matrix);
    const [b, x, y] = [0, 1, 2].map(() => pool.fill(heap.singles(4 * rows * cases), 0));
    [this.b, this.x, this.y, this.chunkCount] = [b, x, y, chunks.length - 1];
    const [splits, inverses] = [heap.ints(3 * rows), heap.singles(12 * rows)];
    this.record = heap.record('Level', { ...matrix, chunks, splits, inverses, b, x, y });
    pool.kernel('invertDiagonal', this.chunkCount, 1, { level: this.record });
  }

  /** A level from a stiffness matrix. */
  static constrained(pool: Pool, matrix: BlockMatrix, held: Held, cases: number): Level {
    const values = pool.heap.singles(matrix.values.length);
    pool.kernel('roundBlocks', matrix.columns.length, 16 * ROW_CHUNK, { ...matrix, out: values });
    return new Level(pool, holdWholly(pool, { ...matrix, values }, held), cases);
  }

  /** Must be called once before it smooths. */
  damp(): void {
    this.pool.kernel('dampRows', this.matrix.rows, ROW_CHUNK, { level: this.record });
  }

  smoothDown(active: number): void {
    this.pool.kernel('sweepForward', this.chunkCount, 1, { level: this.record, active });
    this.pool.kernel('sweepResidual', this.chunkCount, 1, { level: this.record, active });
  }

  smoothUp(active: number): void {
    this.pool.kernel('sweepBackward', this.chunkCount, 1, { level: this.record, active });
  }
}

/** The way from a level to the next coarser one and back. */
export interface Transfer {
  coarse: Level;
  /** From the fine `y` to the coarse `b`. */
  restrict(active: number): void;
  /** Adds the coarse `y` to the fine `x`. */
  prolong(active: number): void;
}
