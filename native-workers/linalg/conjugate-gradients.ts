import type { Records } from '#kernels';
import { Arena } from '../runtime/arena.ts';
import type { Bytes, HeapRecord } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { Couplings, normOf } from './couplings.ts';
import { Multigrid, patternOf, type System } from './multigrid.ts';
import { projectVectors } from './oblique.ts';
import { rowChunks } from './sparse.ts';

/** A load case has converged when it meets either. */
export interface Tolerance {
  /** ‖f - K·u‖ / ‖f‖. */
  residual?: number;
  /** Estimated squared energy norm of the error, over the compliance: about the compliance's relative error. */
  energy?: number;
  /** The residual from which `energy` counts. On a very slender part a solve can stall far from its answer. */
  within?: number;
}

export interface Solution {
  /** Off the heap, one for each load. */
  displacements: Float64Array[];
  /** 2 f·u - u·K·u, whose error is the square of the displacement's. */
  compliances: number[];
  iterations: number;
  /** The worst ‖f - K·u‖ / ‖f‖. */
  residual: number;
}

export class ConvergenceError extends Error {
  override readonly name = 'ConvergenceError';
}

const MAX_ITERATIONS = 1500;
/** A solve that takes longer than this may be held up by rounding in the multigrid, which is then sharpened. */
const PATIENCE = 100;
/** Load cases that are solved together: the forces on three patches. The kernels' sums have room for sixteen. */
export const BATCH = 9;
const SUM_STRIDE = 16;
const ABSORBED = 1e-11;

/** Conjugate gradients in double precision, preconditioned by multigrid. */
export class Solver {
  private readonly pool: Pool;
  private readonly system: System;
  private readonly batch: number;
  private readonly multigrid: Multigrid;
  private readonly couplings: Couplings | undefined;
  private readonly arrays: Records['Krylov'];
  private readonly cg: HeapRecord<'Krylov'>;

  /** Allocates on the heap, so it is made within a scope. */
  constructor(pool: Pool, system: System, loadCount: number) {
    const { heap } = pool;
    const cases = (this.batch = Math.min(loadCount, BATCH));
    this.pool = pool;
    this.system = system;
    this.multigrid = new Multigrid(pool, system, cases);
    this.couplings = system.couplings && new Couplings(system.couplings, system);
    this.couplings?.prepare(this.multigrid);
    const chunks = rowChunks(pool, patternOf(system));
    const rows = system.fixed.length;
    const [sums, factors] = [heap.doubles(SUM_STRIDE * (chunks.length + 1)), heap.doubles(SUM_STRIDE)];
    const [x, r, p, q] = [0, 1, 2, 3].map(() => heap.doubles(3 * rows * cases));
    const { b, y: z } = this.multigrid.finest;
    this.arrays = { ...system.matrix, rows, chunks, sums, factors, x, r, p, q, b, z };
    this.cg = heap.record('Krylov', this.arrays);
  }

  /** Throws a ConvergenceError rather than return a doubtful answer. `onResidual` sees f − K·u of each load, while that lasts. */
  solve(
    loads: Float64Array[],
    tolerance: Tolerance,
    guesses?: ArrayLike<number>[],
    arena = new Arena(),
    onResidual?: (residual: Float64Array, load: number) => void,
  ): Solution {
    const solution: Solution = { displacements: [], compliances: [], iterations: 0, residual: 0 };
    for (let from = 0, to = this.batch; from < loads.length; from = to, to += this.batch) {
      const batch = loads.slice(from, to);
      this.solveBatch(batch, tolerance, guesses?.slice(from, to), solution, arena);
      batch.forEach(({ length }, c) =>
        onResidual?.(this.arrays.r.subarray(c * length, (c + 1) * length), from + c),
      );
    }
    return solution;
  }

  /** K·u at all nodes, the held ones too. The result is valid until the next call. */
  internalForces(displacement: Float64Array): Float64Array {
    this.arrays.p.set(displacement);
    this.multiply(1, null);
    return this.arrays.q.subarray(0, displacement.length);
  }

  /** Brings each vector within the constraints, and writes K·x there. */
  multiplyAll(vectors: Float64Array[], products: Float64Array[]): void {
    const { p, q } = this.arrays;
    this.inBatches(vectors, (batch, from) => {
      batch.forEach((vector, c) => p.set(this.constrained(vector), c * vector.length));
      this.multiply((1 << batch.length) - 1, this.system.fixed);
      batch.forEach(({ length }, c) => products[from + c].set(q.subarray(c * length, (c + 1) * length)));
    });
  }

  /** Turns forces into about their displacements, by one cycle. */
  preconditionAll(vectors: Float64Array[]): void {
    const { b, z } = this.arrays;
    const { rows } = this.arrays;
    this.inBatches(vectors, (batch) => {
      batch.forEach((vector, c) => {
        this.constrained(vector);
        for (let i = 0, at = 4 * rows * c; i < vector.length; i += 3, at += 4)
          for (let k = 0; k < 3; k++) b[at + k] = vector[i + k];
      });
      this.multigrid.cycle((1 << batch.length) - 1);
      batch.forEach((vector, c) => {
        this.couplings?.correct(z.subarray(4 * rows * c));
        for (let i = 0, at = 4 * rows * c; i < vector.length; i += 3, at += 4)
          for (let k = 0; k < 3; k++) vector[i + k] = z[at + k];
        this.constrained(vector);
      });
    });
  }

