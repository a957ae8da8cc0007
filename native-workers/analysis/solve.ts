import type { LoadCaseFigures, MeshFigures } from '../../src-shared/results.ts';
import type { Tolerance } from '../linalg/conjugate-gradients.ts';
import type { MeshedDesign, MeshedPart, Problem } from '../problem/problem.ts';
import { Arena } from '../runtime/arena.ts';
import { type SolvedCase, solveMounted } from './solve-mounted.ts';

export type { SolvedCase };

export interface Solved {
  cases: SolvedCase[];
  /** Weighted sum over the load cases. */
  compliance: number;
  solver: { unknowns: number; iterations: number; residual: number };
  seconds: { assemble: number; solve: number };
}

export const now = (): number => performance.now() / 1000;

/** Linear elasticity on a meshed part, for all its load cases. `guess` is for the problem's `solvedCases`. */
export function solvePart(
  problem: Problem,
  part: MeshedPart,
  tolerance: Tolerance,
  guess?: () => ArrayLike<number>[] | undefined,
  arena = new Arena(),
): Solved {
  const { pool, loadCases, mountings, solvedCases } = problem;
  const [cases, seconds] = [[] as SolvedCase[], { assemble: 0, solve: 0 }];
  const solver = { unknowns: part.mesh.positions.length, iterations: 0, residual: 0 };
  let guesses: ArrayLike<number>[] | undefined;
  mountings.forEach(({ cases: places }, m) => {
    const started = now();
    const own = (): ArrayLike<number>[] | undefined =>
      (guesses ??= guess?.())?.filter((_, n) => places.includes(solvedCases[n]));
    const solution = pool.heap.scope(() => solveMounted(problem, part, m, tolerance, { guess: own, arena }));
    places.forEach((c, n) => (cases[c] = solution.cases[n]));
    solver.iterations = Math.max(solver.iterations, solution.iterations);
    solver.residual = Math.max(solver.residual, solution.residual);
    seconds.assemble += solution.assembled / 1000 - started;
    seconds.solve += now() - solution.assembled / 1000;
  });
  const compliance = cases.reduce((sum, one, c) => sum + loadCases[c].weight * one.compliance, 0);
  return { cases, compliance, solver, seconds };
}

/** The cases from which the next solve starts. */
export const guidingCases = ({ solvedCases }: Problem, { cases }: Solved): SolvedCase[] =>
  solvedCases.map((c) => cases[c]);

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
