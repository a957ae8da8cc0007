/** Turning iterations into what is stored of them. */
import type { IterationFigures } from '../../src-shared/results.ts';
import { hertzOf } from '../analysis/modes/modes.ts';
import { type Outline, outlineOf, withResults } from '../analysis/part-surface.ts';
import { figuresOf, massOf, meshFigures, now } from '../analysis/solve.ts';
import { toDelta } from '../levelset/changes.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';
import type { DesignDelta, IterationRecord } from '../records.ts';
import type { Iterate } from './evaluator.ts';

type ControlFigures = Pick<
  IterationFigures,
  'iteration' | 'rejectedSteps' | 'progress' | 'limits' | 'limitsVerified' | 'bestIteration'
>;

/** What a record takes from a design alone. */
interface Geometry {
  design: MeshedDesign;
  delta: DesignDelta;
  outline: Outline;
}

export class Recorder {
  private readonly problem: Problem;
  private recorded: LevelSet | undefined;
  private prepared: Geometry | undefined;

  /** `recorded` is the design of the last record, if there is one. */
  constructor(problem: Problem, recorded?: LevelSet) {
    this.problem = problem;
    this.recorded = recorded;
  }

  /** May be called early, beside the design's analysis. */
  prepare(design: MeshedDesign): Geometry {
    const { lattice } = this.problem;
    if (this.prepared?.design === design) return this.prepared;
    const delta = toDelta(lattice, this.recorded, design.levelSet);
    const outline = outlineOf(design.mesh, lattice.origin, design.tets.remeshed);
    return (this.prepared = { design, delta, outline });
  }

  /** Work on the iteration `began` at that time. */
  record(
    { design, solved, modal, meshSeconds }: Iterate,
    { iteration, ...control }: ControlFigures,
    began: number,
  ): Pick<IterationRecord, 'figures' | 'design' | 'surface'> {
    const { problem } = this;
    const [{ reusedFraction }, { dihedralHistogram }] = [design, design.measures];
    const { delta, outline } = this.prepare(design);
    const surface = withResults(outline, solved.cases);
    const { assemble, solve } = solved.seconds;
    const total = now() - began;
    const figures: IterationFigures = {
      iteration,
      volumeFraction: design.volume / problem.model.designVolume,
      mass: massOf(problem, design.volume),
      compliance: solved.compliance,
      loadCases: solved.cases.map(figuresOf),
      ...(modal?.vibration && { frequency: hertzOf(modal.vibration.modes[0]) }),
      mesh: { ...meshFigures(problem, design), reusedFraction, dihedralHistogram },
      solver: { unknowns: solved.solver.unknowns, iterations: solved.solver.iterations },
      ...control,
      seconds: { mesh: meshSeconds, assemble, solve, update: total - meshSeconds - assemble - solve, total },
    };
    [this.recorded, this.prepared] = [design.levelSet, undefined];
    return { figures, design: delta, surface };
  }
}
