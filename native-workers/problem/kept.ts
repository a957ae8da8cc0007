import { aimOf } from '../../src-shared/study.ts';
import { BAND, buildLevelSet, combine, EMPTY, type LevelSet, QUANTA } from '../levelset/level-set.ts';
import { sampleLayer } from '../levelset/sampling.ts';
import type { LatticePatch } from './patches.ts';
import type { Problem } from './problem.ts';

/**
 * In cells. For the lightest part they are its own, unless the lattice's are larger. At a given volume such a layer
 * could take more than there is.
 */
const DEFAULT_DEPTH = 2;
/** A thinner layer would have no inner node, and could vanish from the mesh. */
const LEAST_DEPTH = 1.25;
/** A layer reaches this many cells beyond its patch. */
const MARGIN = 1;

/** Depth in cells of the material that stays under a patch. In a casting any such layer has the least wall. */
export function keptDepth(problem: Problem, patch: string): number {
  const { keep } = problem.model.study.patches[patch];
  const isLightest = aimOf(problem.model.study.goal) === 'mass';
  const wall = (problem.model.study.casting?.minWall ?? 0) / problem.lattice.size;
  if (keep === undefined)
    return Math.max(wall, DEFAULT_DEPTH * (isLightest ? Math.max(1, problem.partCell) : 1));
  if (keep === 0 && !problem.isLoaded(patch)) return 0;
  return Math.max(wall, LEAST_DEPTH, keep / problem.lattice.size);
}

/** Each reaches a cell beyond its patch, so that the patch's border is on the part. */
export const layerUnder = (
  problem: Problem,
  { name, tree }: LatticePatch,
  depth = keptDepth(problem, name),
): LevelSet => sampleLayer(problem.pool, tree, problem.lattice.bricks, depth, MARGIN);

const sampled = new WeakMap<Problem, Map<LatticePatch, LevelSet>>();

type Trimming = (layer: LevelSet, patch: LatticePatch) => LevelSet;

/** The layers under all patches, each as `trimmed` leaves it. */
export function keptLayers(problem: Problem, trimmed: Trimming = (layer) => layer): LevelSet {
  return [...sampled.getOrInsertComputed(problem, sampleLayers)].reduce(
    (all, [patch, layer]) => combine(all, trimmed(layer, patch), Math.min),
    buildLevelSet(problem.lattice.bricks, () => EMPTY),
  );
}

const exempt = new WeakMap<Problem, LevelSet>();

/** The layers under the patches of `goal.exempt`, which are `names`. */
export function exemptLayers(problem: Problem, names: string[]): LevelSet {
  const { lattice, patches } = problem;
  return exempt.getOrInsertComputed(problem, () =>
    patches
      .filter(({ name }) => names.includes(name) && keptDepth(problem, name))
      .map((patch) => layerUnder(problem, patch))
      .reduce(
        (all, layer) => combine(all, layer, Math.min),
        buildLevelSet(lattice.bricks, () => EMPTY),
      ),
  );
}

function sampleLayers(problem: Problem): Map<LatticePatch, LevelSet> {
  const { lattice, model } = problem;
  const layers = new Map<LatticePatch, LevelSet>();
  for (const patch of problem.patches) {
    const { name } = patch;
    const depth = keptDepth(problem, name);
    if (depth === 0) continue;
    const asked = model.study.patches[name].keep;
    if (asked !== undefined && asked < 0.99 * LEAST_DEPTH * lattice.size) {
      problem.warnings.push(
        `Patch "${name}" keeps ${+(depth * lattice.size).toPrecision(3)} mm, not ${asked} mm: a thinner layer would have holes at this mesh size.`,
      );
    }
    layers.set(patch, layerUnder(problem, patch));
  }
  return layers;
}

/** The space on both sides of the supported patches, as deep as the band. */
export function supportLayers({ pool, lattice, mountings, patches }: Problem): LevelSet {
  return patches
    .filter(({ name }) => mountings.some(({ supports }) => supports.some(({ patch }) => patch === name)))
    .map(({ tree }) => sampleLayer(pool, tree, lattice.bricks, DEFAULT_DEPTH, MARGIN))
    .reduce(
      (all, layer) => combine(all, layer, Math.min),
      buildLevelSet(lattice.bricks, () => EMPTY),
    );
}

/** What the level set must always hold. It stays just inside the kept bodies, so that their exact surface shows. */
export function keptRegion(problem: Problem, trimmed?: Trimming): LevelSet {
  return problem.scene.bodies.reduce(
    (kept, body) => combine(kept, body.distance, (a, b) => Math.min(a, b === -BAND ? b : b + 0.2 * QUANTA)),
    keptLayers(problem, trimmed),
  );
}
