/** Stresses and sensitivities at the nodes, from the displacements. */
import { GAUSS_FAR, GAUSS_NEAR, GAUSS_DERIVATIVES } from '../mesh/shape-functions.ts';
import { Arena } from '../runtime/arena.ts';
import type { Doubles, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Assembly } from './assembly.ts';
import { topologicalGradient } from './elasticity.ts';
import { estimateError, type StressError } from './stress-error.ts';

export interface NodalStresses {
  stress: Float32Array;
  vonMises: Float32Array;
  /** σ:ε, which is what a mm³ of material at the surface saves in compliance. */
  energy: Float32Array;
  topologicalGradient: Float32Array;
  /** Linear elements only. Twelve a node: ∂u/∂x, ∂u/∂y, ∂u/∂z, then ε:ε, (tr ε)² and the node's share of volume. */
  means?: Float32Array;
  /** Quadratic elements only. */
  error?: StressError;
}

/**
 * What the stresses follow from, in one array on the heap. On linear elements it is the `means`. On quadratic ones it is
 * the gaps of `estimateError`, and then the nodal stresses.
 */
export const rawLength = ({ quadratic, elements, stars }: Assembly): number =>
  quadratic ? 24 * elements.rows + 6 * stars.rows : 12 * stars.rows;

export function recoverStresses(
  pool: Pool,
  assembly: Assembly,
  displacement: Float64Array,
  arena = new Arena(),
  raw?: Singles,
): NodalStresses {
  return pool.heap.scope(() => {
    const out = raw ?? pool.heap.singles(rawLength(assembly));
    (assembly.quadratic ? quadratic : linear)(pool, assembly, pool.heap.copy(displacement), out);
    return stressesOfRaw(pool, assembly, out, arena);
  });
}

/** Allocates on the heap. */
export function stressesOfRaw(pool: Pool, assembly: Assembly, raw: Singles, arena: Arena): NodalStresses {
  const { elements, stars, lame } = assembly;
  const [vonMises, energies, gradients] = [0, 1, 2].map(() => pool.heap.singles(stars.rows));
  const stresses = assembly.quadratic ? raw.subarray(24 * elements.rows) : pool.heap.singles(6 * stars.rows);
  const fields = { stresses, vonMises, energies, gradients };
  const factors = {
    ...lame,
    byEnergy: topologicalGradient(lame, 1, 0),
    byTrace: topologicalGradient(lame, 0, 1),
  };
  const [own] = pool.overlap(
    () => (assembly.quadratic ? {} : { means: arena.copy(raw) }),
    () =>
      pool.kernel(assembly.quadratic ? 'energiesOfStresses' : 'stressesOfMeans', stars.rows, 4096, {
        ...factors,
        ...fields,
        means: raw,
      }),
  );
  const error = assembly.quadratic && { error: estimateError(pool, assembly, raw) };
  const [stress, mises, energy, gradient] = Object.values(fields).map((field) => arena.copy(field));
  return { stress, vonMises: mises, energy, topologicalGradient: gradient, ...own, ...error };
}

/** Means over the elements round each node, weighted by volume. Energy is averaged itself, not taken from mean stress. */
function linear(
  pool: Pool,
  { positions, elements, stars }: Assembly,
  displacement: Doubles,
  out: Singles,
): void {
  const records = pool.heap.singles(12 * elements.rows);
  const mesh = { positions, elements: elements.columns, starStarts: stars.starts, stars: stars.columns };
  pool.kernel('linearGradients', elements.rows, 4096, { ...mesh, displacement, out: records });
  pool.kernel('averageAtNodes', stars.rows, 2048, { ...mesh, records, out });
}

/** Each element's stress is extrapolated from its Gauss points to its nodes, and the nodes take the mean. */
function quadratic(pool: Pool, assembly: Assembly, displacement: Doubles, out: Singles): void {
  const { positions, elements, stars, lame } = assembly;
  const { heap } = pool;
  const [derivatives, work] = [heap.copy(GAUSS_DERIVATIVES), heap.doubles(64 * pool.threads)];
  const mesh = { positions, elements: elements.columns, starStarts: stars.starts, stars: stars.columns };
  // The gaps take the place of the stresses at the Gauss points.
  pool.kernel('quadraticStresses', elements.rows, 1024, {
    ...mesh,
    ...lame,
    displacement,
    derivatives,
    work,
    out,
  });
  const [corners, stresses] = [heap.doubles(24 * elements.rows), out.subarray(24 * elements.rows)];
  pool.kernel('toCorners', elements.rows, 2048, { gauss: out, near: GAUSS_NEAR, far: GAUSS_FAR, corners });
  pool.kernel('averageQuadratic', stars.rows, 2048, { ...mesh, corners, stresses });
  pool.kernel('stressGaps', elements.rows, 2048, { ...mesh, corners, stresses, gaps: out });
}
