import type { IterationFigures } from '../../src-shared/results.ts';
import { isSame, toDelta } from '../levelset/changes.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { type Outline, outlineOf, withResults } from '../problem/part-surface.ts';
import { BrokenDesignError, type MeshedDesign, type Problem } from '../problem/problem.ts';
import { figuresOf, massOf, now } from '../problem/solve.ts';
import type { DesignDelta, IterationRecord } from '../records.ts';
import { type Evaluation, Evaluator } from './evaluation.ts';
import type { Goal, GoalState, Verdict } from './goal.ts';
import { LightestGoal } from './lightest/lightest-goal.ts';
import { removeBalls } from './removal.ts';
import type { DesignRules } from './rules.ts';
import type { Sensitivity } from './sensitivity.ts';
import type { RunSetup } from './start.ts';
import { StiffestGoal } from './stiffest-goal.ts';
import { findTether, looseKept, type Tether, withTether } from './tethers.ts';
import { moveBoundary } from './update.ts';

/** What a run needs besides its design to go on after any iteration. */
interface Checkpoint {
  control: GoalState;
  tethers: Tether[];
}

/** What a record takes from a design alone. */
interface Geometry {
  design: MeshedDesign;
  delta: DesignDelta;
  outline: Outline;
}

/** The state of a run between its iterations. */
export class Run {
  current: Evaluation;
  readonly goal: Goal;
  private readonly problem: Problem;
  private readonly evaluator: Evaluator;
  private readonly tethers: Tether[];
  private rules: DesignRules;
  private sensitivity: Sensitivity | undefined;
  /** The design of the last record. */
  private recorded: LevelSet | undefined;
  /** Of the last trial, made beside its analysis. */
  private prepared: Geometry | undefined;

  /** `best` is the design of the checkpoint's `bestIteration`. */
  constructor(
    { problem, goal, rules, start }: RunSetup,
    verify: boolean,
    checkpoint?: string,
    best?: LevelSet,
  ) {
    const saved: Partial<Checkpoint> = JSON.parse(checkpoint ?? '{}');
    this.problem = problem;
    this.tethers = saved.tethers ?? [];
    this.rules = this.tethers.reduce((all, tether) => withTether(problem, all, tether), rules);
    this.goal =
      goal.minimize === 'mass'
        ? new LightestGoal(problem, verify, saved.control, best)
        : new StiffestGoal(problem, goal.volumeFraction, saved.control);
    this.evaluator = new Evaluator(problem);
    this.current = this.evaluator.analyse(this.evaluator.mesh(start));
    if (checkpoint) this.recorded = start;
  }

  /** Proposes, meshes and analyses a step. True if it stands. */
  step(): boolean {
    const { problem, goal, current } = this;
    const sensitivity = (this.sensitivity ??= goal.sensitivity(current));
    const step = goal.next(current);
    const update = problem.model.study.optimizer?.method === 'removal' ? removeBalls : moveBoundary;
    const proposal = update(problem, this.rules, current.design, sensitivity, step);
    if (isSame(current.design.levelSet, proposal.levelSet)) {
      goal.idle(current);
      return false;
    }
    const trial = this.evaluate(proposal.levelSet, sensitivity);
    if (!trial) goal.reject();
    if (!trial || !goal.accepts(current, trial, step, proposal)) return false;
    [this.current, this.sensitivity] = [trial, undefined];
    return true;
  }

  /** Why the run ends here, if it does. */
  verdict(): Verdict | undefined {
    return this.goal.verdict(this.current);
  }

  /** After the verdict, goes back to an earlier design if that was better. True if that makes an iteration. */
  returnToBest(): boolean {
    const best = this.goal.conclude?.();
    if (best) this.current = this.evaluator.analyse(this.evaluator.mesh(best));
    return !!best;
  }

  /** The current iteration, on which work `began` at that time. */
  record(began: number): IterationRecord {
    const { problem, goal, current } = this;
    const { design, solved, meshSeconds } = current;
    const { lattice, model } = problem;
    const { minDihedral, maxDihedral, dihedralHistogram } = design.measures;
    const { delta, outline } = this.prepared?.design === design ? this.prepared : this.geometryOf(design);
    const surface = withResults(outline, solved.cases);
    const { assemble, solve } = solved.seconds;
    const total = now() - began;
    const figures: IterationFigures = {
      iteration: goal.state.iteration,
      volumeFraction: design.volume / model.designVolume,
      mass: massOf(problem, design.volume),
      compliance: solved.compliance,
      loadCases: solved.cases.map(figuresOf),
      mesh: {
        nodes: design.tets.flags.length,
        elements: design.tets.openFaces.length,
        minDihedral,
        maxDihedral,
        size: lattice.size,
        reusedFraction: design.reusedFraction,
        dihedralHistogram,
      },
      solver: { unknowns: solved.solver.unknowns, iterations: solved.solver.iterations },
      rejectedSteps: goal.state.rejected,
      ...goal.figures(current),
      seconds: { mesh: meshSeconds, assemble, solve, update: total - meshSeconds - assemble - solve, total },
    };
    goal.state.rejected = 0;
    [this.recorded, this.prepared] = [design.levelSet, undefined];
    const checkpoint: Checkpoint = { control: goal.state, tethers: this.tethers };
    return { figures, design: delta, surface, checkpoint: JSON.stringify(checkpoint) };
  }

  private geometryOf(design: MeshedDesign): Geometry {
    const { lattice } = this.problem;
    const delta = toDelta(lattice, this.recorded, design.levelSet);
    return { design, delta, outline: outlineOf(design.mesh, lattice.origin, design.tets.remeshed) };
  }

  /** Undefined if the design has fallen apart. */
  private evaluate(levelSet: LevelSet, { gradient }: Sensitivity): Evaluation | undefined {
    const { current, rules, evaluator } = this;
    try {
      const meshed = evaluator.mesh(levelSet, current);
      if (meshed.design.pieces > current.design.pieces) return undefined;
      if (looseKept(meshed.design, rules.ceiling).length <= looseKept(current.design, rules.ceiling).length)
        return this.problem.pool.overlap(
          () => (this.prepared = this.geometryOf(meshed.design)),
          () => evaluator.analyse(meshed, current),
        )[1];
      const tether = findTether(current.design, meshed.design, rules.ceiling, gradient);
      if (tether) this.rules = withTether(this.problem, rules, this.tethers[this.tethers.push(tether) - 1]);
    } catch (error) {
      if (!(error instanceof BrokenDesignError)) throw error;
    }
    return undefined;
  }
}
