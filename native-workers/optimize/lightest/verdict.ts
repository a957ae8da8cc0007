import { highestUse } from '../../../src-shared/limit-use.ts';
import type { LimitUse } from '../../../src-shared/results.ts';
import { pointAt } from '../../../src-shared/vector.ts';
import { toLattice } from '../../levelset/lattice.ts';
import { interpolate } from '../../levelset/level-set.ts';
import { describePlace } from '../../problem/describe.ts';
import { keptDepth, layerUnder } from '../../problem/kept.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Verdict } from '../goal.ts';
import { type End, NEARLY_AS_LIGHT } from './control.ts';

const figure = (value: number): number => +value.toPrecision(4);

function shortfall({ limit, use, value, allowed, loadCase, position }: LimitUse): string {
  const unit = limit === 'stress' ? 'MPa' : 'mm';
  return (
    `In load case "${loadCase}" the ${limit} at ${describePlace(position)} is ${figure(value)} ${unit}, ` +
    `${+(100 * (use - 1)).toPrecision(3)}% above the ${figure(allowed)} ${unit} allowed.`
  );
}

/** How a run ended, with the mass in kg and the limits of its best design. */
export interface Ending {
  end: End;
  mass: number;
  limits: LimitUse[];
  /** Of the design that the run had come to. */
  lastMass: number;
  verified: boolean;
  maxIterations: number;
}

export function massVerdict(problem: Problem, ending: Ending): Verdict {
  const { mass, lastMass } = ending;
  const verdict = verdictOf(problem, ending);
  if (mass <= NEARLY_AS_LIGHT * lastMass) return verdict;
  const warning =
    `The run fell back on a design of ${figure(mass)} kg, ${Math.round(100 * (mass / lastMass - 1))}% heavier than the ` +
    `${figure(lastMass)} kg that it had come to. It is not the lightest part; a smaller mesh size may do better.`;
  return { ...verdict, warnings: [warning] };
}

/** If the stress peak is in a kept layer, which no step can reshape, the way to leave that out. */
function adviceOn(problem: Problem, limits: LimitUse[]): string {
  const stress = limits.find(({ limit, use }) => limit === 'stress' && use > 1);
  if (!stress) return '';
  const point = pointAt(toLattice(problem.lattice, stress.position), 0);
  const patch = problem.patches.find(
    (one) => keptDepth(problem, one.name) && interpolate(layerUnder(problem, one), ...point) < 0,
  );
  return patch
    ? ` That is in the layer under patch "${patch.name}". Give the joint more room or, if it is checked by other means, name the patch in goal.exempt.`
    : '';
}

function verdictOf(problem: Problem, { end, limits, verified, maxIterations }: Ending): Verdict {
  const basis = verified ? 'on quadratic elements' : 'by an estimate from linear elements';
  const uses = limits
    .map(({ limit, use }) => `${(100 * use).toFixed(1)}% of the ${limit} limit`)
    .join(' and ');
  const standing =
    highestUse(limits) > 1
      ? [`The best design fails ${basis}.`, ...limits.filter(({ use }) => use > 1).map(shortfall)].join(' ')
      : `The design uses ${uses}, ${basis}.`;
  switch (end) {
    case 'tight':
      return { status: 'converged', reason: `Reshaping saves no more mass. ${standing}` };
    case 'slack':
      return {
        status: 'converged',
        reason: `${standing} The limits have room, but other bounds allow no lighter part.`,
        blocked: 'falling',
      };
    case 'fallback':
      return {
        status: 'converged',
        reason: `The run went on to much lighter designs, but none of them passed its check. This is an earlier one. ${standing}`,
      };
    case 'exceeded':
      return {
        status: 'infeasible',
        reason: `No design in this space was found to meet the limits. ${standing}${adviceOn(problem, limits)}`,
      };
    case 'iteration-limit':
      return { status: end, reason: `The limit of ${maxIterations} iterations was reached. ${standing}` };
  }
}
