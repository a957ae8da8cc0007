import type { Kernels } from '#kernels';
import type { Bytes, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { type Oblique, projectMatrix } from './oblique.ts';
import { type BlockMatrix, ROW_CHUNK, rowChunks } from './sparse.ts';

/** The directions in which the unknowns are zero. No node has both kinds. */
export interface Held {
  /** For each node a bit for each of x, y and z. */
  fixed: Bytes;
  oblique: Oblique;
}

/** One level of the multigrid: its matrix in single precision, its smoother, and its vectors for each load case. */
export class Level {
  readonly matrix: BlockMatrix<Singles>;
  readonly inverses: Singles;
  /** Right-hand side. */
  readonly b: Singles;
  /** The solution before the backward sweep. */
  readonly x: Singles;
  /** The residual after the forward sweep, and the solution after the backward one. */
  readonly y: Singles;
  private readonly pool: Pool;
  private readonly inputs: Omit<Kernels['sweepBackward'], 'active'>;

  constructor(pool: Pool, matrix: BlockMatrix<Singles>, cases: number) {
    const { heap } = pool;
    const { rows } = matrix;
    this.pool = pool;
    this.matrix = matrix;
    const chunks = rowChunks(pool, matrix);
    const splits = heap.ints(3 * rows);
    this.inverses = heap.singles(12 * rows);
    [this.b, this.x, this.y] = [0, 1, 2].map(() => pool.fill(heap.singles(4 * rows * cases), 0));
    this.inputs = { ...matrix, chunks, splits, inverses: this.inverses, bs: this.b, xs: this.x, ys: this.y };
    pool.kernel('invertDiagonal', chunks.length - 1, 1, this.inputs);
  }

  /** A level from a stiffness matrix. */
  static constrained(pool: Pool, matrix: BlockMatrix, { fixed, oblique }: Held, cases: number): Level {
    const values = pool.heap.singles(matrix.values.length);
    pool.kernel('constrainedCopy', matrix.rows, ROW_CHUNK, { ...matrix, fixed, out: values });
    projectMatrix({ ...matrix, values }, oblique);
    return new Level(pool, { ...matrix, values }, cases);
  }

  /** Must be called once before it smooths. */
  damp(): void {
    this.pool.kernel('dampRows', this.matrix.rows, ROW_CHUNK, this.inputs);
  }

  smoothDown(active: number): void {
    const { pool, inputs } = this;
    pool.kernel('sweepForward', inputs.chunks.length - 1, 1, { ...inputs, active });
    pool.kernel('sweepResidual', inputs.chunks.length - 1, 1, { ...inputs, active, rs: this.y });
  }

  smoothUp(active: number): void {
    const { pool, inputs } = this;
    pool.kernel('sweepBackward', inputs.chunks.length - 1, 1, { ...inputs, active });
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
