/** The limits are steered by estimates from linear elements, and only a design that was checked can be the result. */
import type { AnalysisReport } from '../../../src-shared/results.ts';
import { judgeDesign } from '../../analysis/limits.ts';
import { ROUGH_TOLERANCE } from '../../analysis/refinement.ts';
import { analyzeDesign, type Judgement } from '../../analysis/report.ts';
import { solvePart } from '../../analysis/solve.ts';
import { firstStage } from '../../analysis/stages.ts';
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
  /** Its verification, if its check made one. */
  verification: AnalysisReport | undefined;
  /** The last design that was checked. */
  last: Standing | undefined;
  private readonly problem: Problem;
  private readonly controller: Controller;
  private readonly isQuadratic: boolean;

  /** Without `verify` a check takes the estimates as they are. */
  constructor(problem: Problem, controller: Controller, verify: boolean, best?: LevelSet) {
    this.problem = problem;
    this.controller = controller;
    this.isQuadratic = verify;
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
    if (this.isLast) return true;
    if (state.checked < 0) return state.merits.length > pace.opening;
    const period = pace.checks[+(state.resting > 0)];
    return state.iteration - state.checked >= period * (this.isPromising(current) ? 1 : UNPROMISING);
  }

  /** Whether by its estimates a design does what the goal asks, and is this many times as good as the best. */
  isPromising(current: Evaluation, margin = 1): boolean {
    const { controller } = this;
    const { best } = controller.state;
    const own = this.standingOf(current);
    const near = controller.miss(own) > -controller.steering.met / 2;
    const handicapped = { ...own, objective: margin * own.objective };
    return near && !violationOf(controller, own) && (!best || isBetter(controller, handicapped, best));
  }

  /**
   * Judges a design on quadratic elements, and lets the limits learn what the linear ones miss. One that may be the
   * result, as the `final` one may, is then verified: its mesh is refined until its peaks have converged.
   */
  check(evaluation: Evaluation, final = this.isLast): void {
    const { controller } = this;
    const { goal, state } = controller;
    const own = (this.last = this.standingOf(evaluation));
    const isBest = (): boolean => !state.best || !this.best || isBetter(controller, own, state.best);
    const learn = (judgement: Judgement): void => {
      for (const limit of goal.limits) limit.calibrate(evaluation, judgement);
      own.limits = judgement.judged.limits;
    };
    let verified: ReturnType<Checks['verify']> | undefined;
    if (this.isQuadratic && goal.limits.length) {
      learn(this.judgeRoughly(evaluation));
      if (isBest() && (final || !violationOf(controller, own))) learn((verified = this.verify(evaluation)));
    }
    if (isBest())
      [state.best, this.best, this.verification] = [own, evaluation.design.levelSet, verified?.report];
    controller.checked(own);
  }

  verify({ design }: Evaluation): ReturnType<typeof analyzeDesign> {
    return analyzeDesign(this.problem, design, { order: 2, bounds: this.controller.goal.limits });
  }

  private get isLast(): boolean {
    return this.controller.isStuck || this.controller.state.iteration >= this.controller.maxIterations;
  }

  private judgeRoughly({ design, solved: linear }: Evaluation): Judgement {
    const { problem } = this;
    const { part, guesses, carry } = firstStage(problem, design, linear);
    const solved = solvePart(problem, part, ROUGH_TOLERANCE, () => guesses);
    return {
      part,
      solved,
      judged: judgeDesign(problem, design, part, solved, this.controller.goal.limits, carry),
    };
  }
}
