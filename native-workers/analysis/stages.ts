/** The quadratic meshes of one design, each finer than the one before, with what is carried from mesh to mesh. */
import { atEdgeNodes, parentsOf } from '../fem/edge-nodes.ts';
import { grade, plainEdge } from '../mesh/adapt/grading.ts';
import { curveOnto, refine } from '../mesh/adapt/refining.ts';
import { transferBetween } from '../mesh/adapt/transfer.ts';
import { ON_FREE } from '../mesh/kernels/constants.ts';
import { withSmallPatchesPinned } from '../problem/meshed-part.ts';
import { mostVertices } from '../problem/plan.ts';
import type { CurvedPart, MeshedDesign, Problem } from '../problem/problem.ts';
import { guidingCases, type Solved } from './solve.ts';

export interface Stage {
  part: CurvedPart;
  /** The displacements of the last solution, for each load case that is solved. */
  guesses: Float64Array[];
  /** A field at the nodes of the design's linear mesh, on this one. */
  carry(corners: Float64Array): Float64Array;
}

/** A mesh that takes more than this share of the solver's memory is coarsened, to edges of that many cells where the part is plain. */
const [CROWDED, LONGEST] = [0.35, 6];

/**
 * `linear` solves the design. Unless its mesh is `held`, edges are split where an optimized surface bends too sharply
 * for them: an element that had to stay straight would be a notch.
 */
export function firstStage(problem: Problem, design: MeshedDesign, linear: Solved, held = false): Stage {
  const most = CROWDED * mostVertices(problem.pool, linear.cases.length);
  if (!held && design.tets.flags.length > most) return coarseStage(problem, design, linear, LONGEST);
  const isOptimized = design.tets.flags.includes(ON_FREE);
  // A run under a stress limit answers each peak at the vertices of its own mesh.
  const edge = !held && isOptimized && !problem.model.study.goal?.safetyFactor && plainEdge(design.tets);
  if (edge) return coarseStage(problem, design, linear, edge);
  const part = problem.curve(design, held);
  const stage = stageOn(problem, part, parentsOf(part.mesh), linear);
  if (held || !isOptimized) return stage;
  return nextStage(problem, stage, new Float32Array(design.tets.flags.length).fill(1)) ?? stage;
}

function coarseStage(problem: Problem, design: MeshedDesign, linear: Solved, longest: number): Stage {
  const { pool } = problem;
  const surface = problem.fairSurfaceOf(design);
  const tets = grade(pool, withSmallPatchesPinned(design, design.tets), surface, longest);
  const part = problem.partOn(tets, curveOnto(pool, tets, surface), surface);
  const parents = parentsOf(part.mesh).map((vertex) => tets.keys[vertex]);
  return stageOn(problem, part, parents, linear);
}

/** `parents` has for each node of the part its two vertices in the mesh that `linear` solves. */
function stageOn(problem: Problem, part: CurvedPart, parents: Int32Array, linear: Solved): Stage {
  return {
    part,
    guesses: guidingCases(problem, linear).map(({ displacement }) => atEdgeNodes(parents, displacement, 3)),
    carry: (corners) => atEdgeNodes(parents, corners, 1),
  };
}

/** `shares` has for each vertex the share of their length that its edges should have. Undefined if that does not fit in memory. */
export function nextStage(
  problem: Problem,
  { part, guesses, carry }: Stage,
  shares: Float32Array,
): Stage | undefined {
  const { pool } = problem;
  const { surface } = part;
  const tets = refine(
    pool,
    withSmallPatchesPinned(part, part.tets),
    surface,
    shares,
    mostVertices(pool, guesses.length),
  );
  if (!tets) return undefined;
  const curved = curveOnto(pool, tets, surface);
  const transfer = transferBetween(part.curved, part.tets, curved, tets.keys);
  return {
    part: problem.partOn(tets, curved, surface),
    guesses: guesses.map((one) => transfer(one, 3)),
    carry: (corners) => transfer(carry(corners), 1),
  };
}
