import type { Pool } from '../kernels/pool.ts';
import { toAggregates, toLinearElements } from './coarsening.ts';
import { Level, type Transfer } from './level.ts';
import type { BlockMatrix } from './sparse.ts';

/** Stiffness equations on the pool's heap. */
export interface System {
  /** Without supports, so that it also gives the reactions. */
  matrix: BlockMatrix;
  /** For each node a bit for each of x, y and z that is held at zero. */
  fixed: Uint8Array;
  positions: Float64Array;
  /** For quadratic elements: the linear ones on their corner nodes, and each node's two corners. */
  linear?: { matrix: BlockMatrix; parents: Int32Array };
}

/** A level of at most this many block rows is solved directly. */
const DIRECT_ROWS = 200;
/** Rows of the dense factor that the threads share at a time. */
const PANEL = 24;

function factorDense(pool: Pool, { rows, starts, columns, values }: BlockMatrix<Float32Array>): Float64Array {
  const n = 3 * rows;
  const factor = pool.heap.doubles(n * n);
  pool.kernel('spreadDense', rows, 32, rows, starts, columns, values, factor);
  for (let start = 0; start < n; start += PANEL) {
    const count = Math.min(PANEL, n - start);
    pool.kernel('eliminateRows', count, 3, start, n, factor);
    pool.serially('finishRows', count, start, n, factor);
  }
  return factor;
}

/** A symmetric V-cycle in single precision. It reads `finest.b` and writes `finest.y`. */
export class Multigrid {
  readonly finest: Level;
  private readonly pool: Pool;
  private readonly cases: number;
  private readonly transfers: Transfer[] = [];
  private readonly factor: Float64Array;
  private readonly scratch: Float64Array;

  constructor(pool: Pool, system: System, cases: number) {
    this.pool = pool;
    this.cases = cases;
    let level = (this.finest = Level.constrained(pool, system.matrix, system.fixed, cases));
    if (system.linear) {
      const coarse = Level.constrained(pool, system.linear.matrix, system.fixed, cases);
      this.transfers.push(toLinearElements(pool, level, coarse, system.linear.parents));
      level = coarse;
    }
    for (let positions = system.positions; level.matrix.rows > DIRECT_ROWS;) {
      const transfer = toAggregates(pool, level, positions, positions === system.positions ? 0 : 1, cases);
      if (transfer.coarse.matrix.rows >= level.matrix.rows) break;
      this.transfers.push(transfer);
      level = transfer.coarse;
      positions = transfer.centres;
    }
    this.factor = factorDense(pool, level.matrix);
    this.scratch = pool.heap.doubles(3 * level.matrix.rows * pool.threads);
  }

  /** `active` has a bit for each load case to work on. */
  cycle(active: number, depth = 0): void {
    const level = depth ? this.transfers[depth - 1].coarse : this.finest;
    const transfer = this.transfers.at(depth);
    if (!transfer) {
      this.pool.kernel(
        'solveDense',
        this.cases,
        1,
        level.matrix.rows,
        active,
        this.factor,
        level.b,
        level.y,
        this.scratch,
      );
      return;
    }
    level.smoothDown(active);
    transfer.restrict(active);
    this.cycle(active, depth + 1);
    transfer.prolong(active);
    level.smoothUp(active);
  }
}
