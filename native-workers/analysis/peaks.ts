/** The stress peak of a load case that the safety factor is taken on, how wrong it may be, and where to refine for it. */
import type { JudgedPeak } from '../../src-shared/results.ts';
import { pointAt } from '../../src-shared/vector.ts';
import type { CurvedPart, MeshedPart, Problem } from '../problem/problem.ts';
import { AT_HOLLOW, hollowEdges } from './hollow-edges.ts';
import { exemptNodes, judgedStress } from './limits.ts';
import { elementsAt, loadSteps, pointLoads } from './singular-edges.ts';
import type { SolvedCase } from './solve.ts';

export interface Peak extends JudgedPeak {
  /** As a share of `value`. */
  error: number;
  /** For each node, the share of its size that the elements at it should have. Absent if the peak needs no more. */
  shares?: Float32Array;
}

/** What is left to gain after a step, as a share of what that step gained: halving the size quarters the error. */
const REMAINING = 1 / 3;
/** A peak is singular if each of this many steps raised it by that share, and the last by at least this share of the one before. */
const DIVERGENCE = { steps: 3, rise: 0.08, keeping: 0.6 };
/** It also is if such steps ever raised it by this factor in all. Its rise then ends only with the smallest elements that can be made. */
const RUNAWAY = 2.5;
/** A step aims at this share of the accuracy, since it seldom gains all that it should. */
const AIM = 0.6;
/** A place is refined if this many times its error would make it the peak. */
const DOUBT = 1.5;
/** A peak that has not settled is refined wherever the stress has this share of it. */
const NEAR_PEAK = 0.95;
/** One step takes an element to between these shares of its size. */
const [LEAST_SHARE, MOST_SHARE] = [0.4, 0.65];

/** The places of a mesh at which refinement gains nothing. Each has a byte for each node. */
export interface Irregular {
  /** Its `hollowEdges`. The elements at a lumped load count as on one. */
  hollows: Uint8Array;
  /** In those elements. The work of a force at a point has no finite value either. */
  points: Uint8Array;
  /** Beside the `loadSteps`. The scatter there is no error, so after one refinement only the peak's own change counts. */
  jumps: Uint8Array;
}

export function irregularPlaces({ scene }: Problem, part: CurvedPart): Irregular {
  const [points, jumps] = [pointLoads(part), loadSteps(part)].map((marked) =>
    elementsAt(part.curved.elements, marked),
  );
  const hollows = hollowEdges(part.curved, scene).map((mark, node) => (points[node] ? AT_HOLLOW : mark));
  return { hollows, points, jumps };
}

/** `earlier` has the values of the peak on the meshes before. */
export function peakOf(
  problem: Problem,
  part: MeshedPart,
  { hollows, jumps }: Irregular,
  solved: SolvedCase,
  earlier: number[],
  accuracy: number,
): Peak {
  const [values, exempt] = [judgedStress(problem, solved), exemptNodes(problem, part)];
  const errors = solved.error?.nodal.slice() ?? new Float32Array(values.length);
  for (let n = 0; earlier.length && n < errors.length; n++) if (jumps[n]) errors[n] = 0;
  let top = exempt.indexOf(0);
  for (let n = top; n < values.length; n++) if (!exempt[n] && values[n] > values[top]) top = n;
  const value = values[top];
  const position = pointAt(part.mesh.positions, top);
  if (!value) return { value, position, error: 0, singular: false };

  const rises = earlier.map((before, step) => (earlier[step + 1] ?? value) / before - 1);
  const diverges = isDiverging(rises);
  // Sharp hollows would only draw the refinement after them. A peak beside one is refined until it is clear of it, or on it.
  const ignored = hollows[top] && hollows[top] !== AT_HOLLOW ? AT_HOLLOW : 1;
  const counts = (n: number): boolean => !exempt[n] && hollows[n] < ignored;
  let reach = value;
  for (let n = 0; n < values.length; n++)
    if (values[n] + errors[n] > reach && counts(n)) reach = values[n] + errors[n];
  const singular = diverges || hollows[top] === AT_HOLLOW;
  const unsettled = singular ? 0 : (jumps[top] ? 1 : REMAINING) * Math.abs(rises.at(-1) ?? 0);
  const doubt = Math.max(reach / value - 1, unsettled);
  const peak = { value, position, singular, error: Math.max(doubt, errors[top] / value) };
  if (diverges || doubt <= accuracy) return peak;

  const shares = new Float32Array(values.length).fill(1);
  for (let n = 0; n < values.length; n++) {
    const error = Math.max(errors[n], values[n] > NEAR_PEAK * value ? unsettled * value : 0);
    if (
      values[n] + DOUBT * error < (1 + AIM * accuracy) * value ||
      error < AIM * accuracy * value ||
      !counts(n)
    )
      continue;
    shares[n] = Math.max(LEAST_SHARE, Math.min(MOST_SHARE, Math.sqrt((AIM * accuracy * value) / error)));
  }
  return { ...peak, shares };
}

/** `rises` are the shares by which each step has raised a peak. */
export function isDiverging(rises: number[]): boolean {
  const { steps, rise, keeping } = DIVERGENCE;
  return rises.some((_, first) => {
    const run = rises.slice(first, first + steps);
    if (run.length < steps || run.some((one) => one <= rise)) return false;
    const goesOn = first + steps === rises.length && run[steps - 1] > keeping * run[steps - 2];
    return goesOn || run.reduce((factor, one) => factor * (1 + one), 1) > RUNAWAY;
  });
}
