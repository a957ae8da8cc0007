/** The goals in words, and what a history says of their limits. */
import type { RunInfo } from '../../src-shared/api.ts';
import { highestUse, limitKinds, ON_TARGET } from '../../src-shared/limit-use.ts';
import type { IterationFigures, LimitUse } from '../../src-shared/results.ts';
import { aimOf, hasLimits, volumeFractionOf } from '../../src-shared/study.ts';
import type { Goal, Study } from '../../src-shared/study.ts';
import * as format from '../format.ts';
import { setAt } from './edits.ts';

export const limitTitle = ({ limit, patch }: LimitUse): string =>
  `${limitKinds[limit].title} limit${patch === undefined ? '' : ` of ${patch}`}`;

function limitsInBrief({
  safetyFactor,
  maxDisplacement,
  displacements = [],
  minFrequency,
  bucklingFactor,
}: Goal): string[] {
  return [
    ...(safetyFactor ? [`factor ${format.number(safetyFactor)}`] : []),
    ...(maxDisplacement ? [`${format.number(maxDisplacement)} mm`] : []),
    ...displacements.map(({ patch, max }) => `${patch} ${format.number(max)} mm`),
    ...(minFrequency ? [`${format.number(minFrequency)} Hz`] : []),
    ...(bucklingFactor ? [`buckling ${format.number(bucklingFactor)}`] : []),
  ];
}

/** What tells one run from another in a list. */
export function goalInBrief(goal: Goal, volume = '%'): string {
  const share = 'volumeFraction' in goal ? [`${format.number(100 * goal.volumeFraction)} ${volume}`] : [];
  return [...share, ...limitsInBrief(goal)].join(', ');
}

export const superlative = (goal: Goal | undefined): string =>
  ({ mass: 'Lightest', compliance: 'Stiffest', frequency: 'Highest frequency' })[aimOf(goal) ?? 'compliance'];

export const goalSummary = (goal: Goal | undefined): string =>
  goal ? `${superlative(goal)} at ${goalInBrief(goal, '% volume')}` : 'Not set';

/** Also drops the settings that this goal has no use for. A mass goal without a limit is no goal yet. */
export function setGoal(study: Study, goal: Goal | undefined): void {
  const limited = hasLimits(goal);
  setAt(study, ['goal'], aimOf(goal) === 'mass' && !limited ? undefined : goal);
  if ((limited || aimOf(goal) === 'frequency') && study.optimizer?.method === 'removal')
    delete study.optimizer.method;
  if (goal?.safetyFactor) return;
  delete study.casting?.residualStress;
  delete goal?.exempt;
}

export const meetsLimits = ({ limits }: IterationFigures): boolean =>
  !!limits?.length && highestUse(limits) <= 1;

/** The use of the tightest limit; an estimate is marked as one. */
export function mostUsed({ limits, limitsVerified }: IterationFigures): string {
  if (!limits?.length) return '–';
  return `${limitsVerified ? '' : '≈ '}${format.use(highestUse(limits))}`;
}

/** The last iteration may have been stored before it was verified. The run's end then has its true limits. */
export function withVerifiedEnd(run: RunInfo): RunInfo {
  const { result, iterations } = run;
  const [limits, last] = [result?.verification?.limits, iterations.at(-1)];
  if (!limits || !last || last.limitsVerified || last.iteration !== result?.iterations) return run;
  return { ...run, iterations: iterations.with(-1, { ...last, limits, limitsVerified: true }) };
}

/** The lightest, or the stiffest on target. An estimate counts only as long as no verified iteration meets the limits. */
export function bestWithinLimits({ study: { goal }, iterations }: RunInfo): IterationFigures | undefined {
  const target = volumeFractionOf(goal);
  const within = iterations.filter(
    (one) => meetsLimits(one) && (!target || Math.abs(target / one.volumeFraction - 1) < ON_TARGET),
  );
  const verified = within.filter(({ limitsVerified }) => limitsVerified);
  const costOf = ({ mass, compliance, frequency = 0 }: IterationFigures): number =>
    ({ mass, compliance, frequency: -frequency })[aimOf(goal) ?? 'compliance'];
  return (verified.length ? verified : within).toSorted(
    (a, b) => costOf(a) - costOf(b) || b.iteration - a.iteration,
  )[0];
}

/** What to say of a run that has limits and no such iteration. */
export const noneWithinLimits = ({ study }: RunInfo): string =>
  `No iteration meets every limit${volumeFractionOf(study.goal) ? ' at its volume' : ''}.`;
