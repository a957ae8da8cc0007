import { studyError } from '../../src-shared/errors.ts';
import { highestUse } from '../../src-shared/limit-use.ts';
import type { AnalysisReport } from '../../src-shared/results.ts';
import { pointAt } from '../../src-shared/vector.ts';
import type { Measured } from '../casting/castability/castability.ts';
import { fromDeltas, isSame } from '../levelset/changes.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { ConvergenceError } from '../linalg/conjugate-gradients.ts';
import { isPerforated } from '../mesh/audit/defects.ts';
import type { TetMesh } from '../mesh/tet-mesh.ts';
import { BrokenDesignError, type Problem, stressedCell } from '../problem/problem.ts';
import type { Sized } from '../problem/sizing.ts';
import type { IterationRecord, Resumption } from '../records.ts';
import { Emphasis } from '../responses/emphasis.ts';
import { withFeedWays } from './casting/feed-ways.ts';
import { thinMasses } from './casting/feeding.ts';
import { type Finer, finerLattice, type Miss, shapeMiss, volumeMiss } from './casting/finer-lattice.ts';
import { curesFeeding, mayTighten } from './casting/reviews.ts';
import { type Checkpoint, readCheckpoint } from './checkpoint.ts';
import { Checks } from './control/checks.ts';
import { Controller } from './control/controller.ts';
import { endOf, missesVolume } from './control/ending.ts';
import type { Padding } from './control/state.ts';
import { CLEARLY_WORSE, PADDING, TIGHTENING, WORTH_A_CHECK } from './control/tuning.ts';
import { type Verdict, verdictOf } from './control/verdict.ts';
import { Evaluator, type Iterate } from './evaluator.ts';
import { describeObstacle, weakestPlace } from './obstacles.ts';
import { padded } from './padding.ts';
import { Recorder } from './record.ts';
import { removeBalls } from './removal.ts';
import { type DesignRules, STRESSED_WALL, TIGHT_WALL } from './rules.ts';
import { type Speed, SpeedMemory, speedOf } from './speed.ts';
import type { RunSetup } from './start.ts';
import {
  findCutMembers,
  findLeftPatch,
  findMooring,
  findTether,
  findTie,
  looseKept,
  type Tether,
  withTether,
} from './tethers.ts';
import { moveBoundary } from './update.ts';

/** Down to this share of a full step, a step that parts the design may just have been too long. */
const SHORT_STEP = 0.6;
/** A step of under so many cells has cut a member if it raises compliance by that share. */
const [TINY_STEP, CUT_LOSS] = [0.2, 0.05];

/** The state of a run between its iterations. */
export class Run {
  current: Iterate;
  readonly controller: Controller;
  readonly saved: Checkpoint;
  private readonly problem: Problem;
  private readonly verify: boolean;
  private readonly evaluator: Evaluator;
  private readonly checks: Checks;
  private readonly recorder: Recorder;
  private readonly memory: SpeedMemory;
  private readonly emphasis: Emphasis | undefined;
  private readonly studyStart: () => LevelSet;
  /** The study's, and those with what the run has added. */
  private readonly ownRules: DesignRules;
  private rules: DesignRules;
  private speed: Speed | undefined;
  /** The design before the last step. */
  private before: LevelSet | undefined;
  /** The last iteration whose record has checked limits. */
  private recordedCheck: number;

  constructor(
    setup: RunSetup & Pick<Sized, 'refinement'>,
    verify: boolean,
    resume?: Resumption,
    saved = readCheckpoint(resume?.checkpoint),
  ) {
    const { problem, goal, start } = setup;
    this.saved = saved;
    const { speeds, emphasis, ...inherited } = resume?.arrays ?? {};
    [this.problem, this.verify, this.studyStart] = [problem, verify, setup.studyStart];
    saved.refinement = setup.refinement ?? saved.refinement;
    for (const limit of goal.limits) limit.calibration = saved.calibrations[limit.key] ?? limit.calibration;
    this.ownRules = setup.rules;
    this.rules = this.savedRules();
    this.controller = new Controller(goal, problem.model.study.optimizer, saved.controller, problem.partCell);
    const best = resume?.best && fromDeltas(resume.best).levelSet;
    this.before = resume?.before && fromDeltas(resume.before).levelSet;
    this.checks = new Checks(problem, this.controller, verify, best);
    this.memory = new SpeedMemory(speeds);
    this.emphasis = goal.limits.some(({ local }) => local)
      ? new Emphasis(problem.scene, emphasis)
      : undefined;
    for (const limit of goal.limits) if (limit.local) limit.emphasis = this.emphasis;
    this.recorder = new Recorder(problem, resume && start);
    this.recordedCheck = saved.controller.checked;
    this.evaluator = new Evaluator(problem, () => this.controller.pace.tolerance);
    this.current = this.evaluator.start(start, inherited);
    if (this.current.solved.cases.every(({ compliance }) => !compliance))
      throw studyError(
        ['loadCases'],
        'no load strains the part, so there is nothing to design for. A change of temperature strains it only where supports hinder its growth.',
      );
  }

