/** The limits are steered by estimates from linear elements, and only a design that was checked can be the result. */
import { highestUse } from '../../../src-shared/limit-use.ts';
import { judgeDesign } from '../../analysis/limits.ts';
import { ROUGH_TOLERANCE } from '../../analysis/refinement.ts';
import { solvePart } from '../../analysis/solve.ts';
import { atEdgeNodes, parentsOf } from '../../fem/edge-nodes.ts';
import type { LevelSet } from '../../levelset/level-set.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Evaluation } from '../../responses/response.ts';
import type { Controller } from './controller.ts';
import { isBetter, violationOf } from './ending.ts';
import type { Standing } from './state.ts';
import { UNPROMISING } from './tuning.ts';

export class Checks {
  /** The design of the controller's `best`. */
  best: LevelSet | undefined;
  /** The last design that was checked. */
  last: Standing | undefined;
  private readonly problem: Problem;
  private readonly controller: Controller;
  private readonly verify: boolean;

  /** Without `verify` a check takes the estimates as they are. */
  constructor(problem: Problem, controller: Controller, verify: boolean, best?: LevelSet) {
    this.problem = problem;
    this.controller = controller;
    this.verify = verify;
    this.best = best;
  }

  standingOf(evaluation: Evaluation): Standing {
    const { goal, state } = this.controller;
    return {
      iteration: state.iteration,
      objective: goal.objective.value(evaluation),
      volume: evaluation.design.volume,
      limits: goal.limits.map((limit) => limit.use(evaluation)),
    };
  }

  /** A check of limits costs as much as five iterations, so it waits for a design that promises to be the best. */
  isDue(current: Evaluation): boolean {
    const { controller } = this;
    const { goal, pace, state } = controller;
    if (state.checked === state.iteration) return false;
    if (!goal.limits.length)
      return Math.abs(controller.miss(this.standingOf(current))) < controller.steering.exact;
    if (controller.isStuck || state.iteration >= controller.maxIterations) return true;
    if (state.checked < 0) return state.merits.length > pace.opening;
    const own = this.standingOf(current);
    const near = controller.miss(own) > -controller.steering.met / 2;
    const promising =
      near && !violationOf(controller, own) && (!state.best || isBetter(controller, own, state.best));
    const period = pace.checks[+(state.resting > 0)];
    return state.iteration - state.checked >= period * (promising ? 1 : UNPROMISING);
  }

  /** Judges a design on quadratic elements, and lets the limits learn what the linear ones miss. */
  check(evaluation: Evaluation): void {
    const { problem, controller } = this;
    const { goal, state } = controller;
    const own = (this.last = this.standingOf(evaluation));
    const { design } = evaluation;
    if (this.verify && goal.limits.length) {
      const part = problem.curve(design);
      const parents = parentsOf(part.mesh);
      const guesses = evaluation.solved.cases.map((one) => atEdgeNodes(parents, one.displacement, 3));
      const solved = solvePart(problem, part, ROUGH_TOLERANCE, () => guesses);
      const judged = judgeDesign(problem, design, part, solved, goal.limits);
      for (const limit of goal.limits) limit.calibrate(evaluation, { part, solved, judged });
      own.limits = judged.limits;
    }
    if (!state.best || !this.best || isBetter(controller, own, state.best))
      [state.best, this.best] = [own, design.levelSet];
    controller.checked(highestUse(own.limits));
  }
}
