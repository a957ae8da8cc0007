/**
 * The rules hold on the level set, and the limits are measured on the mesh. The two differ by a part of a cell along each
 * crease, and no drawn member is thinner than two cells. So a casting that narrowly misses goes on at a smaller size.
 */
import { type Measured, shortfallsOf } from '../../casting/castability/castability.ts';
import { budgetOf, roundDown } from '../../problem/plan.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Run } from '../run.ts';
import { WALL_MARGIN } from './casting-rules.ts';

/** What the design missed on the lattice before. */
export interface Retry {
  /** As a multiple of what is allowed. */
  excess: number;
  warning: string;
}

/** The next size over the last, and how often a run may go finer. */
const [FINER, MOST_RETRIES] = [0.7, 2];
/** A greater excess does not come of the lattice, nor does one of which a finer lattice has left this share. */
const [MOST_EXCESS, LEFT] = [15, 0.8];
/** A volume is allowed this share above its target, when it is compared with the other limits. */
const VOLUME = 0.04;
/** With fewer iterations left, the run would not settle again. */
const LEAST_ITERATIONS = 30;

const NAMES = {
  undercut: 'had undercuts',
  draft: 'lacked draft',
  thin: 'was thinner than casting.minWall',
  throughHoles: 'had a through-hole',
};

/** For a run that has ended, and whose design is `measured`. Undefined if it is to stay at that. */
export function finerLattice(
  problem: Problem,
  run: Run,
  measured: Measured,
  order: 1 | 2,
): (Retry & { size: number }) | undefined {
  const { controller, saved } = run;
  const { retries = [] } = saved;
  if (retries.length >= MOST_RETRIES) return undefined;
  if (controller.state.iteration + LEAST_ITERATIONS > controller.maxIterations) return undefined;
  const miss = missOf(problem, run, measured);
  if (!miss || miss.excess > Math.min(MOST_EXCESS, LEFT * (retries.at(-1)?.excess ?? Infinity)))
    return undefined;
  const size = roundDown(FINER * problem.lattice.size);
  if (!budgetOf(problem.model, { task: 'run', order }).fits(size)) return undefined;
  const warning =
    `From iteration ${controller.state.iteration + 1} on the mesh size is ${size} mm, ` +
    `as at ${+problem.lattice.size.toPrecision(6)} mm the casting ${miss.what}.`;
  return { size, excess: miss.excess, warning };
}

/** The worst of what the lattice may be the cause of. */
function missOf(
  problem: Problem,
  run: Run,
  measured: Measured,
): { excess: number; what: string } | undefined {
  const { casting = {} } = problem.model.study;
  const { status } = run.verdict();
  const { volume } = run.controller.goal;
  if (status === 'infeasible') {
    const excess = volume ? (run.current.design.volume / volume - 1) / VOLUME : 0;
    const isOwnWall = (WALL_MARGIN * (casting.minWall ?? 0)) / problem.lattice.size >= 0.999 * run.minWall;
    return excess > 0.1 && !isOwnWall ? { excess, what: 'stayed above its volume' } : undefined;
  }
  if (status !== 'converged') return undefined;
  const shortfalls = shortfallsOf(measured, casting);
  const [worst] = (Object.keys(NAMES) as (keyof typeof NAMES)[])
    .map((limit) => ({ excess: shortfalls[limit], what: NAMES[limit] }))
    .sort((a, b) => b.excess - a.excess);
  return worst.excess >= 1 ? worst : undefined;
}
