import type { RunResult } from '../../src-shared/results.ts';
import { designWarnings } from '../analysis/report.ts';
import { massOf, now } from '../analysis/solve.ts';
import { checkCastability } from '../casting/castability/castability.ts';
import { reportFeeding } from '../casting/feeding/feeding-report.ts';
import { RESOLUTION } from '../casting/solidification/solidification.ts';
import type { Model } from '../model/model.ts';
import { planMesh } from '../problem/plan.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';
import { type Sized, sizeMesh } from '../problem/sizing.ts';
import type { DesignDelta, IterationRecord, Resumption } from '../records.ts';
import { Pool } from '../runtime/pool.ts';
import { coreWarnings } from './casting/core-cost.ts';
import { freezeDesign } from './casting/feeding.ts';
import { Run } from './run.ts';
import { prepareRun, type RunSetup } from './start.ts';

export interface OptimizeOptions {
  /** Ends with an analysis on curved quadratic elements. */
  verify: boolean;
  onVerify?: () => void;
  /** Called when the run will use only one thread for a moment, which is a good time for other work. */
  onLull?: () => void;
  /** Goes on after a stored iteration, which is not yielded again. */
  resume?: Resumption;
  /** Starts a new run from a stored design. */
  branchFrom?: DesignDelta[];
  size?: number;
  threads?: number;
}

const URGED =
  'To reach its volume the run had to give up members that were as thin as they may be, which costs stiffness. A smaller mesh size or least wall gives a better part.';

/** Optimizes a study, and yields each iteration. Ending the generator early stops the run. */
export async function* optimize(
  model: Model,
  options: OptimizeOptions,
): AsyncGenerator<IterationRecord, RunResult> {
  const started = now();
  const pool = new Pool(options.threads);
  pool.onLull = options.onLull;
  try {
    const setup = setUp(pool, model, options);
    const run = new Run(setup, options.verify, options.resume);
    if (!options.resume) yield run.record(started);

    let began = now();
    run.review();
    while (!run.controller.state.end) {
      const stands = run.step();
      run.review();
      if (!stands) continue;
      yield run.record(began);
      began = now();
    }
    if (run.returnToBest()) yield run.record(began);

    return resultOf(setup, run, options, started);
  } finally {
    pool.close();
  }
}

/** Judges the design that a run has ended on. */
function resultOf(setup: RunSetup & Sized, run: Run, options: OptimizeOptions, started: number): RunResult {
  const { problem, plan } = setup;
  const { model } = problem;
  const { design, solved } = run.current;
  const { iteration, best } = run.controller.state;
  if (options.verify) options.onVerify?.();
  const verification = options.verify ? run.verification() : undefined;
  if (best && verification?.limits) best.limits = verification.limits;
  const verdict = run.verdict();
  const unmet = unmetCasting(problem, design);
  const uncastable = verdict.status === 'converged' && unmet.length > 0;
  const warnings = [
    model.warnings,
    run.saved.refinement ?? [],
    plan.warnings,
    problem.warnings,
    verdict.warnings ?? [],
    run.controller.state.urged && verdict.status === 'converged' ? URGED : [],
    verification?.warnings ?? designWarnings(problem, design, solved),
    coreWarnings(setup),
  ];
  return {
    status: uncastable ? 'infeasible' : verdict.status,
    reason: [uncastable ? 'The design settled, but cannot be cast as asked.' : verdict.reason, ...unmet].join(
      ' ',
    ),
    iterations: iteration,
    volumeFraction: design.volume / model.designVolume,
    mass: massOf(problem, design.volume),
    compliance: solved.compliance,
    seconds: now() - started,
    ...(best?.limits.length && { limits: best.limits }),
    verification,
    warnings: [...new Set(warnings.flat())],
  };
}

/** The shape is judged on the polished surface that is exported. */
function unmetCasting(problem: Problem, design: MeshedDesign): string[] {
  const { model } = problem;
  if (!model.study.casting) return [];
  const { unmet } = checkCastability(model, problem.curve(design, true).mesh);
  if (!model.study.casting.feeders?.length) return unmet;
  return [...unmet, ...reportFeeding(design.mesh, freezeDesign(problem, design, RESOLUTION.fine)).unmet];
}

/** A resumed run keeps its lattice. Any other finds the size at which its start design is meshed as it is. */
function setUp(pool: Pool, model: Model, options: OptimizeOptions): RunSetup & Sized {
  const { resume, branchFrom, size, verify } = options;
  const planned = {
    size: resume?.design.at(-1)?.lattice.size ?? size,
    task: 'run',
    order: verify ? 2 : 1,
  } as const;
  if (!resume) return sizeMesh(pool, model, planned, (size) => prepareRun(pool, model, size, branchFrom));
  const plan = planMesh(model, { ...planned, coarsened: true });
  return { ...prepareRun(pool, model, plan.size, resume.design, false), plan };
}
