import { pointAt, scale, subtract } from '../../src-shared/vector.ts';
import { Solver, type Tolerance } from '../linalg/conjugate-gradients.ts';
import { rowProduct } from '../linalg/sparse.ts';
import type { PartMesh } from '../records.ts';
import { Arena } from '../runtime/arena.ts';
import type { Pool } from '../runtime/pool.ts';
import { assemble, type Assembly } from './assembly.ts';
import type { Constraints, Reactions } from './constraints.ts';
import { determinateSupports, freePieces } from './free-body.ts';
import { type LoadBasis, solveByBasis, type SummedSolution } from './load-basis.ts';
import { type NodalStresses, recoverStresses } from './stresses.ts';

export interface SolveOptions {
  /** A displacement near each answer. It is made while the other threads set up the multigrid. */
  guess?: () => ArrayLike<number>[] | undefined;
  /** Takes every prescribed displacement as zero, as an adjoint problem does. */
  homogeneous?: boolean;
  arena?: Arena;
  /** With it, `guess` is for its solved cases alone. No displacement may be prescribed. */
  basis?: LoadBasis;
}

/** The equations K·u = f of a mesh under its constraints. */
export class LinearSystem {
  readonly assembly: Assembly;
  private readonly pool: Pool;
  private readonly constraints: Constraints;

  /** Assembles on the heap, so it is made within a scope. Each of `rows` is a further constraint c·u = 0. */
  constructor(pool: Pool, mesh: PartMesh, constraints: Constraints, rows: Float64Array[] = []) {
    this.pool = pool;
    this.constraints = constraints;
    const means = constraints.means.map(({ direction, shares }) => {
      const row = new Float64Array(mesh.positions.length);
      shares.forEach((share, node) => row.set(scale(direction, share), 3 * node));
      return row;
    });
    const couplings = means.length || rows.length ? [...means, ...rows] : undefined;
    const anchors = couplings && determinateSupports(mesh, freePieces(mesh)).supports[0].restraints;
    this.assembly = { ...assemble(pool, mesh, constraints, anchors), couplings };
  }

  /** A compliance is u·K·u, springs included. The solver's memory is free again on return. */
  solve(
    loads: Float64Array[],
    tolerance: Tolerance,
    { guess, homogeneous, basis, arena = new Arena() }: SolveOptions = {},
  ): SummedSolution {
    const { pool, assembly } = this;
    return pool.heap.scope(() => {
      const [guesses, solver] = pool.overlap(
        () => guess?.(),
        () => new Solver(pool, assembly, basis?.solved.length ?? loads.length),
      );
      if (basis) return solveByBasis(pool, solver, basis, loads, tolerance, guesses, arena);
      const g = homogeneous ? undefined : this.constraints.prescribed;
      if (!g) return solver.solve(loads, tolerance, guesses, arena);
      const imposed = solver.internalForces(g).slice();
      const reduced = loads.map((load) => load.map((force, i) => force - imposed[i]));
      const solution = solver.solve(reduced, tolerance, guesses, arena);
      solution.displacements.forEach((u, c) => {
        for (let i = 0; i < u.length; i++) {
          solution.compliances[c] += (2 * u[i] + g[i]) * imposed[i];
          u[i] += g[i];
        }
      });
      return solution;
    });
  }

  /** For so many vectors at a time. Allocates on the heap. */
  solver(width: number): Solver {
    return new Solver(this.pool, this.assembly, width);
  }

  reactions(displacement: Float64Array, forces: Float64Array): Reactions {
    const { heap } = this.pool;
    const { positions, matrix, quadratic } = this.assembly;
    return heap.scope(() => {
      const internal = quadratic && heap.doubles(displacement.length);
      if (internal) quadratic.multiply(heap.lend(displacement), internal, 1);
      return this.constraints.reactions(positions, displacement, (node) =>
        subtract(
          internal ? pointAt(internal, node) : rowProduct(matrix, node, displacement),
          pointAt(forces, node),
        ),
      );
    });
  }

  stresses(displacement: Float64Array, arena?: Arena): NodalStresses {
    return recoverStresses(this.pool, this.assembly, displacement, arena);
  }
}
