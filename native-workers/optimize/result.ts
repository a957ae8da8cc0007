/** Judging the design that a run has ended on. */
import type { RunResult } from '../../src-shared/results.ts';
import { designWarnings } from '../analysis/report.ts';
import { massOf } from '../analysis/solve.ts';
import { checkLimits, type Measured } from '../casting/castability/castability.ts';
import { castingSkin } from '../casting/castability/skin.ts';
import { reportFeeding } from '../casting/feeding/feeding-report.ts';
import { RESOLUTION } from '../casting/solidification/solidification.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';
import type { Sized } from '../problem/sizing.ts';
import { coreWarnings } from './casting/core-cost.ts';
import { freezeDesign } from './casting/feeding.ts';
import type { Run } from './run.ts';
import type { RunSetup } from './start.ts';

const URGED =
  'To reach its volume the run had to give up members that were as thin as they may be, which costs stiffness. A smaller mesh size or least wall gives a better part.';

/** On the polished surface that is exported. Undefined if the study is no casting. */
export function measureCasting(problem: Problem, design: MeshedDesign): Measured | undefined {
  const { model } = problem;
  const { casting } = model.study;
  return casting && checkLimits(castingSkin(model, problem.curve(design, true).mesh), casting);
}

export function resultOf(
  setup: RunSetup & Sized,
  run: Run,
  verify: boolean,
  casting: Measured | undefined,
): Omit<RunResult, 'seconds'> {
  const { problem, plan } = setup;
  const { model } = problem;
  const { design, solved } = run.current;
  const { iteration, best } = run.controller.state;
  const verification = verify ? run.verification() : undefined;
  if (best && verification?.limits) best.limits = verification.limits;
  const verdict = run.verdict();
  const unmet = [...(casting?.unmet ?? []), ...unmetFeeding(problem, design)];
  const uncastable = verdict.status === 'converged' && unmet.length > 0;
  const warnings = [
    model.warnings,
    run.saved.refinement ?? [],
    run.saved.retries?.map(({ warning }) => warning) ?? [],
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
    ...(best?.limits.length && { limits: best.limits }),
    verification,
    warnings: [...new Set(warnings.flat())],
  };
}

function unmetFeeding(problem: Problem, design: MeshedDesign): string[] {
  if (!problem.model.study.casting?.feeders?.length) return [];
  return reportFeeding(design.mesh, freezeDesign(problem, design, RESOLUTION.fine)).unmet;
}
