import { highestUse } from '../../../src-shared/limit-use.ts';
import type { LimitUse } from '../../../src-shared/results.ts';
import { describePlace } from '../../casting/skin.ts';
import type { Verdict } from '../goal.ts';
import type { End } from './control.ts';

const figure = (value: number): number => +value.toPrecision(4);

function shortfall({ limit, use, value, allowed, loadCase, position }: LimitUse): string {
  const unit = limit === 'stress' ? 'MPa' : 'mm';
  return (
    `In load case "${loadCase}" the ${limit} at ${describePlace(position)} is ${figure(value)} ${unit}, ` +
    `${+(100 * (use - 1)).toPrecision(3)}% above the ${figure(allowed)} ${unit} allowed.`
  );
}

/** `limits` are those of the best design. */
export function massVerdict(end: End, limits: LimitUse[], verified: boolean, maxIterations: number): Verdict {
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
        reason: `What is kept, the wall limits and the mesh size allow no lighter part. ${standing}`,
      };
    case 'fallback':
      return {
        status: 'converged',
        reason: `The run went on to much lighter designs, but none of them passed its check. This is an earlier one; a smaller mesh size may do better. ${standing}`,
      };
    case 'exceeded':
      return {
        status: 'infeasible',
        reason: `No design in this space was found to meet the limits. ${standing}`,
      };
    case 'iteration-limit':
      return { status: end, reason: `The limit of ${maxIterations} iterations was reached. ${standing}` };
  }
}
