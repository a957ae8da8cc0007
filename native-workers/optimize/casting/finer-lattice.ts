/**
 * The rules hold on the level set, and the limits are measured on the mesh. The two differ by a part of a cell along each
 * crease, and no drawn member is thinner than two cells. So a casting that narrowly misses goes on at a smaller size.
 */
import { type Measured, shortfallsOf } from '../../casting/castability/castability.ts';
import { budgetOf, roundDown } from '../../problem/plan.ts';
import type { Problem } from '../../problem/problem.ts';
import { SETTLING_AGAIN } from '../control/tuning.ts';
import { isOwnWall } from './casting-rules.ts';

/** What a design has missed. */
export interface Miss {
  /** As a multiple of what is allowed. */
  excess: number;
  what: string;
}

/** A run has gone on from a lattice for a miss. */
export interface Retry {
  excess: number;
  warning: string;
}

export interface Finer extends Retry {
  size: number;
}

/** How far a run has come. */
export interface Progress {
  iteration: number;
  maxIterations: number;
  retries: Retry[];
  /** Of the elements that will verify it. */
  order: 1 | 2;
}

/** The next size over the last, and how often a run may go finer. */
const [FINER, MOST_RETRIES] = [0.7, 2];
/** A greater excess does not come of the lattice, nor does one of which a finer lattice has left this share. */
const [MOST_EXCESS, LEFT] = [15, 0.8];
/** A volume is allowed this share off its target, when it is compared with the other limits. */
const VOLUME = 0.04;

const NAMES = {
  undercut: 'had undercuts',
  draft: 'lacked draft',
  thin: 'was thinner than casting.minWall',
  throughHoles: 'had a through-hole',
};

/** The worst of the limits that a lattice may keep a design from meeting. */
export function shapeMiss({ model }: Problem, measured: Measured): Miss | undefined {
  const shortfalls = shortfallsOf(measured, model.study.casting ?? {});
  const [worst] = (Object.keys(NAMES) as (keyof typeof NAMES)[])
    .map((limit) => ({ excess: shortfalls[limit], what: NAMES[limit] }))
    .sort((a, b) => b.excess - a.excess);
  return worst.excess >= 1 ? worst : undefined;
}

/** Of a casting that stays at this `ratio` to its volume, unless its own least wall is the run's `minWall` in cells. */
export function volumeMiss(problem: Problem, ratio: number, minWall: number): Miss | undefined {
  if (!problem.model.study.casting || isOwnWall(problem, minWall)) return undefined;
  return { excess: Math.abs(ratio - 1) / VOLUME, what: 'did not reach its volume' };
}

/** Undefined if the run is to stay on its lattice. */
export function finerLattice(
  { model, lattice }: Problem,
  { iteration, maxIterations, retries, order }: Progress,
  miss: Miss | undefined,
): Finer | undefined {
  if (!miss || retries.length >= MOST_RETRIES || iteration + SETTLING_AGAIN > maxIterations) return undefined;
  if (miss.excess > Math.min(MOST_EXCESS, LEFT * (retries.at(-1)?.excess ?? Infinity))) return undefined;
  const size = roundDown(FINER * lattice.size);
  if (!budgetOf(model, { task: 'run', order }).fits(size)) return undefined;
  const warning = `From iteration ${iteration + 1} on the mesh size is ${size} mm, as at ${+lattice.size.toPrecision(6)} mm the casting ${miss.what}.`;
  return { size, excess: miss.excess, warning };
}
