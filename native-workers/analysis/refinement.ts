/** Solves on quadratic elements, estimates the error, refines, and solves again until the accuracy is met. */
import type { RefinementStep } from '../../src-shared/results.ts';
import { DEFAULT_ACCURACY } from '../../src-shared/refinement.ts';
import type { Tolerance } from '../linalg/conjugate-gradients.ts';
import { finestSize } from '../mesh/adapt/measures.ts';
import type { CurvedPart, Problem } from '../problem/problem.ts';
import { irregularPlaces, type Peak, peakOf } from './peaks.ts';
import { guidingCases, type Solved, solvePart } from './solve.ts';
import { nextStage, type Stage } from './stages.ts';

interface Estimate {
  /** Its `seconds` are those of all steps. */
  solved: Solved;
  peaks: Peak[];
  /** For each load case, the share of its compliance that each element misses. */
  missing: Float32Array[];
  /** Their sum in the worst load case. */
  complianceError: number;
}

export interface Refinement extends Estimate, Omit<Stage, 'guesses'> {
  accuracy: number;
  steps: RefinementStep[];
  /** Why it stopped short of the accuracy. */
  stopped?: 'memory' | 'steps' | 'held';
}

/** A design's solution on one of its meshes. */
export type Interim = Pick<Refinement, 'part' | 'solved' | 'carry'>;

/** Finds the stress to three digits, which will do to choose the next mesh. */
const ROUGH_TOLERANCE = { energy: 1e-6, within: 0.1 };
/** The compliance is refined to this share of the accuracy of the peaks. */
const COMPLIANCE_SHARE = 0.3;
/** For the compliance, the elements that have this share of its error are refined to that share of their size. */
const [BULK, BULK_SIZE] = [0.5, 0.8];
/** From this many times the accuracy, the next mesh is likely to be the last, and is solved in full at once. */
const NEARLY = 2.5;
/** Each may take the elements at a peak to 0.4 of their size, and all of them to under a five-hundredth. */
const MOST_STEPS = 7;

/** Yields the solution on each mesh before it goes on from that. A mesh that is `held` gets its estimates, and stays as it is. */
export function* solveToAccuracy(
  problem: Problem,
  first: Stage,
  { tolerance, held }: { tolerance: Tolerance; held: boolean },
): Generator<Interim, Refinement> {
  const accuracy = problem.model.study.mesh?.accuracy ?? DEFAULT_ACCURACY;
  // Nobody signs off on the peaks of a stand-in load, but its compliance tells of the frequencies.
  const peakAccuracy = problem.model.hasStandIn ? Infinity : accuracy;
  const [steps, seconds] = [[] as RefinementStep[], { assemble: 0, solve: 0 }];
  const solve = (stage: Stage, to: Tolerance): Solved => {
    const solved = solvePart(problem, stage.part, to, () => stage.guesses);
    stage.guesses = guidingCases(problem, solved).map(({ displacement }) => displacement);
    seconds.assemble += solved.seconds.assemble;
    seconds.solve += solved.seconds.solve;
    return { ...solved, seconds };
  };

  for (let stage = first; ;) {
    const { part, carry } = stage;
    const inFull = held || steps.at(-1)?.peaks.every(({ error }) => error < NEARLY * accuracy);
    const estimate = estimator(problem, part, steps, peakAccuracy);
    let found = estimate(solve(stage, inFull ? tolerance : ROUGH_TOLERANCE));
    const shares = wantedShares(part, found, accuracy);
    if (shares || !inFull) yield { part, carry, solved: found.solved };
    const barred = held ? 'held' : steps.length === MOST_STEPS ? 'steps' : undefined;
    const next = shares && !barred ? nextStage(problem, stage, shares) : undefined;
    if (!next && !inFull) found = estimate(solve(stage, tolerance));
    steps.push({
      unknowns: found.solved.solver.unknowns,
      finestSize: problem.lattice.size * finestSize(part.tets),
      compliance: found.solved.compliance,
      peaks: found.peaks.map(({ value, error }) => ({ value, error })),
    });
    if (!next) return { ...found, part, accuracy, steps, carry, stopped: shares && (barred ?? 'memory') };
    stage = next;
  }
}

/** For the solutions of one mesh, which follows the `steps`. */
function estimator(
  problem: Problem,
  part: CurvedPart,
  steps: RefinementStep[],
  accuracy: number,
): (solved: Solved) => Estimate {
  const irregular = irregularPlaces(problem, part);
  const { elements } = part.curved;
  return (solved) => {
    const missing = solved.cases.map(({ error, compliance }) => {
      const shares = error?.energies.slice() ?? new Float32Array();
      for (let e = 0; e < shares.length; e++)
        shares[e] = compliance && !irregular.points[elements[10 * e]] ? shares[e] / compliance : 0;
      return shares;
    });
    const peaks = solved.cases.map((one, c) => {
      const earlier = steps.map((step) => step.peaks[c].value);
      return peakOf(problem, part, irregular, one, earlier, accuracy);
    });
    return { solved, peaks, missing, complianceError: Math.max(...missing.map(sumOf)) };
  };
}

function sumOf(values: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** For each vertex the share of their length that its edges should have. Undefined if the accuracy is met. */
function wantedShares(
  { tets, curved }: CurvedPart,
  { peaks, missing }: Estimate,
  accuracy: number,
): Float32Array | undefined {
  const shares = new Float32Array(tets.flags.length).fill(1);
  const lower = (vertex: number, share: number): void =>
    void (shares[vertex] = Math.min(shares[vertex], share));
  for (const atNodes of peaks.flatMap((peak) => (peak.shares ? [peak.shares] : []))) {
    for (let node = 0, edge = -2 * shares.length; node < atNodes.length; node++, edge += 2) {
      if (atNodes[node] === 1) continue;
      for (const vertex of edge < 0 ? [node] : curved.ends.subarray(edge, edge + 2))
        lower(vertex, atNodes[node]);
    }
  }
  for (const errors of missing.filter((one) => sumOf(one) > COMPLIANCE_SHARE * accuracy)) {
    let left = BULK * sumOf(errors);
    const least = errors.toSorted().findLast((error) => (left -= error) <= 0) ?? Infinity;
    tets.elements.forEach((vertex, place) => lower(vertex, errors[place >> 2] >= least ? BULK_SIZE : 1));
  }
  return shares.some((share) => share < 1) ? shares : undefined;
}