  /** See `Multigrid.sharpen`. */
  sharpen(): boolean {
    if (!this.multigrid.sharpen()) return false;
    this.couplings?.prepare(this.multigrid);
    return true;
  }

  private inBatches(vectors: Float64Array[], work: (batch: Float64Array[], from: number) => void): void {
    for (let from = 0; from < vectors.length; from += this.batch)
      work(vectors.slice(from, from + this.batch), from);
  }

  /** In place. */
  private constrained(vector: Float64Array): Float64Array {
    const { fixed, oblique } = this.system;
    const rows = fixed.length;
    for (let node = 0; node < rows; node++)
      for (let k = 0; fixed[node] && k < 3; k++) if ((fixed[node] >> k) & 1) vector[3 * node + k] = 0;
    projectVectors(vector, rows, oblique);
    this.couplings?.project(vector);
    return vector;
  }

  private solveBatch(
    loads: Float64Array[],
    tolerance: Tolerance,
    guesses: ArrayLike<number>[] | undefined,
    solution: Solution,
    arena: Arena,
  ): void {
    const { pool, cg, multigrid, couplings } = this;
    const { chunks, sums, factors, x, r, p, q, z } = this.arrays;
    const { fixed, oblique } = this.system;
    const rows = fixed.length;
    const [count, size] = [chunks.length - 1, 3 * rows];
    const part = (vector: Float64Array, c: number): Float64Array => vector.subarray(size * c, size * (c + 1));
    loads.forEach((load, c) => {
      part(r, c).set(load);
      if (guesses) part(p, c).set(guesses[c]);
      else part(p, c).fill(0);
    });
    const project = (vectors: Float64Array): void => {
      projectVectors(vectors, rows, oblique);
      couplings?.project(vectors.subarray(0, size * loads.length));
    };
    project(r);
    if (couplings) [p, r].forEach(project);
    // Of a load that a pivot takes whole only rounding is left, which no displacement would answer.
    for (let c = 0; couplings && c < loads.length; c++)
      if (normOf(part(r, c)) < ABSORBED * normOf(loads[c])) part(r, c).fill(0);
    pool.kernel('startCases', loads.length, 1, { cg, fixed });
    const cases = loads.map((_, c) => ({
      norm: sums[2 * c],
      slope: sums[2 * c + 1],
      rr: 0,
      compliance: 0,
    }));
    // The guess is the first search direction, so one that is badly scaled does no harm.
    let active = (1 << loads.length) - 1;
    const running = (): number[] => cases.map((_, c) => c).filter((c) => active & (1 << c));
    const precondition = (): void => {
      multigrid.cycle(active);
      for (const c of running()) couplings?.correct(z.subarray(4 * rows * c));
      pool.kernel('mixedDot', count, 1, { cg, active });
    };
    for (let iteration = 0; ; iteration++) {
      project(p);
      this.multiply(active, fixed);
      project(q);
      for (const c of running()) {
        const curvature = this.sum(c);
        factors[c] = curvature > 0 ? cases[c].slope / curvature : 0;
        cases[c].compliance += factors[c] * cases[c].slope;
      }
      pool.kernel('descend', count, 1, { cg, active });
      for (const c of running()) {
        cases[c].rr = this.sum(c);
        const isWithin = (share: number): boolean => cases[c].rr <= share ** 2 * cases[c].norm;
        if (isWithin(tolerance.residual ?? 0)) active ^= 1 << c;
        else if (tolerance.within && !isWithin(tolerance.within)) continue;
        // The gain of this step bounds what the next could gain, at the usual rates of convergence.
        else if (iteration > 1 && factors[c] * cases[c].slope < (tolerance.energy ?? 0) * cases[c].compliance)
          active ^= 1 << c;
      }
      solution.iterations = Math.max(solution.iterations, iteration);
      if (!active) break;
      const worst = Math.max(...running().map((c) => Math.sqrt(cases[c].rr / cases[c].norm)));
      if (iteration === MAX_ITERATIONS || !Number.isFinite(worst)) {
        throw new ConvergenceError(
          `The solver did not converge: the residual is ${worst.toExponential(1)} after ${iteration} iterations. ` +
            'The part may be barely supported, or far thinner than it is long.',
        );
      }
      precondition();
      const stalls = iteration === PATIENCE || running().some((c) => !Number.isFinite(this.sum(c)));
      const restarts = stalls && this.sharpen();
      if (restarts) precondition();
      for (const c of running()) {
        factors[c] = iteration && !restarts ? this.sum(c) / cases[c].slope : 0;
        cases[c].slope = this.sum(c);
      }
      pool.kernel('redirect', count, 1, { cg, active });
    }
    cases.forEach(({ rr, norm, compliance }, c) => {
      solution.displacements.push(arena.copy(part(x, c)));
      solution.compliances.push(compliance);
      solution.residual = Math.max(solution.residual, norm ? Math.sqrt(rr / norm) : 0);
    });
  }

  private multiply(active: number, fixed: Bytes | null): void {
    const { p, q, chunks } = this.arrays;
    const { quadratic } = this.system;
    quadratic?.multiply(p, q, active);
    this.pool.kernel(quadratic ? 'closeProduct' : 'multiply', chunks.length - 1, 1, {
      cg: this.cg,
      active,
      fixed,
    });
  }

  private sum(loadCase: number): number {
    let total = 0;
    for (let chunk = 0; chunk < this.arrays.chunks.length - 1; chunk++)
      total += this.arrays.sums[SUM_STRIDE * chunk + loadCase];
    return total;
  }
}
