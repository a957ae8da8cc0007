/** A study's goal as responses. */
import { studyError } from '../../src-shared/errors.ts';
import { aimOf } from '../../src-shared/study.ts';
import type { Problem } from '../problem/problem.ts';
import { compliance } from './compliance.ts';
import { DisplacementLimit } from './displacement.ts';
import { mass } from './mass.ts';
import { BucklingLimit, FrequencyLimit, slowness } from './modal.ts';
import { PatchDisplacementLimit } from './patch-displacement.ts';
import type { Limit, Response } from './response.ts';
import { StressLimit } from './stress.ts';

export interface Goal {
  objective: Response;
  /** What shapes the part where no limit presses: its compliance or, if the goal or no load says so, its frequency. */
  base: Response;
  isOfFrequency: boolean;
  limits: Limit[];
  /** In mm³, if the study sets it. A step meets it exactly, so it stands apart from the limits. */
  volume?: number;
}

/** By their keys in the study's goal. */
const LIMITS = [
  ['safetyFactor', StressLimit],
  ['maxDisplacement', DisplacementLimit],
  ['minFrequency', FrequencyLimit],
  ['bucklingFactor', BucklingLimit],
] as const;

export function limitsOf(problem: Problem): Limit[] {
  const { goal } = problem.model.study;
  return [
    ...LIMITS.flatMap(([key, Kind]) => (goal?.[key] ? new Kind(problem, goal[key]) : [])),
    ...(goal?.displacements ?? []).map((bound, i) => new PatchDisplacementLimit(problem, bound, i)),
  ];
}

export function goalOf(problem: Problem): Goal {
  const { study, designVolume } = problem.model;
  const { goal } = study;
  if (!goal)
    throw studyError(
      ['goal'],
      'a run needs a goal, such as {"minimize": "compliance", "volumeFraction": 0.3}.',
    );
  const volume = 'volumeFraction' in goal ? goal.volumeFraction * designVolume : undefined;
  const aim = aimOf(goal);
  const isOfFrequency = aim === 'frequency' || !!problem.model.hasStandIn;
  const base = isOfFrequency ? slowness() : compliance(problem);
  return {
    objective: aim === 'mass' ? mass(problem) : base,
    base,
    isOfFrequency,
    limits: limitsOf(problem),
    volume,
  };
}
