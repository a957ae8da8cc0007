/** Finds which load cases may buckle a part, by ever dearer tests, each of which most parts pass. */
import { principalStress } from '../../fem/elasticity.ts';
import { softeningMatrix } from '../../fem/scalar-matrices.ts';
import type { MeshedPart, Problem } from '../../problem/problem.ts';
import type { Solved } from '../solve.ts';
import { factorOf, floorOf, modalOf, withEigensolver } from './modes.ts';

/** Linear elements overstate a factor by two thirds where a wall has two, and by more where it has one. */
const OVERSTATED = 5;
const ROUGH = { tolerance: 1e-2, spare: 1 };

/**
 * A factor that none of a mounting's cases is below on this mesh. It is that of the greatest compression of them all,
 * acting in every direction and with no tension to steady it, so one solve will do for any number.
 */
function boundOf(problem: Problem, design: MeshedPart, { cases }: Solved, mounting: number): number {
  const own = problem.mountings[mounting].cases.map((c) => cases[c]);
  const worst = new Float32Array(own[0].stress.length);
  for (const { stress } of own)
    for (let at = 0; at < worst.length; at += 6)
      worst.fill(Math.min(worst[at], principalStress(stress, at, 1)), at, at + 3);
  if (!worst.some(Boolean)) return Infinity;
  const floor = floorOf(problem, Math.max(...own.map(({ maxVonMises }) => maxVonMises)));
  return withEigensolver(problem, design, mounting, 1 + ROUGH.spare, (solve, pattern) => {
    const [{ value }] = solve(softeningMatrix(problem.pool, design.mesh, pattern, worst), {
      ...ROUGH,
      count: 1,
      floor,
    });
    return 1 / value;
  });
}

/** Those whose factor is not plainly above the `needed` one. `linear` solves the design, and `verified` its quadratic mesh. */
export function suspectCases(
  problem: Problem,
  design: MeshedPart,
  linear: Solved,
  verified: Solved,
  needed: number,
): number[] {
  // Long linear elements in a thin wall are too stiff by far more, which shows in their displacements.
  const locking = Math.max(
    1,
    ...linear.cases.map((one, c) => verified.cases[c].maxDisplacement / one.maxDisplacement || 1),
  );
  const plain = OVERSTATED * locking * needed;
  const cases = problem.mountings.flatMap((mounting, m) =>
    boundOf(problem, design, linear, m) < plain ? mounting.cases : [],
  );
  const { buckling = [] } = modalOf(problem, design, linear, { ...ROUGH, buckling: 1, cases });
  return cases.filter((c) => (factorOf(buckling[c]) ?? Infinity) < plain);
}
