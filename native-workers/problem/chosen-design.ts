/** Meshing the one design that an analysis, a casting check or an export is about. */
import { fromDeltas } from '../levelset/changes.ts';
import { buildLevelSet, SOLID } from '../levelset/level-set.ts';
import { plainEdge } from '../mesh/adapt/grading.ts';
import type { Model } from '../model/model.ts';
import type { DesignDelta } from '../records.ts';
import type { Pool } from '../runtime/pool.ts';
import { keptLayers } from './kept.ts';
import { keptBodies, latticeFor } from './placement.ts';
import { budgetOf, planMesh } from './plan.ts';
import { type MeshedDesign, Problem } from './problem.ts';
import { sizeMesh, type Start } from './sizing.ts';

export interface AnalyzeOptions {
  order: 1 | 2;
  /** A stored design: the deltas from its last complete one on. By default the study's start design. */
  design?: DesignDelta[];
  size?: number;
  /** Keeps to the lattice's mesh, neither graded nor refined. */
  held?: boolean;
  /** So many natural frequencies, and the buckling factor of every load case. */
  modes?: number;
  buckling?: boolean;
  threads?: number;
}

interface ChosenDesign {
  problem: Problem;
  design: MeshedDesign;
}

/** The stored design of the options, or else the start design, on linear elements. */
export function meshChosenDesign(
  pool: Pool,
  model: Model,
  options: AnalyzeOptions,
  solvedOrder: 1 | 2,
): ChosenDesign {
  if (options.design) {
    const { lattice, levelSet } = fromDeltas(options.design);
    const problem = new Problem(pool, model, lattice, keptBodies(model, lattice.size));
    return { problem, design: problem.mesh(levelSet) };
  }
  if (solvedOrder === 2 && !model.start && !options.held) return meshGraded(pool, model, options.size);
  const planned = { size: options.size, task: 'analyze', order: solvedOrder } as const;
  const { problem, start, plan } = sizeMesh(pool, model, planned, (size) => startOf(pool, model, size));
  problem.warnings.push(...plan.warnings);
  return { problem, design: problem.mesh(start) };
}

/** The edges of a lattice mesh are up to this many times its size. */
const LATTICE_EDGE = 1.6;
/** Without a size, a graded mesh starts from about this many vertices. */
const USUAL_VERTICES = 5000;

/**
 * The design space for quadratic elements. The lattice is as fine as its thinnest wall or gap needs, and its mesh is
 * then coarsened wherever the part allows: to the size that was given, or else to one that suits the whole part.
 */
function meshGraded(pool: Pool, model: Model, given = model.study.mesh?.size): ChosenDesign {
  const planned = planMesh(model, { size: given, task: 'analyze' }).size;
  const lattice = { size: planned, task: 'analyze', order: 1, graded: true } as const;
  const { problem, start, refinement } = sizeMesh(pool, model, lattice, (size) => startOf(pool, model, size));
  const { size } = problem.lattice;
  const design = problem.mesh(start);
  problem.plannedCell = planned / size;
  problem.isAutomatic = !given;
  if (given && refinement) problem.warnings.push(refinement);
  if (given && size === given) return { problem, design: problem.graded(design, plainEdge(design.tets)) };
  const { volume, area } = budgetOf(model, lattice);
  let edge = given ? LATTICE_EDGE * given : size;
  // Counted on coarsened meshes.
  while (!given && (5 * volume) / edge ** 3 + (3.5 * area) / edge ** 2 > USUAL_VERTICES) edge *= 1.02;
  return { problem, design: problem.graded(design, edge / size) };
}

/** A start shape is meshed from its own triangles, so that an exported part is analysed as it is. */
export function startOf(pool: Pool, model: Model, size: number): Start {
  const lattice = latticeFor(model, size);
  const problem = new Problem(
    pool,
    model,
    lattice,
    model.start ? [model.start, ...keptBodies(model, lattice.size)] : [],
  );
  const start = model.start ? keptLayers(problem) : buildLevelSet(lattice.bricks, () => SOLID);
  return { problem, start, whole: !model.start };
}