  /** Proposes, meshes and analyses a step. True if it stands. */
  step(): boolean {
    const { problem, controller, current, saved } = this;
    const { base, limits } = controller.goal;
    if (saved.feeding?.pending) return this.feed(saved.feeding);
    if (controller.state.padding) return this.pad(controller.state.padding);
    const standing = this.checks.standingOf(current);
    if (!this.speed) {
      controller.multipliers.follow(standing, current);
      const { peaked } = controller.state;
      const minWall = peaked ? STRESSED_WALL * stressedCell(problem) : 0;
      if (minWall > this.rules.minWall) this.raiseWall(minWall);
      this.speed = speedOf(problem, current, controller.goal, controller.multipliers.weights);
      if (saved.feeding) thinMasses(current.design, this.speed, saved.feeding);
      if (peaked) this.speed.memory = this.memory;
    }
    const step = { ...controller.next(standing, stressedCell(problem)), before: this.before };
    const update = controller.isRemoving ? removeBalls : moveBoundary;
    const proposal = update(problem, this.rules, current.design, this.speed, step);
    saved.setbacks.putBack = proposal.putBack;
    if (isSame(current.design.levelSet, proposal.levelSet)) {
      controller.idle();
      return false;
    }
    const trial = this.evaluate(proposal.levelSet, this.speed.topological);
    if (!trial) controller.reject();
    if (!trial) return false;
    const rises = [base, ...limits].map((one) => Math.log(one.value(trial) / one.value(current)));
    const rise = controller.multipliers.weights.reduce((sum, weight, i) => sum + weight * rises[i], 0);
    if (!controller.accepts(standing, this.checks.standingOf(trial), rise, step, proposal)) {
      saved.setbacks.rejected = { cause: 'weakens', position: weakestPlace(trial) };
      // So short a step has not worn a member through: the casting rules have taken it off as too thin.
      const isCut = this.rules.shape?.trims && step.reach < TINY_STEP && rises[0] > CUT_LOSS;
      if (isCut && controller.bearCut(standing))
        for (const tether of findCutMembers(
          problem,
          current.design.tets,
          proposal.levelSet,
          this.speed.topological,
        ))
          this.keep(tether);
      return false;
    }
    [this.current, this.before, this.speed] = [trial, current.design.levelSet, undefined];
    return true;
  }

  /** Checks the current design if that is due, and finds whether the run has ended. */
  review(): void {
    const { controller, checks, current } = this;
    const { state } = controller;
    if (state.end || this.saved.feeding?.pending) return;
    // Urging costs members, which a finer lattice may keep.
    const staysOn = !state.urged || !controller.isStuck || !this.finerFor(this.missedVolume());
    if (staysOn && controller.urge(checks.standingOf(current))) {
      // Those that are still needed come back.
      this.saved.tethers = [];
      this.rules = this.savedRules();
    }
    if (checks.isDue(current)) checks.check(current);
    const standing = checks.standingOf(current);
    controller.revive(standing);
    state.end = endOf(controller, standing, controller.goal.limits.length ? state.best : standing);
    const unchecked = controller.goal.limits.length && state.checked < state.iteration;
    if (state.end && unchecked && checks.isPromising(current, WORTH_A_CHECK)) checks.check(current);
    if (this.feeders.length) this.reviewFeeding();
  }

