/** When a run ends, and which of its designs is the best. */
import { highestUse } from '../../../src-shared/limit-use.ts';
import type { Controller } from './controller.ts';
import type { Standing, End } from './state.ts';
import { GIVING_UP, NEARLY_AS_GOOD, PATIENCE, TO_LIMIT } from './tuning.ts';

export const missesVolume = (controller: Controller, design: Standing): boolean =>
  !!controller.goal.volume && Math.abs(controller.miss(design)) >= controller.steering.met;

/** The shares by which a design exceeds its limits and misses a given volume. 0 if it does what the goal asks. */
export const violationOf = (controller: Controller, design: Standing): number =>
  Math.max(0, highestUse(design.limits) - 1) +
  (missesVolume(controller, design) ? Math.abs(controller.miss(design)) : 0);

/** Of two designs that do what the goal asks the one of lower objective is better, and otherwise the nearer one. */
export function isBetter(controller: Controller, one: Standing, other: Standing): boolean {
  const [own, theirs] = [one, other].map((design) => violationOf(controller, design));
  return own === theirs ? one.objective < other.objective : own < theirs;
}

/** `best` is the design that the run would end on. */
export function endOf(
  controller: Controller,
  current: Standing,
  best: Standing | undefined,
): End | undefined {
  const { goal, state, pace, steering } = controller;
  if (controller.isRemoving && controller.miss(current) > -steering.met) return 'removed';
  if (state.padding?.pads.length === 0) return 'settled';
  if (state.padding && state.iteration < controller.maxIterations) return undefined;
  if (best && !violationOf(controller, best) && best.objective <= NEARLY_AS_GOOD * current.objective) {
    // A limit that has weight costs stiffness, so room under it is something to gain too.
    const hasRoom =
      !!goal.volume && state.multipliers.some(Boolean) && highestUse(best.limits) < 1 - TO_LIMIT.met;
    const exact = Math.abs(controller.miss(best)) < steering.exact && !hasRoom;
    if (state.resting >= pace.resting * (exact ? 1 : PATIENCE)) return 'settled';
  }
  if (controller.isStuck) return 'stuck';
  if (current.limits.length && state.resting >= GIVING_UP * pace.resting) return 'restless';
  return state.iteration >= controller.maxIterations ? 'iteration-limit' : undefined;
}
