import { InputError } from '../../src-shared/errors.ts';
import type { RunResult } from '../../src-shared/results.ts';
import { now } from '../analysis/solve.ts';
import type { Measured } from '../casting/castability/castability.ts';
import { toDelta } from '../levelset/changes.ts';
import { ConvergenceError } from '../linalg/conjugate-gradients.ts';
import type { Model } from '../model/model.ts';
import { planMesh } from '../problem/plan.ts';
import { type Sized, sizeMesh } from '../problem/sizing.ts';
import type { DesignDelta, IterationRecord, Resumption } from '../records.ts';
import { Pool } from '../runtime/pool.ts';
import { checkpointAfter } from './checkpoint.ts';
import { measureCasting, resultOf } from './result.ts';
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

/** The part of a run that is on one lattice. */
interface Stage {
  setup: RunSetup & Sized;
  run: Run;
}

/** Optimizes a study, and yields each iteration. Ending the generator early stops the run. */
export async function* optimize(
  model: Model,
  options: OptimizeOptions,
): AsyncGenerator<IterationRecord, RunResult> {
  const started = now();
  let pool = poolFor(options);
  try {
    let setup = setUp(pool, model, options);
    let run = new Run(setup, options.verify, options.resume);
    if (!options.resume) yield run.record(started);
    for (;;) {
      yield* iterate(run);
      const began = now();
      const casting = measureCasting(setup.problem, run.current.design);
      if (casting && run.tighten(casting)) continue;
      const next = casting && finerStage({ setup, run }, casting, options);
      if (!next) {
        if (options.verify) options.onVerify?.();
        return { ...resultOf(setup, run, options.verify, casting), seconds: now() - started };
      }
      pool.close();
      [setup, run, pool] = [next.setup, next.run, next.setup.problem.pool];
      yield run.record(began);
    }
  } finally {
    pool.close();
  }
}

function* iterate(run: Run): Generator<IterationRecord> {
  let began = now();
  run.review();
  for (;;) {
    if (!run.controller.state.end) {
      const stands = run.step();
      run.review();
      if (!stands) continue;
    } else if (!run.returnToBest()) return;
    yield run.record(began);
    began = now();
  }
}

const poolFor = ({ threads, onLull }: OptimizeOptions): Pool => Object.assign(new Pool(threads), { onLull });

/** On a pool of its own, so that the design before stays the result if this one cannot be set up. */
function finerStage(before: Stage, casting: Measured, options: OptimizeOptions): Stage | undefined {
  const { problem } = before.setup;
  const order = options.verify ? 2 : 1;
  const finer = before.run.finer(casting);
  if (!finer) return undefined;
  const { size, ...retry } = finer;
  const pool = poolFor(options);
  try {
    const design = [toDelta(problem.lattice, undefined, before.run.current.design.levelSet)];
    const plan = planMesh(problem.model, { size, task: 'run', order });
    const setup = { ...prepareRun(pool, problem.model, size, design), plan };
    const saved = checkpointAfter(before.run.saved, retry);
    return { setup, run: new Run(setup, options.verify, undefined, saved) };
  } catch (error) {
    pool.close();
    if (!(error instanceof InputError || error instanceof ConvergenceError)) throw error;
    problem.warnings.push(`A mesh size of ${size} mm was tried in vain: ${error.message}`);
    return undefined;
  }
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