  /**
   * At the end, goes back to the best design that was checked. True if that makes one more iteration. If that one is not
   * fed, the run goes on from it.
   */
  returnToBest(): boolean {
    const { controller, checks, evaluator } = this;
    const { goal, state } = controller;
    if (!state.best || !checks.best || state.lastObjective) return false;
    const last = checks.standingOf(this.current);
    // The last design is the smoothest, so without limits only one that is clearly better replaces it.
    // It is also the one that is known to be fed.
    const isGood = this.feeders.length > 0 || last.objective < CLEARLY_WORSE * state.best.objective;
    const willDo = isGood && !missesVolume(controller, last);
    if (!goal.limits.length && willDo) delete state.best;
    if (!state.best) return false;
    state.lastObjective = last.objective;
    // No study is called infeasible whose start design meets its limits.
    if (!goal.volume && state.end !== 'iteration-limit' && highestUse(state.best.limits) > 1)
      checks.check(evaluator.start(this.studyStart()), true);
    else if (state.best.iteration === state.iteration && this.recordedCheck === state.iteration) return false;
    this.current = evaluator.start(checks.best);
    state.checked = state.best.iteration = ++state.iteration;
    checks.last = state.best;
    if (this.feeders.length) this.reviewFeeding();
    return true;
  }

  /** For a run that has ended on a casting, which is `measured`. True if it goes on, and aims at thinner walls. */
  tighten(measured: Measured): boolean {
    const { problem, controller, saved } = this;
    if (!mayTighten(problem, controller, saved, measured) || this.verdict().status !== 'converged')
      return false;
    saved.tightened = (saved.tightened ?? 0) + 1;
    this.rules = this.savedRules();
    controller.reopen();
    Object.assign(controller.state, { careful: true, thinned: 0 });
    return true;
  }

  /** For a run that has ended on a casting, which is `measured`: the lattice that it should go on with, if any. */
  finer(measured: Measured): Finer | undefined {
    const { status, blocked } = this.verdict();
    if (status === 'converged') return this.finerFor(shapeMiss(this.problem, measured));
    return blocked && blocked !== 'rising' ? this.finerFor(this.missedVolume()) : undefined;
  }

  /** The analysis of the design that the run has ended on. */
  verification(): AnalysisReport {
    return this.checks.verification ?? this.checks.verify(this.current);
  }

  /** Why the run has ended. */
  verdict(): Verdict {
    const { problem, controller, current, rules, saved } = this;
    const best = controller.state.best ?? this.checks.standingOf(current);
    const verdict = verdictOf(problem, controller, best, this.verify);
    if (!verdict.blocked) return verdict;
    // The struts that the run has kept are members of the least wall.
    const own = { ...rules, ceiling: this.ownRules.ceiling };
    const obstacle = describeObstacle(problem, own, current.design, verdict.blocked, saved.setbacks);
    return { ...verdict, reason: `${verdict.reason} ${obstacle}` };
  }

  /** The current iteration, on which work `began` at that time. */
  record(began: number): IterationRecord {
    const { controller, checks, current, saved } = this;
    const { goal, state } = controller;
    const checked = state.checked === state.iteration;
    const standing = checks.standingOf(current);
    const { limits } = (checked && checks.last) || standing;
    const control = {
      iteration: state.iteration,
      rejectedSteps: state.rejected,
      progress: controller.progress(standing),
      ...(limits.length && { limits, limitsVerified: this.verify && checked }),
      ...(state.best && { bestIteration: state.best.iteration }),
    };
    [state.rejected, this.recordedCheck] = [0, state.checked];
    for (const { key, calibration } of goal.limits) saved.calibrations[key] = calibration;
    const arrays = {
      ...current.inherited,
      speeds: this.memory.sums?.slice(),
      emphasis: this.emphasis?.logs.slice(),
    };
    return { ...this.recorder.record(current, control, began), checkpoint: JSON.stringify(saved), arrays };
  }

  private missedVolume(): Miss | undefined {
    const { volume } = this.controller.goal;
    return volume
      ? volumeMiss(this.problem, this.current.design.volume / volume, this.rules.minWall)
      : undefined;
  }

  private finerFor(miss: Miss | undefined): Finer | undefined {
    const { state, maxIterations } = this.controller;
    const { retries = [] } = this.saved;
    const order = this.verify ? 2 : 1;
    return finerLattice(this.problem, { iteration: state.iteration, maxIterations, retries, order }, miss);
  }

  private get feeders(): string[] {
    return this.problem.model.study.casting?.feeders ?? [];
  }

