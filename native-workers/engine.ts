/** The engine's entry points. Each blocks its thread while it works, and starts and stops its own workers. */
import type { AnalysisReport, PartSurface, RunPlan } from '../src-shared/results.ts';
import { shapesOf } from './analysis/modes/figures.ts';
import { vibratingMounting } from './analysis/modes/modes.ts';
import { outlineOf, withResults } from './analysis/part-surface.ts';
import { analyzeDesign } from './analysis/report.ts';
import { now } from './analysis/solve.ts';
import { castingSkin } from './casting/castability/skin.ts';
import { type MachinedSurface, withExactFaces } from './casting/exact-faces.ts';
import { Inertia } from './fem/inertia.ts';
import { resolveLoadCases } from './fem/loads/load-cases.ts';
import { resolveMountings } from './fem/mountings.ts';
import { mirrorHalf } from './geometry/mirror-half.ts';
import { trianglesOfDomain } from './mesh/true-surface.ts';
import type { Model } from './model/model.ts';
import { prepareRun } from './optimize/start.ts';
import { type AnalyzeOptions, meshChosenDesign } from './problem/chosen-design.ts';
import { planMesh, type PlanOptions } from './problem/plan.ts';
import { sizeMesh, type Start } from './problem/sizing.ts';
import type { PartMesh } from './records.ts';
import { limitsOf } from './responses/goal.ts';
import { withPool } from './runtime/pool.ts';

export { type AnalyzeOptions, meshChosenDesign };
export { optimize, type OptimizeOptions } from './optimize/loop.ts';

export interface Analysis {
  report: AnalysisReport;
  mesh: PartMesh;
  surface: PartSurface;
}

/**
 * Refuses a study that cannot be run, and estimates what one that can will take. A `quick` plan leaves out the audit
 * of the mesh, which takes seconds on a large part, so the run may yet go finer or be refused.
 */
export function planRun(model: Model, options: PlanOptions & { quick?: boolean }): RunPlan {
  const warnings = [...model.warnings];
  resolveMountings(model, resolveLoadCases(model, new Inertia(model), warnings), warnings);
  let plan = planMesh(model, options);
  if (options.task === 'run') {
    withPool(1, (pool) => {
      const prepare = (size: number): Start => prepareRun(pool, model, size);
      const setup = options.quick ? { ...prepare(plan.size), plan } : sizeMesh(pool, model, options, prepare);
      warnings.push(...setup.problem.warnings);
      plan = setup.plan;
    });
  }
  return { ...plan, warnings: [...new Set([...warnings, ...plan.warnings])] };
}

export async function analyze(model: Model, options: AnalyzeOptions): Promise<Analysis> {
  const started = now();
  return withPool(options.threads, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, options, options.order);
    const { report, part, solved, judged } = analyzeDesign(problem, design, {
      order: options.order,
      started,
      held: options.held,
      bounds: limitsOf(problem),
      asked: { modes: options.modes, buckling: options.buckling && !model.hasStandIn ? 1 : undefined },
    });
    report.warnings.unshift(...model.warnings, ...problem.warnings);
    const loadCases = solved.cases.map(
      ({ name, forces, displacement, stress, vonMises, topologicalGradient, error }, c) => ({
        name,
        temperatureChange: problem.loadCases[c].temperatureChange,
        forces,
        displacement,
        stress,
        vonMises,
        topologicalGradient,
        stressError: error?.nodal,
      }),
    );
    const surface = withResults(
      outlineOf(part.mesh, problem.lattice.origin, design.tets.remeshed),
      solved.cases,
    );
    const mountings = problem.mountings.map(({ cases, free, path }, m) => ({
      cases,
      free,
      isOwn: path.length > 1,
      held: part.constraints[m].held,
      supports: part.constraints[m].supports.map(({ patch, restraints }) => ({ patch, restraints })),
    }));
    const vibration = judged.modal.vibration && {
      loadCase: problem.mountings[vibratingMounting(problem)].cases[0],
      masses: (model.study.masses ?? []).map(({ patch, mass, at }) => ({ patch, mass, isOffset: !!at })),
    };
    // What the screen found unasked is only reported, so that a deck keeps to its load cases.
    const isAsked = options.buckling || model.study.goal?.bucklingFactor;
    const modes = shapesOf(problem, isAsked ? judged.modal : { vibration: judged.modal.vibration });
    return { report, mesh: { ...part.mesh, loadCases, mountings, modes, vibration }, surface };
  });
}

/** The mesh with its patches and supports, without an analysis. */
export async function meshDesign(model: Model, options: AnalyzeOptions): Promise<PartMesh> {
  return withPool(options.threads, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, options, 1);
    const { mesh } = options.order === 1 ? design : problem.curve(design, true);
    return { ...mesh, symmetry: options.design && mirrorsOf(model) };
  });
}

const mirrorsOf = ({ study }: Model): PartMesh['symmetry'] =>
  study.symmetry?.filter((entry) => 'normal' in entry);

/** The polished surface of a stored casting, with its machined faces on the CAD. */
export async function machinedSurface(
  model: Model,
  options: Omit<AnalyzeOptions, 'order'>,
): Promise<MachinedSurface> {
  const { mesh, ofDomain } = withPool(options.threads, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, { ...options, order: 1 }, 1);
    const { mesh, surface, tets } = problem.curve(design, true);
    return { mesh, ofDomain: trianglesOfDomain(pool, surface, tets) };
  });
  const { surface, warnings } = withExactFaces(castingSkin(model, mesh), ofDomain);
  return { surface: (mirrorsOf(model) ?? []).reduce(mirrorHalf, surface), warnings };
}
