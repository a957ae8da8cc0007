/** The load cases of one mounting, which share their stiffness matrix. */
import type { LoadCaseFigures } from '../../src-shared/results.ts';
import { addFields, type AffineField } from '../fem/affine-field.ts';
import type { Reactions } from '../fem/constraints.ts';
import { InertiaRelief } from '../fem/inertia-relief.ts';
import { LinearSystem } from '../fem/linear-system.ts';
import type { LoadCase } from '../fem/loads/load.ts';
import { MOST_SUMMED, StressSums } from '../fem/stress-sums.ts';
import type { NodalStresses } from '../fem/stresses.ts';
import { type Deformation, Expansion } from '../fem/thermal-load.ts';
import type { Solution, Tolerance } from '../linalg/conjugate-gradients.ts';
import type { MeshedPart, Problem } from '../problem/problem.ts';
import type { Arena } from '../runtime/arena.ts';

interface Applied {
  /** With the inertia of a free part, and without what stands for a change of temperature. */
  forces: Float64Array;
  /** On each mm³, if the loads depend on the design. */
  bodyForce?: AffineField;
  /** The share of the loads that drives a free motion, without inertia relief. */
  imbalance?: number;
}

export interface SolvedCase extends NodalStresses, Reactions, LoadCaseFigures, Applied {
  displacement: Float64Array;
}

export interface MountedSolution {
  cases: SolvedCase[];
  iterations: number;
  residual: number;
  /** Of `performance.now()`, when the matrix was ready. */
  assembled: number;
}

/** Free growth has far more energy than the stresses of a heated part, so its solve goes to this share of the tolerance. */
const HEATED = 1e-3;
const FREE_GROWTH: Tolerance = { residual: 1e-8 };

const wholesOf = ({ displacements, compliances }: Solution): Deformation[] =>
  displacements.map((displacement, c) => ({ displacement, compliance: compliances[c] }));

/** The equations of a mounting. Allocates on the heap. */
export function systemOf(
  { pool, mountings, inertia }: Pick<Problem, 'pool' | 'mountings' | 'inertia'>,
  part: MeshedPart,
  mounting: number,
): { system: LinearSystem; relief?: InertiaRelief } {
  const { free } = mountings[mounting];
  const relief = free.length ? new InertiaRelief(inertia, part, free) : undefined;
  return { system: new LinearSystem(pool, part.mesh, part.constraints[mounting], relief?.rows), relief };
}

/** `guess` is for the cases of the mounting's basis. Allocates on the heap. */
export function solveMounted(
  problem: Problem,
  part: MeshedPart,
  mounting: number,
  tolerance: Tolerance,
  { guess, arena }: { guess?: () => ArrayLike<number>[] | undefined; arena: Arena },
): MountedSolution {
  const { pool } = problem;
  const { basis, cases: places } = problem.mountings[mounting];
  const loadCases = places.map((c) => problem.loadCases[c]);
  const [given, { system, relief }] = pool.overlap(
    () => problem.forces(part, arena, loadCases),
    () => systemOf(problem, part, mounting),
  );
  const applied = loadCases.map((loadCase, c) => appliedIn(loadCase, given[c], relief));
  const expansion = loadCases.some(({ thermalStrain }) => thermalStrain)
    ? new Expansion(part.mesh)
    : undefined;
  const loads = loadCases.map(
    ({ thermalStrain }, c) => expansion?.withForces(given[c], thermalStrain) ?? given[c],
  );
  const assembled = performance.now();
  const energy = tolerance.energy && (expansion ? HEATED : 1) * tolerance.energy;
  let solution = system.solve(loads, { ...tolerance, energy }, { guess, arena, basis });
  // On a part that grows freely, even that can drown the strain of its forces.
  const isDrowned = ({ thermalStrain }: LoadCase, c: number): boolean =>
    !!thermalStrain &&
    !!expansion &&
    expansion.elasticPart(wholesOf(solution)[c], thermalStrain).compliance < HEATED * solution.compliances[c];
  if (energy && loadCases.some(isDrowned))
    solution = system.solve(loads, FREE_GROWTH, { guess, arena, basis });
  const wholes = wholesOf(solution);
  // What is left of free growth is a small difference, which is not to be summed.
  const summed = basis && !expansion && basis.solved.length <= MOST_SUMMED ? basis.solved : [];
  const sums = summed.length
    ? new StressSums(
        pool,
        system.assembly,
        summed.map((c) => wholes[c]),
        arena,
      )
    : undefined;
  const cases = wholes.map((whole, c): SolvedCase => {
    const [{ name, thermalStrain }, { displacement }, mix] = [loadCases[c], whole, solution.sums?.[c]];
    const elastic = expansion?.elasticPart(whole, thermalStrain) ?? whole;
    const [figures, stresses] = pool.overlap(
      () => ({ ...system.reactions(displacement, loads[c]), maxDisplacement: longest(displacement) }),
      () =>
        (mix ? sums?.of(mix) : sums?.own[summed.indexOf(c)]) ?? system.stresses(elastic.displacement, arena),
    );
    const maxVonMises = largest(stresses.vonMises);
    return {
      ...stresses,
      ...figures,
      ...applied[c],
      name,
      compliance: elastic.compliance,
      maxVonMises,
      displacement,
    };
  });
  return { cases, iterations: solution.iterations, residual: solution.residual, assembled };
}

/** Balances the `forces` in place. */
function appliedIn(
  { loads, inertiaRelief }: LoadCase,
  forces: Float64Array,
  relief?: InertiaRelief,
): Applied {
  const fields = loads.flatMap(({ field }) => field ?? []);
  const inertia = relief?.balance(forces);
  if (inertia && (inertiaRelief || fields.length)) fields.push(inertia.field);
  return {
    forces,
    bodyForce: fields.length ? fields.reduce(addFields) : undefined,
    imbalance: inertiaRelief ? undefined : inertia?.share,
  };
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
