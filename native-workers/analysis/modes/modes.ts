/** The natural and the buckling modes of a meshed part. Each is a μ of B·φ = μ·K·φ, and the greatest governs. */
import { AXES, type Vec3 } from '../../../src-shared/vector.ts';
import { uniformField } from '../../fem/affine-field.ts';
import { massMatrix, softeningMatrix, TONNES } from '../../fem/scalar-matrices.ts';
import { type Eigenpair, greatestPairs, type Operator, type Sought } from '../../linalg/lobpcg.ts';
import { patternOf } from '../../linalg/multigrid.ts';
import type { Pattern } from '../../linalg/sparse.ts';
import type { MeshedPart, Problem } from '../../problem/problem.ts';
import { systemOf } from '../solve-mounted.ts';
import type { Solved } from '../solve.ts';

/** Its `value` is 1/ω², or 1 over the buckling factor. */
export interface Mode extends Eigenpair {
  /** On linear elements, as in `NodalStresses`. */
  means?: Float32Array;
}

export interface Modes {
  /** The first so many have converged. */
  count: number;
  modes: Mode[];
}

export interface Vibration extends Modes {
  /** For each that has converged, along x, y and z in kg. */
  effectiveMasses: Vec3[];
}

export interface Buckling extends Modes {
  /** A lower μ would take strains at which the material has long failed. */
  floor: number;
}

export interface Modal {
  vibration?: Vibration;
  /** For each load case that was looked at. */
  buckling?: (Buckling | undefined)[];
}

/** How many modes of each kind. */
export interface Wanted {
  modes?: number;
  buckling?: number;
}

export interface Search extends Wanted {
  tolerance?: number;
  spare?: number;
  /** The load cases to look at for buckling. By default all. */
  cases?: number[];
  /** For vibration, or for the buckling of that load case. */
  guesses?: (loadCase?: number) => ArrayLike<number>[] | undefined;
}

/** Finds each μ to four or five digits. */
const TOLERANCE = 1e-5;
/** The peak strain beyond which a load is not said to buckle the part. */
const MOST_STRAIN = 0.1;

export const hertzOf = ({ value }: Pick<Eigenpair, 'value'>): number => 1 / (2 * Math.PI * Math.sqrt(value));

export const floorOf = ({ model }: Problem, peakStress: number): number =>
  peakStress / (MOST_STRAIN * model.material.youngsModulus) || Number.MIN_VALUE;

/** The part vibrates on the study's own supports or, if no load case has those, on those of the first. */
export const vibratingMounting = ({ mountings }: Problem): number =>
  Math.max(
    0,
    mountings.findIndex(({ path }) => path.length === 1),
  );

/** Runs `work` with the equations of a mounting, and gives it what solves an eigenproblem on them. */
export function withEigensolver<Value>(
  problem: Problem,
  part: MeshedPart,
  mounting: number,
  width: number,
  work: (solve: (operator: Operator, sought: Sought) => Mode[], pattern: Pattern) => Value,
): Value {
  const { pool } = problem;
  return pool.heap.scope(() => {
    const { system } = systemOf(problem, part, mounting);
    const solver = system.solver(width);
    return work((operator, sought) => {
      const pairs = pool.heap.scope(() =>
        greatestPairs(pool, solver, operator, part.mesh.positions.length, sought),
      );
      return part.mesh.order === 2
        ? pairs
        : pairs.map((pair) => ({ ...pair, means: system.stresses(pair.vector).means }));
    }, patternOf(system.assembly));
  });
}

/** The part's own mass, and each carried one at its centre, which follows the mean motion of its patch. */
function massOf({ pool, inertia, model }: Problem, part: MeshedPart, pattern: Pattern): Operator {
  const own = massMatrix(pool, part.mesh, pattern);
  const carried = AXES.flatMap((axis) =>
    inertia
      .loads(uniformField(axis))
      .slice(1)
      .map((load, n) => {
        const forces = new Float64Array(part.mesh.positions.length);
        load.addForces(forces, part);
        const places = [...forces.keys()].filter((i) => forces[i]);
        return {
          places,
          forces: places.map((i) => forces[i]),
          factor: TONNES / (model.study.masses ?? [])[n].mass,
        };
      }),
  );
  return (x, out, count, stride) => {
    own(x, out, count, stride);
    for (let first = 0; first < count * stride; first += stride) {
      for (const { places, forces, factor } of carried) {
        const amount = factor * places.reduce((sum, i, n) => sum + forces[n] * x[first + i], 0);
        places.forEach((i, n) => (out[first + i] += amount * forces[n]));
      }
    }
  };
}

function vibrationOf(problem: Problem, part: MeshedPart, count: number, search: Search): Vibration {
  const { heap } = problem.pool;
  const { tolerance = TOLERANCE, spare = 2 + (count >> 2) } = search;
  return withEigensolver(problem, part, vibratingMounting(problem), count + spare, (solve, pattern) => {
    const mass = massOf(problem, part, pattern);
    const modes = solve(mass, { count, spare, tolerance, guesses: search.guesses?.() });
    const [shape, inertia] = [0, 1].map(() => heap.doubles(part.mesh.positions.length));
    const effectiveMasses = modes.slice(0, count).map(({ value, vector }) => {
      shape.set(vector);
      mass(shape, inertia, 1, shape.length);
      const sums: Vec3 = [0, 0, 0];
      for (let i = 0; i < inertia.length; i++) sums[i % 3] += inertia[i];
      return sums.map((sum) => sum ** 2 / value / TONNES) as Vec3;
    });
    return { count, modes, effectiveMasses };
  });
}

function bucklingOf(
  problem: Problem,
  part: MeshedPart,
  { cases }: Solved,
  count: number,
  search: Search,
): Modal['buckling'] {
  const { pool, mountings } = problem;
  const { tolerance = TOLERANCE, spare = 2 } = search;
  const found: Modal['buckling'] = cases.map(() => undefined);
  mountings.forEach((mounting, m) => {
    const chosen = mounting.cases.filter((c) => cases[c].maxVonMises && (search.cases?.includes(c) ?? true));
    if (!chosen.length) return;
    withEigensolver(problem, part, m, count + spare, (solve, pattern) => {
      for (const c of chosen) {
        const floor = floorOf(problem, cases[c].maxVonMises);
        const sought = { count, spare, tolerance, floor, guesses: search.guesses?.(c) };
        const modes = pool.heap.scope(() =>
          solve(softeningMatrix(pool, part.mesh, pattern, cases[c].stress), sought),
        );
        found[c] = { count, modes, floor };
      }
    });
  });
  return found;
}

export function modalOf(problem: Problem, part: MeshedPart, solved: Solved, search: Search): Modal {
  return {
    ...(search.modes && { vibration: vibrationOf(problem, part, search.modes, search) }),
    ...(search.buckling && { buckling: bucklingOf(problem, part, solved, search.buckling, search) }),
  };
}

/** Null if the load case does not buckle the part. */
export const factorOf = (buckling: Buckling | undefined): number | null =>
  buckling && buckling.modes[0].value > buckling.floor ? 1 / buckling.modes[0].value : null;

/** The node that moves most. */
export function crestOf({ vector }: Eigenpair): number {
  let [crest, most] = [0, 0];
  for (let i = 0; i < vector.length; i += 3) {
    const squared = vector[i] ** 2 + vector[i + 1] ** 2 + vector[i + 2] ** 2;
    if (squared > most) [crest, most] = [i / 3, squared];
  }
  return crest;
}
