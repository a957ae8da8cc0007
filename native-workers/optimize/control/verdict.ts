/** The end of a run in words. */
import { highestUse, limitKinds } from '../../../src-shared/limit-use.ts';
import type { LimitUse, RunResult } from '../../../src-shared/results.ts';
import { volumeFractionOf } from '../../../src-shared/study.ts';
import { pointAt } from '../../../src-shared/vector.ts';
import { hertzOf } from '../../analysis/modes/modes.ts';
import { describePlace } from '../../problem/describe.ts';
import { toLattice } from '../../levelset/lattice.ts';
import { interpolate } from '../../levelset/level-set.ts';
import { keptDepth, layerUnder } from '../../problem/kept.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Controller } from './controller.ts';
import { missesVolume } from './ending.ts';
import type { Standing } from './state.ts';
import { MOST_REJECTED, NEARLY_AS_GOOD } from './tuning.ts';

export interface Verdict extends Pick<RunResult, 'status' | 'reason'> {
  /** How the run came to stop short: its steps were taken back, or the volume would not fall or not rise. */
  blocked?: 'steps' | 'falling' | 'rising';
  warnings?: string[];
}

const figure = (value: number): number => +value.toPrecision(4);

/** For a run that has ended on the design `best`. */
export function verdictOf(
  problem: Problem,
  controller: Controller,
  best: Standing,
  verified: boolean,
): Verdict {
  const { goal, state } = controller;
  const last = state.lastObjective ?? best.objective;
  const fellBack = best.objective > NEARLY_AS_GOOD * last;
  const verdict = outcomeOf(controller, best, fellBack);
  if (!best.limits.length) return verdict;
  const advice = verdict.status === 'infeasible' ? adviceOn(problem, best.limits) : '';
  const [unit, worse, wanted] = !goal.volume
    ? ['kg', 'heavier', 'lightest']
    : [goal.isOfFrequency ? 'Hz' : 'N·mm', 'more compliant', 'stiffest'];
  const shown = (objective: number): number =>
    figure(unit === 'Hz' ? hertzOf({ value: objective }) : objective);
  const warning =
    `The run fell back on a design of ${shown(best.objective)} ${unit}, ${Math.round(100 * (best.objective / last - 1))}% ${worse} than the ` +
    `${shown(last)} ${unit} that it had come to. It is not the ${wanted} part; a smaller mesh size may do better.`;
  return {
    ...verdict,
    reason: `${verdict.reason} ${describeUses(best.limits, verified)}${advice}`,
    warnings: fellBack ? [warning] : [],
  };
}

function outcomeOf(controller: Controller, best: Standing, fellBack: boolean): Verdict {
  const { goal, state, pace, steering, maxIterations } = controller;
  const miss = controller.miss(best);
  const offTarget = missesVolume(controller, best);
  const off = `${Math.abs(100 / (1 + miss) - 100).toFixed(1)}% ${miss < 0 ? 'above' : 'below'} its target`;
  const converged = (reason: string): Verdict => ({ status: 'converged', reason });
  const infeasible = (reason: string, blocked?: Verdict['blocked']): Verdict => ({
    status: 'infeasible',
    reason,
    blocked,
  });

  if (state.end === 'iteration-limit') {
    const when = offTarget ? `, with the volume ${off}` : ' before the design settled';
    return { status: state.end, reason: `The limit of ${maxIterations} iterations was reached${when}.` };
  }
  if (state.end === 'removed')
    return miss < 2 * steering.met
      ? converged('The volume is on target, and removal cannot reshape the part.')
      : infeasible(`The volume is ${off}, and removal cannot add material.`);
  // A limit that is far exceeded is the cause, not a volume that has strayed a little.
  if (offTarget && Math.abs(miss) > Math.min(highestUse(best.limits) - 1, 3 * steering.met))
    return state.rejected > MOST_REJECTED
      ? infeasible(`The volume is ${off}, and every further step was taken back.`, 'steps')
      : infeasible(`The volume stays ${off}.`, miss < 0 ? 'falling' : 'rising');
  if (highestUse(best.limits) > 1)
    return infeasible(
      `No design ${goal.volume ? 'of this volume' : 'in this space'} was found to meet the limits.`,
    );
  if (fellBack)
    return converged(
      `The run went on to much ${goal.volume ? 'stiffer' : 'lighter'} designs, but none of them passed its check. This is an earlier one.`,
    );
  if (goal.volume)
    return converged(
      state.end === 'stuck'
        ? 'The volume is on target, and no step, however small, improves the design.'
        : `The volume is on target, and ${pace.window} full steps gained less than ${100 * pace.gain}%.`,
    );
  return state.end === 'stuck' && miss < -steering.exact
    ? { ...converged('The limits have room, but other bounds allow no lighter part.'), blocked: 'falling' }
    : converged('Reshaping saves no more mass.');
}

function describeUses(limits: LimitUse[], verified: boolean): string {
  const basis = verified ? 'on quadratic elements' : 'by an estimate from linear elements';
  const shortfalls = limits.filter(({ use }) => use > 1).map(shortfall);
  if (shortfalls.length) return `The best design fails ${basis}. ${shortfalls.join(' ')}`;
  const uses = limits.map(
    ({ limit, patch, use }) =>
      `${(100 * use).toFixed(1)}% of the ${limit} limit${patch === undefined ? '' : ` of "${patch}"`}`,
  );
  return `The design uses ${uses.join(' and ')}, ${basis}.`;
}

function shortfall({ limit, patch, use, value, allowed, loadCase, position }: LimitUse): string {
  const { unit, isLeast } = limitKinds[limit];
  if (isLeast) {
    const what =
      limit === 'frequency' ? 'The first frequency is' : `In load case "${loadCase}" it buckles at`;
    return `${what} ${figure(value)} ${unit}, against the ${figure(allowed)} asked for. It moves most at ${describePlace(position)}.`;
  }
  return (
    `In load case "${loadCase}" the ${limit} ${patch === undefined ? `at ${describePlace(position)}` : `of "${patch}"`} is ${figure(value)} ${unit}, ` +
    `${+(100 * (use - 1)).toPrecision(3)}% above the ${figure(allowed)} ${unit} allowed.`
  );
}

/** What to change. A stress peak in a kept layer is one that no step can reshape. */
function adviceOn(problem: Problem, limits: LimitUse[]): string {
  const stress = limits.find(({ limit, use }) => limit === 'stress' && use > 1);
  const point = stress && pointAt(toLattice(problem.lattice, stress.position), 0);
  const patch = problem.patches.find(
    (one) => point && keptDepth(problem, one.name) && interpolate(layerUnder(problem, one), ...point) < 0,
  );
  if (patch)
    return ` That is in the layer under patch "${patch.name}". Give the joint more room or, if it is checked by other means, name the patch in goal.exempt.`;
  return highestUse(limits) > 1 && volumeFractionOf(problem.model.study.goal)
    ? ' Raise goal.volumeFraction, or ask for the lightest part.'
    : '';
}