  private savedRules(): DesignRules {
    const { tethers, feeding, tightened = 0, minWall = this.ownRules.minWall } = this.saved;
    const tethered = tethers.reduce((all, tether) => withTether(this.problem, all, tether), this.ownRules);
    const maxWall = this.ownRules.maxWall && this.ownRules.maxWall * TIGHTENING.share ** tightened;
    return { ...withFeedWays(tethered, feeding?.ways ?? []), minWall, maxWall };
  }

  /** A hot spot that is not fed keeps the run from ending. */
  private reviewFeeding(): void {
    if (!curesFeeding(this.problem, this.controller, this.saved, this.current.design)) return;
    this.rules = this.savedRules();
    this.controller.reopen();
  }

  /** A step that only adds what the last cure keeps. True if it stands. */
  private feed(feeding: { pending: boolean }): boolean {
    const { problem, rules, current } = this;
    feeding.pending = false;
    const levelSet = padded(problem, rules, current.design.levelSet, []);
    const trial = this.evaluate(levelSet, current.solved.cases[0].topologicalGradient);
    if (!trial) return false;
    [this.current, this.speed] = [trial, undefined];
    this.controller.state.iteration++;
    return true;
  }

  /** A step that only adds pads. True if it stands. */
  private pad(padding: Padding): boolean {
    const { problem, rules, current } = this;
    const { state } = this.controller;
    const levelSet = padded(problem, rules, current.design.levelSet, padding.pads);
    const trial = isSame(current.design.levelSet, levelSet)
      ? undefined
      : this.evaluate(levelSet, current.solved.cases[0].topologicalGradient);
    if (!trial || trial.design.volume > (1 + PADDING.volume) * padding.volume) {
      delete state.padding;
      return false;
    }
    [this.current, this.speed, state.padded] = [trial, undefined, (state.padded ?? 0) + 1];
    padding.rounds++;
    state.iteration++;
    return true;
  }

  /** Undefined if the design has fallen apart. */
  private evaluate(levelSet: LevelSet, topological: Float32Array): Iterate | undefined {
    const { problem, current, rules, evaluator } = this;
    try {
      const meshed = evaluator.mesh(levelSet, current);
      const { design } = meshed;
      const loose = looseKept(design, rules.ceiling);
      const toFeeder = findLeftPatch(current.design, design, this.feeders, topological);
      if (design.pieces > current.design.pieces) this.tie(design.tets, topological);
      else if (toFeeder) this.keep(toFeeder);
      else if (loose.length > looseKept(current.design, rules.ceiling).length) {
        this.saved.setbacks.rejected = { cause: 'parts', position: pointAt(loose, 0) };
        this.keep(findTether(current.design, design, rules.ceiling, topological));
      } else {
        const beside = (): void => {
          this.recorder.prepare(design);
          if (rules.minWall < TIGHT_WALL && isPerforated({ ...design, scene: problem.scene }))
            this.raiseWall(TIGHT_WALL);
        };
        const iteration = this.controller.state.iteration + 1;
        return problem.pool.overlap(beside, () => evaluator.follow(meshed, current, iteration))[1];
      }
    } catch (error) {
      // A member that has come down to a hinge leaves no stiffness to solve with.
      if (!(error instanceof BrokenDesignError || error instanceof ConvergenceError)) throw error;
      this.saved.setbacks.rejected = { cause: 'breaks', message: error.message };
      if (error instanceof BrokenDesignError && error.tets) this.tie(error.tets, topological);
    }
    return undefined;
  }

  /** Notes where a trial has come apart, and keeps a strut there unless a shorter step may do. */
  private tie(trial: TetMesh, topological: Float32Array): void {
    if (this.controller.state.trust > SHORT_STEP) return;
    const { design } = this.current;
    const isAdrift = this.saved.setbacks.rejected?.cause === 'breaks' && this.controller.state.rejected > 2;
    const tether =
      findTie(this.problem.pool, design.tets, trial, topological) ??
      (isAdrift ? findMooring(design, topological) : undefined);
    const position = tether && pointAt(tether, Math.floor(tether.length / 6));
    if (position) this.saved.setbacks.rejected = { cause: 'parts', position };
    this.keep(tether);
  }

  private keep(tether: Tether | undefined): void {
    if (!tether) return;
    this.saved.tethers.push(tether);
    this.rules = withTether(this.problem, this.rules, tether);
  }

  private raiseWall(cells: number): void {
    this.saved.minWall = cells;
    this.rules = { ...this.rules, minWall: cells };
  }
}
