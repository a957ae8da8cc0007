/** The limits are steered by estimates from linear elements, and only a design that was checked can be the result. */
import { highestUse } from '../../../src-shared/limit-use.ts';
import type { AnalysisReport, LimitUse } from '../../../src-shared/results.ts';
import { judgeDesign } from '../../analysis/limits.ts';
import { analyzeDesign, analyzeInSteps, type Judgement } from '../../analysis/report.ts';
import type { LevelSet } from '../../levelset/level-set.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Evaluation } from '../../responses/response.ts';
import { padsFor } from '../padding.ts';
import type { Controller } from './controller.ts';
import { isBetter, violationOf } from './ending.ts';
import type { Padding, Standing } from './state.ts';
import { HONING, PADDING, UNPROMISING, WORTH_A_CHECK } from './tuning.ts';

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
    if (this.isLast || state.padding || state.honing || (this.mayPad && state.resting === 1)) return true;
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
    let report: AnalysisReport | undefined;
    if (this.isQuadratic && goal.limits.length) {
      const judgement = this.judge(evaluation, (limits) => {
        own.limits = limits;
        return isBest() && (final || !violationOf(controller, own));
      });
      const { fields, limits } = judgement.judged;
      const { positions } = judgement.part.skin;
      goal.limits.forEach((limit, i) =>
        limit.calibrate(evaluation, { field: fields[i], positions, use: limits[i] }),
      );
      [own.limits, report] = [limits, judgement.report];
      const mild = state.resting < HONING.least ? 1 : 1 + HONING.mild * state.resting;
      const isEarly = !state.padding && this.mayHone(own, mild);
      state.padding = isEarly ? undefined : this.paddingFor(own, judgement);
      state.honing = !state.padding && this.mayHone(own, 1);
    }
    if (isBest()) [state.best, this.best, this.verification] = [own, evaluation.design.levelSet, report];
    controller.checked(own);
  }

  verify({ design }: Evaluation): AnalysisReport {
    return analyzeDesign(this.problem, design, { order: 2, bounds: this.controller.goal.limits }).report;
  }

  private get isLast(): boolean {
    return this.controller.isStuck || this.controller.state.iteration >= this.controller.maxIterations;
  }

  private get mayPad(): boolean {
    const { multipliers, state } = this.controller;
    return (
      this.isQuadratic && !!multipliers.price && state.resting > 0 && (state.padded ?? 0) < PADDING.inAll
    );
  }

  /** Refines for as long as the uses on each mesh say that it `mayStand`. Only a whole verification has a report. */
  private judge(
    { design }: Evaluation,
    mayStand: (limits: LimitUse[]) => boolean,
  ): Judgement & { report?: AnalysisReport } {
    const { problem } = this;
    const bounds = this.controller.goal.limits;
    for (const steps = analyzeInSteps(problem, design, { order: 2, bounds }); ;) {
      const step = steps.next();
      if (step.done) return step.value;
      const { part, solved, carry } = step.value;
      const judged = judgeDesign(problem, design, part, solved, bounds, carry);
      if (!mayStand(judged.limits)) return { part, solved, judged };
    }
  }

  /** Whether a design at rest has a local peak above that `use`, and time for a step on what its check has found. */
  private mayHone({ limits }: Standing, use: number): boolean {
    const { goal, state } = this.controller;
    const peak = highestUse(limits.filter((_, i) => goal.limits[i].local));
    // Each step changes how the part cools, so its residual peaks do not stay where the last check found them.
    const isSteady = !this.problem.model.study.casting?.residualStress;
    return isSteady && this.mayPad && state.resting < HONING.most && peak > use;
  }

  /** What comes of a check of the lightest part at rest, if only local peaks keep it from being the best. */
  private paddingFor(own: Standing, { judged, part }: Judgement): Padding | undefined {
    const { controller } = this;
    const { goal, state } = controller;
    const { volume, rounds, pads } = state.padding ?? { volume: own.volume, rounds: 0, pads: [] };
    const exceeded = goal.limits.filter((_, i) => own.limits[i].use > 1);
    if (!exceeded.length) return state.padding && { volume, rounds, pads: [] };
    const hoped = { ...own, objective: WORTH_A_CHECK * own.objective, limits: [] };
    const isWorthIt = !state.best || isBetter(controller, hoped, state.best);
    if (!this.mayPad || rounds === PADDING.rounds || !isWorthIt || !exceeded.every(({ local }) => local))
      return undefined;
    const field = judged.fields[goal.limits.indexOf(exceeded[0])];
    const next = padsFor(this.problem, field, part.skin, pads);
    return next.length ? { volume, rounds, pads: next } : undefined;
  }
}
