/** The two ways to a coarser level: from quadratic to linear elements, and by smoothed aggregation. */
import type { Doubles, Ints } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { Level, type Transfer } from './level.ts';
import type { Prolongator } from './precise-galerkin.ts';
import { prepareTranspose, productPattern, ROW_CHUNK } from './sparse.ts';

/** About 1.5 / ρ, where ρ ≈ 2.4 is the spectral radius of D⁻¹A on these meshes. It affects the rate alone. */
const PROLONGATOR_DAMPING = 0.65;
/** A row takes its motion from at most so many aggregates. */
const MOST_SOURCES = 8;
/** Squared scaled couplings below this do not tie two points into one aggregate: on a mesh, and on coarser levels. */
const WEAK = [0, 0.002];

export interface Aggregation extends Transfer {
  centres: Doubles;
  prolongator: Prolongator;
}

/** `parents` has two corner nodes for each fine node: the ends of its edge, or itself twice. */
export function toLinearElements(pool: Pool, fine: Level, coarse: Level, parents: Ints): Transfer {
  const [rows, corners] = [fine.matrix.rows, coarse.matrix.rows];
  const starts = pool.heap.ints(rows + 1);
  for (let row = 0; row <= rows; row++) starts[row] = 2 * row;
  const halves = { rows, starts, columns: parents };
  const [children] = pool.overlap(prepareTranspose(pool, halves, corners, null), () => fine.damp());
  const down = { ...children, width: rows, xs: fine.y, ys: coarse.b, adding: false };
  const up = { ...halves, width: corners, xs: coarse.y, ys: fine.x, adding: true };
  return {
    coarse,
    restrict: (active) => pool.kernel('transferHalves', corners, 4096, { ...down, active }),
    prolong: (active) => pool.kernel('transferHalves', rows, 8192, { ...up, active }),
  };
}

/**
 * Each aggregate of points moves as a rigid body, so that the coarse level holds all six rigid-body modes
 * (Vaněk, Mandel and Brezina 1996). `shift` is 0 for the nodes of a mesh and 1 for aggregates. What ties a point to another
 * aggregate by under the share `least` of its stiffness counts as a tie to its own, which keeps the coarse matrix sparse.
 */
export function toAggregates(
  pool: Pool,
  fine: Level,
  positions: Doubles,
  shift: 0 | 1,
  cases: number,
  least: number,
): Aggregation {
  const { heap } = pool;
  const { matrix, record: level } = fine;
  const { rows } = matrix;
  const [seeds, owners, result] = [heap.ints(rows), heap.ints(rows), heap.ints(1)];
  const couplings = { level, shift, positions, seeds, owners };
  pool.overlap(
    () => pool.serially('seedAggregates', rows, { ...couplings, threshold: WEAK[shift], result }),
    () => fine.damp(),
  );
  pool.kernel('joinAggregates', rows >> shift, ROW_CHUNK >> (3 * shift), couplings);
  const count = result[0];
  const centres = heap.doubles(4 * count);
  const scratch = heap.singles(48 * count * pool.threads);
  const chunk = Math.min(ROW_CHUNK, Math.ceil(rows / 16));
  const coarseChunk = Math.min(64, Math.ceil(count / 16));

  const [, p] = pool.overlap(
    () => pool.serially('centreAggregates', rows >> shift, { ...couplings, count, centres }),
    () => {
      const [width, starts] = [MOST_SOURCES, heap.ints(rows + 1)];
      const columns = heap.keep(() => {
        const table = { table: heap.ints(rows * width), width, starts };
        pool.kernel('chooseAggregates', rows, chunk, { ...couplings, ...table, count, least, scratch });
        pool.serially('sumLengths', rows, { starts });
        const packed = heap.ints(starts[rows]);
        pool.kernel('packRows', rows, 8 * ROW_CHUNK, { ...table, columns: packed });
        return packed;
      });
      return { rows, starts, columns };
    },
  );
  const pValues = heap.singles(18 * p.columns.length);
  const rSources = heap.ints(p.columns.length);
  const [r, ap] = pool.overlap(prepareTranspose(pool, p, count, rSources), () =>
    productPattern(pool, matrix, p, count),
  );
  const transposed = { rStarts: r.starts, rColumns: r.columns, rSources };
  const prolongator = { ...p, ...transposed, values: pValues, aggregates: count };
  const [byP, omega] = [{ p: heap.record('Prolongator', prolongator), scratch }, PROLONGATOR_DAMPING];
  pool.kernel('smoothProlongator', rows, chunk, { ...couplings, ...byP, centres, omega });
  const pairs = productPattern(pool, r, ap, count);
  const product = {
    rows: 2 * count,
    starts: heap.ints(2 * count + 1).fill(0),
    columns: heap.ints(4 * pairs.columns.length),
    values: heap.singles(36 * pairs.columns.length),
  };
  heap.scope(() => {
    const apValues = heap.singles(18 * ap.columns.length);
    const byAP = { apStarts: ap.starts, apColumns: ap.columns, apValues };
    pool.kernel('multiplyProlongator', rows, chunk, { a: level, ...byP, ...byAP });
    const byPairs = { pairStarts: pairs.starts, pairColumns: pairs.columns };
    pool.kernel('galerkinRows', count, coarseChunk, { ...product, ...byP, ...byAP, ...byPairs });
  });
  pool.kernel('mirrorRows', product.rows, 2 * coarseChunk, product);

  const coarse = new Level(pool, product, cases);
  const transfer = { p: byP.p, fine: level, bs: coarse.b, ys: coarse.y };
  return {
    coarse,
    centres,
    prolongator,
    restrict: (active) => pool.kernel('restrictResidual', count, coarseChunk, { ...transfer, active }),
    prolong: (active) => pool.kernel('prolongCorrection', rows, 2048, { ...transfer, active }),
  };
}
