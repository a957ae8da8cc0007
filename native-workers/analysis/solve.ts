import type { LoadCaseFigures, MeshFigures } from '../../src-shared/results.ts';
import type { Reactions } from '../fem/constraints.ts';
import { LinearSystem } from '../fem/linear-system.ts';
import type { NodalStresses } from '../fem/stresses.ts';
import type { Tolerance } from '../linalg/conjugate-gradients.ts';
import type { MeshedDesign, MeshedPart, Problem } from '../problem/problem.ts';
import { Arena } from '../runtime/arena.ts';

export interface SolvedCase extends NodalStresses, Reactions, LoadCaseFigures {
  forces: Float64Array;
  displacement: Float64Array;
}

export interface Solved {
  cases: SolvedCase[];
  /** Weighted sum over the load cases. */
  compliance: number;
  solver: { unknowns: number; iterations: number; residual: number };
  seconds: { assemble: number; solve: number };
}

export const now = (): number => performance.now() / 1000;

/** Linear elasticity on a meshed part, for all its load cases. */
export function solvePart(
  problem: Problem,
  part: MeshedPart,
  tolerance: Tolerance,
  guess?: () => ArrayLike<number>[] | undefined,
  arena = new Arena(),
): Solved {
  const { pool, loadCases } = problem;
  return pool.heap.scope(() => {
    const started = now();
    const [forces, system] = pool.overlap(
      () => problem.forces(part, arena),
      () => new LinearSystem(pool, part.mesh, part.constraints),
    );
    const assembled = now();
    const solution = system.solve(forces, tolerance, { guess, arena });
    const cases = solution.displacements.map((displacement, c): SolvedCase => {
      const [figures, stresses] = pool.overlap(
        () => ({ ...system.reactions(displacement, forces[c]), maxDisplacement: longest(displacement) }),
        () => system.stresses(displacement, arena),
      );
      return {
        ...stresses,
        ...figures,
        name: loadCases[c].name,
        compliance: solution.compliances[c],
        maxVonMises: largest(stresses.vonMises),
        forces: forces[c],
        displacement,
      };
    });
    return {
      cases,
      compliance: cases.reduce((sum, { compliance }, c) => sum + loadCases[c].weight * compliance, 0),
      solver: {
        unknowns: part.mesh.positions.length,
        iterations: solution.iterations,
        residual: solution.residual,
      },
      seconds: { assemble: assembled - started, solve: now() - assembled },
    };
  });
}

function longest(vectors: Float64Array): number {
  let most = 0;
  for (let i = 0; i < vectors.length; i += 3)
    most = Math.max(most, vectors[i] ** 2 + vectors[i + 1] ** 2 + vectors[i + 2] ** 2);
  return Math.sqrt(most);
}

function largest(values: Float32Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

export function figuresOf(solved: SolvedCase): LoadCaseFigures {
  const { name, compliance, maxDisplacement, maxVonMises, reaction } = solved;
  return { name, compliance, maxDisplacement, maxVonMises, reaction };
}

export function meshFigures(problem: Problem, design: MeshedDesign): MeshFigures {
  const { minDihedral, maxDihedral } = design.measures;
  const [nodes, elements] = [design.tets.flags.length, design.tets.openFaces.length];
  return { nodes, elements, minDihedral, maxDihedral, size: problem.lattice.size };
}

/** kg, from mm³ and kg/m³. */
export const massOf = (problem: Problem, volume: number): number =>
  1e-9 * volume * problem.model.material.density;
