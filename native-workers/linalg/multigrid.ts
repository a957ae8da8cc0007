import type { Doubles, Ints, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { type Aggregation, toAggregates, toLinearElements } from './coarsening.ts';
import { type Held, holdMatrix, Level, type Transfer } from './level.ts';
import { preciseGalerkin } from './precise-galerkin.ts';
import type { BlockMatrix, Pattern } from './sparse.ts';

/** Stiffness equations on the pool's heap. */
export interface System extends Held {
  /** Of linear elements. It has the held directions' rows and columns, so that it also gives the reactions. */
  matrix: BlockMatrix;
  positions: Doubles;
  /** Rows c of constraints c·u = 0. */
  couplings?: Float64Array[];
  /** With these, `matrix` is that of their corner nodes. */
  quadratic?: QuadraticElements;
}

/** Their matrix would take most of the memory, so it is stored only for the smoother, in single precision. */
export interface QuadraticElements {
  /** Of the held part. */
  matrix: BlockMatrix<Singles>;
  /** Each node's two corners. */
  parents: Ints;
  /** q = K·p, for the cases that have a bit in `active`. Their vectors follow one another. */
  multiply(p: Doubles, q: Doubles, active: number): void;
}

/** That of the unknowns. */
export const patternOf = (system: System): Pattern => (system.quadratic ?? system).matrix;

/** A level of at most this many block rows is solved directly. */
const DIRECT_ROWS = 200;
/** See `toAggregates`. A solve on linear elements takes a few cycles from a good guess, so there the set-up counts most. */
const LEAST_TIE = { quick: 0.15, thorough: 0.02 };
/** Rows of the dense factor that the threads share at a time. */
const PANEL = 24;

/** As a share of its diagonal, the least pivot that means anything in each precision. */
const LEAST_PIVOT = { single: 1e-6, double: 1e-13 };

/** In place, for a matrix of `n` rows. */
function factorDense(pool: Pool, factor: Doubles, n: number, leastPivot: number): void {
  for (let start = 0; start < n; start += PANEL) {
    const count = Math.min(PANEL, n - start);
    pool.kernel('eliminateRows', count, 3, { start, n, factor });
    pool.serially('finishRows', count, { start, n, factor, least: leastPivot });
  }
}

/** A symmetric V-cycle in single precision. It reads `finest.b` and writes `finest.y`. */
export class Multigrid {
  readonly finest: Level;
  private readonly pool: Pool;
  private readonly system: System;
  private readonly cases: number;
  private readonly transfers: Transfer[] = [];
  private readonly aggregations: Aggregation[] = [];
  private readonly factor: Doubles;
  private readonly scratch: Doubles;
  private sharp = false;

  constructor(pool: Pool, system: System, cases: number) {
    this.pool = pool;
    this.system = system;
    this.cases = cases;
    const { quadratic } = system;
    let level = Level.constrained(pool, system.matrix, system, cases);
    this.finest = quadratic ? new Level(pool, quadratic.matrix, cases) : level;
    if (quadratic) this.transfers.push(toLinearElements(pool, this.finest, level, quadratic.parents));
    for (let positions = system.positions; level.matrix.rows > DIRECT_ROWS;) {
      const shift = positions === system.positions ? 0 : 1;
      const least = shift || quadratic ? LEAST_TIE.thorough : LEAST_TIE.quick;
      const transfer = toAggregates(pool, level, positions, shift, cases, least);
      if (transfer.coarse.matrix.rows >= level.matrix.rows) break;
      this.transfers.push(transfer);
      this.aggregations.push(transfer);
      level = transfer.coarse;
      positions = transfer.centres;
    }
    const { rows } = level.matrix;
    this.factor = pool.heap.doubles(9 * rows * rows);
    pool.kernel('spreadDense', rows, 32, { ...level.matrix, factor: this.factor });
    factorDense(pool, this.factor, 3 * rows, LEAST_PIVOT.single);
    this.scratch = pool.heap.doubles(3 * rows * pool.threads);
  }

  /**
   * Makes the coarsest matrix anew in double precision; rounding on the other levels only disturbs what is smoothed.
   * False if there is nothing to do.
   */
  sharpen(): boolean {
    const { pool, system, aggregations, factor } = this;
    if (this.sharp || !aggregations.length) return false;
    this.sharp = true;
    const stiffness = system.matrix;
    const finest =
      system.oblique.size || system.anchors ? { ...stiffness, values: stiffness.values.slice() } : stiffness;
    holdMatrix(finest, system);
    const { rows, starts, columns, values } = aggregations.reduce<BlockMatrix<Float64Array>>(
      (matrix, { prolongator, coarse }, depth) =>
        preciseGalerkin(matrix, prolongator, coarse.matrix, depth ? undefined : system.fixed),
      finest,
    );
    factor.fill(0);
    for (let row = 0; row < rows; row++)
      for (let i = starts[row]; i < starts[row + 1]; i++)
        for (let k = 0; k < 9; k++)
          factor[(3 * row + (k % 3)) * 3 * rows + 3 * columns[i] + Math.floor(k / 3)] = values[9 * i + k];
    factorDense(pool, factor, 3 * rows, LEAST_PIVOT.double);
    return true;
  }

  /** `active` has a bit for each load case to work on. */
  cycle(active: number, depth = 0): void {
    const level = depth ? this.transfers[depth - 1].coarse : this.finest;
    const transfer = this.transfers.at(depth);
    if (!transfer) {
      const inputs = {
        ...level.matrix,
        factor: this.factor,
        bs: level.b,
        xs: level.y,
        scratch: this.scratch,
      };
      this.pool.kernel('solveDense', this.cases, 1, { ...inputs, active });
      return;
    }
    level.smoothDown(active);
    transfer.restrict(active);
    this.cycle(active, depth + 1);
    transfer.prolong(active);
    level.smoothUp(active);
  }
}
